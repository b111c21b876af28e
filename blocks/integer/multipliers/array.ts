import { block } from "../../../netlist/draft.js";
import type { Signal } from "../../../netlist/graph.js";
import { weighed } from "../../../netlist/hints.js";
import { gated, xor } from "../../../netlist/logic.js";
import { constant, fromBits, LOW } from "../../../netlist/signal.js";
import { concat, shiftDown, zeroExtend } from "../../../netlist/wiring.js";
import type { CarrySave } from "../bit-heap.js";
import { fullAdder } from "../bit-heap.js";
import type { Factors } from "./partial-products.js";

/** One row of ANDs. In a signed product, the bits that weigh negative are inverted (Baugh and Wooley). */
function partialProduct({ a, b, signed }: Factors, row: number): Signal {
  const top = 1n << BigInt(a.width - 1);
  const negative = !signed ? 0n : row === b.width - 1 ? top - 1n : top;
  return weighed(xor(gated(b.bit(row), a), constant(a.width, negative))).named(`partial${row}`);
}

/** The carry-save array: each row of full adders adds one partial product to the sums and carries of the row above. */
export function carrySaveArray(factors: Factors): CarrySave {
  const [columns, rows] = [factors.a.width, factors.b.width];
  // What makes up for the inverted bits. It enters on the first row's idle carry inputs, and on top of each later row.
  const weight = (place: number): bigint => 1n << BigInt(place - 1);
  const offset = constant(
    columns + rows,
    factors.signed ? BigInt.asUintN(columns + rows, weight(columns) + weight(rows) - weight(columns + rows)) : 0,
  );
  const onTop = (column: number): Signal => (column > columns ? offset.bit(column) : LOW);
  const finished: Signal[] = [];
  let sums = partialProduct(factors, 0);
  let carries = offset.slice(columns, 1);
  for (let row = 1; row < rows; row++) {
    const from = { sums: shiftDown(sums, onTop(row + columns - 1)), carries };
    finished.push(sums.bit(0));
    block(`row${row}`, "One row of full adders: a partial product, plus the sums and carries from above.", () => {
      const { sum, carry } = fullAdder(from.sums, partialProduct(factors, row), from.carries);
      [sums, carries] = [sum.named(`sum${row}`), carry.named(`carry${row}`)];
    });
  }
  return [fromBits([...finished, sums, onTop(rows + columns - 1)]), concat(carries, zeroExtend(offset.bit(0), rows))];
}
