import { describe, expect, test } from "vitest";
import { decimalFormat, decodeDecimal, encodeDecimal } from "../formats/decimal-encoding.js";
import { digitCount } from "../formats/decimal-rounding.js";
import { decimalFromText, decimalToText } from "../formats/decimal-text.js";
import { bcdToDeclet, decletToBcd } from "../formats/declets.js";
import { exceptionFlags, FLAGS, ROUNDING_MODES } from "../formats/ieee-ports.js";
import { FormatError } from "../formats/number-format.js";
import { range } from "../math/lists.js";
import { Random } from "../math/random.js";
import { addDecimals, multiplyDecimals } from "./decimal-float.js";
import { anyAddends, decimalPortFormat, drawDecimal, drawFactors } from "./stimuli/decimal-float.js";

const decimal32 = decimalFormat(32);

/** "a op b" in decimal32, as text with the names of its flags. */
function outcome(expression, mode = "ties-to-even") {
  const [left, operator, right] = expression.split(" ");
  const [a, b] = [left, right].map((text) => decimalFromText(decimal32, text));
  const { value, flags } =
    operator === "*" ? multiplyDecimals(decimal32, a, b, mode) : addDecimals(decimal32, a, b, operator === "-", mode);
  return [decimalToText(value), ...Object.keys(FLAGS).filter((name) => flags & FLAGS[name])].join(" ");
}

describe("declets", () => {
  test("all 1024 decode as the encoding's Boolean equations say", () => {
    for (const declet of range(1024)) {
      const [y, x, w, v, u, t, s, r, q, p] = range(10).map((bit) => (declet >> bit) & 1);
      const both = v & w & x;
      const large = [v & w & (~x | ~s | t), v & x & (~w | s | ~t), v & ((~w & ~x) | (w & x & (s | t)))];
      const top = large[0] ? 8 : 4 * p + 2 * q;
      const middle = large[1] ? 8 : both ? 4 * p + 2 * q : 4 * s + 2 * t;
      const bottom = large[2] ? 8 : !v ? 4 * w + 2 * x : w ? 4 * p + 2 * q : 4 * s + 2 * t;
      expect(decletToBcd(declet)).toBe(((top + r) << 8) | ((middle + u) << 4) | (bottom + y));
    }
  });

  test("encoding gives every declet back, but for the 24 whose unused bits are set", () => {
    const changed = range(1024).filter((declet) => bcdToDeclet(decletToBcd(declet)) !== declet);
    expect(changed).toHaveLength(24);
    for (const declet of changed) expect(bcdToDeclet(decletToBcd(declet))).toBe(declet & 0xff);
    expect([0x009, 0x080, 0x555, 0x999].map(bcdToDeclet)).toEqual([0x009, 0x00a, 0x2d5, 0x0ff]);
  });
});

describe("text", () => {
  test.each([
    [32, "1", 0x22500001n],
    [32, "9.999999E+96", 0x77f3fcffn],
    [32, "-1E-101", 0x80000001n],
    [32, "-Infinity", 0xf8000000n],
    [32, "sNaN12", 0x7e000012n],
    [64, "-7.50", 0xa2300000000003d0n],
    [64, "0.000001", 0x2220000000000001n],
    [64, "1E-7", 0x221c000000000001n],
    [128, "1", 0x22080000000000000000000000000001n],
  ])("decimal%i %s", (width, text, bits) => {
    expect(decimalPortFormat(decimalFormat(width)).parse(text, width)).toBe(bits);
    expect(decimalPortFormat(decimalFormat(width)).show(bits, width)).toBe(`0x${bits.toString(16)} (${text})`);
  });

  test.each([32, 64, 128])("decimal%i values survive text and bits", (width) => {
    const [format, random] = [decimalFormat(width), new Random(width)];
    for (const value of range(500).map(() => drawDecimal(format, random))) {
      expect(decimalFromText(format, decimalToText(value))).toEqual(value);
      expect(decodeDecimal(format, encodeDecimal(format, value))).toEqual(value);
    }
  });

  test("a number that fits only with another exponent gets the nearest one", () => {
    const fitted = ["1E96", "1.000000000", "0E999999999999999999999", "100E-103", ".5", "5."];
    expect(fitted.map((text) => decimalToText(decimalFromText(decimal32, text)))).toEqual([
      "1.000000E+96",
      "1.000000",
      "0E+90",
      "1E-101",
      "0.5",
      "5",
    ]);
  });

  test.each([
    "",
    ".",
    "1.2.3",
    "1e",
    "--1",
    "12345678",
    "1E97",
    "1E-102",
    "1E-99999999999",
    "NaN1234567",
    "0x100000000",
  ])("%j is refused", (text) =>
    expect(() => decimalPortFormat(decimalFormat(32)).parse(text, 32)).toThrow(FormatError),
  );

  test("flags go by name", () => {
    expect(exceptionFlags.show(exceptionFlags.parse("inexact,overflow", 5), 5)).toBe("0x5 (overflow, inexact)");
  });
});

describe("arithmetic", () => {
  test("digits are counted on either side of every power of ten", () => {
    for (const power of [...range(300), 12287]) {
      expect([10n ** BigInt(power) - 1n, 10n ** BigInt(power)].map(digitCount)).toEqual([power, power + 1]);
    }
  });

  test.each([
    ["1.20 + 3", "4.20"],
    ["1.20 - 1.2", "0.00"],
    ["-0 + -0.0", "-0.0"],
    ["0E30 + 123", "123"],
    ["1E30 + 0E-30", "1.000000E+30"],
    ["9999999 + 1", "1.000000E+7"],
    ["9.999999E96 + 5E89", "Infinity overflow inexact"],
    ["Inf - Inf", "NaN invalid"],
    ["NaN1 - -sNaN2", "-NaN2 invalid"],
    ["1 - NaN3", "NaN3"],
    ["1.20 * -3", "-3.60"],
    ["1E90 * 1E6", "1.000000E+96"],
    ["0E90 * 1E90", "0E+90"],
    ["15E-101 * 0.1", "2E-101 underflow inexact"],
    ["10E-101 * 0.1", "1E-101"],
    ["9999999E-101 * 0.1", "1.000000E-95 underflow inexact"],
    ["-Inf * 0", "NaN invalid"],
  ])("%s = %s", (expression, wanted) => expect(outcome(expression)).toBe(wanted));

  test.each([
    ["1000000 + 0.5", "0001101"],
    ["1000001 + 0.5", "2112212"],
    ["-1000000 - 0.5", "0010101"],
    ["1000000 + 0.4", "0001001"],
    ["-1000000 - 0.6", "1010111"],
  ])("%s ends, mode by mode, in %s", (expression, lastDigits) => {
    expect(ROUNDING_MODES.map((mode) => outcome(expression, mode).split(" ")[0].at(-1)).join("")).toBe(lastDigits);
  });

  test("overflow and cancellation follow the mode", () => {
    const toInfinity = ROUNDING_MODES.filter((mode) => outcome("-9E90 * 9E90", mode).startsWith("-Infinity"));
    expect(toInfinity).toEqual(["ties-to-even", "down", "ties-away", "ties-toward-zero", "away-from-zero"]);
    expect(outcome("-9E90 * 9E90", "up")).toBe("-9.999999E+96 overflow inexact");
    expect(ROUNDING_MODES.filter((mode) => outcome("5 - 5", mode) === "-0")).toEqual(["down"]);
  });
});

describe.each([32, 64, 128])("decimal%i stimuli", (width) => {
  const format = decimalFormat(width);
  const expectEachOften = (draw, compute, cases) => {
    const random = new Random(1);
    const pairs = range(3000).map(() => draw(format, random));
    const rare = Object.keys(cases).filter(
      (name) => pairs.filter(([a, b]) => cases[name]((mode) => compute(a, b, mode), a, b)).length < 15,
    );
    expect(rare).toEqual([]);
  };
  const common = {
    tie: (round) => round("ties-away").value.coefficient !== round("ties-toward-zero").value.coefficient,
    overflow: (round) => round("ties-to-even").flags & FLAGS.overflow,
    "rounding carries out": (round) => round("away-from-zero").value.exponent > round("toward-zero").value.exponent,
  };

  test("sums reach the rare cases", () => {
    expectEachOften(anyAddends, (a, b, mode) => addDecimals(format, a, b, false, mode), {
      ...common,
      cancellation: (round, a) => a.coefficient > 0n && round("up").value.coefficient === 0n,
      "carry out": (round, a, b) => round("toward-zero").value.exponent > Math.max(a.exponent, b.exponent),
      "far zero": (_, a, b) => a.coefficient === 0n && a.exponent - b.exponent > format.digits,
    });
  });

  test("products reach the rare cases", () => {
    expectEachOften(drawFactors, (a, b, mode) => multiplyDecimals(format, a, b, mode), {
      ...common,
      underflow: (round) => round("ties-to-even").flags & FLAGS.underflow,
      clamping: (round, a, b) => a.exponent + b.exponent > format.mostExponent && round("up").flags === 0n,
    });
  });
});
