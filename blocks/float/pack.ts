// From a rounded magnitude and its exceptions to a float's bits and flags.

import type { FloatFormat } from "../../formats/binary-float.js";
import { bitAt } from "../../math/bits.js";
import { block } from "../../netlist/draft.js";
import type { Signal } from "../../netlist/graph.js";
import { and, not, or } from "../../netlist/logic.js";
import { fromBits, HIGH, LOW } from "../../netlist/signal.js";
import { zeros } from "../../netlist/wiring.js";
import type { Direction } from "../rounding.js";
import type { Exceptions } from "./exceptions.js";

export interface RoundingFlags {
  overflow: Signal;
  underflow: Signal;
  inexact: Signal;
}

export interface Overrides {
  /** The result is not the rounded magnitude, but a NaN, an infinity or the largest finite number. */
  replaced: Signal;
  /** An overflow that is rounded toward zero. */
  largest: Signal;
  /** In the order of the bits of `flags`. */
  raised: Signal[];
}

export const PACK_PURPOSE =
  "Assembles the result and its flags; a NaN, an infinity or an overflow replaces the number.";

/** Bit by bit, so it serves all of a dual unit's lanes at once. */
export function overridesOf(rounded: RoundingFlags, direction: Direction, exceptions: Exceptions): Overrides {
  const { infinite, nan, invalid, divideByZero = zeros(nan.width) } = exceptions;
  const finite = not(or(infinite, nan)).named("finite");
  const overflow = and(finite, rounded.overflow).named("raises_overflow");
  return {
    replaced: or(not(finite), overflow).named("replaced"),
    largest: and(overflow, not(or(direction.nearest, direction.away))).named("largest_finite"),
    raised: [
      or(overflow, and(finite, rounded.inexact)),
      and(finite, rounded.underflow),
      overflow,
      divideByZero,
      invalid,
    ],
  };
}

export interface PackedFloat {
  word: Signal;
  /** 16 invalid, 8 divide by zero, 4 overflow, 2 underflow, 1 inexact. */
  flags: Signal;
}

/** `magnitude` is the exponent field above the fraction. With `saturate`, no result is infinite. */
export function packFloat(
  format: FloatFormat,
  rounded: RoundingFlags & { negative: Signal; magnitude: Signal },
  direction: Direction,
  exceptions: Exceptions,
  saturate = false,
): PackedFloat {
  return block("pack", PACK_PURPOSE, () => {
    const overrides = overridesOf(rounded, direction, exceptions);
    const { replaced } = overrides;
    const largest = saturate ? and(replaced, not(exceptions.nan)).named("saturates") : overrides.largest;
    const nan = format.hasInfinity ? exceptions.nan : and(replaced, not(largest)).named("gives_nan");
    const bits = rounded.magnitude.bits().map((bit, index) => {
      const [ifNan, ifInfinite, ifLargest] = [format.nan, format.infinity, format.infinity - 1n].map((word) =>
        bitAt(word, index),
      );
      if (ifInfinite) return and(or(bit, replaced), ifLargest ? HIGH : not(largest));
      return or(and(bit, not(replaced)), or(ifNan ? nan : LOW, ifLargest ? largest : LOW));
    });
    return {
      word: fromBits([...bits, and(rounded.negative, not(nan))]).named("packed_result"),
      flags: fromBits(overrides.raised).named("raised_flags"),
    };
  });
}
