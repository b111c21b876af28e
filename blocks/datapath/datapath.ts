// Exact arithmetic on sums of words. Only what cannot stay a sum becomes a new word, and equal words are made once.

import type { FixedFormat, FixedRounding, Overflow } from "../../formats/fixed-point.js";
import { fixedValue } from "../../formats/fixed-point.js";
import { FormatError } from "../../formats/number-format.js";
import { bitLength, magnitude, widthOfRange } from "../../math/bits.js";
import { partOf } from "../../math/constant-sharing.js";
import type { Range } from "../../math/range.js";
import { clamp, imageOf, spanOf, unionOf, widthOf, wordRange } from "../../math/range.js";
import type { Interval } from "../../math/rational.js";
import { type Rational, ratio } from "../../math/rational.js";
import { roundedAt } from "../fixed/rounding.js";
import { commonUnit, ExactSum } from "./exact-sum.js";
import { rangeOfSum } from "./ranges.js";
import type { Recipe, Summand, Word } from "./words.js";
import { formatFor, keyOf, sizeOf } from "./words.js";

export const LIMITS = { valueBits: 4096, adderBits: 300_000, termSteps: 2_000_000 };

export interface Quantising {
  readonly rounding: FixedRounding;
  readonly overflow: Overflow;
}

/** A word as the last places of a format. */
export interface Result {
  readonly word: Word;
  readonly format: FixedFormat;
}

const [ONE, MINUS_ONE] = [ratio(1), ratio(-1)];

export const lastPlace = (fractionBits: number): Rational => ratio(2).power(-fractionBits);

export function checkBits(bits: number): void {
  if (bits > LIMITS.valueBits)
    throw new FormatError(
      `this value needs more than ${LIMITS.valueBits} bits, which is the limit; round it to a format earlier`,
    );
}

/** Throws a `FormatError` as soon as the datapath passes a limit. */
export class Datapath {
  private adderBits = 0;
  private termSteps = 0;

  constructor(
    private readonly quantising: Quantising,
    private readonly known = new Map<string, Word>(),
  ) {}

  /** With the same words, for a search that makes many more than are ever built. */
  withoutSizeLimits(): Datapath {
    const path = new Datapath(this.quantising, this.known);
    [path.adderBits, path.termSteps] = [Number.NEGATIVE_INFINITY, Number.NEGATIVE_INFINITY];
    return path;
  }

  input(port: string, format: FixedFormat): ExactSum {
    const word = this.word({ kind: "input", port, signed: format.signed }, wordRange(format));
    return ExactSum.of([word], lastPlace(format.fractionBits));
  }

  scaled(value: ExactSum, factor = ONE): ExactSum {
    this.termSteps += value.termCount;
    if (this.termSteps > LIMITS.termSteps)
      throw new FormatError(
        `with its names written out, this has more than ${LIMITS.termSteps} terms, which is the limit`,
      );
    const product = value.times(factor);
    for (const { numerator, denominator } of product.coefficients())
      checkBits(bitLength(magnitude(numerator) | denominator));
    return product;
  }

  product(a: ExactSum, b: ExactSum): ExactSum {
    if (a.termCount === 0) return this.scaled(b, a.constant);
    if (b.termCount === 0) return this.scaled(a, b.constant);
    const [x, y] = [this.factored(a), this.factored(b)];
    checkBits(widthOf(x.word) + widthOf(y.word));
    return this.scaled(ExactSum.of([x.word, y.word]), x.unit.times(y.unit));
  }

  less(a: ExactSum, b: ExactSum): ExactSum {
    const difference = a.minus(b);
    const word = this.counted(difference, commonUnit(difference));
    if (word.min >= 0n || word.max < 0n) return new ExactSum(ratio(Number(word.max < 0n)));
    return ExactSum.of([this.word({ kind: "negative", of: [word] }, { min: 0n, max: 1n })]);
  }

  equal(a: ExactSum, b: ExactSum): ExactSum {
    const { low, high } = this.rangeOf(a.minus(b));
    if (low.numerator > 0n || high.numerator < 0n) return new ExactSum();
    if (!low.isBelow(high)) return new ExactSum(ONE);
    const unit = commonUnit(a, b);
    const of = [this.counted(a, unit), this.counted(b, unit)] as const;
    return ExactSum.of([this.word({ kind: "equal", of }, { min: 0n, max: 1n })]);
  }

  /** `ifTrue` where the condition is not 0. */
  choice(condition: ExactSum, ifTrue: ExactSum, ifFalse: ExactSum): ExactSum {
    const bounds = (p: Range, q: Range): Range => unionOf([p, q]);
    const word = this.counted(condition, commonUnit(condition));
    if (word.min === 0n && word.max === 1n) return this.chosen(word, ifTrue, ifFalse, bounds);
    return this.chosen(this.counted(this.equal(condition, new ExactSum()), ONE), ifFalse, ifTrue, bounds);
  }

  extreme(which: "min" | "max", a: ExactSum, b: ExactSum): ExactSum {
    const [ifLess, otherwise] = which === "min" ? [a, b] : [b, a];
    return this.chosen(this.counted(this.less(a, b), ONE), ifLess, otherwise, (p, q) => ({
      min: spanOf([p.min, q.min])[which],
      max: spanOf([p.max, q.max])[which],
    }));
  }

  abs(value: ExactSum): ExactSum {
    const { low, high } = this.rangeOf(value);
    if (low.numerator >= 0n || high.numerator <= 0n) return value.times(low.numerator >= 0n ? ONE : MINUS_ONE);
    const { word, unit } = this.factored(value);
    const size = this.word({ kind: "abs", of: [word] }, spanOf([0n, -word.min, word.max]));
    return ExactSum.of([size], ratio(magnitude(unit.numerator), unit.denominator));
  }

  rounded(value: ExactSum, fractionBits: number, rounding = this.quantising.rounding): ExactSum {
    const units = value.times(ratio(2).power(fractionBits));
    const divisor = commonUnit(units).denominator;
    if (divisor === 1n) return value;
    const { word, unit } = this.factored(units.withoutConstant());
    const [multiplier, addend] = [unit, units.constant].map((part) => part.times(ratio(divisor)).floor());
    const affine = { multiplier, addend, divisor };
    checkBits(bitLength(divisor));
    const ends = imageOf(word, (end) => roundedAt(end, affine, rounding));
    return ExactSum.of(
      [this.word({ kind: "rounded", of: [word], ratio: affine, rounding }, ends)],
      lastPlace(fractionBits),
    );
  }

  /** Rounded once, and then saturated or wrapped. */
  quantised(value: ExactSum, format: FixedFormat, overflow = this.quantising.overflow): ExactSum {
    const [rounded, unit] = [this.rounded(value, format.fractionBits), lastPlace(format.fractionBits)];
    const limits = wordRange(format);
    const { summands, offset } = rounded.inUnitsOf(unit);
    const { min, max } = rangeOfSum(summands, offset);
    if (min >= limits.min && max <= limits.max) return rounded;
    if (min === max && overflow === "wrap") return new ExactSum(fixedValue(format, BigInt.asUintN(format.width, min)));
    const clamped = imageOf({ min, max }, (end) => clamp(end, limits));
    const of = [this.counted(rounded, unit)] as const;
    const recipe = { kind: "fitted", of, format: { ...format, fractionBits: 0 }, overflow } as const;
    return ExactSum.of([this.word(recipe, overflow === "wrap" ? limits : clamped)], unit);
  }

  rangeOf(value: ExactSum): Interval {
    const unit = commonUnit(value);
    const { summands, offset } = value.inUnitsOf(unit);
    const { min, max } = rangeOfSum(summands, offset);
    return { low: unit.times(ratio(min)), high: unit.times(ratio(max)) };
  }

  /** The narrowest format that holds the value exactly, if any does. */
  exactFormat(value: ExactSum): FixedFormat | undefined {
    const { pattern, position } = partOf(commonUnit(value).denominator);
    const { low, high } = this.rangeOf(value);
    return pattern === 1n ? formatFor({ min: low.floor(position), max: high.floor(position) }, position) : undefined;
  }

  /** `format` holds the value. */
  result(value: ExactSum, format: FixedFormat): Result {
    return { word: this.counted(value, lastPlace(format.fractionBits)), format };
  }

  /** Gives the value's name to its word, if it has one. */
  name(value: ExactSum, name: string): void {
    const { summands, offset } = value.inUnitsOf(commonUnit(value));
    const word = plainWord(summands, offset) ?? this.known.get(signatureOf({ kind: "sum", summands, offset }));
    if (word) word.name ??= name;
  }

  private chosen(condition: Word, ifOne: ExactSum, ifZero: ExactSum, bounds: (p: Range, q: Range) => Range): ExactSum {
    if (condition.min === condition.max) return condition.min === 1n ? ifOne : ifZero;
    const unit = commonUnit(ifOne, ifZero);
    const [p, q] = [this.counted(ifOne, unit), this.counted(ifZero, unit)];
    return p === q ? ifOne : ExactSum.of([this.word({ kind: "choice", of: [condition, p, q] }, bounds(p, q))], unit);
  }

  /** The value as a constant times the narrowest word. Its multiples and its negation get the same word. */
  private factored(value: ExactSum): { word: Word; unit: Rational } {
    const size = commonUnit(value);
    const { summands, offset } = value.inUnitsOf(size);
    const { min, max } = rangeOfSum(summands, offset);
    const saved = plainWord(summands, offset, -1n) ? 1 : widthOfRange(min, max) - widthOfRange(-max, -min);
    const negates = !plainWord(summands, offset) && (saved > 0 || (saved === 0 && summands[0]?.coefficient < 0n));
    const unit = negates ? size.times(MINUS_ONE) : size;
    return { word: this.counted(value, unit), unit };
  }

  /** The word that counts the value in this unit. */
  counted(value: ExactSum, unit: Rational): Word {
    const { summands, offset } = value.inUnitsOf(unit);
    return plainWord(summands, offset) ?? this.word({ kind: "sum", summands, offset }, rangeOfSum(summands, offset));
  }

  /** The one word that is made in this way. */
  word(recipe: Recipe, { min, max }: Range): Word {
    const signature = signatureOf(recipe);
    const known = this.known.get(signature);
    if (known) return known;
    const word = { ...recipe, min, max, id: this.known.size };
    checkBits(widthOf(word));
    this.adderBits += sizeOf(word);
    if (this.adderBits > LIMITS.adderBits)
      throw new FormatError(
        `the adders of this datapath would take in more than ${LIMITS.adderBits} bits, which is the limit`,
      );
    this.known.set(signature, word);
    return word;
  }
}

function plainWord(summands: readonly Summand[], offset: bigint, sign = 1n): Word | undefined {
  const [first] = summands;
  const isPlain = summands.length === 1 && offset === 0n && first.coefficient === sign && first.factors.length === 1;
  return isPlain ? first.factors[0] : undefined;
}

function signatureOf(recipe: Recipe): string {
  if (recipe.kind === "sum")
    return `${recipe.summands.map(({ factors, coefficient }) => `${coefficient.toString(32)} ${keyOf(factors)}`)}+${recipe.offset}`;
  return JSON.stringify(recipe, (key, value) =>
    key === "of" || key === "factors" ? keyOf(value) : typeof value === "bigint" ? value.toString(32) : value,
  );
}
