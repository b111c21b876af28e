import { bitAt } from "../../../math/bits.js";
import { range } from "../../../math/lists.js";
import { block } from "../../../netlist/draft.js";
import { constant, fromBits, LOW, type Signal } from "../../../netlist/signal.js";
import type { CarrySave } from "../bit-heap.js";
import { BitHeap, fullAdder } from "../bit-heap.js";
import type { Factors } from "./partial-products.js";
import { addAndRow, partialProducts } from "./partial-products.js";

/** The carry-save array: each row of full adders adds one partial product to the sums and carries of the row above. */
export function carrySaveArray(factors: Factors): CarrySave {
  const width = factors.a.width + factors.b.width;
  const heaps = range(factors.b.width).map(() => new BitHeap(width));
  partialProducts(() => {
    for (const [row, heap] of heaps.entries()) addAndRow(heap, factors, row);
  });
  // The signs' constant enters on the first row's idle carry inputs.
  const offset = heaps.reduce((sum, heap) => sum + heap.constant, 0n);
  let carries = range(width).map((column) => constant(1, bitAt(offset, column)));
  let sums = heaps[0].variableColumns().map(([bit = LOW]): Signal => bit);
  heaps.slice(1).forEach((heap, index) => {
    const row = index + 1;
    block(`row${row}`, "One row of full adders: a partial product, plus the sums and carries from above.", () => {
      const adders = heap
        .variableColumns()
        .map(([bit = LOW], column) =>
          bit === LOW && carries[column] === LOW
            ? { sum: sums[column], carry: LOW }
            : fullAdder(sums[column], bit, carries[column]),
        );
      sums = adders.map(({ sum }, column) => sum.named(`sum${row}`, column));
      carries = [LOW, ...adders.slice(0, -1).map(({ carry }, column) => carry.named(`carry${row}`, column + 1))];
    });
  });
  return [fromBits(sums), fromBits(carries)];
}
