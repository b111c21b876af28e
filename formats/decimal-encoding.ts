// The decimal interchange formats of IEEE 754, in both of their encodings.
import { bitField } from "../math/bits.js";
import { range } from "../math/lists.js";
import { bcdToDeclet, decletToBcd } from "./declets.js";

/** The coefficient as densely packed decimal, or as a binary integer. */
export const DECIMAL_ENCODINGS = ["dpd", "bid"] as const;
export type DecimalEncoding = (typeof DECIMAL_ENCODINGS)[number];

export interface DecimalFormat {
  width: number;
  encoding: DecimalEncoding;
  /** The precision. */
  digits: number;
  declets: number;
  /** Bits of the biased exponent, whose top two are never both 1. */
  exponentWidth: number;
  /** The range of the exponent of the coefficient's last digit. The bias is -leastExponent. */
  leastExponent: number;
  mostExponent: number;
}

export function decimalFormat(width: number, encoding: DecimalEncoding = "dpd"): DecimalFormat {
  const digits = (9 * width) / 32 - 2;
  const emax = 3 * 2 ** (width / 16 + 3);
  return {
    width,
    encoding,
    digits,
    declets: (digits - 1) / 3,
    exponentWidth: width / 16 + 6,
    leastExponent: 2 - emax - digits,
    mostExponent: emax + 1 - digits,
  };
}

/** ±coefficient * 10^exponent if finite. A NaN's coefficient is its payload. */
export interface Decimal {
  kind: "finite" | "infinity" | "quiet-nan" | "signaling-nan";
  negative: boolean;
  coefficient: bigint;
  exponent: number;
}

export function finite(negative: boolean, coefficient: bigint, exponent: number): Decimal {
  return { kind: "finite", negative, coefficient, exponent };
}

export function special(kind: Decimal["kind"], negative: boolean, payload = 0n): Decimal {
  return { kind, negative, coefficient: payload, exponent: 0 };
}

// Filled as they are read: filling them whole would slow the start of every command.
const [decletValues, canonicalDeclets]: bigint[][] = [new Array(1024), new Array(1000)];

function valueOfDeclet(declet: number): bigint {
  decletValues[declet] ??= BigInt(decletToBcd(declet).toString(16));
  return decletValues[declet];
}

function decletOfValue(value: number): bigint {
  canonicalDeclets[value] ??= BigInt(bcdToDeclet(Number.parseInt(`${value}`, 16)));
  return canonicalDeclets[value];
}

/** The six bits below the sign. */
const SPECIAL_CODES = { infinity: 0b111100n, "quiet-nan": 0b111110n, "signaling-nan": 0b111111n };

function decodeDpd({ width, declets, exponentWidth, leastExponent }: DecimalFormat, bits: bigint): Decimal {
  const negative = bitField(bits, width - 1, 1) === 1n;
  const head = Number(bitField(bits, width - 6, 5));
  const below = (lead: number): bigint =>
    range(declets).reduceRight(
      (value, index) => 1000n * value + valueOfDeclet(Number(bitField(bits, 10 * index, 10))),
      BigInt(lead),
    );
  if (head === 0b11110) return special("infinity", negative);
  if (head === 0b11111)
    return special(bitField(bits, width - 7, 1) ? "signaling-nan" : "quiet-nan", negative, below(0));
  const [high, lead] = head < 0b11000 ? [head >> 3, head & 7] : [(head >> 1) & 3, 8 + (head & 1)];
  const low = Number(bitField(bits, 10 * declets, exponentWidth - 2));
  return finite(negative, below(lead), high * 2 ** (exponentWidth - 2) + low + leastExponent);
}

function encodeDpd({ width, declets, exponentWidth, leastExponent }: DecimalFormat, value: Decimal): bigint {
  let bits = BigInt(value.negative) << BigInt(width - 1);
  let lead = value.coefficient;
  for (let index = 0; index < declets; index++, lead /= 1000n)
    bits |= decletOfValue(Number(lead % 1000n)) << BigInt(10 * index);
  if (value.kind !== "finite") return bits | (SPECIAL_CODES[value.kind] << BigInt(width - 7));
  const biased = BigInt(value.exponent - leastExponent);
  const high = biased >> BigInt(exponentWidth - 2);
  const head = lead < 8n ? (high << 3n) | lead : 0b11000n | (high << 1n) | (lead & 1n);
  return bits | (head << BigInt(width - 6)) | (bitField(biased, 0, exponentWidth - 2) << BigInt(10 * declets));
}

/** A coefficient or a payload that has too many digits counts as 0. */
function decodeBid(format: DecimalFormat, bits: bigint): Decimal {
  const { width, digits, declets, exponentWidth, leastExponent } = format;
  const { kind, negative } = decodeDpd(format, bits);
  const within = (value: bigint, length: number): bigint => (value < 10n ** BigInt(length) ? value : 0n);
  if (kind !== "finite")
    return special(kind, negative, kind === "infinity" ? 0n : within(bitField(bits, 0, 10 * declets), digits - 1));
  // After a leading 11, the exponent comes two bits later, and the coefficient starts with an implied 100.
  const isLarge = bitField(bits, width - 3, 2) === 3n;
  const stored = 10 * declets + (isLarge ? 1 : 3);
  const coefficient = bitField(bits, 0, stored) | (isLarge ? 4n << BigInt(stored) : 0n);
  return finite(negative, within(coefficient, digits), Number(bitField(bits, stored, exponentWidth)) + leastExponent);
}

function encodeBid({ width, declets, leastExponent }: DecimalFormat, value: Decimal): bigint {
  const sign = BigInt(value.negative) << BigInt(width - 1);
  if (value.kind !== "finite") return sign | (SPECIAL_CODES[value.kind] << BigInt(width - 7)) | value.coefficient;
  const isLarge = value.coefficient >> BigInt(10 * declets + 3) > 0n;
  const stored = 10 * declets + (isLarge ? 1 : 3);
  const exponent = BigInt(value.exponent - leastExponent) << BigInt(stored);
  return sign | (isLarge ? 3n << BigInt(width - 3) : 0n) | exponent | bitField(value.coefficient, 0, stored);
}

export function decodeDecimal(format: DecimalFormat, bits: bigint): Decimal {
  return (format.encoding === "bid" ? decodeBid : decodeDpd)(format, bits);
}

/** The canonical bits of a value that the format holds. */
export function encodeDecimal(format: DecimalFormat, value: Decimal): bigint {
  return (format.encoding === "bid" ? encodeBid : encodeDpd)(format, value);
}
