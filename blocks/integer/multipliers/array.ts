import { bitAt } from "../../../math/bits.js";
import { range } from "../../../math/lists.js";
import { block, constant, fromBits, LOW, type Signal } from "../../../netlist/index.js";
import { BitHeap, type CarrySave, fullAdder } from "../bit-heap.js";
import { addAndRow, type Factors } from "./partial-products.js";

/** The carry-save array: each row of full adders adds one partial product to the sums and carries of the row above. */
export function carrySaveArray(factors: Factors): CarrySave {
  const width = factors.a.width + factors.b.width;
  const heaps = range(factors.b.width).map(() => new BitHeap(width));
  block("partial_products", () => {
    for (const [row, heap] of heaps.entries()) addAndRow(heap, factors, row);
  });
  // The signs' constant enters on the first row's idle carry inputs.
  let carries = range(width).map((column) =>
    constant(
      1,
      bitAt(
        heaps.reduce((sum, heap) => sum + heap.constant, 0n),
        column,
      ),
    ),
  );
  let sums = heaps[0].variableColumns().map(([bit = LOW]): Signal => bit);
  heaps.slice(1).forEach((heap, index) => {
    const row = index + 1;
    block(`row${row}`, () => {
      const adders = heap.variableColumns().map(([bit = LOW], column) => fullAdder(sums[column], bit, carries[column]));
      sums = adders.map(({ sum }, column) => sum.named(`sum${row}`, column));
      carries = [LOW, ...adders.slice(0, -1).map(({ carry }, column) => carry.named(`carry${row}`, column + 1))];
    });
  });
  return [fromBits(sums), fromBits(carries)];
}
