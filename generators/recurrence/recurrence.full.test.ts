import { describe, test } from "vitest";
import { expectVerified } from "../../testing/cores.js";
import { expectNetlistRight } from "../../testing/recurrences.js";

const exhaustive = { exhaustive: true, sim: "builtin" };

describe.each(["1/2", "1/3", "1/4", "-1", "-1/2", "-1/3", "-1/4"])("x^(%s)", (exponent) => {
  test.each([2, 4])("at radix %i is right in every form", (radix) => {
    for (const width of [1, 2, 3, 4, 5, 7, 16, 37])
      for (const format of [{ frac: 0 }, { frac: 1 }, { frac: width + 1 }, { normalized: true }])
        for (const unroll of [1, 3, "full"])
          expectNetlistRight({ unit: "power", exponent, radix, width, unroll, ...format }, width > 7 ? 20 : 128);
  });

  test.each([2, 4])("at radix %i is right for all operands of up to 14 bits", async (radix) => {
    for (let width = 1; width <= 14; width++)
      await expectVerified({ unit: "power", exponent, radix, width, frac: width }, exhaustive);
  });
});

test.each([
  ["1/2", 2, 3, 5],
  ["1/3", 2, 0, 12],
  ["-1", 2, 6, 2],
  ["1/2", 4, 3, 6],
  ["1/3", 4, 7, 4],
  ["-1/2", 4, 9, 3],
  ["-1/2", 4, 5, 10],
  ["-1", 4, 7, 7],
])("x^(%s) at radix %i is right with d = %i and t = %i", (exponent, radix, d, t) => {
  for (const width of [2, 9, 40])
    for (const unroll of [1, 2, "full"])
      expectNetlistRight({ unit: "power", exponent, radix, d, t, width, frac: width, unroll }, width > 9 ? 20 : 512);
});

describe("the truncated cube root is within one unit", () => {
  const request = { unit: "cbrt", normalized: true, truncated: true };

  test("for all operands of up to 16 bits", async () => {
    for (let width = 1; width <= 16; width++) await expectVerified({ ...request, width }, exhaustive);
  });

  test.each([20, 24, 53])("at %i bits, in every form", async (width) => {
    for (const unroll of width > 24 ? [1, 5] : [1, 5, "full"])
      await expectVerified({ ...request, width, unroll }, { vectors: 300, sim: "builtin" });
  });
});

describe.each(["srt4-max", "srt4-tripler", "srt4", "srt2", "sd4"])("div --arch %s", (arch) => {
  test.each([false, true])("is right for all operands of up to 8 bits (signed: %s)", async (signed) => {
    for (let width = 1; width <= 8; width++) await expectVerified({ unit: "div", arch, signed, width }, exhaustive);
  });

  test("is right in every form", () => {
    for (const width of [2, 3, 6, 7, 9, 16, 33, 64])
      for (const signed of [false, true])
        for (const unroll of arch === "sd4" ? ["full"] : [1, 2, 5, "full"])
          expectNetlistRight({ unit: "div", arch, width, signed, unroll }, arch === "sd4" ? 5 : 60);
  });
});
