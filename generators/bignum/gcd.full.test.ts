import { describe, expect, test } from "vitest";
import { coreFor } from "../../flow/request.js";
import { range } from "../../math/lists.js";
import { Random } from "../../math/random.js";
import { gcd } from "../../models/bignum.js";
import { fibonacciPair } from "../../models/stimuli/bignum.js";
import { expectVerified, moduleFor, structureFor } from "../../testing/cores.js";
import {
  allDigitStrings,
  digitsValue,
  meanComputingClocks,
  randomDigits,
  serialDriver,
  streamDriver,
  valueOn,
} from "../../testing/digit-serial.js";
import { euclide } from "./euclide.js";
import { gcdUnit, xgcdUnit } from "./gcd.js";
import { serialGcd } from "./serial-gcd.js";

const MSD = ["m1", "m2", "m3", "m4"].map((variant) => ({ arch: "msd", variant }));
const LSD = ["l2", "l3", "l4", "l5"].map((variant) => ({ arch: "lsd", variant }));
const DIGIT_CORES = [
  ...[...MSD, ...LSD].flatMap((options) => ["gcd", "xgcd"].map((unit) => ({ unit, ...options }))),
  ...MSD.map((options) => ({ unit: "xgcd", ...options, fraction: true })),
];

test("the model knows its Fibonacci numbers and its divisors", () => {
  expect([fibonacciPair(1), fibonacciPair(8)]).toEqual([
    [1n, 1n],
    [144n, 233n],
  ]);
  expect([gcd(0n, 0n), gcd(0n, 6n), gcd(-12n, 18n), gcd(115510395n, 577505775n)]).toEqual([0n, 6n, 6n, 1155n]);
});

test.each([...DIGIT_CORES, { unit: "gcd", arch: "serial" }])("%j is right on all pairs of 4 bits", async (request) => {
  await expectVerified({ ...request, width: 4 }, { exhaustive: true, sim: "builtin" });
});

test.each([
  { unit: "gcd", arch: "serial" },
  { unit: "xgcd", fraction: true },
  { unit: "xgcd", arch: "lsd" },
])("%j gives the thesis's example and the corners", async (request) => {
  await expectVerified({ ...request, width: 30 }, { vectors: 80, sim: "builtin" });
});

test.each(DIGIT_CORES)("%j takes negative and redundant operands on its own ports", (request) => {
  const random = new Random(5);
  const everyPair = allDigitStrings(2).flatMap((a) => allDigitStrings(2).map((b) => [a, b]));
  const somePairs = range(10).map(() => [randomDigits(random, 19), randomDigits(random, 19)]);
  for (const pairs of [everyPair, somePairs]) {
    const run = serialDriver({ ...request, width: pairs[0][0].length });
    for (const codes of pairs) {
      const [a, b] = codes.map(digitsValue);
      if (request.arch === "lsd" && a % 2n === 0n) continue;
      const trace = run({ a: codes[0], b: codes[1] });
      const g = valueOn(trace, "g", "g_valid");
      const pair = (port) => valueOn(trace, port, "pair_valid");
      expect([g < 0n ? -g : g, trace.at(-1).overflow ?? 0n]).toEqual([gcd(a, b), 0n]);
      if (request.fraction) expect([pair("p") * g, pair("q") * g]).toEqual([a, b]);
      else if (request.unit === "xgcd") expect(pair("u") * a + pair("v") * b).toBe(g);
    }
  }
});

test.each([
  ["gcd", "m3", 1.23],
  ["gcd", "m1", 2.06],
  ["xgcd", "m3", 2.46],
  ["xgcd", "m1", 4.12],
])("%s %s takes about %f clocks a digit", (unit, variant, expected) => {
  const perDigit = meanComputingClocks({ unit, variant, width: 256 }, new Random(1), 2) / 256;
  expect(Math.abs(perDigit / expected - 1)).toBeLessThan(0.1);
});

test.each([
  { unit: "gcd" },
  { unit: "xgcd" },
  { unit: "gcd", arch: "lsd", variant: "l5" },
  { unit: "xgcd", arch: "lsd" },
  { unit: "gcd", arch: "serial" },
])("%j has no carry chain as wide as its operands", (request) => {
  const [small, middle, large] = [64, 512, 2048].map((width) => structureFor({ ...request, width }));
  // The counters grow from 7 bits to 12; a single prefix adder over the operands would add ten levels.
  expect(large.depth - small.depth).toBeLessThanOrEqual(6);
  const [early, late] = [(middle.gates - small.gates) / 448, (large.gates - middle.gates) / 1536];
  expect(Math.abs(late / early - 1)).toBeLessThan(0.03);
});

test("L2 shifts one place a clock, so it has less logic than L3 and nearly twice the steps", () => {
  const [l2, l3] = ["l2", "l3"].map((variant) => ({ unit: "gcd", arch: "lsd", variant, width: 128 }));
  expect(structureFor(l2).gates).toBeLessThan(0.9 * structureFor(l3).gates);
  const [slow, fast] = [l2, l3].map((request) => meanComputingClocks(request, new Random(1), 2));
  expect(slow / fast).toBeGreaterThan(1.7);
  expect(slow / fast).toBeLessThan(2);
  // Two steps for each of the 2N - 1 digits at most, each an exchange, a sign and whether it adds.
  expect(structureFor({ ...l2, unit: "xgcd" }).memoryBits).toBe(3 * (2 * (2 * 128 - 1) + 1));
});

describe("the serial array's ring", () => {
  const request = { unit: "gcd", arch: "serial" };

  test.each([
    [9, 16],
    [10, 24],
    [64, 72],
    [900, 808],
  ])("for %i bits has %i cells", (width, cells) => {
    const carries = moduleFor({ ...request, width }).nodes.filter(
      ({ op, name }) => op.kind === "register" && name.startsWith("carry"),
    );
    expect(carries.reduce((sum, node) => sum + node.width, 0)).toBe(cells);
  });

  // At a multiple of 9, a segment is recycled in the very clock that the signs leave it.
  test.each([8, 9, 10, 18, 27])("is right at %i bits, over several laps", async (width) => {
    await expectVerified({ ...request, width }, { vectors: 100, sim: "builtin" });
  });
});

test("the extended GCD keeps a stack in memory, not cofactors in registers", () => {
  const [plain, extended] = ["gcd", "xgcd"].map((unit) => structureFor({ unit, width: 256 }));
  expect(plain.memoryBits).toBe(0);
  expect(extended.memoryBits).toBe(5 * (6 * (256 + 3) + 1));
  expect(extended.flipFlops - plain.flipFlops).toBeLessThan(24);
});

describe("a core that is too small raises overflow and is otherwise right", () => {
  test.each([
    ["steps", gcdUnit, () => euclide({ width: 12 }, "m3", 16)],
    ["stack", xgcdUnit, () => euclide({ width: 12, extension: "bezout" }, "m3", 16)],
    ["serial steps", gcdUnit, () => serialGcd(12, 32)],
  ])("%s", (_, unit, design) => {
    const random = new Random(2);
    const run = streamDriver({ unit: { ...unit, design }, width: 12 });
    const flags = range(100).map(() => {
      const [a, b] = [random.bits(12), random.bits(12)];
      const { g, u, v, overflow } = run({ a, b });
      if (!overflow) expect(g).toBe(gcd(a, b));
      if (!overflow && u !== undefined) expect(BigInt.asIntN(14, u) * a + BigInt.asIntN(14, v) * b).toBe(g);
      return overflow;
    });
    expect(flags.join("")).toMatch(/10/);
  });
});

test.each([
  [{ unit: "gcd", variant: "l4" }, /--variant: l4 is a variant of --arch lsd/],
  [{ unit: "gcd", arch: "serial", variant: "m3" }, /--variant: m3 is a variant of --arch msd/],
  [{ unit: "xgcd", arch: "lsd", fraction: true }, /--fraction: only --arch msd/],
  [{ unit: "xgcd", arch: "serial" }, /--arch/],
])("%j is refused", (request, message) => {
  expect(() => coreFor({ ...request, width: 8 })).toThrow(message);
});
