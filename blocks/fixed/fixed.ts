// A fixed-point number in flight.

import { bitLength, mask, signedDigits } from "../../math/bits.js";
import { ascending } from "../../math/lists.js";
import { mux } from "../../netlist/logic.js";
import type { Signal } from "../../netlist/signal.js";
import { constant } from "../../netlist/signal.js";
import type { Factor, Term } from "../../netlist/sums.js";
import { sumOf, wordTerm } from "../../netlist/sums.js";
import { resize } from "../../netlist/wiring.js";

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

  static of(word: Signal, { signed = false, fractionBits = 0 } = {}): Fixed {
    if (word.value !== undefined)
      return Fixed.constant(signed ? BigInt.asIntN(word.width, word.value) : word.value, fractionBits);
    const max = mask(word.width - Number(signed));
    return new Fixed([wordTerm(word, signed)], 0n, fractionBits, signed ? ~max : 0n, max);
  }

  /** units / 2^fractionBits. */
  static constant(units: bigint | number, fractionBits = 0): Fixed {
    const value = BigInt(units);
    return new Fixed([], value, fractionBits, value, value);
  }

  get signed(): boolean {
    return this.min < 0n;
  }

  /** The fewest bits that hold every value: in two's complement, if `signed`. */
  get width(): number {
    const size = bitLength(ascending([this.max, ~this.min, 0n])[2]);
    return Math.max(1, size + Number(this.signed));
  }

  plus(operand: Operand): Fixed {
    const [x, y] = this.alignedWith(operand);
    return new Fixed([...x.terms, ...y.terms], x.offset + y.offset, x.fractionBits, x.min + y.min, x.max + y.max);
  }

  minus(operand: Operand): Fixed {
    return this.plus(asFixed(operand).negated());
  }

  negated(): Fixed {
    const terms = this.terms.map((term) => ({ ...term, negative: !term.negative }));
    return new Fixed(terms, -this.offset, this.fractionBits, -this.max, -this.min);
  }

  times(operand: Operand): Fixed {
    const other = asFixed(operand);
    if (this.min === this.max && other.min !== other.max) return other.times(this);
    const fractionBits = this.fractionBits + other.fractionBits;
    const ends = [this.min, this.max].flatMap((end) => [end * other.min, end * other.max]);
    const [min, , , max] = ascending(ends);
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
    return new Fixed(
      this.terms,
      this.offset,
      this.fractionBits,
      ascending([min, this.min])[1],
      ascending([max, this.max])[0],
    );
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

  /** The count of last places, modulo 2^width. The terms are added up once, however often it is asked for. */
  word(width = this.width): Signal {
    const [first] = this.terms;
    const isPlain =
      this.terms.length === 1 && first.factors.length === 1 && !first.shift && !first.negative && this.offset === 0n;
    if (this.min === this.max) return constant(width, BigInt.asUintN(width, this.min));
    this.built ??= isPlain
      ? resize(first.factors[0].word, this.width, first.factors[0].signed)
      : sumOf(this.width, this.terms, { offset: this.offset });
    return resize(this.built, width, this.signed);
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
