import { expect, test } from "vitest";
import { binaryCurve, CURVE_NAMES } from "../../math/binary-curves.js";
import { mask } from "../../math/bits.js";
import { defaultPolynomial } from "../../math/field-polynomials.js";
import { Random } from "../../math/random.js";
import { expectVerified, sweptWidths } from "../../testing/cores.js";
import { referenceMultiple } from "../../testing/curves.js";
import { findUnit } from "../catalog.js";

/** The unit with these trials simulated ahead of its own. */
function withExamples(name, examplesFor) {
  const unit = findUnit(name);
  return {
    ...unit,
    contract(options) {
      const contract = unit.contract(options);
      return { ...contract, model: { ...contract.model, examples: examplesFor(contract.model) } };
    },
  };
}

test.each([
  { unit: "mod-div", width: 4 },
  { unit: "mod-div", width: 5 },
  { unit: "mod-muldiv", width: 4, word: 4 },
  { unit: "mod-muldiv", width: 5, word: 3 },
  { unit: "mod-muldiv", width: 5, word: 9 },
  { unit: "ec-mul", curve: "toy-7" },
])("%j is right for every input", async (request) => {
  await expectVerified(request, { exhaustive: true, sim: "builtin" });
});

test.each(sweptWidths(32, 6))("both dividers at %i bits", async (width) => {
  await expectVerified({ unit: "mod-div", width }, { vectors: 60 });
  for (const word of [3, 7, 32]) await expectVerified({ unit: "mod-muldiv", width, word }, { vectors: 60 });
});

test.each(["mod-div", "mod-muldiv"])("%s on the P-521 prime and the polynomial of degree 571", async (name) => {
  const random = new Random(521);
  const rows = [
    { a: random.bits(520), b: random.bits(520), m: mask(521), prime: 1n, words: 17n },
    { a: random.bits(571), b: random.bits(571), m: defaultPolynomial(571), prime: 0n, words: 18n },
  ].flatMap(({ words, ...row }) => (name === "mod-div" ? [row] : [0n, 1n].map((div) => ({ ...row, div, words }))));
  const unit = withExamples(name, (model) => rows.map((inputs) => ({ inputs, expected: model.expect(inputs) })));
  await expectVerified({ unit, width: 571 }, { vectors: 8, sim: "builtin" });
});

test.each(CURVE_NAMES)("ec-mul on %s agrees with the reference, and takes one time", async (curve) => {
  const { base, order, degree } = binaryCurve(curve);
  const k = 1n + (new Random(degree).bits(degree) % (order - 1n));
  const { x, y } = referenceMultiple(curve, k);
  const example = { inputs: { k, px: base.x, py: base.y }, expected: { qx: x, qy: y, infinity: 0n } };
  const unit = withExamples("ec-mul", () => [example]);
  const { latency } = await expectVerified({ unit, curve }, { vectors: 8, sim: "verilator" });
  expect(latency.min).toBe(latency.max);
});
