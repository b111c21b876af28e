// How `sum` and `mul` turn a heap of bits into a word, for each architecture that they share.

import { type BitHeap, compressDadda, compressWallace } from "../../blocks/integer/bit-heap.js";
import { compressorTree, FINAL_ADDER, treeArea } from "../../blocks/integer/multipliers/tuned.js";
import { asAddends } from "../../blocks/redundant/redundant-binary.js";
import { redundantTree } from "../../blocks/redundant/redundant-tree.js";
import type { Goal, SumSettings } from "../../netlist/graph.js";
import { block, type Signal } from "../../netlist/index.js";
import { sumOf, wordTerm } from "../../netlist/sums.js";

export type Tree = "auto" | "wallace" | "dadda" | "redundant-binary";

/** The last addition of a tree that the architecture dictates. */
export function addedRows(rows: readonly Signal[], settings: SumSettings): Signal {
  return block(...FINAL_ADDER, () =>
    sumOf(
      rows[0].width,
      rows.map((row) => wordTerm(row)),
      settings,
    ).named("total"),
  );
}

function rowsBy(tree: Tree, heap: BitHeap, goal: Goal): readonly Signal[] {
  switch (tree) {
    case "auto":
      return compressorTree(heap, goal);
    case "wallace":
      return block(
        "wallace_tree",
        "Reduces columns of bits to two rows, with as many adders in each level as fit.",
        () => compressWallace(heap),
      );
    case "dadda":
      return block(
        "dadda_tree",
        "Reduces columns of bits to two rows, with as few adders in each level as will do.",
        () => compressDadda(heap),
      );
    case "redundant-binary":
      return asAddends(redundantTree(heap), heap.width);
  }
}

export function summed(heap: BitHeap, tree: Tree, goal: Goal): Signal {
  return addedRows(rowsBy(tree, heap, goal), { goal, areaBefore: treeArea(heap) });
}
