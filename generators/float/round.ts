// The shared rounder and packer, with their wide parts on words that may hold two lanes.

import type { Exceptions } from "../../blocks/float/exceptions.js";
import { PURPOSES } from "../../blocks/float/normalise.js";
import type { RoundingFlags } from "../../blocks/float/pack.js";
import { overridesOf, PACK_PURPOSE } from "../../blocks/float/pack.js";
import { exceeds, lossFlags, ROUND_PURPOSE, roundedExponent } from "../../blocks/float/round.js";
import { thermometer } from "../../blocks/integer/thermometer.js";
import type { Direction } from "../../blocks/rounding.js";
import { roundsUp } from "../../blocks/rounding.js";
import { widthFor } from "../../math/bits.js";
import {
  add,
  and,
  block,
  concat,
  constant,
  fromBits,
  gated,
  mux,
  not,
  or,
  repeat,
  resize,
  reverse,
  type Signal,
  subtract,
  zeroExtend,
  zeros,
} from "../../netlist/index.js";
import type { LaneBits, Lanes, SplitWord } from "./lanes.js";
import { splitCompound } from "./split-adders.js";
import { normalisingShifts, splitShiftLeft } from "./split-shifters.js";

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
 * Makes room above a word whose top bit may lie below the normal range, so that one left shift serves subnormal
 * results too. That bit's biased exponent is `exponentSums` - bias + `integerBits` - 1.
 */
export function withSubnormalRoom(
  word: SplitWord,
  sticky: LaneBits,
  exponentSums: readonly Signal[],
  integerBits: number,
): Unrounded {
  const { lanes } = word;
  const padded = word.rewired((bits, { format }) => zeroExtend(bits, bits.width + format.precision + 1));
  const widths = exponentSums.map(({ width }, lane) => {
    const format = lanes.formats[lane];
    return widthFor(2 ** width + Math.max(0, format.precision + integerBits - format.bias) - 1) + 1;
  });
  const offsets = lanes.numbers(({ format, lane }) =>
    constant(widths[lane], format.precision + integerBits - format.bias),
  );
  const exponents = exponentSums.map((sum, lane) => {
    const signed = add(zeroExtend(sum, widths[lane]), offsets[lane]);
    return gated(not(signed.msb), resize(signed, signed.width - 1)).named(`top_exponent${lane}`);
  });
  return { word: padded, sticky, exponents };
}

/** Leaves two bits more than the precision. */
export function normaliseLanes({ word, sticky, exponents }: Unrounded): Unrounded {
  const shifts = block("leading_zeros", PURPOSES.count, () => normalisingShifts(word, exponents));
  const kept = block("normaliser", PURPOSES.shift, () =>
    splitShiftLeft(word, shifts).rewired((bits, { format }) =>
      bits.slice(bits.width - 1, bits.width - format.precision - 2),
    ),
  );
  const left = block("sticky", PURPOSES.sticky, () => {
    const tail = word.rewired((bits, { format }) => resize(bits, bits.width - format.precision - 2));
    const stays = tail.rewired((bits, { lane }) => reverse(thermometer(shifts[lane], bits.width)));
    return or(sticky, tail.with(and(tail.bits, stays.bits)).any()).named("sticky");
  });
  return {
    word: kept.named("normalised"),
    sticky: left,
    exponents: exponents.map((exponent, lane) =>
      subtract(exponent, resize(shifts[lane], exponent.width)).named(`normal_exponent${lane}`),
    ),
  };
}

export function roundLanes({ word, sticky, exponents }: Unrounded, direction: Direction): Magnitude {
  const { lanes } = word;
  return block("round", ROUND_PURPOSE, () => {
    const [normal, last, guard, next] = [word.top, word.bit(2), word.bit(1), word.bit(0)];
    const up = roundsUp(direction, last, guard, or(next, sticky)).named("round_up");
    const fraction = word.trimmed(1, 2).under(lanes.none);
    const rounded = splitCompound(fraction, fraction.with(zeros(fraction.width)))(up);
    const carry = rounded.top.named("fraction_carry");
    const limits = lanes.numbers(({ format, lane }) => constant(exponents[lane].width, 2 * format.bias));
    const tooLarge = exponents.map((exponent, lane) => exceeds(exponent, limits[lane], carry.bit(lane)));
    return {
      ...lossFlags(direction, { normal, guard, next, sticky, carry }),
      exponents: exponents.map((exponent, lane) =>
        roundedExponent(exponent, lanes.formats[lane].exponentBits, {
          normal: normal.bit(lane),
          carry: carry.bit(lane),
        }).named(`exponent${lane}`),
      ),
      fraction: rounded.trimmed(1, 0).named("fraction"),
      overflow: and(normal, fromBits(tooLarge)).named("overflow"),
    };
  });
}
