// The statement that some rows of bits add up to a sum of words and products, modulo 2^width.

import { bitAt, signedDigits } from "../math/bits.js";
import { range } from "../math/lists.js";
import type { Bits } from "../netlist/word-gates.js";
import { addedBits, differenceBit, sumOfColumns } from "../netlist/word-gates.js";
import { type Aig, TRUE } from "./aig.js";
import type { Monomial } from "./polynomial.js";
import { constantTerm, literalTerms, Polynomial, productOf } from "./polynomial.js";

export interface BitFactor {
  readonly bits: Bits;
  readonly signed: boolean;
}

export interface BitTerm {
  /** One or two. */
  readonly factors: readonly BitFactor[];
  readonly weight: bigint;
}

export interface Sum {
  readonly terms: readonly BitTerm[];
  readonly offset: bigint;
}

export interface Identity extends Sum {
  /** All of one width. */
  readonly rows: readonly Bits[];
}

export function wordTerms({ bits, signed }: BitFactor, weight = 1n): Monomial[] {
  return bits.flatMap((bit, index) =>
    literalTerms(bit, (signed && index === bits.length - 1 ? -weight : weight) << BigInt(index)),
  );
}

export function sumTerms({ terms, offset }: Sum): Monomial[] {
  const products = terms.flatMap(({ factors, weight }) =>
    factors.reduce((product, factor) => productOf(product, wordTerms(factor)), [constantTerm(weight)]),
  );
  return [...products, constantTerm(offset)];
}

export function bitsIn({ terms }: Sum): number[] {
  return terms.flatMap(({ factors }) => factors.flatMap(({ bits }) => bits));
}

const variableBits = ({ bits }: BitFactor): number => new Set(bits.filter((bit) => bit > TRUE)).size;

/** A term with more than one row of partial products. */
export function isProduct({ factors }: BitTerm): boolean {
  return factors.length === 2 && factors.every((factor) => variableBits(factor) > 1);
}

/** Whether it is no more than a carry-propagate adder, which SAT decides at once and algebra cannot. */
export function isOneAdder({ rows, terms }: Identity): boolean {
  const isConstantMultiple = ({ factors }: BitTerm): boolean =>
    factors.length === 2 && factors.some((factor) => variableBits(factor) === 0);
  const words = terms.filter(({ factors }) => factors.some((factor) => variableBits(factor) > 1));
  return (
    rows.length === 1 &&
    terms.length <= 3 &&
    words.length <= 2 &&
    !terms.some((term) => isProduct(term) || isConstantMultiple(term))
  );
}

/** The bits of each weight that add up to a polynomial's value, modulo 2^width. */
export function columnsOfTerms(aig: Aig, terms: readonly Monomial[], width: number): number[][] {
  const columns = range(width).map((): number[] => []);
  let offset = 0n;
  for (const { variables, coefficient } of new Polynomial(width, terms).monomials()) {
    const bit = variables.reduce((all, node) => aig.and(all, 2 * node), TRUE);
    if (bit === TRUE) offset += coefficient;
    else
      for (const { position, negative } of signedDigits(coefficient)) {
        // -x = ~x - 1.
        columns[position]?.push(negative ? bit ^ 1 : bit);
        if (negative) offset -= 1n << BigInt(position);
      }
  }
  return columns.map((bits, column) => (bitAt(offset, column) ? [...bits, TRUE] : bits));
}

/** Gates for a polynomial's value, modulo 2^width. */
export function bitsOfTerms(aig: Aig, terms: readonly Monomial[], width: number): number[] {
  return sumOfColumns(aig, columnsOfTerms(aig, terms, width));
}

export function bitsOfSum(aig: Aig, sum: Sum, width: number): number[] {
  return bitsOfTerms(aig, sumTerms(sum), width);
}

/** A literal that is 1 where the identity fails. */
export function breachOf(aig: Aig, identity: Identity): number {
  const total = identity.rows.reduce((sum, row) => addedBits(aig, sum, row));
  return differenceBit(aig, total, bitsOfSum(aig, identity, total.length));
}

export function withFactorBits(identity: Identity, change: (bit: number) => number): Identity {
  const terms = identity.terms.map(({ factors, weight }) => ({
    weight,
    factors: factors.map(({ bits, signed }) => ({ bits: bits.map(change), signed })),
  }));
  return { ...identity, terms };
}

/** The rows less the sum. */
export function excessTerms(identity: Identity, signed = false): Monomial[] {
  return [
    ...identity.rows.flatMap((bits) => wordTerms({ bits, signed })),
    ...productOf([constantTerm(-1n)], sumTerms(identity)),
  ];
}
