// sqrt, rsqrt, cbrt and power: one generator, for different exponents.

import * as z from "zod";
import type { RootShape } from "../../blocks/recurrence/root-plan.js";
import { exactBits, rootRecurrence, rootSteps } from "../../blocks/recurrence/root-plan.js";
import { chosenPoint, selectionFor } from "../../blocks/recurrence/selections.js";
import type { Selection } from "../../blocks/recurrence/selector.js";
import type { Point } from "../../math/selection/table.js";
import type { NamedUnit } from "../../unit/define.js";
import { defineUnit } from "../../unit/define.js";
import { choiceOption, flagOption, integerOption, LINEAR_WIDTH_LIMIT } from "../../unit/options.js";
import type { Design, InputOf, OptionsOf } from "../../unit/unit.js";
import { checkedUnroll, unrollOption } from "../../unit/unroll.js";
import { refuseOption } from "../../unit/usage-error.js";
import { KUMAZAWA, TAKAGI } from "../papers.js";
import { pointFor, pointOptions } from "./design-point.js";
import { rootCircuit } from "./root-circuit.js";
import { faithfulRootContract, resultWidthOf, rootContract } from "./root-contract.js";
import { truncatedCubeRoot } from "./truncated-cbrt.js";

const EXPONENTS = ["1/2", "1/3", "1/4", "-1", "-1/2", "-1/3", "-1/4"] as const;
type Exponent = (typeof EXPONENTS)[number];

const rootOptions = {
  width: integerOption(1, LINEAR_WIDTH_LIMIT, "bits of x"),
  radix: z.literal([2, 4]).default(2).describe("2 for a result bit in each step, 4 for two"),
  frac: integerOption(
    0,
    LINEAR_WIDTH_LIMIT,
    "fraction bits of x and y; by default 0, or the width for a negative exponent",
  ).optional(),
  normalized: flagOption("x is a fraction with no leading group of zeros, so that no normaliser is needed"),
  unroll: unrollOption,
  ...pointOptions,
};
type RootOptions = OptionsOf<typeof rootOptions>;

function shapeOf(exponent: Exponent, { width, radix, frac, normalized }: RootOptions): RootShape {
  const reciprocal = exponent.startsWith("-");
  const degree = Number(exponent.split("/")[1] ?? 1);
  return { degree, reciprocal, width, radix, normalized, frac: frac ?? (reciprocal || normalized ? width : 0) };
}

function pointOf(shape: RootShape, options: RootOptions): Point {
  return chosenPoint(rootRecurrence(shape), options, (designer) => pointFor(designer, options));
}

function resolved<Options extends RootOptions>(exponent: Exponent, options: Options, moreSteps = 0): Options {
  const shape = shapeOf(exponent, options);
  if (shape.normalized && shape.frac !== shape.width)
    refuseOption("frac", `with --normalized all ${shape.width} bits are fraction bits; leave the option out.`);
  const steps = rootSteps(shape) + moreSteps;
  const unroll = checkedUnroll(options.unroll, steps, shape.degree * exactBits(shape, steps));
  const { d, t } = pointOf(shape, options);
  return { ...options, frac: shape.frac, unroll, d, t };
}

function selectionOf(shape: RootShape, options: RootOptions): Selection {
  return selectionFor(rootRecurrence(shape), pointOf(shape, options));
}

const INITIAL_DIGIT =
  "The first digit is part of the initial state, and the square has as many integer bits as the residual.";

function designOf(exponent: Exponent, options: RootOptions): Design {
  const shape = shapeOf(exponent, options);
  const selection = (): Selection => selectionOf(shape, options);
  const design = rootCircuit({ ...shape, resultWidth: resultWidthOf(shape), selection }, options.unroll);
  const floor = "A last step turns the result, which is within one unit, into the exact floor";
  if (exponent !== "1/3") return { ...design, papers: [KUMAZAWA], departures: [`${floor}.`] };
  return {
    ...design,
    papers: [TAKAGI, KUMAZAWA],
    departures: [`${floor}; for that the residual and the square are not truncated.`, INITIAL_DIGIT],
  };
}

function rootUnit<const Name extends string>(
  name: Name,
  summary: string,
  exponent: Exponent,
  sweep: InputOf<typeof rootOptions>[],
): NamedUnit<Name, typeof rootOptions, "x", "y" | "exact"> {
  return defineUnit({
    name,
    summary,
    options: rootOptions,
    resolve: (options) => resolved(exponent, options),
    contract: (options) => rootContract(shapeOf(exponent, options)),
    design: (options) => designOf(exponent, options),
    sweep,
  });
}

export const sqrtUnit = rootUnit("sqrt", "square root, by digit recurrence", "1/2", [
  { width: 16 },
  { width: 9, radix: 4, frac: 3, unroll: "full", stages: 2, target: "fpga" },
  { width: 8, radix: 4, normalized: true, d: 5, t: 3 },
]);

export const rsqrtUnit = rootUnit("rsqrt", "reciprocal square root, by digit recurrence", "-1/2", [
  { width: 12, radix: 4, normalized: true },
  { width: 7, frac: 4, unroll: 2 },
]);

export const cbrtUnit = defineUnit({
  name: "cbrt",
  summary: "cube root, by digit recurrence",
  options: {
    ...rootOptions,
    truncated: flagOption(
      "with --normalized: halve the residual and the square, for a result within one unit and no exact",
    ),
  },
  resolve(options) {
    if (options.truncated && !(options.normalized && options.radix === 2))
      refuseOption("truncated", "it is the circuit for a significand at radix 2; give --normalized, and no --radix.");
    return resolved("1/3", options, Number(options.truncated));
  },
  contract: (options) => (options.truncated ? faithfulRootContract : rootContract)(shapeOf("1/3", options)),
  design(options) {
    if (!options.truncated) return designOf("1/3", options);
    const shape = shapeOf("1/3", options);
    return {
      ...truncatedCubeRoot(shape, () => selectionOf(shape, options), options.unroll),
      papers: [TAKAGI, KUMAZAWA],
      departures: [
        "The operand is raised by a quarter unit and one more digit is made, so that the bound holds in spite of truncation.",
        INITIAL_DIGIT,
      ],
    };
  },
  sweep: [
    { width: 12, normalized: true },
    { width: 10, radix: 4, frac: 2 },
    { width: 9, unroll: "full" },
    { width: 14, normalized: true, truncated: true },
  ],
});

export const powerUnit = defineUnit({
  name: "power",
  summary: "reciprocal, roots up to the fourth and their reciprocals, by digit recurrence",
  options: { exponent: choiceOption(EXPONENTS, "the power of x"), ...rootOptions },
  resolve: (options) => resolved(options.exponent, options),
  contract: (options) => rootContract(shapeOf(options.exponent, options)),
  design: (options) => designOf(options.exponent, options),
  sweep: [
    { width: 12, exponent: "1/4", frac: 5 },
    { width: 6, exponent: "-1/3", normalized: true },
    { width: 8, exponent: "-1", radix: 4 },
  ],
});
