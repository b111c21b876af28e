import { describe, expect, test } from "vitest";
import { reporter } from "../../flow/report/index.js";
import { coreFor } from "../../flow/request.js";
import { isServed } from "../../math/automaton-codes.js";
import { hex } from "../../math/bits.js";
import { irreduciblePolynomials } from "../../math/field-polynomials.js";
import { range } from "../../math/lists.js";
import { expectClean, expectRight, expectVerified, sweptWidths } from "../../testing/cores.js";

const withArchs = (unit, archs) => archs.map((arch) => ({ unit, arch }));
const CLOCKED = [
  ...withArchs("gf-mul", ["digit-serial", "systolic", "ca"]),
  ...withArchs("gf-div", ["iterative", "iterative2", "systolic", "systolic-radix4"]),
  { unit: "gf-div", arch: "iterative2", target: "fpga" },
  { unit: "gf-inv" },
  { unit: "gf-muldiv" },
];
const PROGRAMMABLE = withArchs("gf-mul-prog", ["msb-first", "lsb-first"]).flatMap((request) => [
  request,
  { ...request, lookahead: true },
]);

describe.each([...withArchs("gf-mul", ["parallel", "karatsuba"]), ...CLOCKED, { unit: "gf-pow" }])("%j", (request) => {
  test("every operand and every polynomial up to degree 5, fixed and at run time", async () => {
    for (const width of [2, 3, 4, 5]) {
      for (const poly of ["runtime", ...irreduciblePolynomials(width).map(hex)]) {
        await expectVerified({ ...request, width, poly }, { exhaustive: true });
      }
    }
  });

  test.each(sweptWidths(64, 6))("degree %i", async (width) => {
    if (request.unit === "gf-mul") await expectRight({ ...request, width }, 30);
    else await expectVerified({ ...request, width }, { vectors: 16 });
  });
});

test.each(PROGRAMMABLE)("%j at every kind of width", async (request) => {
  await expectVerified({ ...request, width: 6 }, { exhaustive: true, sim: "builtin" });
  for (const width of sweptWidths(64, 2)) await expectVerified({ ...request, width }, { vectors: 40 });
});

test.each([
  ...[...CLOCKED, ...PROGRAMMABLE].map((request) => ({ ...request, width: 571 })),
  { unit: "gf-mul", arch: "ca-aop", width: 562 },
  { unit: "gf-pow", arch: "digit-serial", digit: 32, width: 571 },
])("%j", async (request) => {
  // An array of a thousand cells takes minutes in Icarus, and as long to compile in Verilator.
  await expectVerified(request, { vectors: 8, sim: request.unit === "gf-pow" ? "verilator" : "builtin" });
});

test("the two-bit divider takes eight LUTs for each coefficient, and the one-bit divider four", async () => {
  const lutsOf = async (arch, width) =>
    (await reporter({ fpga: "ice40" }).measure(coreFor({ unit: "gf-div", arch, width, target: "fpga" }))).luts;
  for (const [arch, luts] of [
    ["iterative2", 8],
    ["iterative", 4],
  ])
    expect(((await lutsOf(arch, 163)) - (await lutsOf(arch, 131))) / 32).toBeCloseTo(luts, 0);
});

test("all 127 x 127 products", async () => {
  const { vectors, latency } = await expectRight({ unit: "mod-mul-ca" });
  expect(vectors).toBeGreaterThanOrEqual(127 * 127);
  expect(latency).toMatchObject({ min: 2, max: 127 });
});

test.each(range(1022).filter((modulus) => isServed("hybrid", modulus)))(
  "a hybrid automaton modulo %i",
  async (modulus) => {
    await expectClean({ unit: "mod-mul-ca", arch: "hybrid", modulus }, { vectors: 60 });
  },
);
