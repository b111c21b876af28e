// The product of two significands, left in carry-save form.
import { BitHeap } from "../../blocks/integer/bit-heap.js";
import { addBoothArray } from "../../blocks/integer/multipliers/partial-products.js";
import { addProduct, compressorTree } from "../../blocks/integer/multipliers/tuned.js";
import {
  add,
  block,
  concat,
  gated,
  LOW,
  multiply,
  not,
  or,
  resize,
  type Signal,
  shiftUp,
  zeroExtend,
} from "../../netlist/index.js";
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

/** Rows whose sum, modulo 2^width, is x * y: two from a compressor tree, or one from an FPGA's multipliers. */
export function productRows(x: SplitWord, y: SplitWord, width: number): Signal[] {
  return block("multiplier", () => {
    const groups = rowGroups(x, y);
    if (x.lanes.target === "fpga") {
      const parts = groups.map(({ a, b, column }) => shiftUp(resize(multiply(a, b), 2 * x.width), column));
      const product = parts.reduce((sum, part) => add(sum, part));
      return [zeroExtend(product.named("product"), width)];
    }
    const heap = new BitHeap(width);
    for (const { a, b, column } of groups) {
      const addRows = groups.length > 1 ? addBoothArray : addProduct;
      block("partial_products", () => addRows(heap, { a, b, signed: false }, column));
    }
    return [...compressorTree(heap)];
  });
}

/** The rows of each lane's product, with a spare bit at each end. They add up modulo the lane's size. */
export function splitProductRows(x: SplitWord, y: SplitWord): SplitWord[] {
  const narrow = x.narrow && 2 * x.narrow + 1;
  const rows = productRows(x, y, 2 * x.width + 1).map((row) => new SplitWord(x.lanes, row, narrow));
  // The gap adds up to zero, so a 1 at its top means a carry into the upper lane. Each row takes half of that.
  const owed = or(...rows.flatMap(({ gap }) => (rows.length > 1 ? gap.map((bits) => bits.msb) : [])));
  return rows.map((row) => row.rewired((bits, { part }) => concat(bits, part === "upper" ? owed : LOW)));
}

/** For each lane, the sum of the biased exponents. */
export function exponentSums(x: Operand, y: Operand): Signal[] {
  return x.exponents.map((own, lane) =>
    add(zeroExtend(own, own.width + 1), zeroExtend(y.exponents[lane], own.width + 1)).named(`exponent_sum${lane}`),
  );
}
