// Makes a circuit and its specification share their hard arithmetic, so that SAT sees a product only as a word.

import { magnitude } from "../math/bits.js";
import { largest, leastBy } from "../math/lists.js";
import type { Range } from "../math/range.js";
import type { Bits } from "../netlist/word-gates.js";
import { anyBit, constantBits, differenceBit, extendedBits, lessBit, subtractedBits } from "../netlist/word-gates.js";
import type { SynthesisSettings } from "../tools/yosys.js";
import { type Aig, FALSE, freeing, replaceBit, standInFor } from "./aig.js";
import type { Identity } from "./identity.js";
import { bitsOfTerms, isProduct, withFactorBits, wordTerms } from "./identity.js";
import type { Monomial } from "./polynomial.js";
import { constantTerm, Polynomial, productOf } from "./polynomial.js";
import type { Samples } from "./samples.js";
import { solveAll } from "./solver.js";
import type { Fact } from "./word-algebra.js";
import { fromInputsOn, WordAlgebra } from "./word-algebra.js";

/** The least and the greatest that a product can be follow from the leading ones of its factors. */
function productBounds(aig: Aig, product: Bits, [a, b]: readonly Bits[]): number {
  const leadingOnes = (bits: Bits): number[] =>
    bits.map((bit, index) => aig.and(bit, anyBit(aig, bits.slice(index + 1)) ^ 1));
  const [leadOfA, leadOfB, lead] = [a, b, product].map(leadingOnes);
  const broken = product.map((_, place) => {
    const meet = anyBit(
      aig,
      leadOfA.map((bit, index) => aig.and(bit, leadOfB[place - index] ?? FALSE)),
    );
    return aig.and(meet, anyBit(aig, lead.slice(place, place + 2)) ^ 1);
  });
  const zeroDiffers = aig.xor(anyBit(aig, product), aig.and(anyBit(aig, a), anyBit(aig, b)));
  return anyBit(aig, [zeroDiffers, ...broken]) ^ 1;
}

/** What is still assumed of an exact sum, once its bits are free. */
function boundsOn(
  aig: Aig,
  {
    identity: {
      rows: [word],
      terms,
      offset,
    },
    range,
  }: ExactFact,
): number {
  const extended = extendedBits(word, word.length + 1, range.min < 0n);
  const above = subtractedBits(aig, extended, constantBits(range.min, extended.length));
  const inRange = lessBit(aig, constantBits(range.max - range.min, extended.length), above) ^ 1;
  const [{ factors, weight }] = terms;
  const isPlainProduct =
    terms.length === 1 &&
    offset === 0n &&
    weight === 1n &&
    factors.length === 2 &&
    factors.every(({ signed }) => !signed);
  return isPlainProduct
    ? aig.and(
        inRange,
        productBounds(
          aig,
          word,
          factors.map(({ bits }) => bits),
        ),
      )
    : inRange;
}

type ExactFact = Fact & { range: Range };

/** A rest with more bits than this is no cheaper than a linear sum that it would stand for. */
const MOST_LOOSE_BITS = 2;

const termsOfWord = ({ identity, range }: ExactFact): Monomial[] =>
  wordTerms({ bits: identity.rows[0], signed: range.min < 0n });

export class SharedSums {
  /** Each is an equality that has been proved. */
  private readonly standIns = new Map<number, number>();
  /** The circuit's factor bits that are the specification's. */
  private readonly renamed = new Map<number, number>();
  /** The specified sums with products that the circuit now reads. */
  private readonly shared = new Map<Identity, ExactFact>();
  private readonly settled = new Set<Identity>();

  /** The identities of both sides must be true. */
  constructor(
    private readonly aig: Aig,
    private readonly circuit: readonly Identity[],
    private readonly specification: readonly Identity[],
    private readonly samples: Samples,
  ) {}

  /** In rounds: factors that SAT finds equal make sums equal, and those may be in the next factors. */
  async share(settings: SynthesisSettings): Promise<void> {
    do this.relateSums();
    while (await this.mergeFactors(settings));
  }

  /** A goal that is possible if this one is, in which the shared products are free words within their bounds. */
  abstracted(goal: number): number {
    const products = [...this.shared.values()];
    const bounded = products.reduce((all, fact) => this.aig.and(all, boundsOn(this.aig, fact)), goal);
    const standIns = freeing(
      this.aig,
      products.flatMap(({ identity }) => identity.rows[0]),
    );
    return this.aig.substituted([bounded], new Map([...this.standIns, ...standIns]))[0];
  }

  /** Rebuilds each of the circuit's words that is a multiple of a specified sum, plus a rest without products. */
  private relateSums(): void {
    const algebra = new WordAlgebra(this.aig, [
      ...this.specification,
      ...this.circuit.map((each) => withFactorBits(each, (bit) => standInFor(this.renamed, bit))),
    ]);
    const specified = new Set(this.specification);
    // No multiple of a sum is wanted to more bits than the widest word has.
    const width = 1 + largest([...this.circuit, ...this.specification].map(({ rows }) => rows[0].length));
    const candidates = algebra.facts
      .filter((fact): fact is ExactFact => fact.range !== undefined && specified.has(fact.source))
      .map((fact) => ({ fact, terms: algebra.expand(new Polynomial(width, termsOfWord(fact))).monomials() }));
    for (const identity of fromInputsOn(this.circuit).reverse()) {
      const [word, other] = identity.rows;
      if (other || this.settled.has(identity)) continue;
      const value = algebra.valueOfWord(word);
      const relations = candidates.flatMap(({ fact, terms }) => relationOf(value, terms, fact) ?? []);
      if (relations.length === 0) continue;
      const { fact, factor, rest, isNonlinear } = leastBy(relations, ({ rest }) => rest.length);
      const rebuilt = bitsOfTerms(
        this.aig,
        [...productOf([constantTerm(factor)], termsOfWord(fact)), ...rest],
        word.length,
      );
      for (const [index, bit] of word.entries()) replaceBit(this.standIns, bit, rebuilt[index]);
      this.settled.add(identity);
      for (const [index, bit] of fact.source.rows[0].entries())
        replaceBit(this.standIns, bit, fact.identity.rows[0][index]);
      if (isNonlinear) this.shared.set(fact.source, fact);
    }
  }

  /** Tells whether any of the circuit's factors was newly proved equal to one of the specification's. */
  private async mergeFactors(settings: SynthesisSettings): Promise<boolean> {
    const { aig } = this;
    const factorsIn = (identities: readonly Identity[]): Bits[] =>
      identities.flatMap(({ terms }) =>
        terms.filter(isProduct).flatMap(({ factors }) => factors.map(({ bits }) => bits)),
      );
    const open = this.circuit.filter((identity) => !this.settled.has(identity));
    const unshared = new Set(
      open.filter(({ terms }) => terms.some(isProduct)).map(({ rows }) => largest(rows.flat()) >> 1),
    );
    const theirs = factorsIn(this.specification);
    const pairs = factorsIn(open).flatMap((own) => {
      const twin = theirs
        .flatMap((bits) => [false, true].map((signed) => extendedBits(bits, own.length, signed)))
        .find((bits) => bits.every((bit, index) => this.samples.agree(bit, own[index])));
      if (!twin || own.every((bit, index) => bit === twin[index] || this.renamed.has(bit >> 1))) return [];
      const goal = this.abstracted(differenceBit(aig, own, twin));
      return aig.cone([goal]).some((node) => unshared.has(node)) ? [] : [{ own, twin, goal }];
    });
    const solutions = await solveAll(
      aig,
      pairs.map(({ goal }) => goal),
      settings,
    );
    const before = this.renamed.size;
    for (const { own, twin } of pairs.filter((_, index) => solutions[index].answer === "never"))
      own.forEach((bit, index) => {
        replaceBit(this.renamed, bit, twin[index]);
        replaceBit(this.standIns, bit, twin[index]);
      });
    return this.renamed.size > before;
  }
}

/** value = factor * sum + rest, if a rest without products is left. */
function relationOf(
  value: Polynomial,
  sum: readonly Monomial[],
  fact: ExactFact,
): { fact: ExactFact; factor: bigint; rest: Monomial[]; isNonlinear: boolean } | undefined {
  const degree = Math.min(2, largest(sum.map(({ variables }) => variables.length)));
  if (degree === 0) return undefined;
  const lowest = sum
    .filter(({ variables }) => variables.length >= degree)
    .reduce((a, b) => (magnitude(b.coefficient) < magnitude(a.coefficient) ? b : a));
  const factor = value.coefficientOf(lowest.variables) / lowest.coefficient;
  if (factor === 0n) return undefined;
  const difference = new Polynomial(value.width, value.monomials());
  difference.add(sum, -factor);
  const rest = difference.monomials();
  const isSimple =
    degree > 1 ? rest.every(({ variables }) => variables.length < 2) : difference.variables().length <= MOST_LOOSE_BITS;
  return isSimple ? { fact, factor, rest, isNonlinear: degree > 1 } : undefined;
}
