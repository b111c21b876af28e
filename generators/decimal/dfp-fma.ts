import { multiplyAddDecimals } from "../../models/decimal-float.js";
import { drawDecimalMultiplyAdd } from "../../models/stimuli/decimal-operations.js";
import type { NamedContract } from "../../unit/define.js";
import { defineUnit } from "../../unit/define.js";
import { decimalContract, decimalFormatOf, decimalOptions, ROUNDING_RULES } from "./dfp-contract.js";
import { fusedMultiplyAdd } from "./fused-multiply-add.js";
import { MULTIPLIER_PAPER } from "./signed-digit-multiplier.js";
import { ADDER_PAPER } from "./speculative-adder.js";

export const dfpFmaUnit = defineUnit({
  name: "dfp-fma",
  summary: "IEEE 754 decimal fused multiply-add",
  options: decimalOptions,
  contract(options): NamedContract<"a" | "b" | "c" | "rm", "y" | "flags"> {
    const format = decimalFormatOf(options);
    return decimalContract(format, {
      formula: "a * b + c",
      operands: { a: "multiplicand", b: "multiplier", c: "addend" },
      rules: [
        ...ROUNDING_RULES,
        "There is one rounding. 0 * infinity gives a fresh NaN whatever c is, and infinity - infinity is invalid too.",
      ],
      decTest: { fma: {} },
      compute: (operands, mode) => multiplyAddDecimals(format, operands, mode),
      draw: drawDecimalMultiplyAdd,
    });
  },
  design: (options) => ({
    kind: "feed-forward",
    papers: [MULTIPLIER_PAPER, ADDER_PAPER],
    departures: [
      "The papers give the multiplier of the coefficients and the BCD adder; the floating-point unit around them is not from a paper.",
    ],
    circuit: (inputs) => fusedMultiplyAdd(decimalFormatOf(options), inputs),
  }),
  sweep: [{ width: 32, stages: 2 }],
});
