// Binary floats as text.
import { bitLength, hex } from "../math/bits.js";
import type { FloatFormat } from "./binary-float.js";
import { BINARY16, decode, round, STANDARD_EXPONENT_BITS } from "./binary-float.js";
import { exceptionFlags, FLAGS_WIDTH } from "./ieee-ports.js";
import { bitsInRange, FormatError, type NumberFormat, parseInteger, unsigned } from "./number-format.js";

const DECIMAL = /^([+-]?)(?=\.?\d)(\d*)\.?(\d*)(?:e([+-]?\d+))?$/;
const PATTERN = /^(0[xbo]|\d*'s?[hbo])[0-9a-f_]+$/;

/** digits * 10^power, to nearest even. */
function fromDecimal(format: FloatFormat, digits: bigint, power: number): bigint {
  if (digits === 0n) return 0n;
  // Past these bounds the result is infinity or zero already, so the power of ten need not grow further.
  const bounded = Math.max(-(format.bias + format.precision + bitLength(digits)), Math.min(power, format.bias + 1));
  const scale = 10n ** BigInt(Math.abs(bounded));
  const [significand, denominator] = bounded < 0 ? [digits, scale] : [digits * scale, 1n];
  return round(format, { negative: false, significand, exponent: 0 }, "ties-to-even", denominator).bits;
}

/** Decimal text, rounded to nearest even; `inf`, `nan` or `snan`; or the bits themselves, as in 0x3f800000. */
export function parseFloatText(format: FloatFormat, text: string): bigint {
  const plain = text.trim().toLowerCase();
  if (PATTERN.test(plain)) return bitsInRange(text, parseInteger(text).value, format.width);
  const sign = plain.startsWith("-") ? format.signBit : 0n;
  const word = plain.replace(/^[+-]/, "");
  if (word === "inf" || word === "infinity") return sign | format.infinity;
  if (word === "nan") return sign | format.nan;
  if (word === "snan" && format.fractionBits > 1) return sign | format.infinity | 1n;
  const [matched, , whole, fraction, power = "0"] = DECIMAL.exec(plain) ?? [];
  if (!matched) {
    throw new FormatError(
      `${JSON.stringify(text)} is no floating-point number; write it like 1.5, -2e-3, inf or nan, or give its bits like ${hex(format.one)}`,
    );
  }
  return sign | fromDecimal(format, BigInt(whole + fraction), Number(power) - fraction.length);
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

export function formatName({ width, exponentBits, fractionBits }: FloatFormat): string {
  if (STANDARD_EXPONENT_BITS[width] === exponentBits) return `binary${width}`;
  return width === 16 && exponentBits === 8 ? "bfloat16" : `float-e${exponentBits}m${fractionBits}`;
}

export function extremeFloats({ signBit, one, infinity, nan, fractionBits }: FloatFormat): bigint[] {
  const leastNormal = 1n << BigInt(fractionBits);
  const magnitudes = [0n, 1n, leastNormal - 1n, leastNormal, one, infinity - 1n, infinity, infinity + 1n, nan];
  return magnitudes.flatMap((magnitude) => [magnitude, signBit | magnitude]);
}

export function floatPortFormat(format: FloatFormat): NumberFormat {
  return {
    name: formatName(format),
    details: { exponentBits: format.exponentBits, fractionBits: format.fractionBits, bias: format.bias },
    parse: (text) => parseFloatText(format, text),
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
    parse(text, width) {
      const lanes = text.split(",");
      if (lanes.length !== 2) return whole.parse(text, width);
      return (parseFloatText(BINARY16, lanes[0]) << 16n) | parseFloatText(BINARY16, lanes[1]);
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
