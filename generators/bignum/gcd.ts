// The units `gcd` and `xgcd`.

import * as z from "zod";
import { twosComplement } from "../../formats/number-format.js";
import { gcd } from "../../models/bignum.js";
import { drawGcdOperands, gcdCorners } from "../../models/stimuli/bignum.js";
import {
  add,
  and,
  equal,
  isZero,
  multiply,
  not,
  type Signal,
  type Signals,
  zeroExtend,
  zeros,
} from "../../netlist/index.js";
import type { NamedContract } from "../../unit/define.js";
import { defineUnit } from "../../unit/define.js";
import { choiceOption, flagOption, integerOption, LINEAR_WIDTH_LIMIT } from "../../unit/options.js";
import { afterLongSteps } from "../../unit/specification.js";
import type { Contract, Design, OperationModel, Port, Relation } from "../../unit/unit.js";
import { refuseOption } from "../../unit/usage-error.js";
import { euclide, MSD_VARIANTS, type MsdVariant } from "./euclide.js";
import { bezoutWidth } from "./gcd-adapters.js";
import type { GcdShape } from "./gcd-ports.js";
import { lsdGcd } from "./lsd-gcd.js";
import type { LsdVariant } from "./lsd-steps.js";
import { serialGcd } from "./serial-gcd.js";
import { OVERFLOW } from "./thesis.js";

type Variant = MsdVariant | LsdVariant;
type Architecture = "msd" | "lsd" | "serial";

const DEFAULT_VARIANTS = { msd: "m3", lsd: "l3", serial: undefined } as const;

const widthOption = integerOption(1, LINEAR_WIDTH_LIMIT, "bits, or signed digits, of each operand");
const variantOption = z
  .enum(["m1", "m2", "m3", "m4", "l2", "l3", "l4", "l5"])
  .describe("the step: m1 to m4 for msd (default m3), l2 to l5 for lsd (default l3)")
  .optional();

function isMsd(variant: Variant): variant is MsdVariant {
  return variant in MSD_VARIANTS;
}

function resolveVariant(arch: Architecture, variant: Variant | undefined): Variant | undefined {
  if (variant === undefined) return DEFAULT_VARIANTS[arch];
  const owner = isMsd(variant) ? "msd" : "lsd";
  if (owner !== arch) refuseOption("variant", `${variant} is a variant of --arch ${owner}, not of ${arch}.`);
  return variant;
}

function designOf(shape: GcdShape, variant: Variant | undefined): Design {
  if (variant === undefined) return serialGcd(shape.width);
  return isMsd(variant) ? euclide(shape, variant) : lsdGcd(shape, variant);
}

/** The ports and the model of the GCD alone. */
function gcdContract(width: number): Contract & { model: OperationModel } {
  const example = { inputs: { a: 115510395n, b: 577505775n }, expected: { g: 1155n, overflow: 0n } };
  return {
    description: `g = gcd(a, b), for a and b of ${width} bits.`,
    inputs: [
      { name: "a", width, meaning: "first operand" },
      { name: "b", width, meaning: "second operand" },
    ],
    outputs: [{ name: "g", width, meaning: "the greatest common divisor; 0 for two zeros" }, OVERFLOW],
    model: {
      expect: ({ a, b }) => ({ g: gcd(a, b), overflow: 0n }),
      examples: width >= 30 ? [example] : [],
      corners: () => gcdCorners(width).map(([a, b]) => ({ a, b })),
      draw: (random) => drawGcdOperands(random, width),
    },
  };
}

function combinesToGcd({ a, b }: Signals, { g, u, v }: Signals): Signal {
  const product = (cofactor: Signal, operand: Signal): Signal =>
    multiply(cofactor, zeroExtend(operand, cofactor.width), true);
  const sum = add(product(u, a), product(v, b));
  return equal(sum, zeroExtend(g, sum.width));
}

/** A common divisor that is also a combination of the operands is the greatest. */
function isBezout(inputs: Signals, outputs: Signals): Signal {
  const isMultiple = (word: Signal): Signal =>
    isZero(afterLongSteps({ remainder: zeros(word.width), quotient: word }, outputs.g, word.width).remainder);
  return and(combinesToGcd(inputs, outputs), isMultiple(inputs.a), isMultiple(inputs.b), not(outputs.overflow));
}

function bezoutRelation(width: number): Relation {
  const signed = (bits: bigint): bigint => BigInt.asIntN(bezoutWidth(width), bits);
  return {
    statement: "u*a + v*b = g",
    holds: ({ a, b }, { g, u, v }) => signed(u) * a + signed(v) * b === g,
    circuit: combinesToGcd,
  };
}

function extendedContract(width: number, fraction: boolean): Contract {
  const { inputs, outputs, model } = gcdContract(width);
  const withPair = (statement: string, pair: Port[], more: OperationModel): Contract => ({
    description: `g = gcd(a, b) and ${statement}, for a and b of ${width} bits.`,
    inputs,
    outputs: [outputs[0], ...pair, OVERFLOW],
    model: { ...model, ...more },
  });
  if (!fraction) {
    const cofactor = (name: string, operand: string): Port => ({
      name,
      width: bezoutWidth(width),
      meaning: `the cofactor of ${operand}`,
      format: twosComplement,
    });
    const relation = bezoutRelation(width);
    return withPair(relation.statement, [cofactor("u", "a"), cofactor("v", "b")], {
      relation,
      specification: { holds: isBezout },
    });
  }
  const terms = [
    { name: "p", width, meaning: "a / g; 0 if g is 0" },
    { name: "q", width, meaning: "b / g; 0 if g is 0" },
  ];
  return withPair("p/q = a/b in lowest terms", terms, {
    expect({ a, b }) {
      const g = gcd(a, b);
      return { g, p: a / (g || 1n), q: b / (g || 1n), overflow: 0n };
    },
    examples: model.examples?.map((trial) => ({ ...trial, expected: { ...trial.expected, p: 100009n, q: 500005n } })),
  });
}

export const gcdUnit = defineUnit({
  name: "gcd",
  summary: "greatest common divisor of large integers, without carry chains",
  options: {
    width: widthOption,
    arch: choiceOption(["msd", "lsd", "serial"], "from the highest digits; from the lowest; or a bit-serial array"),
    variant: variantOption,
  },
  resolve: (options) => ({ ...options, variant: resolveVariant(options.arch, options.variant) }),
  contract: ({ width }): NamedContract<"a" | "b", "g" | "overflow"> => gcdContract(width),
  design: ({ width, variant }) => designOf({ width }, variant),
  sweep: [
    { width: 16 },
    { width: 1, variant: "m1" },
    { width: 6, variant: "m4", target: "fpga" },
    { width: 7, arch: "lsd" },
    { width: 5, arch: "lsd", variant: "l2" },
    { width: 2, arch: "lsd", variant: "l5", interface: "stream" },
    { width: 5, arch: "serial" },
  ],
});

export const xgcdUnit = defineUnit({
  name: "xgcd",
  summary: "greatest common divisor with the Bezout pair or the reduced fraction",
  options: {
    width: widthOption,
    arch: choiceOption(["msd", "lsd"], "from the highest digits, or from the lowest"),
    variant: variantOption,
    fraction: flagOption("give p = a/g and q = b/g instead of the Bezout pair (msd only)"),
  },
  resolve(options) {
    if (options.fraction && options.arch !== "msd") refuseOption("fraction", "only --arch msd reduces fractions.");
    return { ...options, variant: resolveVariant(options.arch, options.variant) };
  },
  contract: ({ width, fraction }): NamedContract<"a" | "b", "g" | "overflow" | "u" | "v" | "p" | "q"> =>
    extendedContract(width, fraction),
  design: ({ width, variant, fraction }) => designOf({ width, extension: fraction ? "fraction" : "bezout" }, variant),
  sweep: [
    { width: 16 },
    { width: 5, variant: "m2", fraction: true, interface: "stream" },
    { width: 4, arch: "lsd", variant: "l2" },
    { width: 6, arch: "lsd", variant: "l4" },
    { width: 3, arch: "lsd", variant: "l5", target: "fpga" },
  ],
});
