// Binary floats as text.

import { bitLength, hex } from "../math/bits.js";
import type { FloatFormat } from "./binary-float.js";
import { BINARY16, decode, infiniteResult, round, STANDARD_EXPONENT_BITS } from "./binary-float.js";
import { exceptionFlags, FLAGS, FLAGS_WIDTH } from "./ieee-ports.js";
import type { TextContext } from "./number-format.js";
import {
  bareHexHint,
  bitsInRange,
  commaHint,
  FormatError,
  type NumberFormat,
  parseInteger,
  refuseBitsOrExponent,
  unsigned,
} from "./number-format.js";

const DECIMAL = /^([+-]?)(?=\.?\d)(\d*)\.?(\d*)(?:e([+-]?\d+))?$/;
const PATTERN = /^(0[xbo]|\d*'s?[hbo])[0-9a-f_]+$/;

/** Whether the text gives bits, as 0x3f800000 does, and not a number. */
export function isBitPattern(text: string): boolean {
  return PATTERN.test(text.trim().toLowerCase());
}

/** digits * 10^power, to nearest even; or `format.infinity` if that overflows. */
function fromDecimal(format: FloatFormat, digits: bigint, power: number): bigint {
  if (digits === 0n) return 0n;
  // Past these bounds the result is infinity or zero already, so the power of ten need not grow further.
  const bounded = Math.max(-(format.bias + format.precision + bitLength(digits)), Math.min(power, format.bias + 1));
  const scale = 10n ** BigInt(Math.abs(bounded));
  const [significand, denominator] = bounded < 0 ? [digits, scale] : [digits * scale, 1n];
  const { bits, flags } = round(format, { negative: false, significand, exponent: 0 }, "ties-to-even", denominator);
  return flags & FLAGS.overflow ? format.infinity : bits;
}

export interface ReadFloat {
  bits: bigint;
  /** Set if a finite number became infinite, or one that is not zero became zero. */
  lost?: "overflows" | "vanishes";
}

/** Decimal text, rounded to nearest even; `inf`, `nan` or `snan`; or the bits themselves, as in 0x3f800000. */
export function readFloat(format: FloatFormat, text: string): ReadFloat {
  const plain = text
    .trim()
    .toLowerCase()
    .replace(/^\u2212/, "-");
  if (PATTERN.test(plain)) return { bits: bitsInRange(text, parseInteger(text).value, format.width) };
  const sign = plain.startsWith("-") ? format.signBit : 0n;
  const word = plain.replace(/^[+-]/, "");
  if ((!format.hasInfinity && /^(inf|infinity|snan)$/.test(word)) || (format.lacksNan && word === "nan"))
    throw new FormatError(
      `${formatName(format)} has no ${word}; it has finite numbers up to ${floatText(format, format.infinity - 1n)}${format.lacksNan ? "" : ", and nan"}`,
    );
  if (word === "inf" || word === "infinity") return { bits: sign | format.infinity };
  if (word === "nan") return { bits: sign | format.nan };
  if (word === "snan" && format.fractionBits > 1) return { bits: sign | format.infinity | 1n };
  const [matched, , whole, fraction, power = "0"] = DECIMAL.exec(plain) ?? [];
  if (!matched) {
    throw new FormatError(
      `${JSON.stringify(text)} is no floating-point number; write it like 1.5, -2e-3, inf or nan, or give its bits like ${hex(format.one)}${bareHexHint(text)}${commaHint(text)}`,
    );
  }
  const digits = BigInt(whole + fraction);
  const size = fromDecimal(format, digits, Number(power) - fraction.length);
  const lost = size === format.infinity ? "overflows" : size === 0n && digits > 0n ? "vanishes" : undefined;
  return { bits: lost === "overflows" ? infiniteResult(format, sign) : sign | size, lost };
}

/** Why a number cannot be an operand, to follow its text. */
export function lossText(format: FloatFormat, lost: Required<ReadFloat>["lost"]): string {
  return lost === "overflows"
    ? `overflows ${formatName(format)}, whose largest number is ${floatText(format, format.infinity - 1n)}${format.hasInfinity ? " (write inf if you mean that)" : ""}`
    : `vanishes in ${formatName(format)}, whose least number is ${floatText(format, 1n)} (write 0 if you mean that)`;
}

/** As `readFloat`, but refuses ambiguous text, and an operand that is out of the format's range. */
export function parseFloatText(format: FloatFormat, text: string, context: TextContext = {}): bigint {
  const { bits, lost } = readFloat(format, text);
  // `run --from` writes a large power of ten as 1e30, beside flags that start with 0x.
  const isOurs = context.besidePrefixed && /^\de\d+$/.test(text) && floatText(format, bits) === text;
  if (!isOurs) refuseBitsOrExponent(text, format.width, lost ? `, which ${lossText(format, lost)}` : "");
  if (lost && !context.isResult) throw new FormatError(`${text} ${lossText(format, lost)}${bareHexHint(text)}`);
  return bits;
}

function decimalText(digits: string, power: number): string {
  const point = digits.length + power;
  const short = digits.replace(/0+$/, "");
  if (point > 21 || point < -5) return `${short[0]}${short.length > 1 ? "." : ""}${short.slice(1)}e${point - 1}`;
  if (point <= 0) return `0.${"0".repeat(-point)}${short}`;
  return point >= short.length ? short.padEnd(point, "0") : `${short.slice(0, point)}.${short.slice(point)}`;
}

/** The shortest correctly rounded decimal that reads back as the same bits. Whole numbers below 10^15 are exact. */
export function floatText(format: FloatFormat, bits: bigint): string {
  const { kind, negative, significand, exponent } = decode(format, bits);
  const sign = negative ? "-" : "";
  if (kind !== "finite") return sign + { infinite: "inf", nan: "nan", invalid: "snan" }[kind];
  if (significand === 0n) return `${sign}0`;
  const leading = Math.ceil((bitLength(significand) + exponent) * Math.log10(2));
  const [n, d] = exponent < 0 ? [significand, 1n << BigInt(-exponent)] : [significand << BigInt(exponent), 1n];
  for (let power = leading <= 15 ? Math.min(leading, 0) : leading; ; power--) {
    const scale = 10n ** BigInt(Math.abs(power));
    const [top, bottom] = power < 0 ? [n * scale, d] : [n, d * scale];
    const digits = (2n * top + bottom) / (2n * bottom);
    if (fromDecimal(format, digits, power) === BigInt.asUintN(format.width - 1, bits))
      return sign + decimalText(`${digits}`, power);
  }
}

export function formatName({ width, exponentBits, fractionBits, hasInfinity }: FloatFormat): string {
  if (!hasInfinity) return `e${exponentBits}m${fractionBits}`;
  if (STANDARD_EXPONENT_BITS[width] === exponentBits) return `binary${width}`;
  if (width === 16 && exponentBits === 8) return "bfloat16";
  // Readers take e4m3 for the format of that name, which has no infinities.
  return width === 8 && exponentBits === 4 ? "f8e4" : `float-e${exponentBits}m${fractionBits}`;
}

export function extremeFloats({ signBit, one, infinity, nan, fractionBits }: FloatFormat): bigint[] {
  const leastNormal = 1n << BigInt(fractionBits);
  const magnitudes = [0n, 1n, leastNormal - 1n, leastNormal, one, infinity - 1n, infinity, infinity + 1n, nan];
  return magnitudes.flatMap((magnitude) => [magnitude, signBit | magnitude]);
}

/** A port's `format`, for operands and results that are floating-point numbers. */
export function floatPortFormat(format: FloatFormat): NumberFormat {
  return {
    name: formatName(format),
    details: { exponentBits: format.exponentBits, fractionBits: format.fractionBits, bias: format.bias },
    parse: (text, _, context) => parseFloatText(format, text, context),
    show: (bits) => `${floatText(format, bits)} (${hex(bits)})`,
    extremes: () => extremeFloats(format),
  };
}

/** A word that is one number, or two binary16 lanes, written `upper,lower`. */
export function dualPortFormat(format: FloatFormat): NumberFormat {
  const whole = floatPortFormat(format);
  return {
    ...whole,
    name: `${whole.name} or 2 x binary16`,
    takesCommas: ({ half }) => half === 1n,
    parse(text, width, context = {}) {
      const [lanes, half] = [text.split(","), context.modes?.half];
      if (lanes.length === 1) {
        const bits = whole.parse(text, width, context);
        if (half === 1n && bits !== 0n && !isBitPattern(text))
          context.remark?.(
            `with half=1, a single number gives the bits of a ${whole.name}; write two lanes as upper,lower`,
          );
        return bits;
      }
      if (half === 0n)
        throw new FormatError(
          `${JSON.stringify(text)} would be two lanes, but half is 0; add half=1${commaHint(text)}`,
        );
      if (lanes.length > 2)
        throw new FormatError(`${JSON.stringify(text)} is not two lanes; write them with points, like 1.5,2.25`);
      return (parseFloatText(BINARY16, lanes[0], context) << 16n) | parseFloatText(BINARY16, lanes[1], context);
    },
    show: (bits) => `${floatText(format, bits)} (${hex(bits)}; as halves ${halvesText(bits)})`,
  };
}

function halvesText(bits: bigint): string {
  return [bits >> 16n, bits & 0xffffn].map((lane) => floatText(BINARY16, lane)).join(",");
}

/** The flags of a dual unit: the upper lane's above the lower lane's. */
export const dualFlagsFormat: NumberFormat = {
  ...exceptionFlags,
  name: `2 x ${exceptionFlags.name}`,
  parse: unsigned.parse,
  show(bits) {
    const [upper, lower] = [bits >> 5n, bits & 31n].map((lane) => exceptionFlags.show(lane, FLAGS_WIDTH));
    return bits >> 5n ? `${hex(bits)}: upper ${upper}, lower ${lower}` : lower;
  },
};
