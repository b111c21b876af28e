// From a fixed-point word to a float.

import type { FloatFormat } from "../../formats/binary-float.js";
import type { FixedFormat } from "../../formats/fixed-point.js";
import {
  and,
  block,
  concat,
  invertedIf,
  LOW,
  mux,
  not,
  repeat,
  resize,
  reverse,
  type Signal,
  xor,
} from "../../netlist/index.js";
import { Fixed } from "../fixed/fixed.js";
import { leadingZeros } from "../integer/leading-zeros.js";
import { negatedIf } from "../integer/negate.js";
import { barrelRight } from "../integer/shifters.js";
import type { FloatClass } from "./exceptions.js";
import type { Scaled } from "./normalise.js";
import { PURPOSES, stickyBelow } from "./normalise.js";
import type { PackedFloat } from "./pack.js";
import { roundFloat, roundScaled, scaledFor } from "./round.js";

/**
 * The ones' complement is one short of a negative word's magnitude. It is normalised as if ones followed it, and the
 * missing one joins the increment that rounds, so nothing is negated.
 */
function scaledComplement(format: FloatFormat, word: Signal, top: number): Scaled {
  const { precision } = format;
  const negative = word.msb;
  const body = resize(word, word.width - 1);
  const flipped = invertedIf(negative, body).named("complement");
  const count = block("leading_zeros", "Counts leading zeros.", () => leadingZeros(flipped).count);
  const kept = block("normaliser", PURPOSES.shift, () => {
    const padded = concat(flipped, repeat(negative, precision + 1));
    return reverse(
      resize(barrelRight(reverse(padded), count, 1, negative, "longest-first").shifted, precision + 1),
    ).named("normalised");
  });
  const sticky = stickyBelow(body, count, precision + 1);
  const owed = and(negative, not(sticky)).named("one_owed");
  const value = {
    negative,
    sticky,
    normalised: true,
    significand: concat(kept.slice(precision, 1), xor(kept.bit(0), owed)),
    exponent: Fixed.constant(top - 1).minus(Fixed.of(count).within(0n, BigInt(body.width))),
  };
  return { ...scaledFor(format, value), shortByOne: and(kept.bit(0), owed) };
}

/** `special` overrides the word. Its `negative` is an infinity's sign. */
export function floatFromFixed(
  from: FixedFormat,
  to: FloatFormat,
  word: Signal,
  rm: Signal,
  saturate = false,
  special?: Pick<FloatClass, "infinite" | "nan" | "negative">,
): PackedFloat {
  const negative = from.signed ? word.msb : LOW;
  const outcome = special
    ? { ...special, negative, shownNegative: mux(special.infinite, special.negative, negative) }
    : { negative };
  const top = from.width - 1 - from.fractionBits;
  const staysNormal = to.bias - from.fractionBits >= 2;
  if (from.signed && from.width > 1 && staysNormal)
    return roundScaled(to, scaledComplement(to, word, top), outcome, rm, saturate);
  const significand = negatedIf(negative, word).named("magnitude");
  return roundFloat(to, { ...outcome, significand, exponent: Fixed.constant(top) }, rm, { saturate });
}
