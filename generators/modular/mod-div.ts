import { drawOperands, hardDivisions } from "../../models/stimuli/dual-field.js";
import { defineContract, defineUnit } from "../../unit/define.js";
import { integerOption, LINEAR_WIDTH_LIMIT } from "../../unit/options.js";
import { OPERAND_RULES, operandPorts, refuseOperands, residuesOf, workedDivisions } from "./operands.js";
import { dualFieldDivision } from "./specifications.js";
import { systolicDualDivider } from "./systolic-dual-divider.js";

export const modDivUnit = defineUnit({
  name: "mod-div",
  summary: "bit-serial systolic divider for GF(p) and GF(2^m)",
  options: {
    width: integerOption(2, LINEAR_WIDTH_LIMIT, "the most bits of an integer modulus, and the highest degree"),
  },
  contract: ({ width }) =>
    defineContract({
      description: `y = a / b mod m, for integers or polynomials of up to ${width} bits; a / 0 = 0.`,
      rules: OPERAND_RULES,
      inputs: operandPorts(width, "dividend", "divisor"),
      outputs: [{ name: "y", width, meaning: "the quotient, reduced" }],
      model: {
        specification: dualFieldDivision,
        expect: (row) => ({ y: residuesOf(row).divide(row.a, row.b) ?? 0n }),
        refuse: (row) => refuseOperands(row, width, true),
        draw: (random) => drawOperands(random, width),
        corners: () => hardDivisions(width),
        examples: workedDivisions(width),
      },
    }),
  design: ({ width }) => systolicDualDivider(width),
  sweep: [{ width: 8 }, { width: 3 }],
});
