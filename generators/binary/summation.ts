// How `sum` and `mul` turn a heap of bits into a word, for each architecture that they share.
import { GOALS, type Goal } from "../../blocks/integer/adders/tuned.js";
import { type BitHeap, type CarrySave, compressDadda, compressWallace } from "../../blocks/integer/bit-heap.js";
import { compressorTree, finalAdder } from "../../blocks/integer/multipliers/tuned.js";
import type { Target } from "../../blocks/lowering/lower.js";
import { asAddends } from "../../blocks/redundant/redundant-binary.js";
import { redundantTree } from "../../blocks/redundant/redundant-tree.js";
import { add, block, LOW, type Signal } from "../../netlist/index.js";
import { choiceOption } from "../../unit/options.js";

export const goalOption = choiceOption(
  GOALS,
  "what the timing-driven parts minimise: area times delay, delay, or area",
);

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
