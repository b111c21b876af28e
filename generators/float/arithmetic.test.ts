import { describe, expect, test } from "vitest";
import { thermometer } from "../../blocks/integer/thermometer.js";
import { coreFor } from "../../flow/request.js";
import { runCore } from "../../flow/run.js";
import { mask } from "../../math/bits.js";
import { expectCircuit } from "../../testing/circuits.js";
import { expectVerified, moduleFor, structureFor } from "../../testing/cores.js";

test.each([
  [3, 5, 0],
  [5, 6, 1],
  [2, 9, 3],
  [4, 1, 0],
])("a thermometer of %i bits with %i outputs from %i", (bits, width, first) => {
  expectCircuit(
    { value: bits },
    ({ value }) => ({ code: thermometer(value, width, first) }),
    ({ value }) => ({ code: mask(width) & ~mask(Math.max(0, Number(value) - first)) }),
  );
});

test.each(["fp-add", "fp-mul", "fp-addsub"])("%s on every pair of 6-bit numbers, in every mode", async (unit) => {
  await expectVerified({ unit, width: 6, exponentBits: 3 }, { exhaustive: true, sim: "builtin" });
});

test.each([
  { unit: "fp-add", width: 6, exponentBits: 3 },
  { unit: "fp-add", width: 6, exponentBits: 4 },
  { unit: "fp-mul", width: 6, exponentBits: 3 },
  { unit: "fp-mul", width: 6, exponentBits: 2, rounding: "up" },
  { unit: "fp-fma", width: 4, exponentBits: 2 },
])("%j without subnormals, on every input", async (request) => {
  await expectVerified({ ...request, subnormals: false }, { exhaustive: true, sim: "builtin" });
});

test("a fixed mode takes the place of rm", async () => {
  const core = coreFor({ unit: "fp-mul", width: 16, rounding: "up", subnormals: false, target: "fpga" });
  expect((await runCore(core, { a: "1.001", b: "1.001" })).outputs.y).toContain("0x3c03");
  expect((await runCore(core, { a: "-0.001", b: "0.001" })).outputs).toEqual({
    y: "-0 (0x8000)",
    flags: "0x3 (underflow, inexact)",
  });
  await expect(runCore(core, { a: "1", b: "1", rm: "0" })).rejects.toThrow(/rm/);
});

test.each([
  { unit: "fp-add", width: 32, subnormals: false },
  { unit: "fp-fma", width: 12, exponentBits: 5, subnormals: false },
  { unit: "fp-fma", width: 12, exponentBits: 5 },
  { unit: "fp-dot2", width: 10, exponentBits: 4 },
  { unit: "fp-dot2", width: 10, exponentBits: 4, arch: "twin-path" },
  { unit: "fp-addsub", width: 12, exponentBits: 4, arch: "concurrent-correction" },
  { unit: "fp-addsub", width: 32, dual: true },
  { unit: "fp-dot2", width: 32, dual: true },
])("%j on hard operands", async (request) => {
  await expectVerified(request, { vectors: 3000, sim: "builtin" });
});

test.each(["fp-addsub", "fp-dot2"])("dual %s shares its datapath", (unit) => {
  const gates = (options) => structureFor({ unit, ...options }).gates;
  expect(gates({ width: 32, dual: true })).toBeLessThan(0.85 * (gates({ width: 32 }) + 2 * gates({ width: 16 })));
});

/** The blocks that the signal or block `name` waits for. */
function blocksBefore(request, name) {
  const cone = new Set(moduleFor(request).nodes.filter((node) => [node.name, node.scope.name].includes(name)));
  for (const node of cone) for (const argument of node.args) cone.add(argument);
  return new Set([...cone].map(({ scope }) => scope?.name));
}

test("a concurrent correction does not wait for the normaliser", () => {
  const [late, concurrent] = ["late-correction", "concurrent-correction"].map((arch) =>
    blocksBefore({ unit: "fp-addsub", width: 16, arch }, "difference_exponent0"),
  );
  expect([late.has("normaliser"), late.has("correction_tree")]).toEqual([true, false]);
  expect([concurrent.has("normaliser"), concurrent.has("correction_tree")]).toEqual([false, true]);
});

test("twin paths both add and round before the one normaliser", () => {
  const before = (arch) => blocksBefore({ unit: "fp-dot2", width: 8, exponentBits: 4, arch }, "normaliser");
  expect([...before("twin-path")]).toEqual(expect.arrayContaining(["left_path", "right_path", "path_rounder"]));
  expect([...before("single-path")].filter((name) => /round/.test(name))).toEqual([]);
});

describe("run", () => {
  test("takes and shows decimal text", async () => {
    const { outputs } = await runCore(coreFor({ unit: "fp-add", width: 32 }), { a: "0.1", b: "0.2", rm: "down" });
    expect(outputs).toEqual({ y: "0.29999998 (0x3e999999)", flags: "0x1 (inexact)" });
  });

  test("takes two lanes", async () => {
    const core = coreFor({ unit: "fp-addsub", width: 32, dual: true, target: "fpga" });
    const { outputs } = await runCore(core, { a: "65504,1.5", b: "65504,0.25", half: 1 });
    expect(outputs.sum).toContain("as halves inf,1.75");
    expect(outputs.sum_flags).toBe("0xa0: upper 0x5 (overflow, inexact), lower 0x0 (none)");
  });
});

test.each([
  [{ width: 24 }, /--width: .*--exponent-bits/],
  [{ width: 8, exponentBits: 7 }, /--exponent-bits: .*at most 6/],
  [{ width: 64, dual: true }, /--dual: .*--width 32/],
  [{ width: 32, exponentBits: 9, dual: true }, /--dual: /],
])("%j is refused", (options, message) => {
  expect(() => coreFor({ unit: "fp-dot2", ...options })).toThrow(message);
});
