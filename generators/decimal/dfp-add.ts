import { addDecimals } from "../../models/decimal-float.js";
import { drawAddends } from "../../models/stimuli/decimal-sums.js";
import type { NamedContract } from "../../unit/define.js";
import { defineUnit } from "../../unit/define.js";
import { choiceOption } from "../../unit/options.js";
import { alignmentInvariant, hintAligned } from "./adder-invariant.js";
import { bothPaths, completeAlignment, farPath, shiftsByEndAroundCarry, unpackOperation } from "./alignment.js";
import {
  decimalContract,
  decimalFormatOf,
  decimalWidthOption,
  encodingOption,
  ROUNDING_RULES,
} from "./dfp-contract.js";
import { decimalSumSpecification } from "./float-specification.js";
import { addAligned } from "./injection-adder.js";
import { LEAST_VARIABLE_STAGES, variableLatencyAdder } from "./variable-latency.js";

/** The paper's worked examples: that of its Section 2.2, and its Figures 6 and 7. */
const EXAMPLES: Record<number, Record<string, string>[]> = {
  32: [{ a: "215E2", b: "145E-3", rm: "ties-away", y: "2150015E-2", flags: "inexact" }],
  64: [
    { a: "13007524E75", b: "490000022566E75", y: "490013030090E75" },
    {
      a: "9000050000000000E85",
      b: "200000000010E+100",
      sub: "1",
      rm: "ties-away",
      y: "-2000000000010000E96",
      flags: "inexact",
    },
  ],
};

const CLOSE_PATH_DEPARTURES = [
  "Equal exponents clear the injection only if the result is exact. As printed they always do, and a tie in a sum that carries out is rounded wrongly.",
  "LSE tests the leading digits, not the leading bits, and moves only the operands of an addition.",
];

const DEPARTURES = [
  "Negative and zero differences, and a zero with the larger exponent, which the paper leaves out, follow the standard.",
];

const BOTH_ORDERS = "The shift amounts are formed for both orders of the operands, before the swap.";

export const dfpAddUnit = defineUnit({
  name: "dfp-add",
  summary: "IEEE 754 decimal floating-point adder and subtracter",
  options: {
    width: decimalWidthOption,
    arch: choiceOption(
      ["dual-path", "single-path", "end-around"],
      "with or without a close path for equal exponents; or without, and with Wang's original alignment",
    ),
    encoding: encodingOption,
  },
  contract(options): NamedContract<"a" | "b" | "sub" | "rm", "y" | "flags"> {
    const format = decimalFormatOf(options);
    return decimalContract(format, {
      formula: "sub ? a - b : a + b",
      controls: [{ name: "sub", width: 1, default: 0n, meaning: "subtract b" }],
      rules: [
        ...ROUNDING_RULES,
        "infinity - infinity is invalid. An exact zero from opposite signs is +0, or -0 when rounding down.",
      ],
      decTest: { add: { sub: 0n }, subtract: { sub: 1n } },
      compute: ([a, b], mode, { sub }) => addDecimals(format, a, b, sub === 1n, mode),
      specification: format.encoding === "dpd" ? decimalSumSpecification(format) : undefined,
      draw: drawAddends,
      looseShare: 0.03,
      examples: EXAMPLES[options.width],
    });
  },
  design(options) {
    const format = decimalFormatOf(options);
    const [dual, endAround] = [options.arch === "dual-path", options.arch === "end-around"];
    const described = {
      papers: [{ authors: "Lee, Kim, Hwang and Choi", title: "Design of Dual-Path Decimal Floating-Point Adder" }],
      departures: [...(dual ? CLOSE_PATH_DEPARTURES : []), ...DEPARTURES, ...(endAround ? [] : [BOTH_ORDERS])],
    };
    if (dual && options.interface !== "native" && options.stages >= LEAST_VARIABLE_STAGES)
      return { ...described, ...variableLatencyAdder(format, options) };
    return {
      ...described,
      kind: "feed-forward",
      invariant: () => alignmentInvariant(format),
      circuit(inputs) {
        const operation = unpackOperation(format, inputs);
        const nearly = dual
          ? bothPaths(format, operation)
          : farPath(format, operation, endAround ? { findShifts: shiftsByEndAroundCarry } : {});
        return addAligned(format, hintAligned(completeAlignment(nearly)));
      },
    };
  },
  sweep: [
    { width: 32 },
    { width: 32, device: "ecp5" },
    { width: 32, arch: "single-path", stages: 2, encoding: "bid" },
    { width: 32, arch: "end-around" },
    { width: 32, interface: "stream", stages: 5 },
  ],
});
