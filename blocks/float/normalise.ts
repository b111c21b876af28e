// Brings a magnitude of any length to two bits more than the precision, and a sticky bit.

import type { FloatFormat } from "../../formats/binary-float.js";
import { widthFor } from "../../math/bits.js";
import { range } from "../../math/lists.js";
import { block } from "../../netlist/draft.js";
import type { Signal } from "../../netlist/graph.js";
import { fromBits, isZero, shiftUp } from "../../netlist/index.js";
import { and, anySet, gated, mux, not, or } from "../../netlist/logic.js";
import { less, subtract } from "../../netlist/operators.js";
import { constant, HIGH, LOW } from "../../netlist/signal.js";
import { concat, resize, zeroExtend, zeros } from "../../netlist/wiring.js";
import { Fixed } from "../fixed/fixed.js";
import { leadingZeros } from "../integer/leading-zeros.js";
import { barrelLeft, barrelRight } from "../integer/shifters.js";
import { reversedThermometer, thermometer } from "../integer/thermometer.js";

/** A magnitude and its place. */
export interface Scaled {
  word: Signal;
  /** Whether there is more below the word. */
  sticky: Signal;
  /** The biased exponent of the word's top bit. It is 0 only where the word is too small to be more than sticky. */
  exponent: Signal;
  /** In a format that flushes, the exponent may also be 0, or be negative, which this says. */
  below?: Signal;
  /** The magnitude is exactly one last place more than the word says. */
  shortByOne?: Signal;
  /** The exponent's range shows that rounding cannot overflow. */
  bounded?: boolean;
}

export const PURPOSES = {
  count: "Counts leading zeros, but no more than the exponent has room for.",
  shift: "Shifts the leading one to the top.",
  sticky: "Tells whether any 1 lies below the bits that the shift keeps.",
};

/** The leading zeros of `word`, but fewer than its biased exponent, so that a subnormal result stays one. */
export function normalisingShift(word: Signal, exponent: Signal, name = "subnormal_stops"): Signal {
  return leadingZeros(or(word, reversedThermometer(exponent, word.width, 1).named(name)).named("stopped")).count;
}

/** Whether a shift to the left leaves any 1 below the top `kept` bits. */
export function stickyBelow(word: Signal, shift: Signal, kept: number): Signal {
  if (word.width <= kept) return LOW;
  const tail = resize(word, word.width - kept);
  return block("sticky", PURPOSES.sticky, () =>
    anySet(and(tail, reversedThermometer(shift, tail.width).named("stays_below"))).named("tail_sticky"),
  );
}

/** The top `kept` bits after a shift to the left. */
function shiftedUp({ word, sticky, exponent }: Scaled, shift: Signal, kept: number): Scaled {
  const top = block("normaliser", PURPOSES.shift, () =>
    barrelLeft(word, shift, 1, "longest-first")
      .named("normalised")
      .slice(word.width - 1, word.width - kept),
  );
  return {
    word: top,
    sticky: or(sticky, stickyBelow(word, shift, kept)).named("normal_sticky"),
    exponent: subtract(exponent, resize(shift, exponent.width)).named("normal_exponent"),
  };
}

export function normalise(scaled: Scaled, precision: number): Scaled {
  const shift = block("leading_zeros", PURPOSES.count, () => normalisingShift(scaled.word, scaled.exponent));
  return shiftedUp(scaled, shift, precision + 2);
}

/** As `normalise`, but smaller and slower: each level tests its own top bits, so nothing counts. The exponent is not 0. */
export function normaliseInSteps({ word, sticky, exponent }: Scaled, precision: number): Scaled {
  return block("stepwise_normaliser", "Shifts up by each power of two that the zeros and the exponent allow.", () => {
    const levels = widthFor(word.width - 1);
    const most = subtract(zeroExtend(exponent, Math.max(levels, exponent.width)), 1).bits();
    const selects: Signal[] = [];
    let [moved, lost, atLimit] = [word, sticky, not(or(...most.slice(levels)))];
    for (const level of range(levels).reverse()) {
      const places = 2 ** level;
      const allowed = or(not(atLimit), most[level]);
      const select = and(isZero(moved.slice(moved.width - 1, moved.width - places)), allowed).named("moves", level);
      atLimit = and(atLimit, or(select, not(most[level])));
      selects.unshift(select);
      // The later levels cannot bring these last bits into the result.
      const spent = Math.max(0, moved.width - (precision + 1 + places));
      lost = or(lost, and(not(select), or(...moved.bits().slice(0, spent))));
      moved = mux(select, shiftUp(moved, places), moved)
        .slice(moved.width - 1, spent)
        .named(`left_by_${places}`);
    }
    const shift = resize(fromBits(selects), exponent.width);
    return { word: moved, sticky: lost, exponent: subtract(exponent, shift).named("normal_exponent") };
  });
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

/** The shift that brings the leading one to the top. A zero word may move by any distance. */
export function shiftToTop(word: Signal, prefix = ""): Fixed {
  const count = block(`${prefix}leading_zeros`, "Counts leading zeros.", () =>
    resize(
      leadingZeros(or(word, constant(word.width, 1)).named(`${prefix}stopped`), prefix).count,
      widthFor(word.width - 1),
    ),
  );
  return Fixed.of(count).within(0n, BigInt(word.width - 1));
}

/** The top `kept` bits from the leading one on, whatever the exponent, and how far they moved. */
export function leadingOneFirst(word: Signal, kept: number): { word: Signal; sticky: Signal; shift: Fixed } {
  const shift = shiftToTop(word);
  const moved = shiftedUp({ word, sticky: LOW, exponent: LOW }, shift.word(), Math.min(kept, word.width));
  return { word: moved.word, sticky: moved.sticky, shift };
}

/**
 * For a word whose leading one is its top bit or, with `mayFallShort`, the next. It has precision + 1 bits from there.
 * `biased` is the top bit's exponent. A word below the normal range moves down, unless the format flushes it.
 */
export function normaliseFromTop(
  { precision, exponentBits, flushes }: FloatFormat,
  value: Pick<Scaled, "word" | "sticky">,
  biased: Fixed,
  mayFallShort: boolean,
): Scaled {
  const length = precision + 2 + Number(mayFallShort);
  const padded = concat(value.word, zeros(length));
  let word = padded.slice(padded.width - 1, value.word.width);
  let sticky = or(value.sticky, anySet(resize(padded, value.word.width)));
  const deficit = Fixed.constant(1).minus(biased);
  const hasRoom = flushes || deficit.max < 0n ? HIGH : deficit.signed ? deficit.word().msb.named("has_room") : LOW;
  if (!flushes && deficit.max > 0n) {
    block("denormaliser", "Shifts a result below the normal range down.", () => {
      const distance = gated(not(hasRoom), deficit.word(widthFor(deficit.max))).named("deficit");
      // The distance is known long before the word, so a mask finds the lost bits sooner than the shifter would.
      sticky = or(sticky, anySet(and(word, not(thermometer(distance, length)))));
      word = barrelRight(word, distance).shifted;
    });
  }
  const width = Math.max(exponentBits, widthFor(biased.max > 0n ? biased.max : 0n));
  const signBits = flushes && biased.min < BigInt(mayFallShort) ? 1 : 0;
  let exponent = biased.word(signBits ? Math.max(width + 1, biased.minus(1).width) : width).named("top_exponent");
  if (mayFallShort) {
    block("last_place", "Shifts up one place if the top bit is 0.", () => {
      const fellShort = and(hasRoom, not(value.word.msb)).named("fell_short");
      sticky = or(sticky, and(word.bit(0), not(fellShort)));
      word = mux(fellShort, word.slice(precision + 1, 0), word.slice(precision + 2, 1)).named("significand");
      exponent = subtract(exponent, 0, fellShort).named("exponent");
    });
  }
  return {
    word,
    sticky: sticky.named("final_sticky"),
    exponent: resize(exponent, width),
    below: signBits ? exponent.msb.named("below_range") : undefined,
  };
}
