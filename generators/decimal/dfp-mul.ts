import { multiplyDecimals } from "../../models/decimal-float.js";
import { drawFactors } from "../../models/stimuli/decimal-float.js";
import type { NamedContract } from "../../unit/define.js";
import { defineUnit } from "../../unit/define.js";
import { decimalContract, decimalFormatOf, decimalOptions, ROUNDING_RULES } from "./dfp-contract.js";
import { floatMultiplier } from "./float-multiplier.js";
import { MULTIPLIER_PAPER } from "./signed-digit-multiplier.js";

export const dfpMulUnit = defineUnit({
  name: "dfp-mul",
  summary: "IEEE 754 decimal floating-point multiplier",
  options: decimalOptions,
  contract(options): NamedContract<"a" | "b" | "rm", "y" | "flags"> {
    const format = decimalFormatOf(options);
    return decimalContract(format, {
      formula: "a * b",
      rules: [...ROUNDING_RULES, "0 * infinity is invalid."],
      decTest: { multiply: {} },
      compute: ([a, b], mode) => multiplyDecimals(format, a, b, mode),
      draw: drawFactors,
    });
  },
  design: (options) => ({
    kind: "feed-forward",
    papers: [MULTIPLIER_PAPER],
    departures: [
      "The paper multiplies coefficients only, as `bcd-mul` does; the floating-point unit around it is not from a paper.",
    ],
    circuit: (inputs) => floatMultiplier(decimalFormatOf(options), inputs),
  }),
  sweep: [{ width: 32 }, { width: 32, encoding: "bid", interface: "native" }],
});
