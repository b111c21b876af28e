// Brings a magnitude of any length to two bits more than the precision, and a sticky bit.

import { block } from "../../netlist/draft.js";
import { and, anySet, gated, mux, not, or } from "../../netlist/logic.js";
import { less, subtract } from "../../netlist/operators.js";
import type { Signal } from "../../netlist/signal.js";
import { resize, reverse, zeroExtend } from "../../netlist/wiring.js";
import { leadingZeros } from "../integer/leading-zeros.js";
import { barrelLeft } from "../integer/shifters.js";
import { thermometer } from "../integer/thermometer.js";

/** A magnitude and its place. */
export interface Scaled {
  word: Signal;
  /** Whether there is more below the word. */
  sticky: Signal;
  /** The biased exponent of the word's top bit. It is 0 only where the word is too small to be more than sticky. */
  exponent: Signal;
}

export const PURPOSES = {
  count: "Counts leading zeros, but no more than the exponent has room for.",
  shift: "Shifts the leading one to the top.",
  sticky: "Tells whether any 1 lies below the bits that the shift keeps.",
};

/** The leading zeros of `word`, but fewer than its biased exponent, so that a subnormal result stays one. */
export function normalisingShift(word: Signal, exponent: Signal, name = "subnormal_stops"): Signal {
  return leadingZeros(or(word, reverse(thermometer(exponent, word.width, 1)).named(name))).count;
}

/** The top `kept` bits after a shift to the left. */
function shiftedUp({ word, sticky, exponent }: Scaled, shift: Signal, kept: number): Scaled {
  const top = block("normaliser", PURPOSES.shift, () =>
    barrelLeft(word, shift, 1, "longest-first")
      .slice(word.width - 1, word.width - kept)
      .named("normalised"),
  );
  const left = block("sticky", PURPOSES.sticky, () => {
    if (word.width === kept) return sticky;
    const tail = resize(word, word.width - kept);
    return or(sticky, anySet(and(tail, reverse(thermometer(shift, tail.width))))).named("sticky");
  });
  return {
    word: top,
    sticky: left,
    exponent: subtract(exponent, resize(shift, exponent.width)).named("normal_exponent"),
  };
}

export function normalise(scaled: Scaled, precision: number): Scaled {
  const shift = block("leading_zeros", PURPOSES.count, () => normalisingShift(scaled.word, scaled.exponent));
  return shiftedUp(scaled, shift, precision + 2);
}

/** As `normalise`, for a word that is known to have `estimate` leading zeros, or one more. */
export function normaliseByEstimate(scaled: Scaled, precision: number, estimate: Signal): Scaled {
  const { hasRoom, shift } = block(
    "shift_estimate",
    "Limits the estimated shift to what the exponent has room for.",
    () => {
      const width = Math.max(scaled.exponent.width, estimate.width);
      const [own, wanted] = [scaled.exponent, estimate].map((value) => zeroExtend(value, width));
      const most = gated(anySet(own), subtract(own, 1)).named("most_shift");
      const hasRoom = less(wanted, most).named("has_room");
      return { hasRoom, shift: resize(mux(hasRoom, wanted, most), estimate.width).named("shift") };
    },
  );
  const { word, sticky, exponent } = shiftedUp(scaled, shift, precision + 3);
  return block("last_place", "Shifts one more place if the estimate fell short.", () => {
    const fellShort = and(hasRoom, not(word.msb)).named("fell_short");
    return {
      word: mux(fellShort, word.slice(precision + 1, 0), word.slice(precision + 2, 1)).named("significand"),
      sticky: or(sticky, and(word.bit(0), not(fellShort))).named("final_sticky"),
      exponent: mux(fellShort, subtract(exponent, 1), exponent).named("exponent"),
    };
  });
}
