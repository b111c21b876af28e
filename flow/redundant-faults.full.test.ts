import { expect, test } from "vitest";
import { verify } from "../index.js";

const TINY_FLOAT = { unit: "fp-add", width: 5, exponentBits: 2 };
const measured = async (request, settings) =>
  (await verify(request, { sim: "builtin", coverage: true, ...settings })).coverage;

test.each([
  TINY_FLOAT,
  { ...TINY_FLOAT, stages: 2 },
  { unit: "bcd-mul", width: 4 },
  { unit: "mod-mul", modulus: "11" },
])("SAT calls redundant just the faults that no legal input exposes, in %j", async (request) => {
  const [all, few] = [await measured(request, { exhaustive: true }), await measured(request, { vectors: 3 })];
  expect(all).toMatchObject({ share: 1, missed: 0, undecided: 0, missing: [] });
  expect(all.redundant).toBeGreaterThan(0);
  expect(few).toMatchObject({ redundant: all.redundant, undecided: 0, missed: all.exposed - few.exposed });
  expect(few.share).toBeLessThan(0.9);
});

test.each([
  { unit: "div", width: 4, arch: "restoring" },
  { unit: "div", width: 3, arch: "restoring", interface: "stream", reset: "async-n" },
])("however short the run, the same faults of %j are called redundant", async (request) => {
  const [long, short] = [await measured(request, { vectors: 500 }), await measured(request, { vectors: 1 })];
  expect(short.exposed).toBeLessThan(long.exposed);
  expect(long.share).toBeGreaterThan(0.98);
  expect(short).toMatchObject({ redundant: long.redundant, bounded: long.bounded, undecided: 0 });
});
