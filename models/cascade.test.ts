import { expect, test } from "vitest";
import { range } from "../math/lists.js";
import { digitCounts, digitsOf, digitWords, resultsOf, savedValue } from "./cascade.js";

test("digit counts are the least and the most over all strings", () => {
  const lengths = new Map([[0, [0]]]);
  let values = [0];
  for (const length of [1, 2, 3, 4]) {
    const tops = range(21).map((field) => (field - 10) * 16 ** (length - 1));
    const longer = tops.flatMap((top) => (top === 0 ? [] : values.map((value) => top + value)));
    for (const value of longer) lengths.set(value, [...(lengths.get(value) ?? []), length]);
    values = [...lengths.keys()];
  }
  for (let value = -2800; value <= 2800; value++) {
    const found = lengths.get(value);
    expect(digitCounts(BigInt(value))).toEqual({ least: Math.min(...found), most: Math.max(...found) });
  }
});

test("digits and their bus words", () => {
  expect(digitsOf(1234n)).toEqual([2, -3, 5]);
  expect(digitsOf(6n, () => true)).toEqual([-10, 1]);
  expect(digitWords([2, -3, 5])).toEqual([0x53cec]);
  expect(savedValue([0x53cec])).toBe(1234n);
  expect(savedValue([21])).toBeUndefined();
});

test("quotients truncate, roots round down, and a GCD is not negative", () => {
  expect(resultsOf("div", -7n, 2n)).toEqual([-3n, -1n]);
  expect(resultsOf("sqrt", 2_000_000_000n, 0n)).toEqual([44721n, 32159n]);
  expect(resultsOf("gcd", -12n, -18n)).toEqual([6n]);
});
