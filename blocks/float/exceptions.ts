// Zeros, infinities and NaNs, which are settled beside the datapath. All gates here work bit by bit, so a dual
// unit passes a bit for each of its lanes.
import { BINARY_ROUNDING_MODES } from "../../formats/binary-float.js";
import type { Signal } from "../../netlist/graph.js";
import { and, not, or, xor } from "../../netlist/index.js";
import { muxEach } from "../../netlist/logic.js";
import { modeIs } from "../rounding.js";

/** What an operand or a product is, apart from its size. */
export interface FloatClass {
  negative: Signal;
  zero: Signal;
  /** Means nothing where `nan` is 1. */
  infinite: Signal;
  nan: Signal;
  /** Raises the invalid flag. */
  invalid: Signal;
}

/** What overrides the datapath's result. */
export interface Exceptions extends Pick<FloatClass, "infinite" | "nan" | "invalid"> {
  /** Raises that flag. `infinite` must be 1 too. */
  divideByZero?: Signal;
}

/** The sign of x - x. */
export function cancelledSign(rm: Signal): Signal {
  return modeIs(rm, BINARY_ROUNDING_MODES, "down");
}

export function productClass(x: FloatClass, y: FloatClass): FloatClass {
  const zeroTimesInfinity = or(and(x.zero, y.infinite, not(y.nan)), and(y.zero, x.infinite, not(x.nan))).named(
    "zero_times_infinity",
  );
  return {
    negative: xor(x.negative, y.negative).named("product_negative"),
    zero: or(x.zero, y.zero).named("product_zero"),
    infinite: or(x.infinite, y.infinite).named("product_infinite"),
    nan: or(x.nan, y.nan, zeroTimesInfinity).named("product_nan"),
    invalid: or(x.invalid, y.invalid, zeroTimesInfinity).named("product_invalid"),
  };
}

/** Of x + y, where `opposed` says that their signs differ. */
export function sumExceptions(x: FloatClass, y: FloatClass, opposed: Signal): Exceptions {
  const eitherNan = or(x.nan, y.nan).named("either_nan");
  const infinitiesCancel = and(opposed, x.infinite, y.infinite, not(eitherNan)).named("infinities_cancel");
  return {
    infinite: or(x.infinite, y.infinite).named("result_infinite"),
    nan: or(eitherNan, infinitiesCancel).named("result_nan"),
    invalid: or(or(x.invalid, y.invalid).named("either_invalid"), infinitiesCancel).named("result_invalid"),
  };
}

/** The sign of x + y: an infinite term's, else `finite`. */
export function sumSign(x: FloatClass, y: FloatClass, finite: Signal): Signal {
  const ofInfinity = muxEach(x.infinite, x.negative, y.negative).named("infinity_negative");
  return muxEach(or(x.infinite, y.infinite), ofInfinity, finite).named("shown_negative");
}
