// Arithmetic modulo an odd integer, or modulo a polynomial over GF(2) with the constant term 1.

import { bitLength } from "../math/bits.js";
import { degreeOf, polyInverse } from "../math/gf2.js";
import { modularInverse } from "../math/residues.js";
import { fieldMultiply } from "./binary-field.js";

export interface Residues {
  /** The modulus's bit length, or its degree. */
  size: number;
  isReduced(value: bigint): boolean;
  multiply(a: bigint, b: bigint): bigint;
  /** Undefined if b has no inverse. */
  divide(a: bigint, b: bigint): bigint | undefined;
}

export function residuesModulo(modulus: bigint, areIntegers: boolean): Residues {
  const multiply = (a: bigint, b: bigint): bigint => (areIntegers ? (a * b) % modulus : fieldMultiply(a, b, modulus));
  return {
    size: areIntegers ? bitLength(modulus) : degreeOf(modulus),
    isReduced: (value) => (areIntegers ? value < modulus : degreeOf(value) < degreeOf(modulus)),
    multiply,
    divide(a, b) {
      const inverse = (areIntegers ? modularInverse : polyInverse)(b, modulus);
      return inverse === undefined ? undefined : multiply(a, inverse);
    },
  };
}
