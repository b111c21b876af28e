// Reads a Liberty file as far as mapping needs: which cells are usable, their areas, and the units of comparison.

import { FORBIDDEN_CELLS } from "../../emit/yosys-script.js";
import { leastBy } from "../../math/lists.js";
import type { Group } from "./liberty-syntax.js";
import { childrenOf, LibertyError, libraryIn, numbersOf, textOf } from "./liberty-syntax.js";

const pinsOf = (cell: Group, direction: string): Group[] =>
  childrenOf(cell, "pin").filter((pin) => textOf(pin, "direction") === direction);
const areaOf = (cell: Group): number => Number(textOf(cell, "area"));

function isFlipFlop(cell: Group): boolean {
  return childrenOf(cell, "ff").some((state) => /^[(!\s]*\w+[)'\s]*$/.test(textOf(state, "next_state")));
}

function isPlainGate(cell: Group): boolean {
  const outputs = pinsOf(cell, "output");
  const isStateless = ["ff", "latch", "statetable"].every((kind) => childrenOf(cell, kind).length === 0);
  const isLogic =
    outputs.length === 1 && textOf(outputs[0], "function") !== "" && textOf(outputs[0], "three_state") === "";
  return isStateless && isLogic && pinsOf(cell, "input").length > 0 && !FORBIDDEN_CELLS.test(cell.name.toLowerCase());
}

/** The cells with that many inputs whose function, with each input written as x, matches. */
function cellsLike(cells: readonly Group[], inputs: number, pattern: RegExp): Group[] {
  const shapeOf = (cell: Group): string =>
    textOf(pinsOf(cell, "output")[0], "function").replace(/\w+/g, "x").replace(/\s/g, "");
  return cells
    .filter((cell) => pinsOf(cell, "input").length === inputs && pattern.test(shapeOf(cell)))
    .sort((a, b) => areaOf(a) - areaOf(b));
}

function interpolate(axis: readonly number[], at: number, valueAt: (index: number) => number): number {
  if (axis.length < 2) return valueAt(0);
  const low = Math.min(
    Math.max(
      axis.findLastIndex((point) => point <= at),
      0,
    ),
    axis.length - 2,
  );
  return valueAt(low) + ((valueAt(low + 1) - valueAt(low)) * (at - axis[low])) / (axis[low + 1] - axis[low]);
}

/** An inverter in an endless chain of fan-out 4, in the library's unit of time. */
function fanOutOfFourDelay(library: Group, inverter: Group, load: number): number {
  const [timing] = childrenOf(pinsOf(inverter, "output")[0], "timing");
  const lookUp = (kind: string, slew: number): number => {
    const [table] = timing ? childrenOf(timing, kind) : [];
    const template = childrenOf(library, "lu_table_template").find(({ name }) => name === table?.name);
    const [rows, columns] = ["index_1", "index_2"].map((key) =>
      numbersOf(table?.attributes.has(key) ? table : template, key),
    );
    const [down, across] = textOf(template, "variable_1").includes("capacitance") ? [load, slew] : [slew, load];
    const values = numbersOf(table, "values");
    return interpolate(rows, down, (row) =>
      interpolate(columns, across, (column) => values[row * Math.max(columns.length, 1) + column]),
    );
  };
  let [rise, fall] = [0, 0];
  for (let stage = 0; stage < 20; stage++)
    [rise, fall] = [lookUp("rise_transition", fall), lookUp("fall_transition", rise)];
  return (lookUp("cell_rise", fall) + lookUp("cell_fall", rise)) / 2;
}

export interface CellLibrary {
  name: string;
  /** The library with only its plain gates and flip-flops. */
  text: string;
  areas: Map<string, number>;
  flipFlops: Set<string>;
  /** The cell that drives each input: a buffer one size up from the smallest. */
  driver: string;
  /** The smallest buffer, with its pins. */
  buffer: { cell: string; input: string; output: string };
  /** The cells that drive a constant, where the library has them. */
  ties: Partial<Record<"hi" | "lo", { cell: string; pin: string }>>;
  /** On each output: four of the smallest inverter, in femtofarads. */
  load: number;
  nand2Area: number;
  /** In picoseconds. */
  fo4: number;
}

export function readLiberty(text: string): CellLibrary {
  const library = libraryIn(text);
  const all = childrenOf(library, "cell");
  // These names go into scripts.
  const hasPlainNames = (cell: Group): boolean =>
    [cell, ...childrenOf(cell, "pin")].every(({ name }) => /^[\w$.-]+$/.test(name));
  const allowed = all.filter((cell) => textOf(cell, "dont_use") !== "true" && hasPlainNames(cell));
  const gates = allowed.filter(isPlainGate);
  const flipFlops = allowed.filter(isFlipFlop);
  const [inverters, buffers, nands] = [
    cellsLike(gates, 1, /[!']/),
    cellsLike(gates, 1, /^\(*x\)*$/),
    cellsLike(gates, 2, /^\(*(!\(x[&*]?x\)|\(x[&*]?x\)'|!x\)?[|+]\(?!x)\)*$/),
  ];
  if (inverters.length === 0 || buffers.length === 0 || nands.length === 0)
    throw new LibertyError(
      "it needs an inverter, a buffer and a two-input NAND; if the library has several files, repeat --liberty",
    );

  const inputLoadOf = (cell: Group): number => numbersOf(pinsOf(cell, "input")[0], "capacitance")[0];
  const inverter = leastBy(
    inverters.filter((cell) => areaOf(cell) === areaOf(inverters[0])),
    inputLoadOf,
  );
  const femtofarads =
    (numbersOf(library, "capacitive_load_unit")[0] ?? 1) *
    (/ff/i.test(textOf(library, "capacitive_load_unit")) ? 1 : 1000);
  const picoseconds = (numbersOf(library, "time_unit")[0] ?? 1) * (/ps/i.test(textOf(library, "time_unit")) ? 1 : 1000);
  const fo4 = fanOutOfFourDelay(library, inverter, 4 * inputLoadOf(inverter)) * picoseconds;
  if (!(fo4 > 0)) throw new LibertyError(`its cell ${inverter.name} has no delay tables`);

  const tieTo = (level: string): { cell: string; pin: string } | undefined =>
    allowed
      .filter((cell) => pinsOf(cell, "input").length === 0)
      .flatMap((cell) =>
        pinsOf(cell, "output").flatMap((pin) =>
          textOf(pin, "function") === level ? { cell: cell.name, pin: pin.name } : [],
        ),
      )[0];
  const [hi, lo] = [tieTo("1"), tieTo("0")];
  const [input, output] = ["input", "output"].map((direction) => pinsOf(buffers[0], direction)[0].name);

  const kept = new Set([...gates, ...flipFlops]);
  const pieces = all.map((cell, index) => text.slice(all[index - 1]?.end ?? 0, kept.has(cell) ? cell.end : cell.start));
  return {
    name: library.name,
    text: pieces.join("") + text.slice(all[all.length - 1].end),
    areas: new Map([...kept].map((cell) => [cell.name, areaOf(cell)])),
    flipFlops: new Set(flipFlops.map((cell) => cell.name)),
    driver: (buffers.find((cell) => areaOf(cell) > areaOf(buffers[0])) ?? buffers[0]).name,
    buffer: { cell: buffers[0].name, input, output },
    ties: { ...(hi && { hi }), ...(lo && { lo }) },
    load: Number((4 * inputLoadOf(inverter) * femtofarads).toPrecision(3)),
    nand2Area: areaOf(nands[0]),
    fo4,
  };
}
