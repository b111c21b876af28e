// The least and the greatest value of a sum of bits, some of which make up words with known limits.

import { bitAt } from "../math/bits.js";
import { greater, type Range } from "../math/range.js";
import type { Bits } from "../netlist/word-gates.js";
import { FALSE, TRUE } from "./aig.js";
import type { Monomial } from "./polynomial.js";

/** An unsigned word that is never above `most`. */
export interface Limit {
  bits: Bits;
  most: bigint;
}

/** The most that the word's bits can add, which are then taken out of `weights`. */
function greatestOver({ bits, most }: Limit, weights: Map<number, bigint>): bigint {
  // Of the bits so far: if they are free, and if all above them are those of `most`.
  let [free, tight] = [0n, 0n];
  bits.forEach((bit, place) => {
    const weight = bit > TRUE ? (weights.get(bit >> 1) ?? 0n) : 0n;
    const [ifZero, ifOne] = bit & 1 ? [weight, 0n] : [0n, weight];
    tight = bitAt(most, place) ? greater(tight + ifOne, free + ifZero) : tight + ifZero;
    free += greater(ifZero, ifOne);
    if (bit !== FALSE) weights.delete(bit >> 1);
  });
  return most >> BigInt(bits.length) > 0n ? free : tight;
}

function greatestOf(terms: readonly Monomial[], limits: readonly Limit[], sign: bigint): bigint {
  const weights = new Map<number, bigint>();
  let sum = 0n;
  for (const { variables, coefficient } of terms) {
    if (variables.length === 1) weights.set(variables[0], sign * coefficient);
    else sum += variables.length === 0 ? sign * coefficient : greater(0n, sign * coefficient);
  }
  for (const limit of limits) sum += greatestOver(limit, weights);
  return [...weights.values()].reduce((all, weight) => all + greater(0n, weight), sum);
}

/** The terms must be merged. A bit of several words counts for the first. */
export function boundsOfSum(terms: readonly Monomial[], limits: readonly Limit[]): Range {
  return { min: -greatestOf(terms, limits, -1n), max: greatestOf(terms, limits, 1n) };
}
