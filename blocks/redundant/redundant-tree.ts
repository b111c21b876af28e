// Summing a heap in a tree of redundant binary adders.
import { bitAt, mask } from "../../math/bits.js";
import { largest, range } from "../../math/lists.js";
import { block, constant, LOW, not, type Signal } from "../../netlist/index.js";
import type { BitHeap } from "../integer/bit-heap.js";
import { fromBitPairs, type RedundantBinary, SIGN_MAGNITUDE, sumRedundant } from "./redundant-binary.js";

/** Two bits of a column make one digit with no adder: x + y = (x - ~y) + 1. The ones are made up for in a constant. */
export function redundantTree(heap: BitHeap): RedundantBinary {
  const { width } = heap;
  const columns = heap.variableColumns();
  const rowCount = Math.max(1, Math.ceil(largest(columns.map((bits) => bits.length)) / 2));
  const offset =
    columns.reduce((sum, bits, column) => sum + (BigInt(bits.length >> 1) << BigInt(column)), heap.constant) &
    mask(width);
  const terms = block("pairing", "Makes one redundant binary digit of each two bits in a column, with no adder.", () =>
    range(rowCount).map((row) => {
      const minus = columns.map((bits): Signal => (bits[2 * row + 1] ? not(bits[2 * row + 1]) : LOW));
      const term = fromBitPairs(
        SIGN_MAGNITUDE,
        columns.map((bits) => bits[2 * row] ?? LOW),
        minus,
      );
      for (const [index, digit] of term.digits.entries()) digit.named(`term${row}_digit${index}`);
      return term;
    }),
  );
  const correction = fromBitPairs(
    SIGN_MAGNITUDE,
    range(width).map((column) => constant(1, bitAt(offset, column))),
    range(width).map(() => LOW),
  );
  return sumRedundant(offset === 0n ? terms : [...terms, correction], width);
}
