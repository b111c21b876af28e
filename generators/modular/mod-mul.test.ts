import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { generate } from "../../index.js";
import { range } from "../../math/lists.js";
import { barrettPlan, cheapestPlan, LOOSE_MULTIPLE } from "../../math/modular-reduction.js";
import { Random } from "../../math/random.js";
import { Evaluator } from "../../netlist/evaluate.js";
import { runIterative } from "../../testing/clocking.js";
import { expectVerified, moduleFor } from "../../testing/cores.js";
import { configure } from "../../unit/configure.js";
import { modulusOf } from "./fixed-modulus.js";
import { modMulUnit as unit } from "./mod-mul.js";

function expectProducts(options, count = 20) {
  const { model } = configure(unit, options).contract;
  const evaluator = new Evaluator(moduleFor({ unit, target: "fpga", ...options }));
  const random = new Random(1);
  for (const row of [...model.corners(), ...range(count).map(() => model.draw(random))])
    expect((options.digit ? runIterative(evaluator, row) : evaluator.step(row)).y).toBe(model.expect(row).y);
}

test.each([barrettPlan, cheapestPlan])("%o keeps its bounds for every number", (plan) => {
  const applied = (x, step, modulus) =>
    step.kind === "barrett"
      ? x - (((x >> BigInt(step.dropped)) * step.reciprocal) >> BigInt(step.fractionBits)) * modulus
      : step.fields.reduce(
          (sum, { low, width, factor }) => sum + BigInt.asUintN(width, x >> BigInt(low)) * factor,
          BigInt.asUintN(step.low, x) + step.offset,
        );
  for (const modulus of range(70).map((index) => BigInt(index + 2))) {
    const steps = plan(modulus * modulus, modulus);
    for (let x = 0n; x <= modulus * modulus; x++) {
      const rest = steps.reduce((value, step) => {
        const next = applied(value, step, modulus);
        if (next < 0n || next > step.max) throw new Error(`${x} mod ${modulus} leaves its range`);
        return next;
      }, x);
      if ((x - rest) % modulus !== 0n || rest >= LOOSE_MULTIPLE * modulus)
        throw new Error(`${x} mod ${modulus} is not ${rest}`);
    }
  }
});

test("special moduli are folded, and a dense one needs Barrett's estimate", () => {
  const kinds = (name) => new Set(cheapestPlan(modulusOf(name) ** 2n, modulusOf(name)).map(({ kind }) => kind));
  for (const name of ["goldilocks", "p256", "p25519", "secp256k1", "2^61-1"]) expect(kinds(name)).toContain("fold");
  expect(kinds("0xb7e151628aed2a6b")).toContain("barrett");
});

test("any modulus, architecture, shift and digit gives the model's products", () => {
  const near = fc.tuple(fc.bigInt(2n, 48n), fc.bigInt(-2n, 3n)).map(([bits, offset]) => (1n << bits) + offset);
  const moduli = fc.oneof(fc.bigInt(2n, 40n), fc.bigInt(2n, 1n << 48n), near);
  const property = fc.property(
    moduli,
    fc.constantFrom("auto", "barrett", "montgomery"),
    fc.option(fc.nat(60)),
    fc.nat(12),
    fc.constantFrom("asic", "fpga"),
    (value, arch, shift, digit, target) => {
      const modulus = arch === "montgomery" ? value | 1n : value;
      const width = (modulus - 1n).toString(2).length;
      expectProducts({
        modulus: `${modulus}`,
        arch,
        shift: arch === "montgomery" ? (shift ?? undefined) : undefined,
        digit: Math.min(digit, width) || undefined,
        target: width > 12 ? "fpga" : target,
      });
    },
  );
  fc.assert(property, { seed: 1, numRuns: 120 });
});

describe.each(["ml-dsa", "goldilocks", "p256", "p25519", "secp256k1"])("%s", (modulus) => {
  test.each([{}, { digit: 17 }, { arch: "montgomery", digit: 16 }])("with %j", (options) =>
    expectProducts({ modulus, ...options }),
  );
});

test("a Montgomery product on P-256's field takes ten clocks at --digit 32", () => {
  expect(configure(unit, { modulus: "p256", arch: "montgomery", digit: 32 }).design.latency).toBe(10);
});

test.each([
  [2, false],
  [16, true],
  [17, false],
  [29, true],
])("every butterfly modulo %i, inverse %s", (modulus, inverse) =>
  expectVerified({ unit: "ntt-butterfly", modulus, inverse }, { exhaustive: true, sim: "builtin" }),
);

test("a modulus has many spellings, and one name", () => {
  const names = [3329, "0xD01", "ML-KEM", "2^11 + 2**10 + 257"].map(
    (modulus) => generate({ unit, modulus }).manifest.module,
  );
  expect(new Set(names).size).toBe(1);
});

test.each([
  [{ modulus: "1" }, /from 2/],
  [{ modulus: "kyber" }, /cannot read "kyber".*ml-kem/],
  [{ modulus: 2 ** 64 }, /expected text/],
  [{ modulus: "1000", arch: "montgomery" }, /odd/],
  [{ modulus: "7", shift: 3 }, /needs --arch montgomery/],
  [{ modulus: "7", digit: 4 }, /at most 3 bits/],
  [{ modulus: "2^1000-1" }, /add --digit/],
])("%j is refused", (options, message) => {
  expect(() => configure(unit, options)).toThrow(message);
});
