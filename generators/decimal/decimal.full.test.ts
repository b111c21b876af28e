import { expect, test } from "vitest";
import { expectClean, expectVerified } from "../../testing/cores.js";

const WIDTHS = [32, 64, 128];

test.each(WIDTHS)("dfp-add decimal%i on a million vectors", async (width) => {
  const { vectors } = await expectVerified({ unit: "dfp-add", width }, { vectors: 1_000_000, sim: "builtin" });
  expect(vectors).toBe(1_000_000);
});

test.each([64, 128])("dfp-add single-path decimal%i", async (width) => {
  await expectVerified({ unit: "dfp-add", arch: "single-path", width }, { vectors: 20_000, sim: "builtin" });
});

test("dfp-mul decimal64", async () => {
  await expectVerified({ unit: "dfp-mul", width: 64 }, { vectors: 50_000, sim: "builtin" });
});

test("dfp-mul decimal128", async () => {
  await expectVerified({ unit: "dfp-mul", width: 128 }, { vectors: 100 });
});

test.each([1, 2, 3, 4, 6, 7, 12, 40])("dfp-add as a stream of %i stages", async (stages) => {
  await expectClean({ unit: "dfp-add", width: 64, interface: "stream", stages }, { vectors: 300 });
});

test.each([4, 6, 9, 10, 14, 16, 19, 20])("bcd-mul of %i digits", async (digits) => {
  await expectVerified({ unit: "bcd-mul", width: 4 * digits }, { vectors: 100 });
});

test.each(
  ["dfp-div", "dfp-fma", "dfp-quantize", "dfp-compare"].flatMap((unit) => [
    [unit, 32, "dpd", 500_000],
    [unit, 64, "bid", 30_000],
    [unit, 128, "dpd", 5000],
  ]),
)("%s at %i bits in %s", (unit, width, encoding, vectors) =>
  expectVerified({ unit, width, encoding }, { vectors, sim: "builtin" }),
);
