// The OCP's e8m0, in which a block of narrow numbers keeps its scale: the code s means 2^(s - 127), and 0xff is a NaN.
import { bitLength, hex } from "../math/bits.js";
import { BINARY32, decode } from "./binary-float.js";
import { floatText, isBitPattern, readFloat } from "./binary-float-text.js";
import { FormatError, type NumberFormat, unsigned } from "./number-format.js";

export const SCALE = { width: 8, bias: 127, nan: 0xffn };

/** Every scale is a binary32 number, the least of them a subnormal one. */
const asBinary32 = (code: bigint): bigint =>
  code === SCALE.nan ? BINARY32.nan : code === 0n ? 1n << 22n : code << 23n;

export const scaleFormat: NumberFormat = {
  name: "e8m0",
  details: { bias: SCALE.bias },
  parse(text, width, context) {
    if (isBitPattern(text)) return unsigned.parse(text, width, context);
    const { kind, negative, significand, exponent } = decode(BINARY32, readFloat(BINARY32, text).bits);
    if (kind === "nan") return SCALE.nan;
    const code = bitLength(significand) - 1 + exponent + SCALE.bias;
    if (kind === "finite" && !negative && code >= 0 && significand > 0n && (significand & (significand - 1n)) === 0n)
      return BigInt(code);
    throw new FormatError(
      `${text} is no scale; write a power of two such as 0.25, or nan, or its code after 0x, where 0x7f is 1`,
    );
  },
  show: (code) => `${floatText(BINARY32, asBinary32(code))} (${hex(code)})`,
  extremes: () => [0n, 1n, 127n, 254n, SCALE.nan],
  draw: (random) => (random.chance(0.7) ? BigInt(random.between(105, 145)) : random.word(SCALE.width)),
};
