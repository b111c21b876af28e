// Algebra on whole words, from identities that are known to hold.

import { largest } from "../math/lists.js";
import type { Bits } from "../netlist/word-gates.js";
import { type Aig, TRUE } from "./aig.js";
import type { Identity } from "./identity.js";
import { bitsIn, excessTerms, wordTerms } from "./identity.js";
import type { Monomial } from "./polynomial.js";
import { literalTerms, mergedTerms, Polynomial, productOf } from "./polynomial.js";
import { rewriteGates } from "./rewriting.js";
import type { Ranged } from "./word-ranges.js";
import { keyOf, WordRanges } from "./word-ranges.js";

export interface Fact extends Ranged {
  /** The identity as it was given. */
  readonly source: Identity;
  /** The nodes of the rows that are not in the sum, from the lowest weight up. */
  readonly own: readonly number[];
}

/** A product of three wide words is not worth multiplying out. */
const MOST_TERMS = 400_000;

/** In an order in which each follows those that its terms come from. */
export function fromInputsOn(identities: readonly Identity[]): Identity[] {
  const tops = new Map(identities.map((identity) => [identity, largest(identity.rows.flat())]));
  return identities.toSorted((a, b) => (tops.get(a) ?? 0) - (tops.get(b) ?? 0));
}

function ownNodes(identity: Identity): number[] {
  const inSum = new Set(bitsIn(identity).map((bit) => bit >> 1));
  const byWeight = identity.rows[0].flatMap((_, index) => identity.rows.map((row) => row[index] >> 1));
  return byWeight.filter((node) => node > 0 && !inSum.has(node));
}

/** Takes off the multiple of the fact that removes its lowest bit, if that is sound and removes them all. */
function apply({ identity, range, own }: Fact, polynomial: Polynomial): boolean {
  // This is 0: exactly if there is a range, and else modulo 2^width.
  const excess = mergedTerms(excessTerms(identity, range !== undefined && range.min < 0n));
  const divisor = excess.find(({ variables }) => variables.length === 1 && variables[0] === own[0])?.coefficient;
  const cofactor = polynomial.cofactorOf(own[0]);
  if (!divisor || cofactor.some(({ coefficient }) => coefficient % divisor !== 0n)) return false;
  const quotient = cofactor.map(({ variables, coefficient }) => ({ variables, coefficient: coefficient / divisor }));
  const hidesLostCarry = ({ coefficient }: Monomial): boolean =>
    BigInt.asUintN(polynomial.width, coefficient << BigInt(identity.rows[0].length)) === 0n;
  if (!(range || quotient.every(hidesLostCarry)) || quotient.length * excess.length > MOST_TERMS) return false;
  const multiple = productOf(quotient, excess);
  polynomial.add(multiple, -1n);
  const isGone = own.every((node) => !polynomial.has(node));
  if (!isGone) polynomial.add(multiple);
  return isGone;
}

/** A fact removes a word only where it is linear, so the square of a sum of words is multiplied out beforehand. */
function withSquaresOpened(facts: readonly Fact[]): Fact[] {
  const linear = new Map(
    facts.flatMap(({ identity, range }) =>
      range && identity.terms.every(({ factors }) => factors.length === 1)
        ? [[keyOf({ bits: identity.rows[0], signed: range.min < 0n }), identity] as const]
        : [],
    ),
  );
  return facts.map((fact) => {
    const terms = fact.identity.terms.flatMap((term) => {
      const [a, b] = term.factors.map(keyOf);
      const root = a === b ? linear.get(a) : undefined;
      if (!root) return term;
      const parts = [...root.terms, { factors: [], weight: root.offset }];
      return parts.flatMap((x) =>
        parts.map((y) => ({ factors: [...x.factors, ...y.factors], weight: term.weight * x.weight * y.weight })),
      );
    });
    return { ...fact, identity: { ...fact.identity, terms } };
  });
}

export class WordAlgebra {
  /** Each follows those that its terms come from. */
  readonly facts: readonly Fact[];
  private readonly opened: readonly Fact[];
  private readonly ranges = new WordRanges();

  /** The identities must all be true. */
  constructor(
    private readonly aig: Aig,
    identities: readonly Identity[],
  ) {
    const sorted = fromInputsOn(identities);
    // Of two identities for one word, the second may narrow its range.
    for (const identity of sorted) this.ranges.read(identity);
    this.facts = sorted.map((source) => {
      const ranged = this.ranges.read(source);
      return { ...ranged, source, own: ownNodes(ranged.identity) };
    });
    this.opened = withSquaresOpened(this.facts);
  }

  /** Replaces the rows of the facts in the polynomial by their sums, wherever that leaves none of their bits behind. */
  expand(polynomial: Polynomial, stops?: ReadonlySet<number>): Polynomial {
    const left = new Set((stops ? this.facts : this.opened).filter(({ own }) => !stops?.has(own[0])).reverse());
    this.dropSpareBits(polynomial);
    // A fact may bring in the rows of one that has been passed.
    for (let before = -1; before !== left.size; ) {
      before = left.size;
      for (const fact of left) if (polynomial.has(fact.own[0]) && apply(fact, polynomial)) left.delete(fact);
    }
    return polynomial;
  }

  /** Whether an expanded polynomial comes out as 0 when its gates are rewritten, down to the `stops`. */
  vanishes(polynomial: Polynomial, stops: ReadonlySet<number> = new Set(), isEager = false): boolean {
    rewriteGates(this.aig, polynomial, stops, isEager);
    this.dropSpareBits(polynomial);
    return polynomial.size === 0;
  }

  /** An unsigned word, expanded. */
  valueOfWord(bits: Bits): Polynomial {
    return this.expand(new Polynomial(bits.length, wordTerms({ bits, signed: false })));
  }

  /** Whether every bit of a word comes from the rows of some fact. */
  isSum(bits: Bits): boolean {
    const known = new Set(this.facts.flatMap(({ source }) => source.rows.flat().map((bit) => bit >> 1)));
    return bits.every((bit) => bit <= TRUE || known.has(bit >> 1));
  }

  private dropSpareBits(polynomial: Polynomial): void {
    for (const [node, literal] of this.ranges.spare)
      if (polynomial.has(node)) polynomial.substitute(node, literalTerms(literal));
  }
}
