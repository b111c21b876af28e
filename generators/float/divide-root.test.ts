import { expect, test } from "vitest";
import { BINARY32, toNumber } from "../../formats/binary-float.js";
import { Random } from "../../math/random.js";
import { SQUARE_ROOT } from "../../math/roots.js";
import { floatQuotient, floatRoot } from "../../models/binary-float.js";
import { drawDivision } from "../../models/stimuli/binary-float.js";
import { expectEvaluatedRight, expectVerified } from "../../testing/cores.js";
import { timingOf } from "../compose.js";

const ROOTS = ["fp-sqrt", "fp-rsqrt", "fp-cbrt"];

test.each([
  { exponentBits: 3 },
  { exponentBits: 2, radix: 2, unroll: "full" },
  { exponentBits: 3, radix: 2, subnormals: false, rounding: "down" },
  { exponentBits: 4, unroll: "full", subnormals: false },
])("fp-div %j on every pair of 6-bit numbers", async (options) => {
  await expectVerified({ unit: "fp-div", width: 6, ...options }, { exhaustive: true, sim: "builtin" });
});

test.each(ROOTS)("%s on every small number, where results are subnormal too", async (unit) => {
  await expectVerified({ unit, width: 9, exponentBits: 2 }, { exhaustive: true, sim: "builtin" });
  expectEvaluatedRight({ unit, width: 8, exponentBits: 4, radix: 2, unroll: "full", target: "fpga" });
});

test.each([
  ["fp-div", 17],
  ["fp-sqrt", 17],
  ["fp-rsqrt", 16],
  ["fp-cbrt", 28],
])("binary32 %s takes %i clocks on hard operands", async (unit, clocks) => {
  expect(timingOf(unit, { width: 32 }).latency).toEqual({ min: clocks, max: clocks });
  await expectVerified({ unit, width: 32, target: "fpga" }, { vectors: 120 });
});

test("the models of quotients and roots agree with the host's doubles, rounded to binary32", () => {
  const random = new Random(7);
  const value = (bits) => toNumber(BINARY32, bits);
  for (let trial = 0; trial < 2000; trial++) {
    const [a, b] = drawDivision(BINARY32, random);
    expect(value(floatQuotient(BINARY32, a, b, "ties-to-even").bits)).toBe(Math.fround(value(a) / value(b)));
    expect(value(floatRoot(BINARY32, a, SQUARE_ROOT, "ties-to-even").bits)).toBe(Math.fround(Math.sqrt(value(a))));
  }
});
