import { test } from "vitest";
import { range } from "../../math/lists.js";
import { expectClean, expectEvaluatedRight, expectVerified } from "../../testing/cores.js";

const ROOTS = ["fp-sqrt", "fp-rsqrt", "fp-cbrt"];
const EVERY_INPUT = { exhaustive: true, sim: "builtin" };

/** Every format of these widths that has a fraction. */
function shapesOf(...widths) {
  return widths.flatMap((width) => range(width - 3).map((index) => ({ width, exponentBits: index + 2 })));
}

const RECURRENCES = [2, 4].flatMap((radix) => [true, false].map((subnormals) => ({ radix, subnormals })));

test.each(RECURRENCES)("fp-div and the roots %j, on every input of every tiny format", (options) => {
  const unrolled = { ...options, unroll: "full", target: "fpga" };
  for (const shape of shapesOf(4, 5, 6)) expectEvaluatedRight({ unit: "fp-div", ...shape, ...unrolled });
  for (const unit of ROOTS)
    for (const shape of shapesOf(4, 5, 8)) expectEvaluatedRight({ unit, ...shape, ...unrolled });
});

test.each([2, 4])("the iterative cores at radix %i, on every 8-bit quotient and every binary16 root", async (radix) => {
  await expectVerified({ unit: "fp-div", width: 8, exponentBits: 3, radix, rounding: "ties-to-even" }, EVERY_INPUT);
  for (const unit of ROOTS) await expectVerified({ unit, width: 16, radix, rounding: "ties-to-even" }, EVERY_INPUT);
});

test.each(["fp-div", ...ROOTS])("%s in wide and odd formats, with several steps in a clock", async (unit) => {
  const shapes = [{ width: 64 }, { width: 33, exponentBits: 2, unroll: 3 }, { width: 14, exponentBits: 12, unroll: 5 }];
  for (const shape of shapes) await expectClean({ unit, ...shape, target: "fpga" }, { vectors: 150 });
});

test.each(["fp-add", "fp-mul", "fp-fma"])("%s without subnormals, in formats of every shape", (unit) => {
  const lean = { unit, subnormals: false, target: "fpga" };
  for (const shape of unit === "fp-fma" ? shapesOf(4, 5) : shapesOf(4, 5, 7))
    expectEvaluatedRight({ ...lean, ...shape });
  for (const shape of [...shapesOf(11), { width: 64 }]) expectEvaluatedRight({ ...lean, ...shape }, 2000);
});

test("fp-compare on every pair of 8-bit numbers", async () => {
  for (const exponentBits of [2, 6]) await expectVerified({ unit: "fp-compare", width: 8, exponentBits }, EVERY_INPUT);
});

test("fp-dot on every input of the smallest formats, and on hard ones of the others", async () => {
  const dot = { unit: "fp-dot", target: "fpga" };
  await expectVerified({ ...dot, inFormat: "f5e2", outFormat: "f5e2", terms: 1, addend: true }, EVERY_INPUT);
  await expectVerified(
    { ...dot, inFormat: "f5e2", outFormat: "f8e5", terms: 1, addend: true, rounding: "down" },
    EVERY_INPUT,
  );
  for (const inFormat of ["e4m3", "e5m2", "f16", "bf16", "f32"])
    for (const outFormat of ["e4m3", "f16", "f32"])
      for (const terms of [1, 2, 5])
        expectEvaluatedRight({ ...dot, inFormat, outFormat, terms, addend: terms !== 2 }, 1000);
});

test("both RISC-V units at length", async () => {
  await expectVerified({ unit: "fpu", width: 32, target: "fpga" }, { vectors: 50_000, sim: "verilator" });
  await expectVerified({ unit: "fpu", width: 64, stages: 1, target: "fpga" }, { vectors: 50_000, sim: "verilator" });
});
