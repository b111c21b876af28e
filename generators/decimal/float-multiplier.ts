// Decimal floating-point multiplication. The exponent and the shift are worked out while the coefficients are multiplied.

import type { DecimalFormat } from "../../formats/decimal-encoding.js";
import { widthFor } from "../../math/bits.js";
import {
  add,
  and,
  anySet,
  block,
  concat,
  constant,
  gated,
  less,
  mux,
  not,
  or,
  resize,
  type Signal,
  type Signals,
  subtract,
  xor,
  zeros,
} from "../../netlist/index.js";
import { leadingZeroDigits } from "./alignment.js";
import { exceptional, foremost, pack, type Unpacked, unpack } from "./packing.js";
import { digitWindow, roundDecimalFloat, SCALING_SHIFTER } from "./rounder.js";
import { signedDigitMultiplier } from "./signed-digit-multiplier.js";

interface Scaling {
  /** The biased exponent at which the product has at most one digit too many. It may be past the range. */
  exponent: Signal;
  /** How far right the product moves to get there, counted from the furthest left: one digit less than the precision. */
  shift: Signal;
  aIsZero: Signal;
  bIsZero: Signal;
}

/** The exponent is the preferred one brought into range, or more if the product's length demands it. */
function scaling(
  { digits, exponentWidth, leastExponent, mostExponent }: DecimalFormat,
  a: Unpacked,
  b: Unpacked,
): Scaling {
  const width = exponentWidth + 2;
  const [roomA, roomB] = [a, b].map(({ coefficient }) => leadingZeroDigits(coefficient));
  const sum = add(resize(a.exponent, width), resize(b.exponent, width)).named("exponent_sum");
  const [bias, most] = [-leastExponent, mostExponent - leastExponent];
  const tooSmall = less(sum, bias).named("too_small");
  const tooLarge = not(less(sum, bias + most + 1)).named("too_large");
  const inRange = mux(tooLarge, constant(width, most), gated(not(tooSmall), subtract(sum, bias))).named("preferred");
  const origin = subtract(sum, bias + digits - 1).named("leftmost_exponent");
  const shiftToPreferred = subtract(inRange, origin).named("shift_to_preferred");

  // Factors of m and n digits have a product of m + n - 1 digits, or one more.
  const zeroCount = add(resize(roomA.count, roomA.count.width + 1), resize(roomB.count, roomB.count.width + 1));
  const shiftToFit = resize(subtract(constant(zeroCount.width, 2 * digits - 2), zeroCount), width).named(
    "shift_to_fit",
  );
  const tooLong = or(shiftToPreferred.msb, less(shiftToPreferred, shiftToFit));
  const fits = and(tooLong, not(or(roomA.isZero, roomB.isZero))).named("length_decides");
  const shift = mux(fits, shiftToFit, shiftToPreferred);
  const shiftWidth = widthFor(3 * digits);
  const beyond = anySet(shift.slice(width - 1, shiftWidth)).named("shifted_out");
  return {
    exponent: mux(fits, add(origin, shiftToFit), inRange).named("scaled_exponent"),
    shift: mux(beyond, constant(shiftWidth, -1), shift.slice(shiftWidth - 1, 0)).named("product_shift"),
    aIsZero: roomA.isZero,
    bIsZero: roomB.isZero,
  };
}

export function floatMultiplier(format: DecimalFormat, inputs: Signals): Signals {
  const [a, b] = [unpack(format, inputs.a, "a"), unpack(format, inputs.b, "b")];
  const product = block("multiplier", "Multiplies the two coefficients exactly.", () =>
    signedDigitMultiplier(a.coefficient, b.coefficient),
  );
  const { exponent, shift, aIsZero, bIsZero } = block(
    "scaling",
    "Works out the exponent and the shift from the operands, while the product is formed.",
    () => scaling(format, a, b),
  );
  const { kind, sign, payload } = block("specials", "Settles the products of infinities and NaNs.", () => {
    const kind = exceptional(a, b, or(and(a.special, bIsZero), and(b.special, aIsZero)));
    const passed = foremost([a, b]);
    return {
      kind,
      sign: mux(kind.nan, passed.sign, xor(a.sign, b.sign)).named("product_sign"),
      payload: passed.coefficient.named("payload"),
    };
  });
  const scaled = block(...SCALING_SHIFTER, () =>
    digitWindow(concat(product, zeros(4 * format.digits)), shift, format.digits + 2),
  );
  const rounded = roundDecimalFloat(format, { ...scaled, sign, exponent }, inputs.rm, {
    special: kind.special,
    payload,
  });
  return pack(format, rounded, kind);
}
