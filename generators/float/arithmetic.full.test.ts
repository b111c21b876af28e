import { describe, test } from "vitest";
import { expectClean, expectVerified } from "../../testing/cores.js";

const UNITS = ["fp-add", "fp-mul", "fp-fma", "fp-addsub", "fp-dot2"];

test.each([
  ["fp-addsub", 8, 3],
  ["fp-addsub", 8, 4],
  ["fp-addsub", 8, 5],
  ["fp-add", 8, 4],
  ["fp-mul", 8, 4],
  ["fp-fma", 6, 3],
  ["fp-dot2", 4, 2],
  ["fp-dot2", 5, 3],
])("%s on every input of %i bits with %i of exponent, in every mode", async (unit, width, exponentBits) => {
  await expectVerified({ unit, width, exponentBits }, { exhaustive: true, sim: "builtin" });
});

test.each(UNITS)("%s in formats of every shape", async (unit) => {
  const shapes = [
    [5, 2],
    [7, 5],
    [9, 2],
    [13, 11],
    [16, 8],
    [19, 3],
    [23, 7],
    [33, 2],
    [64, 11],
  ];
  for (const [index, [width, exponentBits]] of shapes.entries()) {
    const request = { unit, width, exponentBits, target: index % 2 ? "asic" : "fpga" };
    await expectClean(request, { vectors: 2000, sim: "builtin" });
  }
  await expectClean({ unit, width: 128, target: "fpga" }, { vectors: 400 });
});

test.each(["fp-addsub", "fp-dot2"])("dual %s at length", async (unit) => {
  for (const target of ["asic", "fpga"])
    await expectClean({ unit, width: 32, dual: true, target }, { vectors: 100_000, sim: "builtin" });
});

describe.each([
  [
    "fp-addsub",
    "concurrent-correction",
    [
      [8, 2],
      [8, 4],
    ],
  ],
  ["fp-dot2", "twin-path", [[4, 2]]],
])("%s --arch %s", (unit, arch, formats) => {
  test.each(formats)("on every input of %i bits with %i of exponent", async (width, exponentBits) => {
    await expectVerified({ unit, arch, width, exponentBits }, { exhaustive: true, sim: "builtin" });
  });

  test.each([
    { width: 7, exponentBits: 5 },
    { width: 19, exponentBits: 3 },
    { width: 64, target: "fpga" },
    { width: 32, dual: true, stages: 3 },
  ])("as %j", async (options) => {
    await expectClean({ unit, arch, ...options }, { vectors: 5000, sim: "builtin" });
  });
});
