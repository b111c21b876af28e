// The fused add-subtract unit: one comparison, swap and alignment, then |a| + |b| and ||a| - |b|| side by side.

import { cancelledSign, sumExceptions } from "../../blocks/float/exceptions.js";
import { floatDirection } from "../../blocks/float/round.js";
import { compoundAdder, distanceBetween } from "../../blocks/integer/adders/compound.js";
import type { Direction } from "../../blocks/rounding.js";
import { roundsUp } from "../../blocks/rounding.js";
import {
  add,
  and,
  anySet,
  block,
  concat,
  equal,
  fromBits,
  gated,
  LOW,
  mux,
  not,
  or,
  resize,
  type Signal,
  type Signals,
  xor,
  zeros,
} from "../../netlist/index.js";
import { muxEach } from "../../netlist/logic.js";
import { anticipatedNormal, anticipatedTooHigh, anticipateLeadingOne } from "./anticipator.js";
import { chooseNumbers, type LaneBits, type Lanes, type SplitWord } from "./lanes.js";
import { flagsPort, type Magnitude, pack } from "./round.js";
import { splitCompare, splitCompound } from "./split-adders.js";
import { normalisingShifts, splitShiftLeft, splitShiftRight } from "./split-shifters.js";
import { type Operand, unpack } from "./unpack.js";

interface Aligned {
  /** b has the greater magnitude. */
  swapped: LaneBits;
  /** The magnitudes are equal. */
  same: LaneBits;
  exponents: Signal[];
  large: SplitWord;
  small: SplitWord;
  /** What was shifted out of `small`: two bits, and the OR of the rest. */
  guard: LaneBits;
  next: LaneBits;
  sticky: LaneBits;
}

function align(lanes: Lanes, ports: Signals, a: Operand, b: Operand): Aligned {
  const magnitudeOf = (port: Signal): SplitWord => lanes.port(port).trimmed(1, 0);
  const order = block("compare", "Tells which operand has the greater magnitude, and whether they are equal.", () =>
    splitCompare(magnitudeOf(ports.a), magnitudeOf(ports.b)),
  );
  const swapped = order.less.named("swapped");
  const distances = block("exponent_difference", "Finds how far apart the exponents are.", () =>
    a.exponents.map((own, lane) => distanceBetween(own, b.exponents[lane]).distance.named(`distance${lane}`)),
  );
  const { large, smaller, exponents } = block("swap", "Orders the operands by magnitude.", () => ({
    large: a.significand.replacedIf(swapped, b.significand).named("larger"),
    smaller: b.significand.replacedIf(swapped, a.significand).named("smaller"),
    exponents: chooseNumbers(swapped, b.exponents, a.exponents).map((own, lane) => own.named(`larger_exponent${lane}`)),
  }));
  return block(
    "align",
    "Shifts the smaller significand down, and keeps a guard bit, the bit below it, and a sticky bit.",
    () => {
      const { shifted, sticky } = splitShiftRight(
        smaller.rewired((bits) => concat(bits, zeros(2))),
        distances,
      );
      return {
        swapped,
        same: order.equal.named("same_magnitude"),
        exponents,
        large,
        small: shifted.trimmed(0, 2),
        guard: shifted.bit(1).named("guard"),
        next: shifted.bit(0).named("below_guard"),
        sticky: sticky.named("sticky"),
      };
    },
  );
}

/** A row of half adders sets the lowest bit apart, so that rounding at either of its two places adds only 0 or 1. */
function magnitudeSum({ large, small, exponents, guard, next, sticky }: Aligned, direction: Direction): Magnitude {
  const { lanes } = large;
  const halfSums = large.with(xor(large.bits, small.bits));
  const [x, y] = [halfSums.trimmed(0, 1).under(lanes.none), large.with(and(large.bits, small.bits))];
  const adder = splitCompound(x, y);
  const carries = adder(lanes.none).top.named("carries");
  const [lowest, rest] = [halfSums.bit(0), or(next, sticky)];
  const upInPlace = roundsUp(direction, lowest, guard, rest);
  const upShifted = roundsUp(direction, x.with(xor(x.bits, y.bits)).bit(0), lowest, or(guard, rest));
  const total = adder(muxEach(carries, upShifted, and(upInPlace, lowest)).named("plus_one")).named("total");
  const inPlace = total.trimmed(1, 0).over(xor(lowest, upInPlace));
  const [grew, normal] = [total.top, inPlace.top];
  return {
    exponents: exponents.map((exponent, lane) => {
      const same = fromBits(exponent.bits().with(0, and(exponent.bit(0), normal.bit(lane))));
      return mux(grew.bit(lane), add(exponent, 1), same).named(`sum_exponent${lane}`);
    }),
    fraction: inPlace.trimmed(1, 0).replacedIf(grew, total.trimmed(1, 0)).named("sum_fraction"),
    overflow: and(
      grew,
      lanes.bits(({ format, lane }) => equal(resize(exponents[lane], format.exponentBits), 2 * format.bias)),
    ).named("sum_overflow"),
    underflow: lanes.none,
    inexact: or(guard, rest, and(carries, lowest)).named("sum_inexact"),
  };
}

/** A difference that needs rounding loses at most one leading bit, so it is rounded first and normalised after. */
function magnitudeDifference(aligned: Aligned, direction: Direction, concurrent: boolean): Magnitude {
  const { large, small, same, exponents, guard, next, sticky } = aligned;
  const { lanes } = large;
  const adder = splitCompound(large, small.with(not(small.bits)));
  const keepsTop = adder(lanes.none).top.named("keeps_top");
  const rest = or(next, sticky);
  const [negatedGuard, negatedNext] = [xor(guard, rest), xor(next, sticky)];
  const upInPlace = roundsUp(direction, not(large.with(xor(large.bits, small.bits)).bit(0)), negatedGuard, rest);
  const upShifted = roundsUp(direction, negatedGuard, negatedNext, sticky);
  const noBorrow = not(or(guard, rest));
  const plusOne = muxEach(keepsTop, or(noBorrow, upInPlace), or(noBorrow, and(upShifted, negatedGuard)));
  const difference = adder(plusOne.named("plus_one"))
    .over(and(not(keepsTop), xor(negatedGuard, upShifted)))
    .named("difference");

  const [x, y] = [large.over(lanes.none), small.over(guard)];
  const { anticipated, shifts } = block(
    "leading_zero_anticipator",
    "Predicts the difference's leading zeros from its operands, exactly or one short.",
    () => {
      const anticipated = anticipateLeadingOne(x, y);
      return { anticipated, shifts: normalisingShifts(anticipated, exponents) };
    },
  );
  const shifted = block("normaliser", "Shifts the difference up by the predicted count.", () =>
    splitShiftLeft(difference, shifts),
  );
  const lowered = exponents.map((exponent, lane) => compoundAdder(exponent, not(resize(shifts[lane], exponent.width))));
  const hasRoom = fromBits(lowered.map((exponent) => anySet(exponent.sum(LOW))));
  // Only a difference that is anticipated at the top place can have been rounded, and there its own top bit tells.
  const tooHigh = concurrent
    ? block("correction_tree", "Tells, beside the anticipator, whether its count is one short.", () =>
        muxEach(anticipated.top, not(difference.top), anticipatedTooHigh(x, y, anticipated)),
      )
    : not(shifted.top);
  const fellShort = and(tooHigh, hasRoom).named("fell_short");
  const isExact = concurrent ? and(not(tooHigh), anticipatedNormal(anticipated, exponents)) : shifted.top;
  return {
    exponents: lowered.map((exponent, lane) =>
      gated(not(same.bit(lane)), exponent.sum(isExact.bit(lane))).named(`difference_exponent${lane}`),
    ),
    fraction: shifted.trimmed(1, 1).replacedIf(fellShort, shifted.trimmed(2, 0)).named("difference_fraction"),
    overflow: lanes.none,
    underflow: lanes.none,
    inexact: or(rest, and(keepsTop, guard)).named("difference_inexact"),
  };
}

interface Path {
  magnitude: Magnitude;
  negative: LaneBits;
}

/** a + b for equal signs and for opposite signs, each rounded. */
function bothPaths(
  lanes: Lanes,
  ports: Signals,
  concurrent = false,
): { a: Operand; b: Operand; grown: Path; shrunk: Path; direction: Direction } {
  const [a, b] = ["a", "b"].map((name) => unpack(lanes, name, ports[name]));
  const aligned = align(lanes, ports, a, b);
  const largerSign = xor(a.negative, aligned.swapped).named("larger_negative");
  const direction = floatDirection(ports.rm, a.negative);
  const grown = {
    magnitude: block("sum_path", "Adds the magnitudes, and rounds in the same addition.", () =>
      magnitudeSum(aligned, direction),
    ),
    negative: a.negative,
  };
  const shrunk = block(
    "difference_path",
    "Subtracts the smaller magnitude from the larger, rounds in the same addition, and normalises.",
    () => ({
      magnitude: magnitudeDifference(aligned, floatDirection(ports.rm, largerSign), concurrent),
      negative: muxEach(aligned.same, lanes.all(cancelledSign(ports.rm)), largerSign).named("difference_negative"),
    }),
  );
  return { a, b, grown, shrunk, direction };
}

/** The anticipator's count is corrected by a `concurrent` tree, or else by the top bit after the shift. */
export function addSubtractCircuit(lanes: Lanes, ports: Signals, concurrent: boolean): Signals {
  const { a, b, grown, shrunk, direction } = bothPaths(lanes, ports, concurrent);
  const added = pack(grown.magnitude, grown.negative, direction, sumExceptions(a, b, lanes.none));
  const subtracted = pack(shrunk.magnitude, shrunk.negative, direction, sumExceptions(a, b, not(lanes.none)));
  const opposed = xor(a.negative, b.negative).named("opposed");
  return {
    sum: added.word.replacedIf(opposed, subtracted.word).bits,
    diff: subtracted.word.replacedIf(opposed, added.word).bits,
    sum_flags: flagsPort(lanes, chooseNumbers(opposed, subtracted.flags, added.flags)),
    diff_flags: flagsPort(lanes, chooseNumbers(opposed, added.flags, subtracted.flags)),
  };
}

export function addCircuit(lanes: Lanes, ports: Signals): Signals {
  const { a, b, grown, shrunk, direction } = bothPaths(lanes, ports);
  const opposed = xor(a.negative, b.negative, lanes.all(ports.sub)).named("opposed");
  const [sum, difference] = [grown.magnitude, shrunk.magnitude];
  const magnitude = {
    exponents: chooseNumbers(opposed, difference.exponents, sum.exponents),
    fraction: sum.fraction.replacedIf(opposed, difference.fraction),
    overflow: and(not(opposed), sum.overflow),
    underflow: lanes.none,
    inexact: muxEach(opposed, difference.inexact, sum.inexact),
  };
  const negative = muxEach(opposed, shrunk.negative, grown.negative).named("result_negative");
  const { word, flags } = pack(magnitude, negative, direction, sumExceptions(a, b, opposed));
  return { y: word.bits, flags: flagsPort(lanes, flags) };
}
