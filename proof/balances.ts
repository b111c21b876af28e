// A balance as a polynomial in the bits of a graph.

import { bitLength, magnitude, widthFor } from "../math/bits.js";
import { largest, range } from "../math/lists.js";
import type { Balance } from "../netlist/graph.js";
import { fromBits, HIGH, type Signal, type Signals } from "../netlist/index.js";
import { addedBits, anyBit, type Bits, constantBits, sumOfColumns } from "../netlist/word-gates.js";
import { type Aig, FALSE } from "./aig.js";
import { blastLogic, type Words } from "./blast.js";
import type { BitTerm } from "./identity.js";
import { columnsOfTerms, sumTerms } from "./identity.js";
import { type Monomial, mergedTerms } from "./polynomial.js";
import type { Limit } from "./sum-bounds.js";

export interface BitBalance {
  terms: BitTerm[];
  keeps: number[];
  wraps?: number;
  modulus?: bigint;
  limits: Limit[];
}

export function blastBalances(
  aig: Aig,
  groups: readonly Words[],
  build: (...groups: Signals[]) => Balance[],
): BitBalance[] {
  const ports = new Map<Signal, string>();
  const portOf = (word: Signal): string =>
    ports.get(word) ?? (ports.set(word, `word${ports.size}`).get(word) as string);
  let balances: Balance[] = [];
  const { outputs } = blastLogic(aig, groups, (...signals) => {
    balances = build(...signals);
    const words = balances.flatMap(({ amounts, keeps = [], limits = [] }) => [
      ...limits.map(({ word }) => word),
      ...amounts.flatMap(({ factors }) => factors.map(({ word }) => word)),
      ...keeps,
    ]);
    return { some: fromBits([HIGH]), ...Object.fromEntries(words.map((word) => [portOf(word), word])) };
  });
  return balances.map(({ amounts, keeps = [], wraps, modulus, limits = [] }) => ({
    terms: amounts.map(({ factors, weight }) => ({
      weight,
      factors: factors.map(({ word, signed = false }) => ({ bits: outputs[portOf(word)], signed })),
    })),
    keeps: keeps.flatMap((word) => outputs[portOf(word)]),
    wraps,
    modulus,
    limits: limits.map(({ word, most }) => ({ bits: outputs[portOf(word)], most })),
  }));
}

export const monomialsOf = ({ terms }: BitBalance): Monomial[] => mergedTerms(sumTerms({ terms, offset: 0n }));

/** Enough bits to tell each value of the polynomial from 0. */
function exactWidth(monomials: readonly Monomial[]): number {
  return 1 + bitLength(monomials.reduce((sum, { coefficient }) => sum + magnitude(coefficient), 0n));
}

/** A literal that is 1 where a balance with these monomials fails. */
export function imbalanceOf(aig: Aig, monomials: readonly Monomial[], { keeps, wraps }: BitBalance): number {
  const columns = columnsOfTerms(aig, monomials, wraps ?? exactWidth(monomials));
  // One number is carried from column to column. It has few values, where a tree's carries have many, and so a small diagram.
  const size = 1 + widthFor(largest(columns.map(({ length }) => length)));
  let carry: Bits = constantBits(0n, size);
  const excess = columns.map((bits) => {
    const count = sumOfColumns(aig, [bits, ...range(size - 1).map(() => [])]);
    const [lowest, ...rest] = addedBits(aig, count, carry);
    carry = [...rest, FALSE];
    return lowest;
  });
  return anyBit(aig, [...excess, ...keeps.map((bit) => bit ^ 1)]);
}
