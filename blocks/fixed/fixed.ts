// A fixed-point number in flight.

import type { FixedFormat, Overflow } from "../../formats/fixed-point.js";
import { ceilLog2, signedDigits, widthFor, widthOfRange } from "../../math/bits.js";
import { largest, reduceTree, total } from "../../math/lists.js";
import { greater, overlapOf, productRange, wordRange } from "../../math/range.js";
import { amount, fixedAmount, hintCell } from "../../netlist/balance.js";
import { fail } from "../../netlist/draft.js";
import type { Balance, Factor, Signal, Term } from "../../netlist/graph.js";
import { hintSum } from "../../netlist/hints.js";
import { allSet, and, anySet, invertedIf, mux, not, or, xor } from "../../netlist/logic.js";
import { constant, HIGH, LOW } from "../../netlist/signal.js";
import { sumOf, wordTerm } from "../../netlist/sums.js";
import { resize } from "../../netlist/wiring.js";
import { compressorTree } from "../integer/multipliers/tuned.js";
import { heapOf } from "../integer/terms.js";

/** Four would do. The others stay 0, and let a proof use the rows in wider sums. */
const SPARE_COLUMNS = 16;

type Operand = Fixed | bigint | number;

/**
 * A value that knows its point and its exact range. It stays a list of terms until it is needed as a word, so a sum of
 * products has one carry chain. `min`, `max` and `offset` count last places; a plain number as an operand is a whole number.
 */
export class Fixed {
  private built?: Signal;

  private constructor(
    private readonly terms: readonly Term[],
    private readonly offset: bigint,
    readonly fractionBits: number,
    readonly min: bigint,
    readonly max: bigint,
  ) {}

  /** The value of a word, with `fractionBits` of it after the point. */
  static of(word: Signal, { signed = false, fractionBits = 0 } = {}): Fixed {
    if (word.value !== undefined)
      return Fixed.constant(signed ? BigInt.asIntN(word.width, word.value) : word.value, fractionBits);
    const { min, max } = wordRange({ width: word.width, signed });
    return new Fixed([wordTerm(word, signed)], 0n, fractionBits, min, max);
  }

  /** units / 2^fractionBits. */
  static constant(units: bigint | number, fractionBits = 0): Fixed {
    const value = BigInt(units);
    return new Fixed([], value, fractionBits, value, value);
  }

  /** As `plus`, for any number of values. */
  static sum(values: readonly Fixed[]): Fixed {
    return values.length === 0 ? Fixed.constant(0) : reduceTree(values, (x, y) => x.plus(y));
  }

  /** Whether the value can be negative. */
  get signed(): boolean {
    return this.min < 0n;
  }

  /** The fewest bits that hold every value: in two's complement, if `signed`. */
  get width(): number {
    return widthOfRange(this.min, this.max);
  }

  /** The exact sum. */
  plus(operand: Operand): Fixed {
    const [x, y] = this.alignedWith(operand);
    return new Fixed([...x.terms, ...y.terms], x.offset + y.offset, x.fractionBits, x.min + y.min, x.max + y.max);
  }

  /** The exact difference. */
  minus(operand: Operand): Fixed {
    return this.plus(asFixed(operand).negated());
  }

  /** The exact negative. */
  negated(): Fixed {
    const terms = this.terms.map((term) => ({ ...term, negative: !term.negative }));
    return new Fixed(terms, -this.offset, this.fractionBits, -this.max, -this.min);
  }

  /** The exact product. One by a constant is a sum of shifted words. */
  times(operand: Operand): Fixed {
    const other = asFixed(operand);
    if (this.min === this.max && other.min !== other.max) return other.times(this);
    const fractionBits = this.fractionBits + other.fractionBits;
    const { min, max } = productRange(this, other);
    if (min === max) return Fixed.constant(min, fractionBits);
    if (other.min !== other.max) {
      const product: Term = { factors: [this.asFactor(), other.asFactor()] };
      return new Fixed([product], 0n, fractionBits, other === this && this.max >= 0n && this.signed ? 0n : min, max);
    }
    const factor = this.asFactor();
    const terms = signedDigits(other.min).map(
      ({ position, negative }): Term => ({ factors: [factor], shift: position, negative }),
    );
    return new Fixed(terms, 0n, fractionBits, min, max);
  }

  /** Times 2^power, which only moves the point. */
  scaled(power: number): Fixed {
    return new Fixed(this.terms, this.offset, this.fractionBits - power, this.min, this.max);
  }

  /** The same value, with the caller's promise that it lies in this range. */
  within(min: bigint, max: bigint): Fixed {
    const both = overlapOf(this, { min, max });
    return new Fixed(this.terms, this.offset, this.fractionBits, both.min, both.max);
  }

  /** Rounded down to that many fraction bits; or, with more than it has, the same value. */
  floored(fractionBits: number): Fixed {
    const dropped = this.fractionBits - fractionBits;
    if (dropped > 0) {
      const [min, max] = [this.min, this.max].map((end) => end >> BigInt(dropped));
      const width = Math.max(this.width, dropped + 1);
      return Fixed.of(this.word(width).slice(width - 1, dropped), { signed: this.signed, fractionBits }).within(
        min,
        max,
      );
    }
    const terms = this.terms.map((term) => ({ ...term, shift: (term.shift ?? 0) - dropped }));
    const [offset, min, max] = [this.offset, this.min, this.max].map((units) => units << BigInt(-dropped));
    return dropped === 0 ? this : new Fixed(terms, offset, fractionBits, min, max);
  }

  /** `limit` where the value is less. It costs nothing where the range shows that it never is. */
  atLeast(limit: bigint): Fixed {
    if (this.min >= limit) return this;
    if (this.max <= limit) return Fixed.constant(limit, this.fractionBits);
    const bound = Fixed.constant(limit, this.fractionBits);
    const isBelow = (limit === 0n ? this : this.minus(bound)).word().msb;
    const { width, signed, max } = this.within(limit, this.max);
    const word = mux(isBelow, constant(width, limit), this.word(width));
    return Fixed.of(word, { signed, fractionBits: this.fractionBits }).within(limit, max);
  }

  /** `limit` where the value is greater. */
  atMost(limit: bigint): Fixed {
    if (this.max <= limit) return this;
    if (this.min >= limit) return Fixed.constant(limit, this.fractionBits);
    const isAbove = Fixed.constant(limit, this.fractionBits).minus(this).word().msb;
    const { width, signed, min } = this.within(this.min, limit);
    const word = mux(isAbove, constant(width, limit), this.word(width));
    return Fixed.of(word, { signed, fractionBits: this.fractionBits }).within(min, limit);
  }

  /** The nearest value that the format holds, or with `wrap` its low bits. There is logic only where the range needs it. */
  fitted(format: FixedFormat, overflow: Overflow = "saturate"): Fixed {
    const { width, signed, fractionBits } = format;
    if (fractionBits < this.fractionBits)
      fail(`round a value to ${fractionBits} fraction bits before it is fitted to them`);
    if (fractionBits > this.fractionBits) return this.floored(fractionBits).fitted(format, overflow);
    const { min, max } = wordRange(format);
    if (this.min >= min && this.max <= max) return this;
    if (overflow === "wrap") return Fixed.of(this.word(width), format);
    if (this.max <= min || this.min >= max) return Fixed.constant(this.max <= min ? min : max, fractionBits);
    // The value fits if the bits above the format's magnitude all repeat its sign.
    const size = Math.max(this.width, width) + 1;
    const high = this.word(size).slice(size - 1, width - Number(signed));
    const negative = high.msb;
    const isAbove = this.max > max ? and(not(negative), anySet(high)) : LOW;
    const isBelow = this.min < min ? and(negative, signed ? not(allSet(high)) : HIGH) : LOW;
    const [least, most] = [min, max].map((end) => constant(width, BigInt.asUintN(width, end)));
    const limit = this.min >= min ? most : this.max <= max ? least : mux(negative, least, most);
    const word = mux(or(isAbove, isBelow).named("out_of_range"), limit, this.word(width));
    return Fixed.of(word, format).within(this.min, this.max);
  }

  /** As `fitted` with `wrap`, for a value whose high bits nothing else reads: they are never built. */
  wrapped(format: FixedFormat): Fixed {
    if (format.width >= this.width || this.isPlain || this.built || this.min === this.max)
      return this.fitted(format, "wrap");
    return Fixed.of(sumOf(format.width, this.terms, { offset: this.offset }), format);
  }

  /** The same value as two rows of gates, which join each sum that uses it without a carry chain of their own. */
  inRows(name: string): Fixed {
    if (this.terms.length <= 2 && this.terms.every(({ factors }) => factors.length === 1)) return this;
    const extents = this.terms.map(({ factors, shift = 0 }) => shift + total(factors.map(({ word }) => word.width)));
    // The heap's bits are all positive, and in this width their sum cannot overflow. Its constant stays out of the rows.
    const heap = heapOf(largest(extents) + ceilLog2(extents.length) + SPARE_COLUMNS, this.terms);
    const { constant: left } = heap;
    heap.addConstant(-left);
    const rows = hintSum(compressorTree(heap), this.terms, -left).map((row, index) =>
      wordTerm(row.named(`${name}_row${index}`)),
    );
    return new Fixed(rows, this.offset + left, this.fractionBits, this.min, this.max);
  }

  /** From gates without a carry chain: one less than 0 is all ones, which two rows make only if they differ in every bit. */
  isZeroInRows(): Signal {
    const heap = heapOf(widthFor(greater(-this.min, this.max)), this.terms);
    heap.addConstant(this.offset - 1n);
    return allSet(xor(...compressorTree(heap)));
  }

  /** The magnitude. The 1 that completes a negation stays a term, and so joins the next sum. */
  abs(): Fixed {
    if (!this.signed) return this;
    if (this.max <= 0n) return this.negated();
    const word = this.word();
    const [flipped, one] = [invertedIf(word.msb, word).slice(word.width - 2, 0), word.msb].map((part) =>
      Fixed.of(part, { fractionBits: this.fractionBits }),
    );
    return flipped.plus(one).within(0n, greater(-this.min, this.max));
  }

  /** The same value as one word, so that its terms are added up once and not in each sum that uses it. */
  settled(name?: string): Fixed {
    if (this.min === this.max) return Fixed.constant(this.min, this.fractionBits);
    // Low bits that are 0 in every term need no adder.
    const places = this.terms.map(({ shift = 0 }) => shift);
    const low = this.offset === 0n ? places.reduce((a, b) => Math.min(a, b)) : 0;
    if (low > 0) {
      const terms = this.terms.map((term, index) => ({ ...term, shift: places[index] - low }));
      const [min, max] = [-(-this.min >> BigInt(low)), this.max >> BigInt(low)];
      return new Fixed(terms, 0n, this.fractionBits - low, min, max).settled(name).floored(this.fractionBits);
    }
    const word = name ? this.word().named(name) : this.word();
    return Fixed.of(word, this).within(this.min, this.max);
  }

  /** The count of last places, modulo 2^width. The terms are added up once, however often it is asked for. */
  word(width = this.width): Signal {
    const [first] = this.terms;
    if (this.min === this.max) return constant(width, BigInt.asUintN(width, this.min));
    this.built ??= this.isPlain
      ? resize(first.factors[0].word, this.width, first.factors[0].signed)
      : sumOf(this.width, this.terms, { offset: this.offset });
    return resize(this.built, width, this.signed);
  }

  /**
   * `word()`, with a hint to a prover that it loses no carry; or with `wraps`, only so many low bits. `limits` are those
   * of a product's factors.
   */
  hintedWord({ limits = [], wraps }: Pick<Balance, "limits" | "wraps"> = {}): Signal {
    const isNew = !this.isPlain && this.min < this.max;
    const word = isNew && wraps ? sumOf(wraps, this.terms, { offset: this.offset }) : this.word(wraps);
    const operands = this.terms.flatMap(({ factors }) => factors.map((factor) => factor.word));
    if (isNew)
      hintCell({ operands: [...new Set(operands)], results: [word], isSum: true }, (at) => ({
        amounts: [
          ...this.terms.map(({ factors, shift = 0, negative }) => ({
            factors: factors.map((factor) => ({ ...factor, word: at(factor.word) })),
            weight: (negative ? -1n : 1n) << BigInt(shift),
          })),
          fixedAmount(this.offset),
          amount(at(word), -1),
        ],
        limits: limits.map((limit) => ({ ...limit, word: at(limit.word) })),
        wraps,
      }));
    return word;
  }

  private get isPlain(): boolean {
    const [first, second] = this.terms;
    return !second && first?.factors.length === 1 && !first.shift && !first.negative && this.offset === 0n;
  }

  private asFactor(): Factor {
    return { word: this.word(), signed: this.signed };
  }

  private alignedWith(operand: Operand): Fixed[] {
    const both = [this, asFixed(operand)];
    const fractionBits = Math.max(...both.map((value) => value.fractionBits));
    return both.map((value) => value.floored(fractionBits));
  }
}

function asFixed(operand: Operand): Fixed {
  return operand instanceof Fixed ? operand : Fixed.constant(operand);
}
