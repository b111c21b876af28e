// Signed-digit numbers, in which a value has many digit strings.
import { hex } from "../math/bits.js";
import { range } from "../math/lists.js";
import type { Random } from "../math/random.js";
import { FormatError, type NumberFormat, parseInteger } from "./number-format.js";

/** The value of each code of a digit; undefined for a code that is never used. */
export type Codes = readonly (number | undefined)[];

/** Chow and Robertson's nine formats, from format 1. A code is sigma above s. */
export const REDUNDANT_BINARY_CODES: readonly Codes[] = [
  [0, 1, -1, 0],
  [0, 1, undefined, -1],
  [0, 1, 0, -1],
  [0, 1, -1, undefined],
  [undefined, 1, 0, -1],
  [0, 1, 1, -1],
  [0, 1, -1, -1],
  [1, 1, 0, -1],
  [-1, 1, 0, -1],
];

export class SignedDigits implements NumberFormat {
  readonly meaning =
    "Signed digits, digit 0 in the lowest bits. `codes` has the value of each code from 0 upward, and null for one that must not occur.";
  readonly digitBits: number;
  readonly details: Record<string, unknown>;
  readonly digit: { bits: number; codes: number[] };

  /** The digits run from -radix/2 to radix/2. */
  constructor(
    readonly name: string,
    readonly radix: number,
    readonly codes: Codes,
  ) {
    this.digitBits = Math.log2(codes.length);
    this.details = { radix, digitBits: this.digitBits, codes: codes.map((value) => value ?? null) };
    this.digit = { bits: this.digitBits, codes: [...codes.keys()].filter((code) => codes[code] !== undefined) };
  }

  /** The lowest first. */
  digitsOf(bits: bigint, width: number): (number | undefined)[] {
    const text = bits.toString(2).padStart(width, "0");
    const { digitBits } = this;
    return range(width / digitBits).map(
      (index) => this.codes[Number.parseInt(text.slice(width - (index + 1) * digitBits, width - index * digitBits), 2)],
    );
  }

  fromDigits(digits: readonly number[]): bigint {
    return this.fromCodes(digits.map((digit) => this.codes.indexOf(digit)));
  }

  numberOf(bits: bigint, width: number): bigint {
    return this.digitsOf(bits, width).reduceRight(
      (value, digit) => value * BigInt(this.radix) + BigInt(digit ?? 0),
      0n,
    );
  }

  /** The largest value of that many digits. */
  largest(count: number): bigint {
    const radix = BigInt(this.radix);
    return ((radix / 2n) * (radix ** BigInt(count) - 1n)) / (radix - 1n);
  }

  /** One of the digit strings for `value`, which must not exceed `largest`. */
  encode(value: bigint, width: number): bigint {
    const radix = BigInt(this.radix);
    let rest = value < 0n ? -value : value;
    const digits = range(width / this.digitBits).map(() => {
      const digit = rest % radix > radix / 2n ? (rest % radix) - radix : rest % radix;
      rest = (rest - digit) / radix;
      return Number(value < 0n ? -digit : digit);
    });
    return this.fromDigits(digits);
  }

  parse(text: string, width: number): bigint {
    const { value } = parseInteger(text);
    const most = this.largest(width / this.digitBits);
    if (value >= -most && value <= most) return this.encode(value, width);
    throw new FormatError(
      `${text} does not fit ${width / this.digitBits} digits${width <= 96 ? ` (${-most} to ${most})` : ""}`,
    );
  }

  show(bits: bigint, width: number): string {
    return this.holds(bits, width) ? `${this.numberOf(bits, width)}` : `${hex(bits)} (has an unused code)`;
  }

  equals(a: bigint, b: bigint, width: number): boolean {
    return this.numberOf(a, width) === this.numberOf(b, width);
  }

  holds(bits: bigint, width: number): boolean {
    return !this.digitsOf(bits, width).includes(undefined);
  }

  /** Strings of only one or two codes make the runs in which a carry would travel. */
  draw(random: Random, width: number): bigint {
    const pool = random.chance(0.7) ? this.digit.codes : [random.pick(this.digit.codes), random.pick(this.digit.codes)];
    return this.fromCodes(range(width / this.digitBits).map(() => random.pick(pool)));
  }

  extremes(width: number): bigint[] {
    return this.digit.codes.map((code) => this.fromCodes(new Array<number>(width / this.digitBits).fill(code)));
  }

  private fromCodes(codes: readonly number[]): bigint {
    return codes.reduceRight((bits, code) => (bits << BigInt(this.digitBits)) | BigInt(code), 0n);
  }
}

/** Digits -2 to 2, each in three bits of two's complement. */
export const radix4Digits = new SignedDigits("signed-digit", 4, [0, 1, 2, undefined, undefined, undefined, -2, -1]);
