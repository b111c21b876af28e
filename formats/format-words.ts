// The words that name a number format, such as s16.15 and bf16.

import { E4M3, type FloatFormat, floatFormat, MICROFLOATS, STANDARD_EXPONENT_BITS } from "./binary-float.js";
import { floatPortFormat } from "./binary-float-text.js";
import { type FixedFormat, fixedName, fixedPortFormat } from "./fixed-point.js";
import { ownSpelling } from "./foreign-formats.js";
import { FormatError, type NumberFormat } from "./number-format.js";

/** `word` is the one spelling that equal formats share. */
export type WordFormat =
  | ({ readonly kind: "fixed"; readonly word: string } & FixedFormat)
  | ({ readonly kind: "float"; readonly word: string } & FloatFormat);

export const MOST_FIXED_BITS = 1024;
const FLOAT_LIMITS = { width: 256, exponentBits: 19 };

const NAMED_FLOATS = new Map([
  ["bf16", floatFormat(16, 8)],
  ["e5m2", floatFormat(8, 5)],
  ["e4m3", E4M3],
  ...Object.entries(MICROFLOATS),
]);

function floatWord({ width, exponentBits, hasInfinity }: FloatFormat): string {
  for (const [word, named] of NAMED_FLOATS)
    if (named.width === width && named.exponentBits === exponentBits && named.hasInfinity === hasInfinity) return word;
  return STANDARD_EXPONENT_BITS[width] === exponentBits ? `f${width}` : `f${width}e${exponentBits}`;
}

function floatNamed(word: string): FloatFormat | undefined {
  const [matched, size, exponent] = /^f(\d+)(?:e(\d+))?$/.exec(word) ?? [];
  if (!matched) return NAMED_FLOATS.get(word);
  const width = Number(size);
  const exponentBits = exponent ? Number(exponent) : STANDARD_EXPONENT_BITS[width];
  if (exponentBits === undefined)
    throw new FormatError(`${word} is no standard format; give its exponent bits, as in f24e8`);
  if (
    width > FLOAT_LIMITS.width ||
    exponentBits < 2 ||
    exponentBits > FLOAT_LIMITS.exponentBits ||
    width < exponentBits + 3
  ) {
    throw new FormatError(
      `${word} is out of range: a float has up to ${FLOAT_LIMITS.width} bits, with a sign, 2 to ${FLOAT_LIMITS.exponentBits} of exponent and at least 2 of fraction`,
    );
  }
  return floatFormat(width, exponentBits);
}

/** Throws a `FormatError` that says what would do. */
export function parseFormatWord(text: string): WordFormat {
  const word = text.trim().toLowerCase();
  const float = floatNamed(word);
  if (float) return { kind: "float", word: floatWord(float), ...float };
  const [matched, sign, width, fraction = "0"] = /^([su])(\d+)(?:\.(\d+))?$/.exec(word) ?? [];
  if (!matched) {
    const ours = ownSpelling(word);
    if (ours) throw new FormatError(`${JSON.stringify(text)} is no format here; write ${ours}`);
    throw new FormatError(
      `${JSON.stringify(text)} is no format; write it like u8, s16, s16.15 (16 bits, 15 after the point), f32, bf16, e4m3 or f24e8`,
    );
  }
  const fixed = { width: Number(width), signed: sign === "s", fractionBits: Number(fraction) };
  if (fixed.width < 1 || Math.max(fixed.width, fixed.fractionBits) > MOST_FIXED_BITS)
    throw new FormatError(`${word} is out of range: 1 to ${MOST_FIXED_BITS} bits, and at most as many after the point`);
  return { kind: "fixed", word: fixedName(fixed), ...fixed };
}

/** The width and the text format of a port, to spread into its declaration. */
export function portOfFormat(format: WordFormat): { width: number; format: NumberFormat } {
  return { width: format.width, format: format.kind === "fixed" ? fixedPortFormat(format) : floatPortFormat(format) };
}
