// The rounding rule and the packer that all units share, and the normaliser for wide results.
import { thermometer } from "../../blocks/integer/thermometer.js";
import { widthFor } from "../../math/bits.js";
import {
  add,
  and,
  anySet,
  block,
  concat,
  constant,
  equal,
  fromBits,
  gated,
  less,
  mux,
  not,
  or,
  repeat,
  resize,
  reverse,
  type Signal,
  subtract,
  xor,
  zeroExtend,
  zeros,
} from "../../netlist/index.js";
import type { Exceptions } from "./exceptions.js";
import type { LaneBits, Lanes, SplitWord } from "./lanes.js";
import { splitCompound } from "./split-adders.js";
import { normalisingShifts, splitShiftLeft } from "./split-shifters.js";

/** The mode on `rm`, as it acts on a magnitude of a given sign. */
export interface Rounder {
  /** Whether to add one in the last place, given that place, the bit below it, and whether any lower bit is 1. */
  roundsUp(last: LaneBits, guard: LaneBits, sticky: LaneBits): LaneBits;
  overflowsToInfinity: LaneBits;
}

export function rounderFor(lanes: Lanes, rm: Signal, negative: LaneBits): Rounder {
  const [low, directed, tiesAway] = rm.bits().map((bit) => lanes.all(bit));
  const nearest = not(or(low, directed)).named("to_nearest");
  const outward = and(directed, xor(low, negative)).named("outward");
  return {
    roundsUp: (last, guard, sticky) =>
      or(and(and(nearest, guard), or(last, or(sticky, tiesAway))), and(outward, or(guard, sticky))),
    overflowsToInfinity: or(nearest, outward),
  };
}

/** The sign of x - x. */
export function cancelledSign(lanes: Lanes, rm: Signal): LaneBits {
  return lanes.all(and(rm.bit(1), not(rm.bit(0))));
}

/** A rounded magnitude, as its fields. */
export interface Magnitude {
  exponents: Signal[];
  fraction: SplitWord;
  overflow: LaneBits;
  underflow: LaneBits;
  inexact: LaneBits;
}

export interface Packed {
  word: SplitWord;
  /** Five for each lane. */
  flags: Signal[];
}

export function pack(magnitude: Magnitude, negative: LaneBits, rounder: Rounder, exceptions: Exceptions): Packed {
  return block("pack", () => {
    const { lanes } = magnitude.fraction;
    const { infinite, nan, invalid } = exceptions;
    const finite = not(or(infinite, nan));
    const overflow = and(finite, magnitude.overflow);
    const replaced = or(not(finite), overflow).named("replaced");
    const largest = and(overflow, not(rounder.overflowsToInfinity)).named("largest_finite");
    const plain = magnitude.fraction.keptIf(not(replaced)).filledIf(largest);
    const quiet = or(plain.top, nan);
    const fraction = plain.rewired((bits, { lane }) => fromBits(bits.bits().with(-1, quiet.bit(lane))));
    const exponents = magnitude.exponents.map((exponent, lane) => {
      const [lowest, ...rest] = or(exponent, repeat(replaced.bit(lane), exponent.width)).bits();
      return fromBits([and(lowest, not(largest.bit(lane))), ...rest]);
    });
    const sign = and(negative, not(nan));
    const inexact = or(overflow, and(finite, magnitude.inexact));
    const raised = [inexact, and(finite, magnitude.underflow), overflow, lanes.none, invalid];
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

/** The top precision + `spare` bits after a shift to the left, whether anything is left below them, and their exponent. */
function shiftedUp({ word, sticky, exponents }: Unrounded, shifts: readonly Signal[], spare: number): Unrounded {
  const kept = block("normaliser", () =>
    splitShiftLeft(word, shifts).rewired((bits, { format }) =>
      bits.slice(bits.width - 1, bits.width - format.precision - spare),
    ),
  );
  const left = block("sticky", () => {
    const tail = word.rewired((bits, { format }) => resize(bits, bits.width - format.precision - spare));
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

export function normalise(unrounded: Unrounded): Unrounded {
  const shifts = block("leading_zeros", () => normalisingShifts(unrounded.word, unrounded.exponents));
  return shiftedUp(unrounded, shifts, 2);
}

/** As `normalise`, for one lane that is known to have `estimate` leading zeros, or one more. */
export function normaliseByEstimate(unrounded: Unrounded, estimate: Signal): Unrounded {
  const [exponent] = unrounded.exponents;
  const { hasRoom, shift } = block("shift_estimate", () => {
    const width = Math.max(exponent.width, estimate.width);
    const [own, wanted] = [exponent, estimate].map((value) => zeroExtend(value, width));
    const most = gated(anySet(own), subtract(own, 1));
    const hasRoom = less(wanted, most).named("has_room");
    return { hasRoom, shift: resize(mux(hasRoom, wanted, most), estimate.width).named("shift") };
  });
  const { word, sticky, exponents } = shiftedUp(unrounded, [shift], 3);
  return block("last_place", () => {
    const fellShort = and(hasRoom, not(word.top)).named("fell_short");
    return {
      word: word.trimmed(0, 1).replacedIf(fellShort, word.trimmed(1, 0)).named("significand"),
      sticky: or(sticky, and(word.bit(0), not(fellShort))).named("sticky"),
      exponents: [mux(fellShort, subtract(exponents[0], 1), exponents[0]).named("exponent")],
    };
  });
}

/** Rounds a normalised magnitude, which has two bits more than the precision. */
export function round({ word, sticky, exponents }: Unrounded, rounder: Rounder): Magnitude {
  const { lanes } = word;
  return block("round", () => {
    const [normal, last, guard, next] = [word.top, word.bit(2), word.bit(1), word.bit(0)];
    const up = rounder.roundsUp(last, guard, or(next, sticky)).named("round_up");
    const fraction = word.trimmed(1, 2).under(lanes.none);
    const rounded = splitCompound(fraction, fraction.with(zeros(fraction.width)))(up);
    const carry = rounded.top.named("fraction_carry");
    // With an unbounded exponent, a number just below the normal range would be rounded one place lower.
    const reachesNormal = and(carry, guard, rounder.roundsUp(guard, next, sticky));
    const inexact = or(guard, next, sticky).named("inexact");
    const limits = lanes.numbers(({ format, lane }) => constant(exponents[lane].width, 2 * format.bias));
    const tooLarge = exponents.map((exponent, lane) =>
      or(less(limits[lane], exponent), and(equal(exponent, limits[lane]), carry.bit(lane))),
    );
    return {
      exponents: exponents.map((exponent, lane) => {
        const field = resize(exponent, lanes.formats[lane].exponentBits);
        const ofNormal = mux(carry.bit(lane), add(field, 1), field);
        return mux(normal.bit(lane), ofNormal, zeroExtend(carry.bit(lane), field.width)).named(`exponent${lane}`);
      }),
      fraction: rounded.trimmed(1, 0).named("fraction"),
      overflow: and(normal, fromBits(tooLarge)).named("overflow"),
      underflow: and(inexact, not(or(normal, reachesNormal))).named("underflow"),
      inexact,
    };
  });
}
