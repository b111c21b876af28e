import { decimalFormat } from "../../formats/decimal-encoding.js";
import { multiplyDecimals } from "../../models/decimal-float.js";
import { drawFactors } from "../../models/stimuli/decimal-float.js";
import type { NamedContract } from "../../unit/define.js";
import { defineUnit } from "../../unit/define.js";
import { decimalContract, decimalWidthOption } from "./dfp-contract.js";
import { floatMultiplier } from "./float-multiplier.js";
import { MULTIPLIER_PAPER } from "./signed-digit-multiplier.js";

export const dfpMulUnit = defineUnit({
  name: "dfp-mul",
  summary: "IEEE 754 decimal floating-point multiplier",
  options: { width: decimalWidthOption },
  contract({ width }): NamedContract<"a" | "b" | "rm", "y" | "flags"> {
    const format = decimalFormat(width);
    return decimalContract(format, {
      formula: "a * b",
      compute: (a, b, mode) => multiplyDecimals(format, a, b, mode),
      draw: drawFactors,
    });
  },
  design: ({ width }) => ({
    kind: "feed-forward",
    papers: [MULTIPLIER_PAPER],
    departures: [
      "The paper multiplies coefficients only, as `bcd-mul` does; the floating-point unit around it is not from a paper.",
    ],
    circuit: (inputs) => floatMultiplier(decimalFormat(width), inputs),
  }),
  sweep: [{ width: 32 }],
});
