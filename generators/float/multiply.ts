// The multiplier and the fused multiply-add. Each forms an exact result, and gives it to the rounder.

import { Fixed } from "../../blocks/fixed/fixed.js";
import { cancelledSign, productClass, sumExceptions, sumSign } from "../../blocks/float/exceptions.js";
import type { UnroundedFloat } from "../../blocks/float/round.js";
import { roundFloat } from "../../blocks/float/round.js";
import type { UnpackedFloat } from "../../blocks/float/unpack.js";
import { unpackFloat, unpackOperand } from "../../blocks/float/unpack.js";
import { compoundAdder } from "../../blocks/integer/adders/compound.js";
import { fullAdder } from "../../blocks/integer/bit-heap.js";
import { leadingZeros } from "../../blocks/integer/leading-zeros.js";
import { barrelRight } from "../../blocks/integer/shifters.js";
import { sumInRows } from "../../blocks/integer/terms.js";
import type { FloatFormat } from "../../formats/binary-float.js";
import { widthFor } from "../../math/bits.js";
import { block } from "../../netlist/draft.js";
import type { Signal, Signals } from "../../netlist/graph.js";
import { hintSum } from "../../netlist/hints.js";
import { wordTerm } from "../../netlist/index.js";
import { and, gated, invertedIf, isZero, mux, not, or, xor } from "../../netlist/logic.js";
import { add, subtract } from "../../netlist/operators.js";
import { LOW } from "../../netlist/signal.js";
import { productTerm } from "../../netlist/sums.js";
import { concat, resize, shiftUp, zeroExtend, zeros } from "../../netlist/wiring.js";
import { MAGNITUDE_ADDER, SIGNIFICAND_MULTIPLIER } from "./products.js";

/** Rows that add up to the product of the significands, modulo 2^width. */
function productRows(a: UnpackedFloat, b: UnpackedFloat, width: number): Signal[] {
  return block(...SIGNIFICAND_MULTIPLIER, () => sumInRows(width, [productTerm(a.significand, b.significand)]));
}

export function unroundedProduct({ flushes }: FloatFormat, a: UnpackedFloat, b: UnpackedFloat): UnroundedFloat {
  const rows = productRows(a, b, 2 * a.significand.width);
  const product = {
    ...productClass(a, b),
    significand: rows.reduce((x, y) => add(x, y)).named("product"),
    exponent: a.exponent.plus(b.exponent).plus(1),
  };
  if (flushes) return { ...product, leadingZeros: Fixed.constant(0), cleared: product.zero };
  // The product of two subnormal numbers is subnormal, so only one factor's leading zeros can matter.
  const count = block(
    "leading_zeros",
    "Counts the leading zeros of a subnormal factor, while the product is formed.",
    () => leadingZeros(mux(a.significand.msb, b.significand, a.significand).named("smaller_factor")).count,
  );
  return { ...product, leadingZeros: Fixed.of(count).within(0n, BigInt(a.significand.width)) };
}

/** An addend that does not move has its top bit this many places, and a significand's, above the product's exponent. */
export const ADDEND_LEAD = 3;

/** The product stays in place, and the addend moves down from two bits above it, while the multiplier works. */
export function unroundedMultiplyAdd(
  { precision, bias, flushes }: FloatFormat,
  [a, b, c]: readonly UnpackedFloat[],
  rm: Signal,
): UnroundedFloat {
  const product = productClass(a, b);
  const opposed = xor(product.negative, c.negative).named("opposed");
  const window = 3 * precision + 5;
  const rows = productRows(a, b, window - 2).map((row, index) =>
    concat(row, zeros(2)).labelled({ base: `product_row${index}`, provisional: true }),
  );
  const { distance, exponent } = block(
    "exponents",
    "Finds how far the addend moves down, and what the window's top bit weighs.",
    () => {
      const width = widthFor(4 * bias + precision + 8) + 1;
      // Both are biased, and say where the addend's top bit is: if the product sets the scale, and if the addend does.
      const unshifted = a.exponent
        .plus(b.exponent)
        .plus(precision + ADDEND_LEAD + bias)
        .word(width)
        .named("product_scale");
      const own = c.exponent.plus(bias).word(width).named("addend_scale");
      const excess = subtract(unshifted, own).named("excess");
      const moves = not(or(excess.msb, product.zero)).named("addend_moves");
      const scale = Fixed.of(resize(mux(moves, unshifted, own).named("scale"), width - 1));
      return {
        distance: gated(moves, resize(excess, width - 1)).named("distance"),
        exponent: scale.within(flushes ? 0n : 1n, BigInt(3 * bias + precision + 5)).plus(1 - bias),
      };
    },
  );
  const addend = zeroExtend(concat(c.significand, zeros(window - 1 - c.significand.width)), window);
  const { shifted, sticky } = block("align", "Shifts the addend down, and gathers what falls off the end.", () =>
    barrelRight(addend, distance),
  );
  shifted.named("aligned_addend");
  const [x, y] = block("compressor", "Joins the addend, inverted for a subtraction, to the product's rows.", () => {
    const moved = invertedIf(opposed, shifted);
    if (rows.length === 1) return [rows[0], moved];
    const { sum, carry } = fullAdder(rows[0], rows[1], moved);
    return hintSum(
      [sum.named("sums"), shiftUp(carry.named("carries"), 1)],
      [...rows, moved].map((row) => wordTerm(row)),
    );
  });
  const { significand, addendWins } = block(...MAGNITUDE_ADDER, () => {
    const adder = compoundAdder(x, y);
    const addendWins = and(opposed, adder.sum(LOW).msb).named("difference_negative");
    const plusOne = and(and(opposed, not(sticky)), not(addendWins)).named("plus_one");
    return {
      significand: invertedIf(addendWins, adder.sum(plusOne).named("signed_sum")).named("magnitude"),
      addendWins,
    };
  });
  const negative = xor(product.negative, addendWins).named("result_negative");
  const cancelled = and(opposed, isZero(significand)).named("cancelled");
  const shownNegative = sumSign(product, c, mux(cancelled, cancelledSign(rm), negative));
  return { ...sumExceptions(product, c, opposed), negative, shownNegative, significand, sticky, exponent };
}

function rounded(format: FloatFormat, value: UnroundedFloat, rm: Signal): Signals {
  const { word, flags } = roundFloat(format, value, rm);
  return { y: word, flags };
}

export function multiplyCircuit(format: FloatFormat, { a, b, rm }: Signals): Signals {
  return rounded(format, unroundedProduct(format, unpackOperand(format, a, "a"), unpackOperand(format, b, "b")), rm);
}

export function multiplyAddCircuit(format: FloatFormat, ports: Signals): Signals {
  const operands = ["a", "b", "c"].map((name) => unpackFloat(format, ports[name], name));
  return rounded(format, unroundedMultiplyAdd(format, operands, ports.rm), ports.rm);
}
