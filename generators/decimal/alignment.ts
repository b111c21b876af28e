// The front of the decimal adder: both ways from unpacked operands to two coefficients with one exponent.

import { distanceBetween } from "../../blocks/integer/adders/compound.js";
import { prefixAdder } from "../../blocks/integer/adders/prefix-adder.js";
import { leadingZeros } from "../../blocks/integer/leading-zeros.js";
import { barrelLeft, barrelRight } from "../../blocks/integer/shifters.js";
import { thermometer } from "../../blocks/integer/thermometer.js";
import type { DecimalFormat } from "../../formats/decimal-encoding.js";
import { widthFor } from "../../math/bits.js";
import { mapValues } from "../../math/lists.js";
import {
  and,
  anySet,
  block,
  concat,
  equal,
  fromBits,
  gated,
  HIGH,
  isZero,
  LOW,
  less,
  mux,
  not,
  or,
  resize,
  type Signal,
  type Signals,
  selectOneHot,
  shiftDown,
  subtract,
  xor,
  zeros,
} from "../../netlist/index.js";
import { type Exceptional, exceptional, outranks, type Unpacked, unpack } from "./packing.js";

export interface Operation {
  a: Unpacked;
  b: Unpacked;
  sub: Signal;
  rm: Signal;
}

export function unpackOperation(format: DecimalFormat, { a, b, sub, rm }: Signals): Operation {
  return { a: unpack(format, a, "a"), b: unpack(format, b, "b"), sub, rm };
}

export type Aligned = Exceptional & {
  /** The operand with the larger exponent, and its sign. */
  upper: Signal;
  sign: Signal;
  /** The other operand, with a guard and a round digit, and whether it lost more than those. */
  lower: Signal;
  sticky: Signal;
  exponent: Signal;
  /** The magnitudes are subtracted. */
  subtracts: Signal;
  /** The result cannot need rounding. An exact addition has been moved up a digit. */
  exact: Signal;
  /** The rounding mode. */
  mode: Signal;
};

/** Where the paths meet: before the shifters' last level, which moves by one digit. `lower` has a digit more on top. */
export type NearlyAligned = Aligned & { left_by_one: Signal; right_by_one: Signal };

type Difference = { value: Signal; negative: Signal };
type LeadingZeros = { count: Signal; isZero: Signal };

/** x - y on a Kogge-Stone network. */
function difference(x: Signal, y: Signal): Difference {
  const sum = prefixAdder("kogge-stone", x, fromBits(y.bits().map(not)), HIGH);
  return { value: sum.slice(x.width - 1, 0), negative: not(sum.msb) };
}

export function leadingZeroDigits(coefficient: Signal): LeadingZeros {
  return leadingZeros(fromBits(coefficient.split(4).map(anySet)));
}

type Shifts = {
  /** The first operand's exponent is the smaller one. */
  smaller: Signal;
  /** The exponents differ by more than the leading zeros. The left shift is then `zeroCount`, else `near`. */
  overshoots: Signal;
  zeroCount: Signal;
  near: Signal;
  /** The right shift, if `overshoots`. */
  excess: Signal;
};

/** The operand with the larger exponent moves left as far as its zeros allow, and the other right by the rest. */
function shiftsFor({ digits }: DecimalFormat, { value: distance, negative }: Difference, room: LeadingZeros): Shifts {
  const [leftWidth, rightWidth] = [widthFor(digits - 1), widthFor(digits + 1)];
  const nearWidth = Math.max(rightWidth, widthFor(2 * digits));
  const near = distance.slice(nearWidth - 1, 0).named("distance");
  const far = anySet(distance.slice(distance.width - 1, nearWidth)).named("far_apart");
  const zeroCount = room.count.slice(leftWidth - 1, 0);
  const excess = difference(near, resize(zeroCount, nearWidth)).value;
  // A zero moves left without limit.
  const overshoots = and(or(far, less(resize(zeroCount, nearWidth), near)), not(room.isZero)).named("overshoots");
  const beyond = nearWidth > rightWidth ? or(far, anySet(excess.slice(nearWidth - 1, rightWidth))) : far;
  return {
    smaller: negative.named("smaller"),
    overshoots,
    zeroCount,
    near: near.slice(leftWidth - 1, 0),
    excess: concat(beyond.named("beyond"), excess.slice(rightWidth - 1, 0).named("excess")),
  };
}

type ShiftFinder = (format: DecimalFormat, a: Unpacked, b: Unpacked) => Shifts;

/** The paper's refinement: both differences of the exponents at once, of which the sign then picks one. */
const shiftsOfBothOrders: ShiftFinder = (format, a, b) => {
  const ifLarger = (name: string, first: Unpacked, second: Unpacked): Shifts =>
    block(name, "Finds both shifts, for one order of the exponents.", () =>
      shiftsFor(format, difference(first.exponent, second.exponent), leadingZeroDigits(first.coefficient)),
    );
  const [ifA, ifB] = [ifLarger("a_minus_b", a, b), ifLarger("b_minus_a", b, a)];
  return { ...mapValues(ifA, (value, key) => mux(ifA.smaller, ifB[key], value)), smaller: ifA.smaller };
};

/** Wang's original: one subtracter with an end-around carry orders the operands, and the shifts follow. */
export const shiftsByEndAroundCarry: ShiftFinder = (format, a, b) => {
  const { distance, greater } = block("end_around", "Finds the exponents' distance, with an end-around carry.", () =>
    distanceBetween(b.exponent, a.exponent),
  );
  const [ofA, ofB] = [a, b].map(({ coefficient }) => leadingZeroDigits(coefficient));
  const room = mapValues(ofA, (value, key) => mux(greater, ofB[key], value));
  return shiftsFor(format, { value: distance, negative: greater }, room);
};

/**
 * Any two operands. An infinity or a NaN comes out unshifted as `upper`, with nothing to add to it.
 * While `bypassed`, the swap passes neither coefficient on.
 */
export function farPath(
  format: DecimalFormat,
  { a, b, sub, rm }: Operation,
  { bypassed = LOW, findShifts = shiftsOfBothOrders } = {},
): NearlyAligned {
  const { left, right, larger, smaller, ...rest } = block(
    "alignment",
    "Orders the operands by exponent, and finds how far each coefficient moves.",
    () => {
      const signOfB = xor(b.sign, and(sub, not(b.nan))).named("b_signed");
      const opposed = xor(a.sign, signOfB).named("opposed");
      const kind = exceptional(a, b, and(a.special, b.special, opposed));
      const ordinary = not(kind.special);
      const shifts = findShifts(format, a, b);
      const swap = mux(kind.special, outranks(b, a), shifts.smaller).named("swap");
      const overshoots = shifts.overshoots.named("overshoots");
      const subtracts = and(opposed, ordinary).named("subtracts");
      const larger = mux(swap, b.exponent, a.exponent).named("larger_exponent");
      const normalised = subtract(larger, resize(shifts.zeroCount, format.exponentWidth));
      return {
        ...kind,
        left: mux(overshoots, gated(ordinary, shifts.zeroCount), gated(ordinary, shifts.near)).named("left_shift"),
        right: gated(overshoots, shifts.excess).named("right_shift"),
        larger: selectOneHot([
          [swap, b.coefficient],
          [and(not(bypassed), not(swap)), a.coefficient],
        ]).named("larger"),
        smaller: selectOneHot([
          [and(ordinary, shifts.smaller), a.coefficient],
          [and(and(ordinary, not(bypassed)), not(shifts.smaller)), b.coefficient],
        ]).named("smaller"),
        sign: mux(swap, signOfB, a.sign).named("larger_sign"),
        exponent: mux(overshoots, normalised, mux(swap, a.exponent, b.exponent)).named("common_exponent"),
        subtracts,
        exact: and(subtracts, not(overshoots)).named("exact"),
      };
    },
  );
  const upper = block(
    "left_shifter",
    "Moves the coefficient with the larger exponent up, into its leading zeros.",
    () => barrelLeft(larger, left.slice(left.width - 1, 1), 8),
  );
  const { shifted, sticky } = block(
    "right_shifter",
    "Moves the other coefficient down, and gathers a sticky bit.",
    () => {
      // A mask over the digits finds the lost ones sooner than the shifter's levels would, one after another.
      const nonZero = fromBits(smaller.split(4).map(anySet));
      const lost = not(thermometer(right, format.digits, 2));
      // The longest shift leaves a digit or two, so with the clearing beyond it, it is one gate for the others.
      const [longest, beyond] = right.bits().slice(-2);
      const { shifted } = barrelRight(concat(smaller, zeros(8)), right.slice(right.width - 3, 1), 8);
      return {
        shifted: selectOneHot([
          [not(or(beyond, longest)), shifted],
          [and(not(beyond), longest), shiftDown(shifted, 2 ** right.width)],
        ]),
        sticky: anySet(and(nonZero, lost)).named("sticky"),
      };
    },
  );
  return {
    ...rest,
    upper,
    lower: concat(zeros(4), shifted),
    sticky,
    left_by_one: left.bit(0),
    right_by_one: right.bit(0),
    mode: rm,
  };
}

/** Operands with equal exponents (`eq`), which need neither the shift amounts nor the shifters. */
export function closePath({ a, b, sub, rm }: Operation): { eq: Signal; aligned: NearlyAligned } {
  return block("close_path", "Prepares operands with equal exponents, which need no shifter.", () => {
    const eq = and(equal(a.exponent, b.exponent), not(or(a.special, b.special))).named("eq");
    const subtracts = xor(a.sign, b.sign, sub).named("close_subtracts");
    const lead = ({ coefficient }: Unpacked): Signal => coefficient.slice(coefficient.width - 1, coefficient.width - 4);
    // Left shift enable: a sum that cannot carry out is placed as high as a difference.
    const lse = and(isZero(or(lead(a), lead(b))), not(subtracts)).named("lse");
    const aligned = {
      upper: a.coefficient,
      sign: a.sign,
      lower: concat(b.coefficient, zeros(12)),
      sticky: LOW,
      exponent: a.exponent,
      subtracts,
      left_by_one: lse,
      right_by_one: not(lse),
      exact: or(subtracts, lse).named("close_exact"),
      mode: rm,
      special: LOW,
      nan: LOW,
      no_payload: LOW,
      invalid: LOW,
    };
    return { eq, aligned };
  });
}

const PATH_SELECT = ["path_select", "Takes the close path's operands or the far path's."] as const;

/** Within one clock. The far path's coefficients are zero while it is bypassed, so one gate a bit joins the paths. */
export function bothPaths(format: DecimalFormat, operation: Operation): NearlyAligned {
  const { eq, aligned: close } = closePath(operation);
  const far = farPath(format, operation, { bypassed: eq });
  return block(...PATH_SELECT, () =>
    mapValues(far, (value, name) =>
      (["upper", "lower", "sticky"].includes(name)
        ? or(value, gated(eq, close[name]))
        : mux(eq, close[name], value)
      ).named(`aligned_${name}`),
    ),
  );
}

export function choosePath(takeClose: Signal, close: NearlyAligned, far: NearlyAligned): NearlyAligned {
  return block(...PATH_SELECT, () =>
    mapValues(far, (value, name) => mux(takeClose, close[name], value).named(`aligned_${name}`)),
  );
}

/** The last level of both shifters, which also makes the close path's shift for LSE. */
export function completeAlignment({ left_by_one, right_by_one, ...nearly }: NearlyAligned): Aligned {
  return block("last_digit_shift", "Moves each coefficient by the last digit of its shift.", () => ({
    ...nearly,
    upper: barrelLeft(nearly.upper, left_by_one, 4),
    lower: resize(barrelRight(nearly.lower, right_by_one, 4).shifted, nearly.lower.width - 4),
  }));
}
