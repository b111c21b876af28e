// The unit matmul: its options and its contract.

import * as z from "zod";
import { BINARY_ROUNDING_MODES } from "../../formats/binary-float.js";
import { vectorPort } from "../../formats/matrices.js";
import { defineUnit, type NamedContract } from "../../unit/define.js";
import { choiceOption, integerOption } from "../../unit/options.js";
import type { OptionsOf, StreamDesign } from "../../unit/unit.js";
import { refuseOption } from "../../unit/usage-error.js";
import {
  factorFormatOptions,
  factorFormatsOf,
  factorsText,
  resolvedFactorFormats,
  saturateOption,
} from "../float/index.js";
import { arrayCircuit, arrayLatency } from "./array.js";
import { randomProducts, resultRows } from "./beats.js";
import { accumulatorFormat, exactArithmetic } from "./exact-arithmetic.js";
import { roundedArithmetic } from "./rounded-arithmetic.js";
import { MATRIX_OPERANDS, runMatrices } from "./run.js";
import type { ArrayShape } from "./shape.js";
import { integerCellSpecification } from "./specification.js";

const MOST_SIDE = 128;
/** Enough for binary32. */
const MOST_ACCUMULATOR_BITS = 640;
const MOST_FACTOR_BITS = 64;
/** The most clocks in a cell's multiplier, for `--frequency`. */
const MOST_DEPTH = 5;
const FLOAT_ROUNDER_STAGES = 2;

const options = {
  ...factorFormatOptions("such as s8, e4m3 or bf16"),
  rows: integerOption(1, MOST_SIDE, "rows of cells, and elements of a").default(4),
  columns: integerOption(1, MOST_SIDE, "columns of cells, and elements of b and y").default(4),
  terms: integerOption(1, 2 ** 24, "the most beats of one product").default(256),
  arch: choiceOption(["exact", "rounded"], "sum exactly and round once, or round a floating-point sum after each term"),
  rounding: z.enum(BINARY_ROUNDING_MODES).default("ties-to-even").describe("the rounding mode"),
  saturate: saturateOption,
};
type Options = OptionsOf<typeof options>;

const shapeOf = (given: Options): ArrayShape => ({ ...given, ...factorFormatsOf(given) });

function arithmeticRules(shape: ArrayShape): string[] {
  const { to, arch, rounding, saturate, factors } = shape;
  const hasSpecials = factors.some((format) => format.kind === "float" && !format.lacksNan);
  const nan = to.kind === "fixed" || to.lacksNan ? "the largest positive number" : "a NaN";
  return [
    arch === "exact"
      ? `Each element is summed exactly, on ${accumulatorFormat(shape).width} bits, and rounded once (${rounding}).${to.kind === "float" ? " A sum of zero is +0." : ""}`
      : `Each element starts from +0, and each term is a fused multiply-add into ${to.word} (${rounding}).`,
    ...(to.kind === "fixed" || to.lacksNan || saturate
      ? ["What is out of range becomes the nearest end of the range."]
      : []),
    ...(hasSpecials ? [`A NaN, 0 * infinity and infinity - infinity give ${nan}. There are no flags.`] : []),
  ];
}

function matmulContract(given: Options): NamedContract<"a" | "b" | "last", "y" | "last_row"> {
  const shape = shapeOf(given);
  const { rows, columns, terms, factors, to } = shape;
  return {
    description: `A times B in ${to.word}, on ${rows} x ${columns} cells, for elements of ${factorsText(factors)}.`,
    rules: [
      `A product is 1 to ${terms} beats. Beat k has column k of A and row k of B. A longer product is outside the promise: its sums may overflow unnoticed.`,
      `Products of at least ${rows} beats follow each other with no gap. A shorter one takes as long as that.`,
      ...arithmeticRules(shape),
    ],
    inputs: [
      { name: "a", ...vectorPort(factors[0], rows), meaning: "a column of A, with element 0 lowest" },
      { name: "b", ...vectorPort(factors[1], columns), meaning: "a row of B" },
      { name: "last", width: 1, meaning: "1 on a product's last beat" },
    ],
    outputs: [
      { name: "y", ...vectorPort(to, columns), meaning: "a row of the product; row 0 comes first" },
      { name: "last_row", width: 1, meaning: "1 on a product's last row" },
    ],
    rate: [rows],
    frames: { last: "last", mostInputs: terms },
    model: {
      sequence: (random, beats) => randomProducts(shape, random, beats),
      answer: (inputs) => resultRows(shape, inputs),
    },
    run: (values, session) => runMatrices(shape, values, session),
    runOperands: MATRIX_OPERANDS,
  };
}

function arrayDesign(shape: ArrayShape, depth = 1): StreamDesign {
  const { rows, arch } = shape;
  const latency = arrayLatency(shape, depth);
  return {
    kind: "stream",
    addsPipeline: true,
    // The last beat may wait for the rows before it, and the last row comes after the others.
    latency: { min: latency, max: latency + 2 * (rows - 1) },
    interval: { min: 1, max: rows },
    capacity: latency + 2 * rows,
    circuit: (ports) =>
      arrayCircuit(shape, (arch === "exact" ? exactArithmetic : roundedArithmetic)(shape), depth, ports),
    cell: integerCellSpecification(shape, depth),
    withShorterPaths: arch === "exact" && depth < MOST_DEPTH ? () => arrayDesign(shape, depth + 1) : undefined,
  };
}

export const matmulUnit = defineUnit({
  name: "matmul",
  summary: "systolic array for products of matrices, in integers or narrow floats",
  options,
  presets({ stages, frequency, targetDelay, ...own }) {
    const { outFormat, arch } = own as Partial<Options>;
    const roundsFloats = arch !== "rounded" && !/^\s*[su]\d/i.test(`${outFormat}`);
    const isOpen = stages === undefined && frequency === undefined && targetDelay === undefined;
    return isOpen && roundsFloats ? { stages: FLOAT_ROUNDER_STAGES } : {};
  },
  resolve(given) {
    const shape = shapeOf(given);
    const { factors, to, arch } = shape;
    const wide = factors.findIndex(({ width }) => width > MOST_FACTOR_BITS);
    if (wide >= 0) refuseOption(wide ? "bFormat" : "inFormat", `an element has at most ${MOST_FACTOR_BITS} bits.`);
    if (arch === "rounded" && [...factors, to].some(({ kind }) => kind === "fixed"))
      refuseOption("arch", "rounded is for floats; fixed point is always summed exactly.");
    const { width } = accumulatorFormat(shape);
    if (arch === "exact" && width > MOST_ACCUMULATOR_BITS)
      refuseOption(
        "arch",
        `an exact sum of these products has ${width} bits, and the limit is ${MOST_ACCUMULATOR_BITS}; use --arch rounded.`,
      );
    if (!given.enable) refuseOption("noEnable", "the unit is a stream, which stalls its array through the enable.");
    if (given.registerInputs)
      refuseOption("registerInputs", "matmul registers its inputs already; leave the option out.");
    return { ...given, ...resolvedFactorFormats(given), saturate: given.saturate && to.kind === "float" };
  },
  contract: matmulContract,
  design: (given) => arrayDesign(shapeOf(given)),
  sweep: [
    { inFormat: "s8", outFormat: "s32", rows: 2, columns: 3, terms: 8, target: "fpga" },
    { inFormat: "e4m3", outFormat: "bf16", rows: 5, columns: 1, terms: 6, target: "fpga" },
    { inFormat: "e5m2", bFormat: "e2m1", outFormat: "s12.4", rows: 1, columns: 2, terms: 3 },
    { inFormat: "e5m2", outFormat: "f16", arch: "rounded", rows: 2, columns: 2, terms: 4, target: "fpga" },
  ],
});
