// Zeros, infinities and NaNs, which are settled beside the datapath.
import { and, not, or, xor } from "../../netlist/index.js";
import { chooseBits, type LaneBits } from "./lanes.js";
import type { Class } from "./unpack.js";

/** What overrides the datapath's result. */
export type Exceptions = Pick<Class, "infinite" | "nan" | "invalid">;

export function productClass(x: Class, y: Class): Class {
  const zeroTimesInfinity = or(and(x.zero, y.infinite, not(y.nan)), and(y.zero, x.infinite, not(x.nan)));
  return {
    negative: xor(x.negative, y.negative).named("product_negative"),
    zero: or(x.zero, y.zero).named("product_zero"),
    infinite: or(x.infinite, y.infinite).named("product_infinite"),
    nan: or(x.nan, y.nan, zeroTimesInfinity).named("product_nan"),
    invalid: or(x.invalid, y.invalid, zeroTimesInfinity).named("product_invalid"),
  };
}

/** Of x + y, where `opposed` says that their signs differ. */
export function sumExceptions(x: Class, y: Class, opposed: LaneBits): Exceptions {
  const eitherNan = or(x.nan, y.nan);
  const infinitiesCancel = and(opposed, x.infinite, y.infinite, not(eitherNan));
  return {
    infinite: or(x.infinite, y.infinite).named("result_infinite"),
    nan: or(eitherNan, infinitiesCancel).named("result_nan"),
    invalid: or(x.invalid, y.invalid, infinitiesCancel).named("result_invalid"),
  };
}

/** The sign of x + y: an infinite term's, else `finite`. */
export function sumSign(x: Class, y: Class, finite: LaneBits): LaneBits {
  return chooseBits(or(x.infinite, y.infinite), chooseBits(x.infinite, x.negative, y.negative), finite);
}
