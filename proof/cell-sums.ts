// Proves products in digits of any radix, and modulo a constant: each cell's balance is checked on its own, and then they are added up.

import { bitLength, magnitude, mask } from "../math/bits.js";
import { distinctBy, groupBy } from "../math/lists.js";
import { overlapOf, type Range } from "../math/range.js";
import { gcd } from "../models/bignum.js";
import type { Bits } from "../netlist/word-gates.js";
import { constantBits, lessBit } from "../netlist/word-gates.js";
import { type Aig, FALSE, freeing, NODE, TRUE } from "./aig.js";
import type { BitBalance } from "./balances.js";
import { blastBalances, imbalanceOf, monomialsOf } from "./balances.js";
import type { BlastedCell } from "./blast.js";
import { conjunctsOf } from "./cases.js";
import { isImpossibleByDiagrams } from "./diagrams.js";
import { type BitFactor, wordTerms } from "./identity.js";
import { constantTerm, type Monomial, mergedTerms, Polynomial, productOf } from "./polynomial.js";
import type { Samples } from "./samples.js";
import { boundsOfSum, type Limit } from "./sum-bounds.js";
import type { WordAlgebra } from "./word-algebra.js";

const WIDEST_DIGIT = 4;

interface Equation {
  monomials: Monomial[];
  /** The term by which the cell's results are taken out of a polynomial. */
  pivot: Monomial;
  wraps?: number;
}

/** A literal that is known to be 1. */
interface Fact {
  literal: number;
  about: readonly number[];
}

const nodesIn = (words: readonly Bits[]): number[] => words.flat().flatMap((bit) => (bit > TRUE ? bit >> 1 : []));

const keyOf = ({ bits, signed }: BitFactor): string => `${bits} ${signed}`;

function wordsIn({ terms }: BitBalance): BitFactor[] {
  const factors = terms.flatMap((term) => term.factors);
  return distinctBy(factors, keyOf);
}

export class CellSums {
  /** By each node that it is about. */
  private readonly facts = new Map<number, Fact[]>();
  private readonly equations: Equation[] = [];
  /** The latest first. */
  private readonly limits: Limit[] = [];
  /** Every cell's operands are freed to the same inputs, so that like cells make one goal. */
  private readonly inputs: number[] = [];
  private readonly decided = new Map<number, boolean>();

  constructor(
    private readonly aig: Aig,
    assumed: number,
    private readonly samples: Samples,
    private readonly algebra: WordAlgebra,
  ) {
    for (const fact of conjunctsOf(aig, assumed)) this.learn(fact, (node) => aig.kinds[node] === NODE.INPUT);
  }

  /** Whether the cell keeps its balance. If so, later cells may rely on it. */
  confirm({ operands, results, others, isSum, state }: BlastedCell): boolean {
    const words = Object.fromEntries([...operands, ...results, ...others].map((bits, index) => [`w${index}`, bits]));
    const [balance] = blastBalances(this.aig, [words], (standIns) => [state(Object.values(standIns))]);
    const stated = monomialsOf(balance);
    const isKept = isSum
      ? this.isExactSum(balance, operands, results[0])
      : this.isImpossible(imbalanceOf(this.aig, stated, balance), operands);
    if (!isKept) return false;
    const monomials = isSum && balance.wraps === undefined ? this.withoutLowZeros(stated, results[0]) : stated;
    const [given, made, mentioned] = [operands, results, Object.values(words)].map((each) => new Set(nodesIn(each)));
    for (const fact of balance.keeps) this.learn(fact, (node) => mentioned.has(node));
    const linear = new Map(
      monomials.flatMap((term) => (term.variables.length === 1 ? [[term.variables[0], term]] : [])),
    );
    const pivot = [...made].map((node) => (given.has(node) ? undefined : linear.get(node))).find(Boolean);
    if (pivot) this.equations.push({ monomials, pivot, wraps: balance.wraps });
    return true;
  }

  /** Whether the confirmed cells add up to this balance. */
  implies(balance: BitBalance): boolean {
    const words = wordsIn(balance).map(({ bits }) => bits);
    const holds = (literal: number): boolean => this.isImpossible(literal ^ 1, words);
    if (!balance.keeps.every(holds)) return false;
    const divisor = this.divisorOf(monomialsOf(balance));
    if (balance.modulus !== undefined) return divisor % balance.modulus === 0n;
    // A carry out of the top digit is dropped. A multiple of its weight that is smaller than that weight is 0.
    return divisor === 0n || this.largestImbalance(balance, holds) < divisor;
  }

  /** The balance holds modulo 2^width, by algebra, and the sum lies within that width. Its limit is then learnt. */
  private isExactSum(balance: BitBalance, operands: readonly Bits[], result: Bits): boolean {
    if (balance.keeps.length > 0 || (balance.wraps ?? result.length) !== result.length) return false;
    if (!balance.limits.every((limit) => this.isImpossible(this.excessOver(limit), [limit.bits]))) return false;
    const [stated, stops] = [monomialsOf(balance), new Set(nodesIn(operands))];
    if (!this.algebra.vanishes(this.algebra.expand(new Polynomial(result.length, stated), stops), stops)) return false;
    if (balance.wraps !== undefined) return true;
    const { min, max } = this.boundsOf(
      mergedTerms([...stated, ...wordTerms({ bits: result, signed: false })]),
      balance,
    );
    if (min < 0n || max > mask(result.length)) return false;
    this.learnLimit({ bits: result, most: max }, min);
    return true;
  }

  /** A literal that is 1 where the limit is broken. */
  private excessOver({ bits, most }: Limit): number {
    return most >= mask(bits.length) ? FALSE : lessBit(this.aig, constantBits(most, bits.length), bits);
  }

  private learnLimit(limit: Limit, least = 0n): void {
    const nodes = new Set(nodesIn([limit.bits]));
    this.limits.unshift(limit);
    const isBelow = lessBit(this.aig, limit.bits, constantBits(least, limit.bits.length));
    this.learn(this.aig.or(isBelow, this.excessOver(limit)) ^ 1, (node) => nodes.has(node));
  }

  /**
   * A product's follow from its factors'. Where a sum takes off a multiple of an estimated quotient, the estimate's own
   * equation takes the quotient's place, and leaves only what was cut off below it.
   */
  private boundsOf(sum: readonly Monomial[], { limits }: BitBalance): Range {
    const found = [boundsOfSum(sum, [...limits, ...this.limits])];
    if (limits.length === 2) {
      const [a, b] = limits.map(({ bits }) => wordTerms({ bits, signed: false }));
      const rest = new Polynomial(Infinity, sum);
      rest.add(productOf(a, b), -1n);
      if (rest.size === 0) found.push({ min: 0n, max: limits[0].most * limits[1].most });
    }
    const [last, polynomial] = [this.equations.at(-1), new Polynomial(Infinity, sum)];
    const top = nodesIn([this.limits[0]?.bits ?? []]).findLast((node) => polynomial.has(node));
    const shared = last?.monomials.find(({ variables }) => variables.length === 1 && variables[0] === top);
    if (last && shared && last.wraps === undefined) {
      const scale = magnitude(shared.coefficient);
      const scaled = new Polynomial(Infinity, productOf([constantTerm(scale)], sum));
      scaled.add(last.monomials, (-polynomial.coefficientOf(shared.variables) * scale) / shared.coefficient);
      const { min, max } = boundsOfSum(scaled.monomials(), this.limits);
      // Division rounds towards 0, which never leaves out a whole number that lay within the bounds.
      found.push({ min: min / scale, max: max / scale });
    }
    return found.reduce(overlapOf);
  }

  /** Where a power of two divides a sum, as in Montgomery's reduction, its result's low bits are 0. */
  private withoutLowZeros(stated: readonly Monomial[], result: Bits): Monomial[] {
    const divisor = this.divisorOf(mergedTerms([...stated, ...wordTerms({ bits: result, signed: false })]));
    const low = result.slice(0, Math.max(0, bitLength(divisor & -divisor) - 1));
    if (low.length > 0)
      this.learnLimit({ bits: result.slice(low.length), most: this.limits[0].most >> BigInt(low.length) });
    return mergedTerms([...stated, ...wordTerms({ bits: low, signed: false })]);
  }

  private learn(literal: number, isWord: (node: number) => boolean): void {
    const fact = { literal, about: this.aig.cone([literal], isWord).filter(isWord) };
    for (const node of fact.about) this.facts.set(node, [...(this.facts.get(node) ?? []), fact]);
  }

  /** With the operands free, but for the facts that are about nothing else. */
  private isImpossible(goal: number, operands: readonly Bits[]): boolean {
    const { aig } = this;
    const nodes = new Set(nodesIn(operands));
    const isFree = (node: number): boolean => nodes.has(node);
    const known = new Set(
      aig
        .cone([goal], isFree)
        .filter(isFree)
        .flatMap((node) => this.facts.get(node) ?? []),
    );
    const failure = [...known].reduce(
      (all, { literal, about }) => (about.every(isFree) ? aig.and(all, literal) : all),
      goal,
    );
    const [freed] = aig.substituted(
      [failure],
      freeing(
        aig,
        [...nodes].map((node) => 2 * node),
        this.inputs,
      ),
    );
    const order = this.inputs.slice(0, nodes.size).map((input) => input >> 1);
    if (!this.decided.has(freed))
      this.decided.set(freed, freed === FALSE || isImpossibleByDiagrams(aig, freed, order, Infinity));
    return this.decided.get(freed) === true;
  }

  /** A number that divides the polynomial's value, found by taking off the cells' equations from the outputs back. 0 if that leaves nothing. */
  private divisorOf(monomials: readonly Monomial[]): bigint {
    const rest = new Polynomial(Infinity, monomials);
    let divisor = 0n;
    for (const { monomials: equation, pivot, wraps } of this.equations.toReversed()) {
      const times = rest
        .cofactorOf(pivot.variables[0])
        .map(({ variables, coefficient }) => ({ variables, coefficient: coefficient / pivot.coefficient }));
      rest.add(productOf(times, equation), -1n);
      if (wraps !== undefined)
        for (const { coefficient } of times) divisor = gcd(divisor, coefficient << BigInt(wraps));
    }
    return rest.monomials().reduce((all, { coefficient }) => gcd(all, coefficient), divisor);
  }

  private largestImbalance(balance: BitBalance, holds: (literal: number) => boolean): bigint {
    const kinds = groupBy(wordsIn(balance), ({ bits, signed }) => `${bits.length} ${signed}`);
    const ranges = new Map(
      [...kinds.values()].flatMap((kind) => {
        const ends = this.endsOf(kind, holds);
        return kind.map((word) => [keyOf(word), ends]);
      }),
    );
    const rangeOf = (word: BitFactor): bigint[] => ranges.get(keyOf(word)) ?? [];
    let [least, most] = [0n, 0n];
    for (const { factors, weight } of balance.terms) {
      const ends = factors.reduce((all, factor) => all.flatMap((x) => rangeOf(factor).map((y) => x * y)), [weight]);
      ends.sort((a, b) => (a < b ? -1 : 1));
      [least, most] = [least + ends[0], most + ends[ends.length - 1]];
    }
    return most > -least ? most : -least;
  }

  /** The least and the greatest value of words of one kind. For digits they are guessed from the samples, and then checked. */
  private endsOf(words: readonly BitFactor[], holds: (literal: number) => boolean): bigint[] {
    const { aig, samples } = this;
    const [{ signed }, width] = [words[0], words[0].bits.length];
    // With its sign inverted, a signed word is in the order of an unsigned one.
    const biased = words.map(({ bits }) => bits.map((bit, index) => bit ^ Number(signed && index === width - 1)));
    const unbiased = (ends: bigint[]): bigint[] => ends.map((end) => end - (BigInt(signed) << BigInt(width - 1)));
    const natural = unbiased([0n, mask(width)]);
    if (width > WIDEST_DIGIT) return natural;
    const seen = new Set(
      biased.flatMap((bits) => samples.trials.map((_, trial) => Number(samples.wordIn(trial, bits)))),
    );
    const ends = [Math.min(...seen), Math.max(...seen)].map(BigInt);
    const [least, most] = ends.map((end) => constantBits(end, width));
    const isWithin = (bits: Bits): boolean => holds(aig.or(lessBit(aig, bits, least), lessBit(aig, most, bits)) ^ 1);
    return biased.every(isWithin) ? unbiased(ends) : natural;
  }
}
