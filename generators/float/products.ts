// The product of two significands, left in carry-save form.

import { addBoothArray } from "../../blocks/integer/multipliers/partial-products.js";
import { addProduct } from "../../blocks/integer/multipliers/tuned.js";
import { sumInRows } from "../../blocks/integer/terms.js";
import { add, block, concat, gated, LOW, not, or, resize, type Signal, zeroExtend } from "../../netlist/index.js";
import { productTerm } from "../../netlist/sums.js";
import { SplitWord } from "./lanes.js";
import type { Operand } from "./unpack.js";

interface RowGroup {
  a: Signal;
  b: Signal;
  column: number;
}

/** In half mode each lane's rows see only that lane of the multiplicand, which leaves two products on the diagonal. */
function rowGroups(x: SplitWord, y: SplitWord): RowGroup[] {
  const { half } = x.lanes;
  if (!half) return [{ a: x.bits, b: y.bits, column: 0 }];
  const whole = not(half);
  const column = y.width - y.narrow;
  return [
    { a: concat(gated(whole, x.sides.upper), x.sides.lower), b: resize(y.withGap(LOW).bits, column), column: 0 },
    { a: concat(x.in({ part: "upper" }), gated(whole, resize(x.bits, column))), b: y.in({ part: "upper" }), column },
  ];
}

export const SIGNIFICAND_MULTIPLIER = ["multiplier", "Multiplies the significands."] as const;
export const MAGNITUDE_ADDER = [
  "magnitude_adder",
  "Adds two rows, and gives the magnitude of a negative difference.",
] as const;

/** Rows whose sum, modulo 2^width, is x * y. */
function productRows(x: SplitWord, y: SplitWord, width: number): Signal[] {
  return block(...SIGNIFICAND_MULTIPLIER, () => {
    const terms = rowGroups(x, y).map(({ a, b, column }) => productTerm(a, b, false, column));
    return sumInRows(width, terms, terms.length > 1 ? addBoothArray : addProduct);
  });
}

/** The rows of each lane's product, with a spare bit at each end. They add up modulo the lane's size. */
export function splitProductRows(x: SplitWord, y: SplitWord): SplitWord[] {
  const narrow = x.narrow && 2 * x.narrow + 1;
  const rows = productRows(x, y, 2 * x.width + 1).map((row) => new SplitWord(x.lanes, row, narrow));
  // In half mode the rows' bits between the lanes add up to 0 or to a carry into the upper lane, which a 1 at the top of
  // either row shows. The lanes are then cut apart, so that carry is put back: as a 1 in the spare bit below the upper lane
  // of both rows, where the two halves add up to it.
  const owed = or(...rows.flatMap(({ gap }) => (rows.length > 1 ? gap.map((bits) => bits.msb) : [])));
  return rows.map((row) => row.rewired((bits, { part }) => concat(bits, part === "upper" ? owed : LOW)));
}

/** For each lane, the sum of the biased exponents. */
export function exponentSums(x: Operand, y: Operand): Signal[] {
  return x.exponents.map((own, lane) =>
    add(zeroExtend(own, own.width + 1), zeroExtend(y.exponents[lane], own.width + 1)).named(`exponent_sum${lane}`),
  );
}
