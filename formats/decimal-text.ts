// Decimal floating-point ports as text, such as 1.20, -3E+2, Infinity or sNaN12.

import { hex } from "../math/bits.js";
import { type Decimal, type DecimalFormat, decodeDecimal, encodeDecimal, finite, special } from "./decimal-encoding.js";
import { digitCount, roundDecimal } from "./decimal-rounding.js";
import {
  bareHexHint,
  commaHint,
  FormatError,
  type NumberFormat,
  refuseBitsOrExponent,
  unsigned,
} from "./number-format.js";

/** Every digit of the coefficient is written, so that the text tells the members of a cohort apart. */
export function decimalToText({ kind, negative, coefficient, exponent }: Decimal): string {
  const sign = negative ? "-" : "";
  if (kind === "infinity") return `${sign}Infinity`;
  if (kind !== "finite") return `${sign}${kind === "signaling-nan" ? "s" : ""}NaN${coefficient || ""}`;
  const digits = `${coefficient}`;
  const pointed = (text: string, places: number): string =>
    places === 0 ? text : `${text.slice(0, -places)}.${text.slice(-places)}`;
  const scale = exponent + digits.length - 1;
  if (exponent <= 0 && scale >= -6) return sign + pointed(digits.padStart(1 - exponent, "0"), -exponent);
  return `${sign}${pointed(digits, digits.length - 1)}E${scale < 0 ? "" : "+"}${scale}`;
}

/** Refuses a number that the format could hold only by rounding it. */
export function decimalFromText(format: DecimalFormat, text: string): Decimal {
  const [, sign, body] = /^([+-]?)(.*)$/s.exec(text.trim().toLowerCase().replace("\u2212", "-")) ?? [];
  const negative = sign === "-";
  const name = `decimal${format.width}`;
  if (/^inf(inity)?$/.test(body)) return special("infinity", negative);
  const nan = /^([sq]?)nan(\d*)$/.exec(body);
  if (nan) {
    const payload = BigInt(nan[2]);
    if (digitCount(payload) < format.digits)
      return special(nan[1] === "s" ? "signaling-nan" : "quiet-nan", negative, payload);
    throw new FormatError(`${text} has too long a payload: ${name} holds ${format.digits - 1} digits`);
  }
  const number = /^(?=\.?\d)(\d*)\.?(\d*)(?:e([+-]?\d+))?$/.exec(body);
  if (!number) {
    throw new FormatError(
      `${JSON.stringify(text)} is no decimal number; write it like 1.20, -3E+2, Infinity or NaN, or its bits like 0x22500001${bareHexHint(text)}${commaHint(text)}`,
    );
  }
  const [, whole, fraction, scale = "0"] = number;
  // Further out, every exponent has the same outcome.
  const reach = body.length - 2 * format.leastExponent;
  const exponent = Math.min(Math.max(Number(scale) - fraction.length, -reach), reach);
  const { value, flags } = roundDecimal(format, finite(negative, BigInt(whole + fraction), exponent), "toward-zero");
  if (flags === 0n) return value;
  throw new FormatError(
    `${text} does not fit ${name} exactly: it holds ${format.digits} digits times 1E${format.leastExponent} to 1E+${format.mostExponent}`,
  );
}

/** A decimal string is the number; `0x`, `0b`, `0o` and Verilog notation are its bits. */
export function decimalTextFormat(format: DecimalFormat): NumberFormat {
  return {
    name: "decimal-float",
    details: { encoding: format.encoding === "bid" ? "binary integer decimal" : "densely packed decimal" },
    parse(text, width) {
      if (/^\s*(0[xbo]|\d*')/i.test(text)) return unsigned.parse(text, width);
      refuseBitsOrExponent(text, width);
      return encodeDecimal(format, decimalFromText(format, text));
    },
    show: (bits) => `${hex(bits)} (${decimalToText(decodeDecimal(format, bits))})`,
  };
}
