import { expect, test } from "vitest";
import { range } from "../../math/lists.js";
import { Evaluator } from "../../netlist/evaluate.js";
import { defineModule } from "../../netlist/index.js";
import { cellStructure } from "../../testing/clocking.js";
import { expectVerified, moduleFor, structureFor } from "../../testing/cores.js";
import { signExtension } from "./word-datapath.js";
import { divisionLoopBound } from "./word-serial-unit.js";

const unit = "mod-muldiv";

/** One operation on the native ports. `loop` is the clocks between loading and the final reduction. */
function operate({ width, word }, { a, b, m, ...mode }) {
  const core = new Evaluator(moduleFor({ unit, width, word }));
  core.step({ start: 1n, ...mode });
  let [taken, given, y] = [0n, 0n, 0n];
  for (let clock = 1; clock < 100_000; clock++) {
    const low = taken * BigInt(word);
    const outputs = core.step({ a: a >> low, b: b >> low, m: m >> low });
    if (outputs.done) return { y, taken, given, loop: clock - 1 - Number(mode.words) * (5 + (mode.prime ? 4 : 1)) };
    taken += outputs.word_taken;
    if (outputs.y_valid) y |= outputs.y << (given++ * BigInt(word));
  }
  throw new Error("the core never finished");
}

test.each([
  [2, 3],
  [3, 3],
  [3, 8],
])("is right for every input of %i bits, on words of %i", async (width, word) => {
  await expectVerified({ unit, width, word }, { exhaustive: true });
});

test("is right at 33 bits, through the stream interface, for an FPGA", async () => {
  await expectVerified({ unit, width: 33, word: 8, interface: "stream", target: "fpga" }, { vectors: 40 });
});

test.each([
  [1n, 2n, 9n],
  [0n, 2n, 5n],
  [1n, 3n, 3n],
])("the multiplication loop takes eP + e + 1 clocks at the precision asked for (%$)", (prime, words, y) => {
  const e = Number(words);
  expect(operate({ width: 20, word: 4 }, { a: 4n, b: 4n, m: 13n, prime, div: 0n, words })).toEqual({
    y,
    taken: words,
    given: words,
    loop: e * (4 * e) + e + 1,
  });
});

test("the longest division of ten bits takes more than 2n steps, and stays within the bound", () => {
  const { y, loop } = operate({ width: 10, word: 4 }, { a: 1n, b: 693n, m: 967n, prime: 1n, div: 1n, words: 4n });
  expect(y).toBe(907n);
  // 31 steps of at least two passes.
  expect(loop).toBeGreaterThan(31 * 2 * 4);
  expect(loop).toBeLessThanOrEqual(divisionLoopBound(10, 4));
});

test("the sign extension is exact for every carry-save pair in the middle half of the range", () => {
  const extension = new Evaluator(
    defineModule("extension", { s: 5, c: 5 }, ({ s, c }) => signExtension({ sum: s, carry: c })),
  );
  for (const s of range(32).map(BigInt)) {
    for (const value of range(16).map((index) => BigInt(index - 8))) {
      const c = BigInt.asUintN(5, value - s);
      const { sum, carry } = extension.step({ s, c });
      expect(BigInt.asIntN(6, s + c + 32n * (sum + carry))).toBe(value);
    }
  }
});

test("from 163 to 521 bits only the register file and the counters grow", () => {
  const [small, large] = [163, 521].map((width) => ({ unit, width }));
  for (const part of ["datapath", "resolver", "controller"])
    expect(cellStructure(large, part)).toEqual(cellStructure(small, part));
  const outside = (request) =>
    moduleFor(request).nodes.filter(
      ({ scope, op }) => !scope.parent && !["input", "slice", "concat"].includes(op.kind),
    );
  expect(outside(large).map(({ op, width }) => [op.kind, width])).toEqual(
    outside(small).map(({ op, width }) => [op.kind, width]),
  );
  expect(structureFor(large).depth).toBe(structureFor(small).depth);
  // Five carry-save numbers, and a copy of each word's two lowest bits.
  expect([small, large].map((request) => structureFor(request).memoryBits)).toEqual(
    [6, 17].map((words) => 5 * words * 66),
  );
});
