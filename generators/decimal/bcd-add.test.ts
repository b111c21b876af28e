import { expect, test } from "vitest";
import { run } from "../../index.js";
import { cellCounts } from "../../netlist/structure.js";
import { expectVerified, moduleFor, structureFor } from "../../testing/cores.js";

test("every pair of two-digit operands is right", async () => {
  const { vectors } = await expectVerified({ unit: "bcd-add", width: 8 }, { exhaustive: true, sim: "builtin" });
  expect(vectors).toBe(100 * 100 * 2 * 2);
});

test("a difference below zero comes as its ten's complement", async () => {
  const { bits } = await run({ unit: "bcd-add", width: 12 }, { a: 25, b: 30, sub: 1, cin: 1 });
  expect(bits).toEqual({ y: 0x995n, cout: 0n });
});

test("each digit is one cell", () => {
  expect(cellCounts(moduleFor({ unit: "bcd-add", width: 64, stages: 2 }))).toEqual({ speculative_digit: 16 });
});

test("without sub it only adds, and no complement lies before the speculation", async () => {
  const adder = { unit: "bcd-add", sub: false };
  const { vectors } = await expectVerified({ ...adder, width: 8 }, { exhaustive: true, sim: "builtin" });
  expect(vectors).toBe(100 * 100 * 2);
  const [only, both] = [adder, { unit: "bcd-add" }].map((request) => structureFor({ ...request, width: 64 }));
  expect(both.depth - only.depth).toBeGreaterThanOrEqual(2);
});
