import { expect, test } from "vitest";
import { binaryCurve, CURVE_NAMES } from "../../math/binary-curves.js";
import { CurveGroup } from "../../models/binary-curve.js";
import { Evaluator } from "../../netlist/evaluate.js";
import { runIterative } from "../../testing/clocking.js";
import { expectVerified, moduleFor } from "../../testing/cores.js";
import { referenceMultiple } from "../../testing/curves.js";
import { configure } from "../../unit/configure.js";
import { ecMulUnit } from "./ec-mul.js";

const unit = "ec-mul";

test.each(CURVE_NAMES)("the base point of %s is on its curve, and the model agrees with the reference", (name) => {
  const curve = binaryCurve(name);
  const group = new CurveGroup(curve);
  expect(group.contains(curve.base)).toBe(true);
  expect(group.multiple(43n, curve.base)).toEqual(referenceMultiple(name, 43n));
  expect(referenceMultiple(name, curve.order - 1n)).toEqual({ x: curve.base.x, y: curve.base.x ^ curve.base.y });
});

test("a multiple on B-163 is the reference's, in fewer than 40,000 clocks", () => {
  const { base } = binaryCurve("B-163");
  const k = 0x2c0ffee0123456789abcdef0fedcba98765432101n;
  const { qx, qy, infinity, clock } = runIterative(new Evaluator(moduleFor({ unit })), { k, px: base.x, py: base.y });
  expect({ x: qx, y: qy, infinity }).toEqual({ ...referenceMultiple("B-163", k), infinity: 0n });
  expect(clock).toBe(configure(ecMulUnit, {}).design.latency);
  expect(clock).toBeLessThan(40_000);
});

test("the special scalars are right, and every scalar takes the same time", async () => {
  const { latency } = await expectVerified({ unit, curve: "toy-7", digit: 2 }, { vectors: 60 });
  expect(latency.min).toBe(latency.max);
});

test("points outside the group are refused, and so is a digit wider than the field", () => {
  const { refuse } = configure(ecMulUnit, { curve: "K-163" }).contract.model;
  expect(refuse({ k: 1n, px: 1n, py: 1n })).toMatch(/not on the curve/);
  expect(refuse({ k: 1n, px: 0n, py: 1n })).toMatch(/order/);
  expect(() => configure(ecMulUnit, { digit: 164 })).toThrow(/--digit: .*163 bits of B-163/);
});
