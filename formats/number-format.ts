// How a port's bits stand for a number, and how that number is written as text.
import { hex, mask } from "../math/bits.js";
import type { Random } from "../math/random.js";

/** The bits on each port, by name. Never negative: a signed port holds its two's complement. */
export type Row = Record<string, bigint>;

/** Text that is no value of a format. The message says why, and what would do. */
export class FormatError extends Error {}

export interface NumberFormat {
  readonly name: string;
  /** A sentence on the encoding, for datasheets. */
  readonly meaning?: string;
  /** What else a reader of the manifest needs to decode the port, such as a radix and a code table. */
  readonly details?: Record<string, unknown>;
  parse(text: string, width: number): bigint;
  show(bits: bigint, width: number): string;
  /** Whether the bits are a legal code. Without it, all are. */
  holds?(bits: bigint, width: number): boolean;
  /** For a format of fixed-size digits: their bits, and the codes that a digit may have. */
  readonly digit?: { bits: number; codes: readonly number[] };
  /** For a redundant format: whether two codes are the same number. */
  equals?(a: bigint, b: bigint, width: number): boolean;
  /** A random legal code. Without it, any word is drawn. */
  draw?(random: Random, width: number): bigint;
  /** Codes worth trying in every combination. Without it, the extreme words are. */
  extremes?(width: number): bigint[];
}

const RADIX_PREFIXES: Record<string, string> = { h: "0x", b: "0b", o: "0o", d: "" };

/** An integer in decimal, `0x`, `0b`, `0o` or Verilog (`8'hff`) notation. All but decimal are a pattern of bits. */
export function parseInteger(text: string): { value: bigint; isPattern: boolean } {
  const plain = text
    .trim()
    .toLowerCase()
    .replace(/(?<=[0-9a-z])_+/g, "")
    .replace(/^\u2212/, "-")
    // A whole number that went through a double, and is short enough to have come out whole.
    .replace(/^([+-]?\d{1,15})\.00?$/, "$1");
  const [, sign, size, radix, digits] = /^([+-]?)(?:(\d*)'s?([hbod]))?(.*)$/s.exec(plain) ?? [];
  const literal = (RADIX_PREFIXES[radix] ?? "") + digits;
  if (!/^(\d+|0x[0-9a-f]+|0b[01]+|0o[0-7]+)$/.test(literal) || (radix === "d" && !/^\d+$/.test(digits))) {
    if (/^\d+([.,]\d*)?e[+-]?\d+$/.test(digits)) {
      throw new FormatError(
        `${JSON.stringify(text)} is in scientific notation, so digits may be lost; write them all, or use 0x, which spreadsheets leave alone`,
      );
    }
    throw new FormatError(`${JSON.stringify(text)} is no integer; write it like 255, 0xff, 0b1111 or 8'hff`);
  }
  const magnitude = BigInt(literal);
  if (size && magnitude >> BigInt(size) !== 0n) throw new FormatError(`${text} does not fit its own ${size} bits`);
  return { value: sign === "-" ? -magnitude : magnitude, isPattern: sign !== "-" && /^0[xbo]/.test(literal) };
}

/** The bits of `value`, which must lie from `least` to `most`. */
export function bitsInRange(text: string, value: bigint, width: number, least = 0n, most = mask(width)): bigint {
  if (value >= least && value <= most) return BigInt.asUintN(width, value);
  const limits = width <= 64 ? ` (${least} to ${most})` : "";
  throw new FormatError(`${text} does not fit ${width} bit${width === 1 ? "" : "s"}${limits}`);
}

export const unsigned: NumberFormat = {
  name: "unsigned",
  parse: (text, width) => bitsInRange(text, parseInteger(text).value, width),
  show: (bits) => (bits < 10n ? `${bits}` : `${hex(bits)} (${bits})`),
};

export const twosComplement: NumberFormat = {
  name: "signed",
  meaning: "Two's complement.",
  parse(text, width) {
    const { value, isPattern } = parseInteger(text);
    return isPattern
      ? bitsInRange(text, value, width)
      : bitsInRange(text, value, width, ~mask(width - 1), mask(width - 1));
  },
  show: (bits, width) => `${hex(bits)} (${BigInt.asIntN(width, bits)})`,
};

export const polynomial: NumberFormat = {
  name: "gf2-polynomial",
  meaning: "A polynomial over GF(2): bit i is the coefficient of x^i.",
  parse: unsigned.parse,
  show: hex,
};

export function extremeWords(width: number): bigint[] {
  return [...new Set([mask(width), 0n, 1n, 1n << BigInt(width - 1), mask(width - 1)])];
}
