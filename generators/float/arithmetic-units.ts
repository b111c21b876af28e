import * as z from "zod";
import type { FloatFormat } from "../../formats/binary-float.js";
import { negated } from "../../formats/binary-float.js";
import { sumOfProducts } from "../../models/binary-float.js";
import { drawDotProduct, drawFactors } from "../../models/stimuli/binary-float.js";
import { drawMultiplyAdd } from "../../models/stimuli/float-multiply-add.js";
import { drawAddends } from "../../models/stimuli/float-sums.js";
import type { Signals } from "../../netlist/index.js";
import { HIGH, LOW } from "../../netlist/index.js";
import type { NamedContract } from "../../unit/define.js";
import { defineUnit } from "../../unit/define.js";
import type { FeedForwardDesign } from "../../unit/unit.js";
import type { FormatOptions } from "../float-options.js";
import { formatOf, resolveFormat } from "../float-options.js";
import { WEI_HUANG_YANG } from "../papers.js";
import { addCircuit, addSubtractCircuit } from "./add-subtract.js";
import {
  dualOption,
  floatContract,
  leanOptions,
  ONE_RESULT,
  type Operation,
  roundedOptions,
  withRounding,
} from "./contract.js";
import { dotProductCircuit } from "./dot-product.js";
import { Lanes } from "./lanes.js";
import { leanAddCircuit } from "./lean-add.js";
import { multiplyAddCircuit, multiplyCircuit } from "./multiply.js";
import { statedMultiplyAdd, statedNegation, statedProduct, statedSum } from "./specification/arithmetic.js";

type FloatCircuit = (format: FloatFormat, ports: Signals) => Signals;

function designOf(circuit: FloatCircuit, options: FormatOptions): FeedForwardDesign {
  return {
    kind: "feed-forward",
    circuit: (ports) => circuit(formatOf(options), withRounding(ports, options.rounding)),
  };
}

function onLanes(circuit: (lanes: Lanes, ports: Signals) => Signals): FloatCircuit {
  return (format, ports) => circuit(new Lanes(format, ports.half), ports);
}

const ADD: Operation = {
  formula: "y = a + b or a - b",
  operands: { a: "first operand", b: "second operand" },
  sub: "1: a - b",
  subtrahend: 1,
  results: ONE_RESULT,
  draw: drawAddends,
  compute: (format, [a, b], rounding, sub) => [sumOfProducts(format, [[a], [negated(format, b, sub)]], rounding)],
  state: ([a, b], rm, sub) => [statedSum(a, statedNegation(b, sub), rm)],
};

const MULTIPLY: Operation = {
  formula: "y = a * b",
  operands: { a: "multiplicand", b: "multiplier" },
  results: ONE_RESULT,
  draw: drawFactors,
  compute: (format, factors, rounding) => [sumOfProducts(format, [factors], rounding)],
  state: ([a, b]) => [statedProduct(a, b)],
};

const MULTIPLY_ADD: Operation = {
  formula: "y = a * b + c",
  operands: { ...MULTIPLY.operands, c: "addend" },
  results: ONE_RESULT,
  draw: drawMultiplyAdd,
  compute: (format, [a, b, c], rounding) => [sumOfProducts(format, [[a, b], [c]], rounding)],
  state: (operands, rm) => [statedMultiplyAdd(operands, rm)],
};

const ADD_SUBTRACT: Operation = {
  formula: "sum = a + b and diff = a - b",
  operands: ADD.operands,
  results: [
    { name: "sum", flags: "sum_flags", meaning: "a + b" },
    { name: "diff", flags: "diff_flags", meaning: "a - b" },
  ],
  draw: drawAddends,
  compute: (format, operands, rounding) => [0n, 1n].flatMap((sub) => ADD.compute(format, operands, rounding, sub)),
  state: ([a, b], rm) => [LOW, HIGH].map((sub) => statedSum(a, statedNegation(b, sub), rm)),
};

const DOT_PRODUCT: Operation = {
  formula: "y = a * b + c * d or a * b - c * d",
  operands: { a: "first multiplicand", b: "first multiplier", c: "second multiplicand", d: "second multiplier" },
  sub: "1: a * b - c * d",
  subtrahend: 2,
  results: ONE_RESULT,
  draw: drawDotProduct,
  compute(format, [a, b, c, d], rounding, sub) {
    const second = [negated(format, c, sub), d];
    return [sumOfProducts(format, [[a, b], second], rounding)];
  },
};

const SWEEP = [
  { width: 16 },
  { width: 4, exponentBits: 2 },
  { width: 11, exponentBits: 4, target: "fpga", stages: 2 },
] as const;
const LEAN_SWEEP = [...SWEEP, { width: 9, exponentBits: 4, subnormals: false, rounding: "ties-to-even" }] as const;
const DUAL_SWEEP = [...SWEEP, { width: 32, dual: true, rounding: "down", target: "fpga", stages: 3 }] as const;

export const fpAddUnit = defineUnit({
  name: "fp-add",
  summary: "IEEE 754 binary adder and subtracter",
  options: leanOptions,
  resolve: resolveFormat,
  contract: (options): NamedContract<"a" | "b" | "sub" | "rm", "y" | "flags"> => floatContract(ADD, options),
  design: (options) => designOf(options.subnormals ? onLanes(addCircuit) : leanAddCircuit, options),
  sweep: LEAN_SWEEP,
});

export const fpMulUnit = defineUnit({
  name: "fp-mul",
  summary: "IEEE 754 binary multiplier",
  options: leanOptions,
  resolve: resolveFormat,
  contract: (options): NamedContract<"a" | "b" | "rm", "y" | "flags"> => floatContract(MULTIPLY, options),
  design: (options) => designOf(multiplyCircuit, options),
  sweep: LEAN_SWEEP,
});

export const fpFmaUnit = defineUnit({
  name: "fp-fma",
  summary: "IEEE 754 binary fused multiply-add",
  options: leanOptions,
  resolve: resolveFormat,
  contract: (options): NamedContract<"a" | "b" | "c" | "rm", "y" | "flags"> => floatContract(MULTIPLY_ADD, options),
  design: (options) => designOf(multiplyAddCircuit, options),
  sweep: LEAN_SWEEP,
});

// In the next two units, `arch` has no default value, which would enter the names of released modules.
export const fpAddsubUnit = defineUnit({
  name: "fp-addsub",
  summary: "fused floating-point sum and difference, optionally dual-mode",
  options: {
    ...roundedOptions,
    arch: z
      .enum(["late-correction", "concurrent-correction"])
      .describe("correct the anticipator's count after the shift, the default; or as in the paper, by a tree beside it")
      .optional(),
    dual: dualOption,
  },
  resolve: resolveFormat,
  contract: (options): NamedContract<"a" | "b" | "rm" | "half", "sum" | "diff" | "sum_flags" | "diff_flags"> =>
    floatContract(ADD_SUBTRACT, options),
  design: (options) => ({
    ...designOf(
      onLanes((lanes, ports) => addSubtractCircuit(lanes, ports, options.arch === "concurrent-correction")),
      options,
    ),
    papers: [WEI_HUANG_YANG],
    departures: [
      options.arch === "concurrent-correction"
        ? "The paper only cites the correction tree's rules, so they are derived here. A difference that may have been rounded is corrected by its own top bit."
        : "The anticipator's error of one place is corrected after the shift, by the top bit, and not by a tree beside it.",
      "The lower lane has a leading-zero counter of its own, which also stops at the subnormal range.",
    ],
  }),
  sweep: [
    ...DUAL_SWEEP.map((options) => ({ ...options, arch: "late-correction" as const })),
    { width: 11, exponentBits: 4, arch: "concurrent-correction" },
  ],
});

export const fpDot2Unit = defineUnit({
  name: "fp-dot2",
  summary: "fused floating-point two-term dot product, optionally dual-mode",
  options: {
    ...roundedOptions,
    arch: z
      .enum(["single-path", "twin-path"])
      .describe("one adder with rounding after the shift, the default; or the paper's two add-and-round paths")
      .optional(),
    dual: dualOption,
  },
  resolve: resolveFormat,
  contract: (options): NamedContract<"a" | "b" | "c" | "d" | "sub" | "rm" | "half", "y" | "flags"> =>
    floatContract(DOT_PRODUCT, options),
  design: (options) => ({
    ...designOf(
      onLanes((lanes, ports) => dotProductCircuit(lanes, ports, options.arch === "twin-path")),
      options,
    ),
    papers: [WEI_HUANG_YANG],
    departures: [
      options.arch === "twin-path"
        ? "Each path rounds at the place that its own leading one gives. The paper's fixed place is wrong after a cancellation."
        : "One compressor and one compound adder give both differences, where the paper has two of each, and rounding follows the shift.",
      "In dual mode, the lower lane has a normaliser of its own.",
      "The sum is three significands long, not two, so that it is right for subnormal factors and for products that cancel.",
    ],
  }),
  sweep: [
    ...DUAL_SWEEP.map((options) => ({ ...options, arch: "single-path" as const })),
    { width: 9, exponentBits: 4, arch: "twin-path" },
  ],
});
