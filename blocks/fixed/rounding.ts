// Rounding a fixed-point value, or its ratio to a constant, in any mode.

import type { FixedRounding } from "../../formats/fixed-point.js";
import { bitLength } from "../../math/bits.js";
import type { AffineRatio } from "../../math/constant-division.js";
import { reciprocalFor } from "../../math/constant-division.js";
import { partOf } from "../../math/constant-sharing.js";
import { imageOf } from "../../math/range.js";
import { floorDivide, ratio } from "../../math/rational.js";
import { fail } from "../../netlist/draft.js";
import type { Signal } from "../../netlist/graph.js";
import { and, isZero, not, or } from "../../netlist/logic.js";
import { LOW } from "../../netlist/signal.js";
import { concat } from "../../netlist/wiring.js";
import { sumOfMultiples } from "./constant-products.js";
import { Fixed } from "./fixed.js";

/** What a mode adds before the floor, to a value of this sign. Ties to even then also clears the last bit of a tie. */
function biasOf(rounding: FixedRounding, divisor: bigint, negative: boolean): bigint {
  if (rounding === "down" || (rounding === "toward-zero" && !negative)) return 0n;
  if (rounding === "up" || rounding === "toward-zero") return divisor - 1n;
  return (divisor - BigInt(rounding === "ties-away" && negative)) / 2n;
}

/** What the circuit gives for one value of n. */
export function roundedAt(n: bigint, { multiplier, addend, divisor }: AffineRatio, rounding: FixedRounding): bigint {
  const numerator = multiplier * n + addend;
  const biased = numerator + biasOf(rounding, divisor, numerator < 0n);
  const isTie = divisor % 2n === 0n && biased % divisor === 0n;
  return floorDivide(biased, divisor) & (rounding === "ties-to-even" && isTie ? ~1n : ~0n);
}

/** The ratio's floor and, if asked, whether the floor dropped nothing. */
function flooredRatio(n: Fixed, ratio: AffineRatio, tellsWhole: boolean): { floor: Fixed; isWhole: Signal } {
  const isShift = partOf(ratio.divisor).pattern === 1n;
  const places = bitLength(ratio.divisor) - 1;
  const { multiplier, addend, shift, tellingBits } = isShift
    ? { ...ratio, shift: places, tellingBits: places }
    : reciprocalFor(ratio, n.min, n.max, tellsWhole);
  const product = sumOfMultiples([[n, multiplier]])
    .plus(addend)
    .scaled(-shift);
  const isWhole = tellsWhole ? isZero(product.word(shift).slice(shift - 1, shift - tellingBits)) : LOW;
  return { floor: product.floored(0), isWhole };
}

/**
 * (multiplier * n + addend) / divisor for a whole n, correctly rounded to a whole number. The rounding constant joins the
 * sum that makes n or its multiple. Only a mode that depends on the sign, on a value of either sign, needs a second adder.
 */
export function roundedRatio(n: Fixed, ratio: AffineRatio, rounding: FixedRounding): Fixed {
  const { multiplier, addend, divisor } = ratio;
  const { min, max } = imageOf(n, (end) => roundedAt(end, ratio, rounding));
  if (min === max) return Fixed.constant(min);
  const { min: least, max: most } = imageOf(n, (end) => multiplier * end + addend);
  const bias = biasOf(rounding, divisor, most <= 0n);
  const needsSign = least < 0n && bias !== biasOf(rounding, divisor, true);
  const needsParity = rounding === "ties-to-even" && divisor % 2n === 0n;
  const { floor, isWhole } = flooredRatio(n, { ...ratio, addend: addend + bias }, needsSign || needsParity);
  if (!needsSign && !needsParity) return floor.within(min, max);
  const word = floor.word(Math.max(floor.width, 2));
  const negative = floor.signed ? word.msb : LOW;
  if (rounding === "toward-zero")
    return floor.plus(Fixed.of(and(negative, not(isWhole)).named("went_too_low"))).within(min, max);
  const isTie = isWhole.named("is_tie");
  if (rounding === "ties-away")
    return floor.minus(Fixed.of(and(isTie, or(negative, isZero(word))).named("negative_tie"))).within(min, max);
  const even = concat(word.slice(word.width - 1, 1), and(word.bit(0), not(isTie)));
  return Fixed.of(even, { signed: floor.signed }).within(min, max);
}

/** `value` / `divisor`, a positive whole number, correctly rounded to that many fraction bits. */
export function dividedBy(
  value: Fixed,
  divisor: bigint,
  fractionBits: number,
  rounding: FixedRounding = "ties-to-even",
): Fixed {
  if (divisor < 1n) fail(`a constant divisor is a whole number from 1 up, not ${divisor}`);
  const scale = ratio(2)
    .power(fractionBits - value.fractionBits)
    .times(ratio(1, divisor))
    .reduced();
  const affine = { multiplier: scale.numerator, addend: 0n, divisor: scale.denominator };
  return roundedRatio(value.scaled(value.fractionBits), affine, rounding).scaled(-fractionBits);
}

export function roundFixed(value: Fixed, fractionBits: number, rounding: FixedRounding = "ties-to-even"): Fixed {
  return dividedBy(value, 1n, fractionBits, rounding);
}
