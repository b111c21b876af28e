import { expect, test } from "vitest";
import { floatFormat } from "../../formats/binary-float.js";
import { decimalFormat, decodeDecimal, encodeDecimal } from "../../formats/decimal-encoding.js";
import { range } from "../../math/lists.js";
import { Random } from "../../math/random.js";
import { drawAddends as drawDecimalAddends } from "./decimal-sums.js";
import { drawMultiplyAdd } from "./float-multiply-add.js";
import { drawAddends } from "./float-sums.js";
import { drawDivision } from "./integers.js";

const unfitting = (width, draw) => {
  const random = new Random(width);
  return range(1200).flatMap(() => [...draw(random)].filter((bits) => bits !== BigInt.asUintN(width, bits)));
};

test("a deck deals every case once before any comes again", () => {
  const random = new Random(1);
  const kinds = [
    [[2, 3], (a, b) => `x${a}${b}`],
    [[2], (a) => `y${a}`],
  ];
  const round = () => range(8).map(() => random.deal("cases", kinds));
  const [first, second] = [round(), round()];
  expect(first.toSorted()).toEqual(["x00", "x01", "x02", "x10", "x11", "x12", "y0", "y1"]);
  expect(second.toSorted()).toEqual(first.toSorted());
  expect(second).not.toEqual(first);
});

test.each([
  [4, 2],
  [5, 3],
  [8, 5],
  [12, 2],
  [12, 10],
  [16, 8],
  [64, 11],
  [256, 19],
])("the cases of %i bits with %i of exponent fit their ports", (width, exponentBits) => {
  for (const draw of [drawAddends, drawMultiplyAdd])
    expect(unfitting(width, (random) => draw(floatFormat(width, exponentBits), random))).toEqual([]);
});

test.each([1, 2, 3, 5, 33, 1000])("the cases of a %i-bit division fit their ports", (width) => {
  for (const signed of [false, true])
    expect(unfitting(width, (random) => Object.values(drawDivision(random, width, signed)))).toEqual([]);
});

test.each([32, 64, 128])("the cases of decimal%i are numbers of that format", (width) => {
  const [format, random] = [decimalFormat(width), new Random(1)];
  const values = range(3000).flatMap(() => [...drawDecimalAddends(format, random)]);
  expect(values.map((value) => decodeDecimal(format, encodeDecimal(format, value)))).toEqual(values);
});
