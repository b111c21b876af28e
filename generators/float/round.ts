// The shared rounder and packer, with their wide parts on words that may hold two lanes.

import type { Exceptions } from "../../blocks/float/exceptions.js";
import type { Scaled } from "../../blocks/float/normalise.js";
import { normalise, normaliseInSteps } from "../../blocks/float/normalise.js";
import type { RoundingFlags } from "../../blocks/float/pack.js";
import { overridesOf, PACK_PURPOSE } from "../../blocks/float/pack.js";
import type { RoundingBits } from "../../blocks/float/round.js";
import { exceeds, lossFlags, ROUND_PURPOSE, roundedExponent } from "../../blocks/float/round.js";
import { compoundAdder } from "../../blocks/integer/adders/compound.js";
import { prefixes } from "../../blocks/integer/prefix.js";
import { reversedThermometer } from "../../blocks/integer/thermometer.js";
import { leadingBits } from "../../blocks/recurrence/selector.js";
import type { Direction } from "../../blocks/rounding.js";
import { roundsUp } from "../../blocks/rounding.js";
import { widthFor } from "../../math/bits.js";
import { range } from "../../math/lists.js";
import {
  add,
  and,
  anySet,
  block,
  concat,
  constant,
  fromBits,
  gated,
  HIGH,
  LOW,
  mux,
  not,
  or,
  repeat,
  resize,
  type Signal,
  shiftDown,
  zeroExtend,
  zeros,
} from "../../netlist/index.js";
import type { LaneBits, Lanes, SplitWord, View } from "./lanes.js";
import { splitCompound } from "./split-adders.js";

/** A rounded magnitude, as its fields. */
export interface Magnitude extends RoundingFlags {
  exponents: Signal[];
  fraction: SplitWord;
}

export interface Packed {
  word: SplitWord;
  /** Five for each lane. */
  flags: Signal[];
}

export function pack(magnitude: Magnitude, negative: LaneBits, direction: Direction, exceptions: Exceptions): Packed {
  return block("pack", PACK_PURPOSE, () => {
    const { nan } = exceptions;
    const { replaced, largest, raised } = overridesOf(magnitude, direction, exceptions);
    const plain = magnitude.fraction.keptIf(not(replaced)).filledIf(largest);
    const quiet = or(plain.top, nan);
    const fraction = plain.rewired((bits, { lane }) => fromBits(bits.bits().with(-1, quiet.bit(lane))));
    const exponents = magnitude.exponents.map((exponent, lane) => {
      const [lowest, ...rest] = or(exponent, repeat(replaced.bit(lane), exponent.width)).bits();
      return fromBits([and(lowest, not(largest.bit(lane))), ...rest]);
    });
    const sign = and(negative, not(nan));
    return {
      word: fraction
        .rewired((bits, { format, lane }) => concat(sign.bit(lane), resize(exponents[lane], format.exponentBits), bits))
        .named("packed_result"),
      flags: exponents.map((_, lane) => fromBits(raised.map((flag) => flag.bit(lane))).named(`flags${lane}`)),
    };
  });
}

/** The upper lane's flags are in the upper five bits, and only in half mode. */
export function flagsPort({ half }: Lanes, [main, lower]: readonly Signal[]): Signal {
  return half ? concat(gated(half, main), mux(half, lower, main)) : main;
}

/** A magnitude of any length. */
export interface Unrounded {
  word: SplitWord;
  /** Whether there is more below the word. */
  sticky: LaneBits;
  /** The biased exponent of the word's top bit. It is 0 only where the word is too small to be more than sticky. */
  exponents: Signal[];
}

/**
 * Each lane's number by itself. The word's top bit has the biased exponent `exponentSums` - bias + `integerBits` - 1,
 * which may be below the normal range: with room above it, one left shift serves that case too.
 */
export function withSubnormalRoom(
  word: SplitWord,
  sticky: LaneBits,
  exponentSums: readonly Signal[],
  integerBits: number,
): Scaled[] {
  const { lanes } = word;
  const { half = LOW, formats } = lanes;
  const offsetOf = ({ format, lane }: View): number => formats[lane].precision + integerBits - format.bias;
  return exponentSums.map((sum, lane) => {
    const { precision } = formats[lane];
    const offsets = lanes.views.filter((view) => view.lane === lane).map(offsetOf);
    const width = widthFor(2 ** sum.width + Math.max(0, offsets[0]) - 1) + 1;
    const offset = mux(half, constant(width, offsets[offsets.length - 1]), constant(width, offsets[0]));
    const signed = add(zeroExtend(sum, width), offset);
    // Each factor's biased exponent is at least 1.
    const inRange = Math.min(...offsets) >= -2 ? HIGH : not(signed.msb);
    const exponent = gated(inRange, resize(signed, width - 1)).named(`top_exponent${lane}`);
    const own = laneOf(word, lane);
    const padded = zeroExtend(own.bits, own.bits.width + precision + 1);
    return { word: padded, sticky: or(sticky.bit(lane), own.sticky), exponent };
  });
}

/**
 * Leaves two bits more than the precision. A normaliser narrows towards its top, and so has no low end to lend.
 * The lower lane has its own, and time for a lean one.
 */
export function normaliseLanes(lanes: Lanes, numbers: readonly Scaled[]): Unrounded {
  const { half, formats } = lanes;
  const scaled = numbers.map((own, lane) => (lane === 0 ? normalise : normaliseInSteps)(own, formats[lane].precision));
  const kept = ({ format, lane }: View): Signal => leadingBits(scaled[lane].word, format.precision + 2);
  const normalised = lanes.word(kept).named("normalised");
  const belowUpper = half ? and(half, anySet(resize(scaled[0].word, normalised.width - normalised.high))) : LOW;
  return {
    word: normalised,
    sticky: fromBits(scaled.map((own, lane) => or(own.sticky, lane === 0 ? belowUpper : LOW))),
    exponents: scaled.map(({ exponent }) => exponent),
  };
}

/** One lane's number by itself. The lower lane needs no more bits than the upper one has, so the rest is sticky. */
function laneOf(word: SplitWord, lane: number): { bits: Signal; sticky: Signal } {
  const { half } = word.lanes;
  if (!half) return { bits: word.bits, sticky: LOW };
  const { upper, lower } = word.withGap(LOW).sides;
  if (lane === 0) return { bits: concat(upper, gated(not(half), lower)), sticky: LOW };
  return { bits: leadingBits(lower, word.high), sticky: or(...lower.bits().slice(0, lower.width - word.high)) };
}

/** Each format has its own comparison, which is with a constant and so is smaller than one shared comparator. */
function beyondRange(lanes: Lanes, exponents: readonly Signal[], carry: LaneBits): LaneBits {
  return lanes.bits(({ part, format, lane }) => {
    const exponent = resize(exponents[lane], exponents[part === "whole" ? 0 : 1].width);
    return exceeds(exponent, constant(exponent.width, 2 * format.bias), carry.bit(lane));
  });
}

export function roundLanes({ word, sticky, exponents }: Unrounded, direction: Direction): Magnitude {
  const { lanes } = word;
  return block("round", ROUND_PURPOSE, () => {
    const [normal, last, guard, next] = [word.top, word.bit(2), word.bit(1), word.bit(0)];
    const up = roundsUp(direction, last, guard, or(next, sticky)).named("round_up");
    const fraction = word.trimmed(1, 2).under(lanes.none);
    const rounded = splitCompound(fraction, fraction.with(zeros(fraction.width)))(up);
    const carry = rounded.top.named("fraction_carry");
    const tooLarge = beyondRange(lanes, exponents, carry);
    return {
      ...lossFlags(direction, { normal, guard, next, sticky, carry }),
      exponents: exponents.map((exponent, lane) =>
        roundedExponent(exponent, lanes.formats[lane].exponentBits, {
          normal: normal.bit(lane),
          carry: carry.bit(lane),
        }).named(`exponent${lane}`),
      ),
      fraction: rounded.trimmed(1, 0).named("fraction"),
      overflow: and(normal, tooLarge).named("overflow"),
    };
  });
}

/** A number that was rounded where it lay, and the bits that decided it. */
export type RoundedInPlace = Omit<RoundingBits, "carry"> & { word: Signal };

/** Rounds one lane's number before it is normalised. Its leading one, smeared downward, masks what is dropped. */
export function roundInPlace(
  lanes: Lanes,
  lane: number,
  { word, sticky, exponent }: Scaled,
  direction: Direction,
): RoundedInPlace {
  const stops = reversedThermometer(exponent, word.width, 1);
  const smeared = fromBits(
    prefixes("brent-kung", or(word, stops).bits().reverse(), (low, high) => or(low, high)).reverse(),
  );
  const fromLast = lanes.numbers(({ format }) => shiftDown(smeared, format.fractionBits))[lane];
  const from = (place: number): Signal => shiftDown(fromLast, place);
  const [last, guard, next] = range(3).map((place) => anySet(and(word, from(place), not(from(place + 1)))));
  const rest = or(sticky, anySet(and(word, from(3))));
  const up = roundsUp(direction, last, guard, or(next, rest)).named(`round_up${lane}`);
  const dropped = from(1).named(`dropped${lane}`);
  return {
    word: and(compoundAdder(or(word, dropped), zeros(word.width), "brent-kung").sum(up), not(dropped)).named(
      `rounded${lane}`,
    ),
    normal: anySet(and(word, not(shiftDown(stops, 1)))),
    guard,
    next,
    sticky: rest,
  };
}

/** The fields of numbers that are rounded already, and need only the shift. */
export function normaliseRounded(
  lanes: Lanes,
  rounded: readonly RoundedInPlace[],
  topExponents: readonly Signal[],
  direction: Direction,
): Magnitude {
  const { word, exponents } = normaliseLanes(
    lanes,
    rounded.map(({ word }, lane) => ({ word, sticky: LOW, exponent: topExponents[lane] })),
  );
  return block("range_check", "Detects overflow, and tininess after rounding.", () => {
    const [normal, guard, next, sticky] = (["normal", "guard", "next", "sticky"] as const).map((key) =>
      fromBits(rounded.map((own) => own[key])),
    );
    return {
      ...lossFlags(direction, { normal, guard, next, sticky, carry: word.top }),
      exponents: exponents.map((exponent, lane) =>
        gated(word.top.bit(lane), resize(exponent, lanes.formats[lane].exponentBits)).named(`exponent${lane}`),
      ),
      fraction: word.trimmed(1, 2).named("fraction"),
      overflow: and(word.top, beyondRange(lanes, exponents, lanes.none)).named("overflow"),
    };
  });
}
