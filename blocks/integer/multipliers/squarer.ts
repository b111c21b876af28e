// The bits of a square, put on a heap.

import { block } from "../../../netlist/draft.js";
import type { Factor } from "../../../netlist/graph.js";
import { and, not } from "../../../netlist/logic.js";
import type { BitHeap } from "../bit-heap.js";

/** Adds x * x * 2^column in half the bits of a product: each pair of x's bits occurs twice, and a bit's square is itself. */
export function addSquare(heap: BitHeap, { word, signed }: Factor, column = 0): void {
  block("folded_products", "The bits of a square: each pair of the operand's bits once, at twice the weight.", () => {
    const bits = word.bits();
    bits.forEach((high, row) => {
      const isSign = signed && row === bits.length - 1;
      const put = isSign ? heap.subtractBit.bind(heap) : heap.addBit.bind(heap);
      for (let index = 0; index < row - 1; index++)
        put(and(high, bits[index]).named(`pair${row}`, index), column + row + index + 1);
      // A bit and its product with the one below have the same weight, and their sum or difference needs no adder.
      heap.addBit(row === 0 ? high : and(high, not(bits[row - 1])).named("diagonal", row), column + 2 * row);
      if (row > 0 && !isSign) heap.addBit(and(high, bits[row - 1]).named(`pair${row}`, row - 1), column + 2 * row + 1);
    });
  });
}
