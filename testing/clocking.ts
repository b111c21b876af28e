// Driving a core's native ports clock by clock, for tests that hold it to a paper's timing.
import { expect } from "vitest";
import { bitField } from "../math/bits.js";
import { mapValues, range } from "../math/lists.js";
import { Evaluator } from "../netlist/evaluate.js";
import { structureOf } from "../netlist/structure.js";
import { moduleFor, structureFor } from "./cores.js";

/**
 * Sends words to a systolic array, back to back from clock 0 unless one has `idle` clocks before it. Each word has
 * `lanes`, and may have `held` inputs. Returns each result on `y` with the clocks of its first and last slot.
 */
export function runSerial(request, words, { bits, digit = 1, clocks }) {
  const slots = Math.ceil(bits / digit);
  const offset = ({ order }, slot) => (order === "lsb-first" ? slot * digit : bits - (slot + 1) * digit);
  const script = words.flatMap((word) => [
    ...range(word.idle ?? 0).map(() => ({})),
    ...range(slots).map((slot) => ({
      in_first: BigInt(slot === 0),
      ...word.held,
      ...mapValues(word.lanes, (value) => bitField(value, offset(word, slot), digit)),
    })),
  ]);
  const core = new Evaluator(moduleFor(request));
  const seen = range(script.length + clocks).map((clock) => core.step(script[clock]));
  return range(seen.length)
    .filter((clock) => seen[clock].out_first)
    .map((first, index) => ({
      y: range(slots).reduce((y, slot) => y | (seen[first + slot].y << BigInt(offset(words[index], slot))), 0n),
      first,
      last: first + slots - 1,
    }));
}

/** Starts an iterative core in clock 0. Returns its outputs in the clock of `done`, and that clock's number. */
export function runIterative(core, operands, whileBusy = () => ({})) {
  let outputs = core.step({ start: 1n, ...operands });
  for (let clock = 1; clock < 2 ** 22; clock++) {
    outputs = core.step(whileBusy(clock, outputs));
    if (outputs.done) return { ...outputs, clock };
  }
  throw new Error("the core never finished");
}

/** The structure of a cell that the top module places. */
export function cellStructure(request, name) {
  return structureOf(
    moduleFor(request).nodes.find(({ op }) => op.kind === "instance" && op.module.name === name).op.module,
  );
}

/** No wire gets more load and no path more gates as the array grows, and its cell stays the same size. */
export function expectSystolic(request, widths, cell) {
  const [small, large] = widths.map((width) => {
    const { depth, fanOut } = structureFor({ ...request, width });
    return { depth, fanOut, cell: cellStructure({ ...request, width }, cell) };
  });
  expect(large).toEqual(small);
  return small;
}
