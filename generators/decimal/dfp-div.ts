import { phasesLatency } from "../../blocks/control/phases.js";
import { divideDecimals } from "../../models/decimal-float.js";
import { drawDecimalDivision } from "../../models/stimuli/decimal-operations.js";
import type { NamedContract } from "../../unit/define.js";
import { defineUnit } from "../../unit/define.js";
import { decimalContract, decimalFormatOf, decimalOptions, ROUNDING_RULES } from "./dfp-contract.js";
import { divisionSchedule, floatDivider } from "./float-divider.js";

export const dfpDivUnit = defineUnit({
  name: "dfp-div",
  summary: "IEEE 754 decimal floating-point divider, by digit recurrence",
  options: decimalOptions,
  contract(options): NamedContract<"a" | "b" | "rm", "y" | "flags"> {
    const format = decimalFormatOf(options);
    return decimalContract(format, {
      formula: "a / b",
      operands: { a: "dividend", b: "divisor" },
      rules: [
        ...ROUNDING_RULES,
        "0 / 0 and infinity / infinity are invalid. Any other finite number over 0 is infinite, and raises divide by zero; over infinity it is a zero with the least exponent.",
      ],
      flags: "16 invalid, 8 divide by zero, 4 overflow, 2 underflow, 1 inexact",
      decTest: { divide: {} },
      compute: (operands, mode) => divideDecimals(format, operands, mode),
      draw: drawDecimalDivision,
    });
  },
  design(options) {
    const format = decimalFormatOf(options);
    return {
      kind: "iterative",
      latency: phasesLatency(divisionSchedule(format)),
      circuit: (inputs) => floatDivider(format, inputs),
    };
  },
  sweep: [{ width: 32 }, { width: 32, encoding: "bid", target: "fpga", interface: "native" }],
});
