// Between the interchange encoding and the fields that the arithmetic works on.

import { type DecimalFormat, encodeDecimal, finite } from "../../formats/decimal-encoding.js";
import { mapValues } from "../../math/lists.js";
import {
  allSet,
  and,
  block,
  concat,
  constant,
  fromBits,
  gated,
  LOW,
  mux,
  not,
  or,
  resize,
  type Signal,
  zeros,
} from "../../netlist/index.js";
import { ENCODINGS } from "./encodings.js";

export type Unpacked = {
  sign: Signal;
  /** Biased. It means nothing if `special`. */
  exponent: Signal;
  /** BCD. If `special`, the leading digit is 8 or 9, so it is never taken for zero, and the others are a NaN's payload. */
  coefficient: Signal;
  /** An infinity or a NaN. */
  special: Signal;
  nan: Signal;
  signaling: Signal;
};

export function unpack(format: DecimalFormat, word: Signal, name: string): Unpacked {
  const { width } = format;
  return block(`unpack_${name}`, "Splits a decimal float into its class, its exponent and its BCD coefficient.", () => {
    const special = allSet(word.slice(width - 2, width - 5)).named(`${name}_special`);
    const nan = and(special, word.bit(width - 6)).named(`${name}_nan`);
    return {
      sign: word.msb,
      ...ENCODINGS[format.encoding].read(format, resize(word, width - 1), special, name),
      special,
      nan,
      signaling: and(nan, word.bit(width - 7)).named(`${name}_signaling`),
    };
  });
}

/** Whether b is the operand to pass on: a signaling NaN comes first, then a quiet one, then an infinity, and a before b. */
export function outranks(b: Unpacked, a: Unpacked): Signal {
  return or(and(b.signaling, not(a.signaling)), and(b.nan, not(a.nan)), and(b.special, not(a.special))).named(
    "b_outranks",
  );
}

/** The operand that outranks the others. */
export function foremost(operands: readonly Unpacked[]): Unpacked {
  return operands.reduce((first, second) => {
    const takesSecond = outranks(second, first);
    return mapValues(first, (field, key) => mux(takesSecond, second[key], field));
  });
}

/** What an infinity or a NaN among the operands makes of the result. */
export type Exceptional = {
  special: Signal;
  nan: Signal;
  /** The result is special, and the coefficient holds no payload for it. */
  no_payload: Signal;
  invalid: Signal;
};

/** `undefinedResult` tells the operation's own invalid case, such as the difference of infinities, if neither is a NaN. */
export function exceptional(a: Unpacked, b: Unpacked, undefinedResult: Signal): Exceptional {
  const special = or(a.special, b.special).named("special");
  const passesNan = or(a.nan, b.nan).named("passes_nan");
  const makesNan = and(undefinedResult, not(passesNan)).named("makes_nan");
  return {
    special,
    nan: or(passesNan, makesNan).named("nan"),
    no_payload: and(special, not(passesNan)).named("no_payload"),
    invalid: or(a.signaling, b.signaling, makesNan).named("invalid"),
  };
}

/** A result after rounding. Only its sign and the coefficient's trailing digits count if it is special. */
export interface Rounded {
  sign: Signal;
  exponent: Signal;
  coefficient: Signal;
  overflow: Signal;
  /** The rounding mode takes an overflow to infinity, not to the largest number. */
  toInfinity: Signal;
  underflow: Signal;
  inexact: Signal;
}

/** The canonical encoding, and the flags. */
export function pack(
  format: DecimalFormat,
  result: Rounded,
  kind: Exceptional,
  divideByZero = LOW,
): { y: Signal; flags: Signal } {
  const { width, digits } = format;
  const { toInfinity } = result;
  return block("pack", "Encodes the result canonically, and sets the flags.", () => {
    const ordinary = not(kind.special);
    const overflow = and(result.overflow, ordinary).named("overflows");
    const saturates = and(overflow, not(toInfinity)).named("saturates");
    const notFinite = or(kind.special, and(overflow, toInfinity)).named("beyond_finite");
    const { combination, trailing } = ENCODINGS[format.encoding].write(format, result, kind.special);
    const number = concat(
      gated(not(or(kind.special, overflow)), combination).named("combination"),
      gated(not(or(kind.no_payload, overflow)), trailing).named("trailing"),
    );
    const largest = encodeDecimal(format, finite(false, 10n ** BigInt(digits) - 1n, format.mostExponent));
    const forced = or(
      fromBits(
        constant(width - 1, largest)
          .bits()
          .map((bit) => and(bit, saturates)),
      ),
      concat(notFinite, notFinite, notFinite, notFinite, kind.nan, zeros(width - 6)),
    ).named("forced");
    const sign = and(result.sign, not(and(kind.nan, kind.no_payload))).named("result_sign");
    const underflow = and(result.underflow, ordinary).named("underflows");
    const inexact = or(and(result.inexact, ordinary), overflow).named("is_inexact");
    return {
      y: concat(sign, or(number, forced).named("magnitude")),
      flags: concat(kind.invalid, divideByZero, overflow, underflow, inexact),
    };
  });
}
