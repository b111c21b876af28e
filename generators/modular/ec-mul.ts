import { keyPairSuite } from "../../formats/key-pairs.js";
import type { NumberFormat } from "../../formats/number-format.js";
import { polynomial, type Row, unsigned } from "../../formats/number-format.js";
import type { CurveName } from "../../math/binary-curves.js";
import { binaryCurve, CURVE_NAMES, type Point } from "../../math/binary-curves.js";
import { bitLength, mask } from "../../math/bits.js";
import type { PrimeCurveName } from "../../math/prime-curves.js";
import { PRIME_CURVE_NAMES, PRIME_CURVES } from "../../math/prime-curves.js";
import { CurveGroup } from "../../models/binary-curve.js";
import type { PointGroup } from "../../models/point-group.js";
import { PrimeCurveGroup } from "../../models/prime-curve.js";
import type { NamedPort } from "../../unit/define.js";
import { defineContract, defineUnit } from "../../unit/define.js";
import { choiceOption, integerOption } from "../../unit/options.js";
import type { IterativeDesign, OperationModel } from "../../unit/unit.js";
import { refuseOption } from "../../unit/usage-error.js";
import { binaryScalarMultiplier } from "./binary-scalar-multiplier.js";
import { primeScalarMultiplier } from "./prime-scalar-multiplier.js";

const DEFAULT_DIGITS = { binary: 8, prime: 32 };
const HIGHEST_DEGREE = 571;

/** What the contract needs of a curve, whatever its field. */
interface Curve {
  width: number;
  format: NumberFormat;
  base: Point;
  order: bigint;
  group: PointGroup;
  field: "binary" | "prime";
  design(digit: number): IterativeDesign;
}

function curveNamed(name: CurveName | PrimeCurveName): Curve {
  if (name in PRIME_CURVES) {
    const curve = PRIME_CURVES[name as PrimeCurveName];
    const design = (digit: number): IterativeDesign => primeScalarMultiplier(curve, digit);
    return {
      ...curve,
      width: bitLength(curve.modulus),
      format: unsigned,
      group: new PrimeCurveGroup(curve),
      field: "prime",
      design,
    };
  }
  const curve = binaryCurve(name as CurveName);
  const design = (digit: number): IterativeDesign => binaryScalarMultiplier(curve, digit);
  return { ...curve, width: curve.degree, format: polynomial, group: new CurveGroup(curve), field: "binary", design };
}

function model({ width, base, order, group, field }: Curve): OperationModel {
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
      // On the prime curves, every point has that order.
      if (field === "binary" && !ofRightOrder.has(x) && group.multiple(order, { x, y }))
        return "the point does not have the base point's order";
      ofRightOrder.add(x);
      return undefined;
    },
    draw(random) {
      const point = group.multiple(random.bits(8), base) ?? base;
      ofRightOrder.add(point.x);
      return rowFor(random.word(width), point);
    },
    corners: () => [order - 1n, order, 0n, 1n, order + 1n, mask(width), 2n, order - 2n].map((k) => rowFor(k, base)),
  };
}

export const ecMulUnit = defineUnit({
  name: "ec-mul",
  summary: "scalar multiplier on the NIST curves",
  options: {
    curve: choiceOption([...CURVE_NAMES, ...PRIME_CURVE_NAMES], "the curve; the toy ones are for simulation only"),
    digit: integerOption(
      1,
      HIGHEST_DEGREE,
      `bits a clock of the field multiplier; by default ${DEFAULT_DIGITS.binary}, and ${DEFAULT_DIGITS.prime} on a prime curve`,
    ).optional(),
  },
  resolve(options) {
    const { width, field } = curveNamed(options.curve);
    const digit = options.digit ?? Math.min(DEFAULT_DIGITS[field], width);
    if (digit > width)
      refuseOption("digit", `a digit has at most the ${width} bits of ${options.curve}; got ${digit}.`);
    return { ...options, digit };
  },
  contract(options) {
    const curve = curveNamed(options.curve);
    const coordinate = <const Name extends string>(name: Name, meaning: string): NamedPort<Name> => ({
      name,
      width: curve.width,
      format: curve.format,
      meaning,
    });
    return defineContract({
      description: `(qx, qy) = k times the point (px, py) on the curve ${options.curve}.`,
      rules: [
        "The point must be on the curve and have the base point's order; the core does not check this.",
        "Nothing is protected against power analysis.",
      ],
      inputs: [
        { name: "k", width: curve.width, meaning: "the scalar" },
        { ...coordinate("px", "x of a point of the base point's order"), default: curve.base.x },
        { ...coordinate("py", "y of that point"), default: curve.base.y },
      ],
      outputs: [
        { ...coordinate("qx", "x of the result"), conditional: true },
        { ...coordinate("qy", "y of the result"), conditional: true },
        { name: "infinity", width: 1, meaning: "the result is the point at infinity; qx and qy mean nothing" },
      ],
      model: model(curve),
      suite: keyPairSuite(options.curve, curve.base, curve.width),
    });
  },
  design: ({ curve, digit = 1 }) => curveNamed(curve).design(digit),
  sweep: [{ curve: "toy-7" }, { curve: "toy-7", digit: 3 }, { curve: "toy-p59", digit: 4 }],
});
