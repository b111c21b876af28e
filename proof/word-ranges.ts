// The ranges of sums, which tell where an adder that drops its carry loses nothing.

import { widthOfRange } from "../math/bits.js";
import { type Range, spanOf, sumRange } from "../math/range.js";
import type { Bits } from "../netlist/word-gates.js";
import { FALSE, replaceBit, standInFor } from "./aig.js";
import type { BitFactor, BitTerm, Identity, Sum } from "./identity.js";
import { withFactorBits, wordTerms } from "./identity.js";
import type { Monomial } from "./polynomial.js";
import { mergedTerms } from "./polynomial.js";

function rangeOfTerms(terms: readonly Monomial[]): Range {
  let [min, max] = [0n, 0n];
  for (const { variables, coefficient } of terms) {
    if (variables.length === 0 || coefficient < 0n) min += coefficient;
    if (variables.length === 0 || coefficient > 0n) max += coefficient;
  }
  return { min, max };
}

/** Equal for words of equal value that differ in their extension. */
export function keyOf({ bits, signed }: BitFactor): string {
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

/** An identity in which bits that only extend a word are that word's sign, or 0. */
export interface Ranged {
  readonly identity: Identity;
  /** Set if no carry is lost, so that the one row is the sum itself: in two's complement, if that can be negative. */
  readonly range?: Range;
}

const lowZeros = (bits: Bits): number =>
  Math.max(
    0,
    bits.findIndex((bit) => bit !== FALSE),
  );

export class WordRanges {
  /** For each node above the bits that its word's range needs, the literal that it always equals. */
  readonly spare = new Map<number, number>();
  /** Of words without their low zeros. */
  private readonly known = new Map<string, Range>();

  /** Reads a true identity, and remembers the range of its row. Those that its terms come from should be read first. */
  read(given: Identity): Ranged {
    const plain = (bit: number): number => (this.spare.has(bit >> 1) ? plain(standInFor(this.spare, bit)) : bit);
    const [row, ...others] = given.rows;
    const tidied = withFactorBits(given, plain);
    const { identity = tidied, range } =
      (others.length > 0 ? [] : readingsOf(tidied))
        .map((reading) => ({ identity: reading, range: this.rangeOfSum(reading) }))
        .find(({ range }) => widthOfRange(range.min, range.max) <= row.length) ?? {};
    if (range) {
      const [size, signed] = [widthOfRange(range.min, range.max), range.min < 0n];
      for (const bit of row.slice(size)) replaceBit(this.spare, plain(bit), signed ? plain(row[size - 1]) : FALSE);
      this.note({ bits: row.map(plain), signed }, range);
    }
    return { identity: { ...identity, rows: given.rows.map((bits) => bits.map(plain)) }, range };
  }

  private rangeOf({ bits, signed }: BitFactor): Range {
    const low = lowZeros(bits);
    const known = this.known.get(keyOf({ bits: bits.slice(low), signed }));
    return known
      ? { min: known.min << BigInt(low), max: known.max << BigInt(low) }
      : rangeOfTerms(mergedTerms(wordTerms({ bits, signed })));
  }

  private rangeOfTerm({ factors, weight }: BitTerm): Range {
    const [first, second] = factors.map((factor) => this.rangeOf(factor)).map(({ min, max }) => [min, max]);
    const isSquare = second && keyOf(factors[0]) === keyOf(factors[1]);
    const values = isSquare
      ? [0n, ...first.map((end) => end * end)]
      : first.flatMap((end) => (second ?? [1n]).map((other) => end * other));
    return spanOf(values.map((value) => value * weight));
  }

  private rangeOfSum({ terms, offset }: Sum): Range {
    return sumRange(
      terms.map((term) => this.rangeOfTerm(term)),
      offset,
    );
  }

  private note({ bits, signed }: BitFactor, { min, max }: Range): void {
    const low = lowZeros(bits);
    const key = keyOf({ bits: bits.slice(low), signed });
    const [least, most] = [min >> BigInt(low), max >> BigInt(low)];
    const known = this.known.get(key) ?? { min: least, max: most };
    this.known.set(key, { min: least > known.min ? least : known.min, max: most < known.max ? most : known.max });
  }
}
