// The front of the decimal adder: both ways from unpacked operands to two coefficients with one exponent.
import { prefixAdder } from "../../blocks/integer/adders/prefix-adder.js";
import { leadingZeros } from "../../blocks/integer/leading-zeros.js";
import { barrelLeft, barrelRight } from "../../blocks/integer/shifters.js";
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
  mux,
  not,
  or,
  resize,
  type Signal,
  type Signals,
  selectOneHot,
  shiftUp,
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

/** x - y on a Kogge-Stone network. */
function difference(x: Signal, y: Signal): { value: Signal; negative: Signal } {
  const sum = prefixAdder("kogge-stone", x, fromBits(y.bits().map(not)), HIGH);
  return { value: sum.slice(x.width - 1, 0), negative: not(sum.msb) };
}

export function leadingZeroDigits(coefficient: Signal): { count: Signal; isZero: Signal } {
  return leadingZeros(fromBits(coefficient.split(4).map(anySet)));
}

type Shifts = {
  /** The exponent is in fact the smaller one, and the rest means nothing. */
  smaller: Signal;
  /** The exponents differ by more than the leading zeros. The left shift is then `zeroCount`, else `near`. */
  overshoots: Signal;
  zeroCount: Signal;
  near: Signal;
  /** The right shift, if `overshoots`. */
  excess: Signal;
};

/** The shifts if `first` has the larger exponent: it moves left as far as its zeros allow, and the other right by the rest. */
function shiftsFor({ digits }: DecimalFormat, first: Unpacked, second: Unpacked): Shifts {
  const { value: distance, negative } = difference(first.exponent, second.exponent);
  const room = leadingZeroDigits(first.coefficient);
  const [leftWidth, rightWidth] = [widthFor(digits - 1), widthFor(digits + 1)];
  const nearWidth = Math.max(rightWidth, widthFor(2 * digits));
  const near = distance.slice(nearWidth - 1, 0).named("distance");
  const far = anySet(distance.slice(distance.width - 1, nearWidth)).named("far_apart");
  const zeroCount = room.count.slice(leftWidth - 1, 0);
  const spare = difference(resize(zeroCount, nearWidth), near);
  const excess = difference(near, resize(zeroCount, nearWidth)).value;
  // A zero moves left without limit.
  const overshoots = and(or(far, spare.negative), not(room.isZero)).named("overshoots");
  const beyond = nearWidth > rightWidth ? or(far, anySet(excess.slice(nearWidth - 1, rightWidth))) : far;
  return {
    smaller: negative.named("smaller"),
    overshoots,
    zeroCount,
    near: near.slice(leftWidth - 1, 0),
    excess: concat(beyond.named("beyond"), excess.slice(rightWidth - 1, 0).named("excess")),
  };
}

/** Any two operands. An infinity or a NaN comes out unshifted as `upper`, with nothing to add to it. */
export function farPath(format: DecimalFormat, { a, b, sub, rm }: Operation): Aligned {
  const { left, right, larger, smaller, ...rest } = block(
    "alignment",
    "Orders the operands by exponent, and finds how far each coefficient moves.",
    () => {
      const signOfB = xor(b.sign, and(sub, not(b.nan))).named("b_signed");
      const opposed = xor(a.sign, signOfB).named("opposed");
      const kind = exceptional(a, b, and(a.special, b.special, opposed));
      const ordinary = not(kind.special);
      const ifA = block("a_minus_b", "Finds both shifts, for one order of the exponents.", () =>
        shiftsFor(format, a, b),
      );
      const ifB = block("b_minus_a", "Finds both shifts, for one order of the exponents.", () =>
        shiftsFor(format, b, a),
      );
      const shifts = mapValues(ifA, (value, key) => mux(ifA.smaller, ifB[key], value));
      const swap = mux(kind.special, outranks(b, a), ifA.smaller).named("swap");
      const overshoots = shifts.overshoots.named("overshoots");
      const subtracts = and(opposed, ordinary).named("subtracts");
      const normalised = subtract(mux(swap, b.exponent, a.exponent), resize(shifts.zeroCount, format.exponentWidth));
      return {
        ...kind,
        left: mux(overshoots, gated(ordinary, shifts.zeroCount), gated(ordinary, shifts.near)).named("left_shift"),
        right: gated(overshoots, shifts.excess).named("right_shift"),
        larger: mux(swap, b.coefficient, a.coefficient).named("larger"),
        smaller: selectOneHot([
          [and(ordinary, ifA.smaller), a.coefficient],
          [and(ordinary, not(ifA.smaller)), b.coefficient],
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
    () => barrelLeft(larger, left, 4),
  );
  const { shifted, sticky } = block(
    "right_shifter",
    "Moves the other coefficient down, and gathers a sticky bit.",
    () => barrelRight(concat(smaller, zeros(8)), right, 4),
  );
  return { ...rest, upper, lower: shifted, sticky, mode: rm };
}

/** Operands with equal exponents (`eq`), which need neither the shift amounts nor the shifters. */
export function closePath({ a, b, sub, rm }: Operation): { eq: Signal; aligned: Aligned } {
  return block("close_path", "Prepares operands with equal exponents, which need no shifter.", () => {
    const eq = and(equal(a.exponent, b.exponent), not(or(a.special, b.special))).named("eq");
    const subtracts = xor(a.sign, b.sign, sub).named("close_subtracts");
    const lead = ({ coefficient }: Unpacked): Signal => coefficient.slice(coefficient.width - 1, coefficient.width - 4);
    // Left shift enable: a sum that cannot carry out is placed as high as a difference.
    const lse = and(isZero(or(lead(a), lead(b))), not(subtracts)).named("lse");
    const placed = ({ coefficient }: Unpacked): Signal => mux(lse, shiftUp(coefficient, 4), coefficient);
    const aligned = {
      upper: placed(a).named("close_upper"),
      sign: a.sign,
      lower: concat(placed(b).named("close_lower"), zeros(8)),
      sticky: LOW,
      exponent: a.exponent,
      subtracts,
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

export function choosePath(takeClose: Signal, close: Aligned, far: Aligned): Aligned {
  return block("path_select", "Takes the close path's operands or the far path's.", () =>
    mapValues(far, (value, name) => mux(takeClose, close[name], value).named(`aligned_${name}`)),
  );
}
