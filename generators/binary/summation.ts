// How `sum` and `mul` turn a heap of bits into a word, for each architecture that they share.
import { GOALS, type Goal } from "../../blocks/adders/tuned.js";
import { type BitHeap, type CarrySave, compressDadda, compressWallace } from "../../blocks/bit-heap.js";
import type { Target } from "../../blocks/lower.js";
import { redundantTree } from "../../blocks/multipliers/redundant-tree.js";
import { compressorTree, finalAdder } from "../../blocks/multipliers/tuned.js";
import { asAddends } from "../../blocks/redundant-binary.js";
import { add, block, LOW, type Signal } from "../../netlist/index.js";
import { choiceOption } from "../options.js";
import type { Paper } from "../unit.js";

export const goalOption = choiceOption(
  GOALS,
  "what the timing-driven parts minimise: area times delay, delay, or area",
);

export const CHOW_AND_ROBERTSON: Paper = {
  authors: "Chow and Robertson",
  title: "Logical Design of a Redundant Binary Adder",
};

export type Tree = "auto" | "wallace" | "dadda" | "redundant-binary";

export function summed(heap: BitHeap, tree: Tree, { goal, target }: { goal: Goal; target: Target }): Signal {
  const finish = (rows: CarrySave, carry: Signal = LOW): Signal =>
    target === "fpga" ? add(...rows, carry) : finalAdder(heap, rows, goal, carry);
  if (tree === "auto") return finish(compressorTree(heap, goal));
  if (tree !== "redundant-binary")
    return finish(block(`${tree}_tree`, () => (tree === "wallace" ? compressWallace : compressDadda)(heap)));
  const [ones, notMinusOnes, carry] = asAddends(redundantTree(heap), heap.width);
  return finish([ones, notMinusOnes], carry);
}
