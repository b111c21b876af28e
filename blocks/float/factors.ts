// Exact products of words in any two formats, floating or fixed.

import type { WordFormat } from "../../formats/format-words.js";
import {
  concat,
  gated,
  invertedIf,
  isZero,
  LOW,
  type Signal,
  sumOf,
  type Term,
  wordTerm,
  xor,
} from "../../netlist/index.js";
import { Fixed } from "../fixed/fixed.js";
import { negatedIf } from "../integer/negate.js";
import type { FloatClass } from "./exceptions.js";
import { unpackFloat } from "./unpack.js";

/** A number in two's complement, never the most negative one. */
export interface ScaledTerm {
  word: Signal;
  /** The power of two that the sign bit weighs. */
  exponent: Fixed;
}

/** A float's significand, or a fixed-point word as it is. */
export interface ScaledFactor extends FloatClass {
  word: Signal;
  signed: boolean;
  /** The number is minus `word`. */
  negates: Signal;
  /** The power of two that the lowest bit weighs, if the number is finite. */
  place: Fixed;
}

export function factorOf(format: WordFormat, word: Signal, name: string): ScaledFactor {
  if (format.kind === "fixed") {
    const { signed, fractionBits } = format;
    const kind = { negative: signed ? word.msb : LOW, zero: isZero(word), infinite: LOW, nan: LOW, invalid: LOW };
    return { ...kind, word, signed, negates: LOW, place: Fixed.constant(-fractionBits) };
  }
  const { significand, exponent, ...kind } = unpackFloat(format, word, name);
  // The exponent of infinities and NaNs needs no place in a sum.
  const finite = exponent.within(exponent.min, exponent.max - BigInt(format.hasInfinity));
  return {
    ...kind,
    word: significand,
    signed: false,
    negates: kind.negative,
    place: finite.minus(format.fractionBits),
  };
}

export function termOf({ word, signed, negates, place }: ScaledFactor): ScaledTerm {
  return { word: negatedIf(negates, concat(signed ? word.msb : LOW, word)), exponent: place.plus(word.width) };
}

export function productOf(a: ScaledFactor, b: ScaledFactor, name: string): ScaledTerm {
  const negates = xor(a.negates, b.negates);
  const width = a.word.width + b.word.width + Number(!a.signed && !b.signed);
  // -(a * b) = ~a * b + b.
  const flipped = { word: invertedIf(negates, a.signed ? a.word : concat(LOW, a.word)), signed: true };
  const terms: Term[] = [
    { factors: [flipped, { word: b.word, signed: b.signed }] },
    wordTerm(gated(negates, b.word), b.signed),
  ];
  return { word: sumOf(width, terms).named(name), exponent: a.place.plus(b.place).plus(width - 1) };
}

/** The powers of two that a finite number's bits can weigh: from `least`, to below `beyond`. */
export function placesOf(format: WordFormat): { least: number; beyond: number } {
  if (format.kind === "fixed") return { least: 0 - format.fractionBits, beyond: format.width - format.fractionBits };
  return { least: 1 - format.bias - format.fractionBits, beyond: format.bias + 2 - Number(format.hasInfinity) };
}
