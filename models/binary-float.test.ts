import { expect, test } from "vitest";
import { BINARY16, BINARY32, floatFormat, toNumber } from "../formats/binary-float.js";
import { floatText, parseFloatText, readFloat } from "../formats/binary-float-text.js";
import { Random } from "../math/random.js";
import { sumOfProducts } from "./binary-float.js";

const BINARY64 = floatFormat(64, 11);
const view = new DataView(new ArrayBuffer(8));
const doubleOf = (bits) => {
  view.setBigUint64(0, bits);
  return view.getFloat64(0);
};

test("sums and products agree with the machine's doubles and singles", () => {
  const random = new Random(1);
  for (let count = 0; count < 3000; count++) {
    const a = random.word(64);
    const b = random.chance(0.5) ? a ^ random.word(55) : random.word(64);
    expect(doubleOf(sumOfProducts(BINARY64, [[a], [b]]).bits)).toBe(doubleOf(a) + doubleOf(b));
    expect(doubleOf(sumOfProducts(BINARY64, [[a, b]]).bits)).toBe(doubleOf(a) * doubleOf(b));
    const [x, y] = [a >> 32n, b >> 32n];
    const product = Math.fround(toNumber(BINARY32, x) * toNumber(BINARY32, y));
    expect(toNumber(BINARY32, sumOfProducts(BINARY32, [[x, y]]).bits)).toBe(product);
  }
});

test.each([
  ["one rounding keeps what cancellation leaves", "3c01*3c01 bc00*3c02", "ties-to-even", 0x0010n, 0n],
  ["a tie goes to even", "3c00 1000", "ties-to-even", 0x3c00n, 1n],
  ["a tie goes away", "3c00 1000", "ties-away", 0x3c01n, 1n],
  ["down makes a negative number larger", "bc00 8001", "down", 0xbc01n, 1n],
  ["up makes it smaller", "bc00 8001", "up", 0xbc00n, 1n],
  ["x - x is -0 when rounding down", "3c00 bc00", "down", 0x8000n, 0n],
  ["overflow toward zero stays finite", "7bff 7bff", "toward-zero", 0x7bffn, 5n],
  ["overflow to nearest is infinite", "7bff 4c00", "ties-to-even", 0x7c00n, 5n],
  ["not tiny after rounding", "03ff*3c01", "ties-to-even", 0x0400n, 1n],
  ["tiny although it rounds to a normal number", "07ff*3800", "ties-to-even", 0x0400n, 3n],
  ["0 * infinity is invalid beside a quiet NaN", "0000*7c00 7e00", "up", 0x7e00n, 16n],
  ["a quiet NaN raises nothing", "fe01*7c00 fc00", "up", 0x7e00n, 0n],
  ["a signalling NaN is invalid", "7c01 3c00", "up", 0x7e00n, 16n],
  ["infinity - infinity is invalid", "7c00 fc00", "up", 0x7e00n, 16n],
])("%s", (_, text, rounding, bits, flags) => {
  const terms = text.split(" ").map((term) => term.split("*").map((word) => BigInt(`0x${word}`)));
  expect(sumOfProducts(BINARY16, terms, rounding)).toEqual({ bits, flags });
});

test("decimal text is read and written as the machine does it for doubles", () => {
  const random = new Random(2);
  for (let count = 0; count < 300; count++) {
    const bits = random.bits(64) & ~(1n << 52n);
    expect(parseFloatText(BINARY64, `${doubleOf(bits)}`)).toBe(bits);
    expect(floatText(BINARY64, bits)).toBe(`${doubleOf(bits)}`.replace("e+", "e"));
  }
});

test("every 8-bit number survives its text", () => {
  const format = floatFormat(8, 4);
  for (let bits = 0n; bits <= format.infinity; bits++)
    expect(parseFloatText(format, floatText(format, bits))).toBe(bits);
});

test.each([
  ["65504", 0x7bffn, "65504"],
  ["65520", 0x7c00n, "inf"],
  ["-1E999999999999", 0xfc00n, "-inf"],
  ["1e-999999999999", 0n, "0"],
  ["-0.0", 0x8000n, "-0"],
  [" +.1 ", 0x2e66n, "0.1"],
  ["2.98023223876953125e-8", 0n, "0"],
  ["2.98023223876953126e-8", 1n, "6e-8"],
  ["16'h3c00", 0x3c00n, "1"],
  ["NaN", 0x7e00n, "nan"],
  ["snan", 0x7c01n, "snan"],
])("binary16 %j", (text, bits, shown) => {
  expect(readFloat(BINARY16, text).bits).toBe(bits);
  expect(floatText(BINARY16, bits)).toBe(shown);
});

test.each(["", ".", "1e", "1.2.3", "one", "0x10000", "0x1p3", "--1"])("%j is refused", (text) => {
  expect(() => parseFloatText(BINARY16, text)).toThrow(/no floating-point number|does not fit/);
});
