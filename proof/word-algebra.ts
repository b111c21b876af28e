// Algebra on whole words, from identities that are known to hold.

import { bitLength, magnitude, widthOfRange } from "../math/bits.js";
import { ascending, largest } from "../math/lists.js";
import type { Bits } from "../sim/builtin/word-gates.js";
import { FALSE, TRUE } from "./aig.js";
import type { BitFactor, Identity, Sum } from "./identity.js";
import { bitsIn, sumTerms, wordTerms } from "./identity.js";
import type { Monomial } from "./polynomial.js";
import { constantTerm, Polynomial, productOf } from "./polynomial.js";
import { MOST_TERMS } from "./rewriting.js";

export interface Range {
  readonly min: bigint;
  readonly max: bigint;
}

/** An identity with what follows from the ranges of its terms. */
export interface Fact {
  readonly identity: Identity;
  /** Set if no carry is lost, so that the one row is the sum itself: in two's complement, if that can be negative. */
  readonly range?: Range;
  /** The rows less the sum, which is 0: modulo 2^width, unless there is a range. */
  readonly excess: readonly Monomial[];
  /** The nodes of the rows that are not in the sum, from the lowest weight up. */
  readonly own: readonly number[];
  /** The last literal of the rows. */
  readonly top: number;
}

function rangeOfTerms(terms: readonly Monomial[]): Range {
  let [min, max] = [0n, 0n];
  for (const { variables, coefficient } of terms) {
    if (variables.length === 0 || coefficient < 0n) min += coefficient;
    if (variables.length === 0 || coefficient > 0n) max += coefficient;
  }
  return { min, max };
}

function mergedTerms(terms: readonly Monomial[]): Monomial[] {
  const width = 2 + bitLength(terms.reduce((sum, { coefficient }) => sum + magnitude(coefficient), 0n));
  return new Polynomial(width, terms).monomials();
}

const topOf = ({ rows }: Identity): number => largest(rows.flat());

/** In an order in which each follows those that its terms come from. */
export function fromInputsOn(identities: readonly Identity[]): Identity[] {
  const tops = new Map(identities.map((identity) => [identity, topOf(identity)]));
  return identities.toSorted((a, b) => (tops.get(a) ?? 0) - (tops.get(b) ?? 0));
}

export class WordAlgebra {
  /** Each follows those that its terms come from. */
  readonly facts: Fact[] = [];
  /** By the value of a word as a polynomial, which its extension does not change. */
  private readonly ranges = new Map<string, Range>();

  /** The identities must all be true. */
  constructor(identities: readonly Identity[]) {
    for (const identity of fromInputsOn(identities)) this.facts.push(this.factFrom(identity));
  }

  learn(identity: Identity): void {
    const top = topOf(identity);
    this.facts.splice(this.facts.findLastIndex((fact) => fact.top <= top) + 1, 0, this.factFrom(identity));
  }

  /** Replaces the rows of the facts in the polynomial by their sums, wherever that leaves none of their bits behind. */
  expand(polynomial: Polynomial, stops?: ReadonlySet<number>): Polynomial {
    const left = new Set(this.facts.filter(({ own }) => !stops?.has(own[0])).reverse());
    // A fact may bring in the rows of one that has been passed.
    for (let before = -1; before !== left.size; ) {
      before = left.size;
      for (const fact of left) if (polynomial.has(fact.own[0]) && apply(fact, polynomial)) left.delete(fact);
    }
    return polynomial;
  }

  /** An unsigned word, expanded. */
  valueOfWord(bits: Bits): Polynomial {
    return this.expand(new Polynomial(bits.length, wordTerms({ bits, signed: false })));
  }

  /** Whether every bit of a word comes from the rows of some fact. */
  isSum(bits: Bits): boolean {
    const known = new Set(this.facts.flatMap(({ identity }) => identity.rows.flat().map((bit) => bit >> 1)));
    return bits.every((bit) => bit <= TRUE || known.has(bit >> 1));
  }

  private rangeOf(factor: BitFactor): Range {
    // A word that was moved up has the range of its upper bits.
    const low = Math.max(
      0,
      factor.bits.findIndex((bit) => bit !== FALSE),
    );
    const known = this.ranges.get(keyOf({ ...factor, bits: factor.bits.slice(low) }));
    return known
      ? { min: known.min << BigInt(low), max: known.max << BigInt(low) }
      : rangeOfTerms(mergedTerms(wordTerms(factor)));
  }

  private rangeOfSum({ terms, offset }: Sum): Range {
    return terms.reduce(
      (sum, { factors, weight }) => {
        const corners = factors
          .map((factor) => this.rangeOf(factor))
          .reduce((values, { min, max }) => values.flatMap((value) => [value * min, value * max]), [weight]);
        const sorted = ascending(corners);
        return { min: sum.min + sorted[0], max: sum.max + sorted[sorted.length - 1] };
      },
      { min: offset, max: offset },
    );
  }

  private factFrom(given: Identity): Fact {
    const width = given.rows[0].length;
    const exact = (given.rows.length > 1 ? [] : readingsOf(given))
      .map((identity) => ({ identity, range: this.rangeOfSum(identity) }))
      .find(({ range }) => widthOfRange(range.min, range.max) <= width);
    const { identity, range } = exact ?? { identity: given, range: undefined };
    const signed = range !== undefined && range.min < 0n;
    if (range) this.noteRange({ bits: identity.rows[0], signed }, range);
    const excess = mergedTerms([
      ...identity.rows.flatMap((bits) => wordTerms({ bits, signed })),
      ...productOf([constantTerm(-1n)], sumTerms(identity)),
    ]);
    const inSum = new Set(bitsIn(identity).map((bit) => bit >> 1));
    const byWeight = identity.rows[0].flatMap((_, index) => identity.rows.map((row) => row[index] >> 1));
    return {
      identity,
      range,
      excess,
      top: topOf(identity),
      own: byWeight.filter((node) => node > 0 && !inSum.has(node)),
    };
  }

  private noteRange({ bits, signed }: BitFactor, { min, max }: Range): void {
    const low = Math.max(
      0,
      bits.findIndex((bit) => bit !== FALSE),
    );
    const key = keyOf({ bits: bits.slice(low), signed });
    const [least, most] = [min >> BigInt(low), max >> BigInt(low)];
    const known = this.ranges.get(key) ?? { min: least, max: most };
    this.ranges.set(key, { min: least > known.min ? least : known.min, max: most < known.max ? most : known.max });
  }
}

/** Equal for words of equal value that differ in their extension. */
function keyOf({ bits, signed }: BitFactor): string {
  const sign = signed ? bits[bits.length - 1] : FALSE;
  return `${bits.slice(0, bits.findLastIndex((bit) => bit !== sign) + 1)} ${sign}`;
}

/** Modulo 2^width, a word that fills the width, and the offset, may as well be read in two's complement. */
function readingsOf(identity: Identity): Identity[] {
  const width = identity.rows[0].length;
  const terms = identity.terms.map((term) => {
    const fills = term.factors.length === 1 && term.factors[0].bits.length >= width;
    return fills ? { ...term, factors: [{ ...term.factors[0], signed: true }] } : term;
  });
  const offset = BigInt.asIntN(width, identity.offset);
  return [identity, { ...identity, offset }, { ...identity, terms, offset }];
}

/** Takes off the multiple of the fact that removes its lowest bit, if that is sound and removes them all. */
function apply({ identity, range, excess, own }: Fact, polynomial: Polynomial): boolean {
  const divisor = excess.find(({ variables }) => variables.length === 1 && variables[0] === own[0])?.coefficient;
  if (!divisor) return false;
  const cofactor = polynomial.cofactorOf(own[0]);
  if (cofactor.some(({ coefficient }) => coefficient % divisor !== 0n)) return false;
  const quotient = cofactor.map(({ variables, coefficient }) => ({ variables, coefficient: coefficient / divisor }));
  const modulus = 1n << BigInt(identity.rows[0].length);
  if (!range && quotient.some(({ coefficient }) => BigInt.asUintN(polynomial.width, coefficient * modulus) !== 0n))
    return false;
  if (quotient.length * excess.length > MOST_TERMS) return false;
  const multiple = productOf(quotient, excess);
  polynomial.add(multiple, -1n);
  const isGone = own.every((node) => !polynomial.has(node));
  if (!isGone) polynomial.add(multiple);
  return isGone;
}
