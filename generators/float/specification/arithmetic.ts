// Sums, products and comparisons of IEEE 754 numbers in plain operators, for proofs.

import {
  add,
  and,
  concat,
  gated,
  HIGH,
  isZero,
  LOW,
  less,
  multiply,
  mux,
  not,
  or,
  resize,
  type Signal,
  subtract,
  xor,
  zeroExtend,
  zeros,
} from "../../../netlist/index.js";
import type { StatedNumber } from "./rounding.js";
import { flagsOf, isMode, movedDown } from "./rounding.js";

/** What a sum is if a term is no number, and the sign of a sum of zero. */
function withSpecialSums(
  x: StatedNumber,
  y: StatedNumber,
  sum: Pick<StatedNumber, "negative" | "significand" | "exponent">,
  rm: Signal,
): StatedNumber {
  const opposed = xor(x.negative, y.negative);
  const cancels = and(x.infinite, y.infinite, opposed);
  const finiteSign = mux(and(opposed, isZero(sum.significand)), isMode(rm, "down"), sum.negative);
  return {
    ...sum,
    negative: mux(x.infinite, x.negative, mux(y.infinite, y.negative, finiteSign)),
    infinite: or(x.infinite, y.infinite),
    nan: or(x.nan, y.nan, cancels),
    invalid: or(x.invalid, y.invalid, cancels),
  };
}

const sizeOf = ({ exponent, significand }: StatedNumber): Signal =>
  concat(not(exponent.msb), resize(exponent, exponent.width - 1), significand);

/** The smaller term moves down beside the greater. Three more bits keep all that the rounding can depend on. */
export function statedSum(x: StatedNumber, y: StatedNumber, rm: Signal): StatedNumber {
  const swaps = less(sizeOf(x), sizeOf(y));
  const [great, small] = [
    [y, x],
    [x, y],
  ].map(([first, second]) => ({
    negative: mux(swaps, first.negative, second.negative),
    significand: concat(LOW, mux(swaps, first.significand, second.significand), zeros(3)),
    exponent: mux(swaps, first.exponent, second.exponent),
  }));
  const moved = movedDown(small.significand, subtract(great.exponent, small.exponent));
  const significand = mux(
    xor(x.negative, y.negative),
    subtract(great.significand, moved),
    add(great.significand, moved),
  );
  return withSpecialSums(x, y, { negative: great.negative, significand, exponent: add(great.exponent, 1) }, rm);
}

export function statedProduct(x: StatedNumber, y: StatedNumber): StatedNumber {
  const isVoid = or(and(x.infinite, isZero(y.significand)), and(y.infinite, isZero(x.significand)));
  const nan = or(x.nan, y.nan, isVoid);
  return {
    negative: xor(x.negative, y.negative),
    significand:
      x.unflushed && y.unflushed
        ? gated(and(x.significand.msb, y.significand.msb), multiply(x.unflushed, y.unflushed))
        : multiply(x.significand, y.significand),
    exponent: add(x.exponent, y.exponent, HIGH),
    infinite: and(or(x.infinite, y.infinite), not(nan)),
    nan,
    invalid: or(x.invalid, y.invalid, isVoid),
  };
}

/**
 * The addend moves down from above the product. One that lies further above stays there: the product then counts only
 * for not being zero, however small it is.
 */
export function statedMultiplyAdd([x, y, addend]: readonly StatedNumber[], rm: Signal): StatedNumber {
  const product = statedProduct({ ...x, unflushed: undefined }, y);
  const precision = addend.significand.width;
  const window = 3 * precision + 6;
  const top = add(product.exponent, precision + 2);
  const excess = subtract(top, addend.exponent);
  const moves = not(or(excess.msb, isZero(x.significand), isZero(y.significand)));
  const moved = movedDown(concat(LOW, addend.significand, zeros(2 * precision + 5)), gated(moves, excess));
  const placed = zeroExtend(concat(product.significand, zeros(3)), window);
  const opposed = xor(product.negative, addend.negative);
  const sum = mux(opposed, subtract(placed, moved), add(placed, moved));
  const addendWins = and(opposed, sum.msb);
  const magnitude = mux(addendWins, subtract(zeros(window), sum), sum);
  const exact = {
    negative: xor(product.negative, addendWins),
    significand: magnitude.slice(window - 1, 1),
    sticky: magnitude.bit(0),
    exponent: add(mux(moves, top, addend.exponent), 1),
  };
  return withSpecialSums(product, addend, exact, rm);
}

export function statedOrder(
  x: StatedNumber,
  y: StatedNumber,
  signaling: Signal,
): Record<"lt" | "eq" | "gt" | "flags", Signal> {
  const unordered = or(x.nan, y.nan);
  const bothZero = and(isZero(x.significand), isZero(y.significand));
  const isBelow = (low: StatedNumber, high: StatedNumber): Signal => {
    const ifNegative = or(not(high.negative), less(sizeOf(high), sizeOf(low)));
    const ifPositive = and(not(high.negative), less(sizeOf(low), sizeOf(high)));
    return and(not(or(unordered, bothZero)), mux(low.negative, ifNegative, ifPositive));
  };
  const [lt, gt] = [isBelow(x, y), isBelow(y, x)];
  return {
    lt,
    eq: not(or(lt, gt, unordered)),
    gt,
    flags: flagsOf({ invalid: or(x.invalid, y.invalid, and(signaling, unordered)) }),
  };
}

export function statedNegation(x: StatedNumber, negate: Signal): StatedNumber {
  return { ...x, negative: xor(x.negative, negate) };
}
