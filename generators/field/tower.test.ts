import { expect, test } from "vitest";
import { generate } from "../../index.js";
import { hex } from "../../math/bits.js";
import { irreduciblePolynomials } from "../../math/field-polynomials.js";
import { range } from "../../math/lists.js";
import { fieldMultiply } from "../../models/binary-field.js";
import { Evaluator } from "../../netlist/evaluate.js";
import { expectVerified, moduleFor } from "../../testing/cores.js";

const tower = { unit: "gf-inv", arch: "tower" };

test.each([4, 8])("every element has its inverse, with every polynomial of degree %i", (width) => {
  for (const modulus of irreduciblePolynomials(width)) {
    const evaluator = new Evaluator(moduleFor({ ...tower, width, poly: hex(modulus) }));
    const products = range(2 ** width).map((a) =>
      fieldMultiply(BigInt(a || 1), evaluator.step({ a: BigInt(a) }).y, modulus),
    );
    expect(products).toEqual(range(2 ** width).map((a) => BigInt(a > 0)));
  }
});

test.each([undefined, "16,12,3,1,0"])("and at degree 16, with --poly %s", (poly) =>
  expectVerified({ ...tower, width: 16, poly }, { exhaustive: true, sim: "builtin" }),
);

test("other degrees and a run-time polynomial are refused", () => {
  expect(() => generate({ ...tower, width: 6 })).toThrow(/--width: a tower has one of 4, 8, 16/);
  expect(() => generate({ ...tower, width: 8, poly: "runtime" })).toThrow(/--poly/);
});

test.each(["parallel", "karatsuba", "systolic", "ca", "ca-aop"])("--reflected works with --arch %s", (arch) =>
  expectVerified({ unit: "gf-mul", width: 4, arch, reflected: true, addend: true }, { vectors: 80 }),
);
