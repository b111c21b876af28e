import { polynomial, type Row } from "../../formats/number-format.js";
import { type BinaryCurve, binaryCurve, CURVE_NAMES, type Point } from "../../math/binary-curves.js";
import { mask } from "../../math/bits.js";
import { CurveGroup } from "../../models/binary-curve.js";
import type { NamedPort } from "../../unit/define.js";
import { defineContract, defineUnit } from "../../unit/define.js";
import { choiceOption, integerOption } from "../../unit/options.js";
import type { OperationModel } from "../../unit/unit.js";
import { refuseOption } from "../../unit/usage-error.js";
import { scalarMultiplier } from "./scalar-multiplier.js";

const DEFAULT_DIGIT = 8;
const HIGHEST_DEGREE = 571;

function model(curve: BinaryCurve): OperationModel {
  const { degree, base, order } = curve;
  const group = new CurveGroup(curve);
  // Testing a point's order is a whole scalar multiplication, which the multiples of the base point do not need.
  const ofRightOrder = new Set([base.x]);
  const rowFor = (k: bigint, { x, y }: Point): Row => ({ k, px: x, py: y });
  return {
    expect({ k, px, py }) {
      const point = group.multiple(k, { x: px, y: py });
      return point ? { qx: point.x, qy: point.y, infinity: 0n } : { infinity: 1n };
    },
    refuse({ px: x, py: y }) {
      if (!group.contains({ x, y })) return "the point (px, py) is not on the curve";
      if (!ofRightOrder.has(x) && group.multiple(order, { x, y }))
        return "the point does not have the base point's order";
      ofRightOrder.add(x);
      return undefined;
    },
    draw(random) {
      const point = group.multiple(random.bits(8), base) ?? base;
      ofRightOrder.add(point.x);
      return rowFor(random.word(degree), point);
    },
    corners: () => [order - 1n, order, 0n, 1n, order + 1n, mask(degree), 2n, order - 2n].map((k) => rowFor(k, base)),
  };
}

export const ecMulUnit = defineUnit({
  name: "ec-mul",
  summary: "scalar multiplier on the NIST binary curves",
  options: {
    curve: choiceOption(CURVE_NAMES, "the curve; toy-7 is for simulation only"),
    digit: integerOption(
      1,
      HIGHEST_DEGREE,
      `bits a clock of the field multiplier; by default ${DEFAULT_DIGIT}`,
    ).optional(),
  },
  resolve(options) {
    const { degree } = binaryCurve(options.curve);
    const digit = options.digit ?? Math.min(DEFAULT_DIGIT, degree);
    if (digit > degree)
      refuseOption("digit", `a digit has at most the ${degree} bits of ${options.curve}; got ${digit}.`);
    return { ...options, digit };
  },
  contract(options) {
    const curve = binaryCurve(options.curve);
    const coordinate = <const Name extends string>(name: Name, meaning: string): NamedPort<Name> => ({
      name,
      width: curve.degree,
      format: polynomial,
      meaning,
    });
    return defineContract({
      description: `(qx, qy) = k times the point (px, py) on the curve ${options.curve}.`,
      rules: [
        "The point must be on the curve and have the base point's order; the core does not check this.",
        "Nothing is protected against power analysis.",
      ],
      inputs: [
        { name: "k", width: curve.degree, meaning: "the scalar" },
        { ...coordinate("px", "x of a point of the base point's order"), default: curve.base.x },
        { ...coordinate("py", "y of that point"), default: curve.base.y },
      ],
      outputs: [
        { ...coordinate("qx", "x of the result"), conditional: true },
        { ...coordinate("qy", "y of the result"), conditional: true },
        { name: "infinity", width: 1, meaning: "the result is the point at infinity; qx and qy mean nothing" },
      ],
      model: model(curve),
    });
  },
  design: ({ curve, digit = DEFAULT_DIGIT }) => scalarMultiplier(binaryCurve(curve), digit),
  sweep: [{ curve: "toy-7" }, { curve: "toy-7", digit: 3 }],
});
