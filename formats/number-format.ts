// How a port's bits stand for a number, and how that number is written as text.
import { hex, mask } from "../math/bits.js";
import type { Random } from "../math/random.js";

/** The bits on each port, by name. Never negative: a signed port holds its two's complement. */
export type Row = Record<string, bigint>;

/** Text that is no value of a format. The message says why, and what would do. */
export class FormatError extends Error {}

/** What is known of a text's surroundings when it is read. */
export interface TextContext {
  /** It is an expected result, which may be an exact value that the port can only round. */
  isResult?: boolean;
  /** Another value in its row starts with `0x`, so the row is not in bare hexadecimal. */
  besidePrefixed?: boolean;
  /** The row's modes, such as `half`, which are read first. */
  modes?: Partial<Row>;
  /** Tells the user of a reading that they may not expect. */
  remark?(text: string): void;
}

/** How a port's bits are read and written as a number. */
export interface NumberFormat {
  readonly name: string;
  /** A sentence on the encoding, for datasheets. */
  readonly meaning?: string;
  /** What else a reader of the manifest needs to decode the port, such as a radix and a code table. */
  readonly details?: Record<string, unknown>;
  /** The bits of a value that is written as text. */
  parse(text: string, width: number, context?: TextContext): bigint;
  /** Whether, in a row with these modes, a comma parts values and so is no decimal mark. */
  takesCommas?(modes: Partial<Row>): boolean;
  /** The modes that a text settles where they are not given, as `fadd.d` does `fmt`. */
  implies?(text: string): Row;
  /** The value of some bits, as text. */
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

/**
 * The integer that a program wrote as a double (`3.0`, `3.000e+00`), if no digit can have been lost: each is written,
 * and a double holds them all. `1.000` is left out, since it may be a thousand.
 */
function wholeDouble(text: string): string | undefined {
  const [, sign, whole, fraction = "", power] = /^([+-]?)(\d+)(?:\.(\d+))?(?:e([+-]?\d+))?$/.exec(text) ?? [];
  const places = Number(power ?? 0);
  if (!whole || /^[+-]?(\d+(e\d+)?|[1-9]\d{0,2}\.000)$/.test(text)) return undefined;
  if (places < 0 || places > fraction.length || /[^0]/.test(fraction.slice(places))) return undefined;
  const digits = whole + fraction.slice(0, places);
  return Number.isSafeInteger(Number(digits)) ? sign + digits : undefined;
}

const BARE_HEX_HINT = "; for a file in bare hexadecimal, pass --hex";

/** What to add to a refusal of text that may have been meant as hexadecimal. */
export function bareHexHint(text: string): string {
  return /^[\da-f_]+$/i.test(text.trim()) ? BARE_HEX_HINT : "";
}

/** What to add to a refusal of a number with commas in it. */
export function commaHint(text: string): string {
  return /^[+-]?[\d.]*,[\d.,]+(e[+-]?\d+)?$/i.test(text.trim())
    ? "; a decimal comma is read only where semicolons or tabs part the cells, and a thousands mark never"
    : "";
}

/** Refuses text such as `3E00`, which has a hexadecimal digit for every four bits, and is also 3 times 10^0. */
export function refuseBitsOrExponent(text: string, width: number, asDecimal = ""): void {
  const [whole, digits, mark, power] = /^(\d+)(e)(\d+)$/i.exec(text.trim()) ?? [];
  if (whole?.length !== Math.ceil(width / 4) || BigInt(`0x${whole}`) > mask(width)) return;
  throw new FormatError(
    `${whole} could be the port's bits or a decimal with an exponent; write 0x${whole} for the bits, or ${digits}${mark}+${power} for the number${asDecimal}${BARE_HEX_HINT}`,
  );
}

/** Bits in hexadecimal without a prefix, whatever the port's format. */
export function parseBareHex(text: string, width: number): bigint {
  const digits = text.replace(/^(0x|\d*'h)/i, "").replaceAll("_", "");
  if (!/^[\da-f]+$/i.test(digits)) throw new FormatError(`${JSON.stringify(text)} is not hexadecimal, as --hex says`);
  return bitsInRange(text, BigInt(`0x${digits}`), width);
}

/** An integer in decimal, `0x`, `0b`, `0o` or Verilog (`8'hff`) notation. All but decimal are a pattern of bits. */
export function parseInteger(text: string): { value: bigint; isPattern: boolean } {
  if (/^\d+$/.test(text)) return { value: BigInt(text), isPattern: false };
  const written = text
    .trim()
    .toLowerCase()
    .replace(/(?<=[0-9a-z])_+/g, "")
    .replace(/^\u2212/, "-");
  const plain = wholeDouble(written) ?? written;
  const [, sign, size, radix, digits] = /^([+-]?)(?:(\d*)'s?([hbod]))?(.*)$/s.exec(plain) ?? [];
  const literal = (RADIX_PREFIXES[radix] ?? "") + digits;
  if (!/^(\d+|0x[0-9a-f]+|0b[01]+|0o[0-7]+)$/.test(literal) || (radix === "d" && !/^\d+$/.test(digits))) {
    if (/^\d+([.,]\d*)?e[+-]?\d+$/.test(digits) && Number.isInteger(Number(digits.replace(",", ".")))) {
      throw new FormatError(
        `${JSON.stringify(text)} is in scientific notation, so digits may be lost; write them all, or use 0x, which spreadsheets leave alone${bareHexHint(text)}`,
      );
    }
    throw new FormatError(
      `${JSON.stringify(text)} is no integer; write it like 255, 0xff, 0b1111 or 8'hff${bareHexHint(text)}`,
    );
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

/** A port's `format`, for unsigned integers. */
export const unsigned: NumberFormat = {
  name: "unsigned",
  parse: (text, width) => bitsInRange(text, parseInteger(text).value, width),
  show: (bits) => (bits < 10n ? `${bits}` : `${hex(bits)} (${bits})`),
};

/** A port's `format`, for signed integers. */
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
