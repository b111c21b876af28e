// From a float's bits to its class, exponent and significand.

import type { FloatFormat } from "../../formats/binary-float.js";
import { block, fail } from "../../netlist/draft.js";
import type { Signal } from "../../netlist/graph.js";
import { allSet, and, anySet, gated, isZero, not, or } from "../../netlist/logic.js";
import { HIGH, LOW } from "../../netlist/signal.js";
import { concat } from "../../netlist/wiring.js";
import { Fixed } from "../fixed/fixed.js";
import type { FloatClass } from "./exceptions.js";

export interface UnpackedFloat extends FloatClass {
  /** Of the significand's top bit, without the bias. A subnormal number has the least normal one's. */
  exponent: Fixed;
  /** With the hidden bit, which is 0 in a subnormal number. */
  significand: Signal;
}

/** What the class follows from. */
export interface FieldTests {
  negative: Signal;
  exponentIsZero: Signal;
  exponentIsOnes: Signal;
  anyFraction: Signal;
  quietBit: Signal;
}

export const UNPACK_PURPOSE = "Splits a float into its class, its exponent, and its significand with the hidden bit.";

/** The class in an IEEE 754 format, bit by bit. */
export function classOf(
  { negative, exponentIsZero, exponentIsOnes, anyFraction, quietBit }: FieldTests,
  name: string,
): FloatClass {
  const nan = and(exponentIsOnes, anyFraction).named(`${name}_nan`);
  return {
    negative,
    zero: and(exponentIsZero, not(anyFraction)).named(`${name}_zero`),
    infinite: exponentIsOnes.named(`${name}_special`),
    nan,
    invalid: and(nan, not(quietBit)).named(`${name}_signalling`),
  };
}

/** The exponent field, with 1 for a subnormal number's 0, so that such a number needs no other treatment. */
export function biasedExponent(field: Signal, isSubnormal: Signal): Signal {
  return concat(field.slice(field.width - 1, 1), or(field.bit(0), isSubnormal));
}

/** As `unpackFloat`, for a datapath that heeds `zero`: in a format that flushes, the hidden bit is always 1. */
export function unpackOperand(format: FloatFormat, word: Signal, name: string): UnpackedFloat {
  if (word.width !== format.width) fail(`${word} is no float of ${format.width} bits`);
  return block(`unpack_${name}`, UNPACK_PURPOSE, () => {
    const field = word.slice(format.width - 2, format.fractionBits);
    const fraction = word.slice(format.fractionBits - 1, 0);
    const exponentIsZero = isZero(field).named(`${name}_subnormal`);
    const exponentIsOnes = allSet(field);
    const tests = {
      negative: word.msb,
      exponentIsZero,
      exponentIsOnes,
      anyFraction: anySet(fraction),
      quietBit: fraction.msb,
    };
    const withoutInfinity = format.hasInfinity
      ? {}
      : {
          infinite: LOW,
          nan: format.lacksNan ? LOW : and(exponentIsOnes, allSet(fraction)).named(`${name}_nan`),
          invalid: LOW,
        };
    if (format.flushes) {
      return {
        ...classOf(tests, name),
        ...withoutInfinity,
        zero: exponentIsZero,
        exponent: Fixed.of(field).minus(format.bias),
        significand: concat(HIGH, fraction).named(`${name}_significand`),
      };
    }
    const biased = Fixed.of(biasedExponent(field, exponentIsZero).named(`${name}_exponent`));
    return {
      ...classOf(tests, name),
      ...withoutInfinity,
      exponent: biased.within(1n, biased.max).minus(format.bias),
      significand: concat(not(exponentIsZero), fraction).named(`${name}_significand`),
    };
  });
}

/** `name` starts the names of the results. */
export function unpackFloat(format: FloatFormat, word: Signal, name = "x"): UnpackedFloat {
  const x = unpackOperand(format, word, name);
  return format.flushes ? { ...x, significand: gated(not(x.zero), x.significand).named(`${name}_flushed`) } : x;
}
