import * as z from "zod";
import { integerOf } from "../../formats/integers.js";
import type { Row } from "../../formats/number-format.js";
import { drawOperands, hardDivisions } from "../../models/stimuli/dual-field.js";
import type { NamedContract } from "../../unit/define.js";
import { defineUnit } from "../../unit/define.js";
import { integerOption, LINEAR_WIDTH_LIMIT } from "../../unit/options.js";
import type { Contract, OperationModel, Relation } from "../../unit/unit.js";
import { OPERAND_RULES, operandPorts, refuseOperands, residuesOf, workedDivisions } from "./operands.js";
import { dualFieldDivision, isUncorrectedQuotient } from "./specifications.js";
import { systolicDualDivider } from "./systolic-dual-divider.js";

/** The array's own result: the GCD, which may come out as -1, and its cofactor. */
function uncorrectedRelation(width: number): Relation {
  const holds = (row: Row, outputs: Row): boolean => {
    const { a, b, m, prime } = row;
    if (b === 0n) return outputs.y === 0n && outputs.u === m;
    const [y, u] = [outputs.y, outputs.u].map((bits) => integerOf(bits, width + 1, prime === 1n));
    const quotient = residuesOf(row).divide(a, b);
    if (prime === 0n) return u === 1n && y === quotient;
    return u * u === 1n && -m < y && y < m && (y * u + m) % m === quotient;
  };
  return { statement: "u = 1 or -1, |y| < m, and y * u = a / b mod m", holds, circuit: isUncorrectedQuotient };
}

function contractFor(width: number, corrects: boolean): Contract {
  const inputs = operandPorts(width, "dividend", "divisor");
  const stimuli: OperationModel = {
    refuse: (row) => refuseOperands(row, width, true),
    draw: (random) => drawOperands(random, width),
    corners: () => hardDivisions(width),
  };
  const operands = `for integers or polynomials of up to ${width} bits`;
  if (corrects)
    return {
      description: `y = a / b mod m, ${operands}; a / 0 = 0.`,
      rules: OPERAND_RULES,
      inputs,
      outputs: [{ name: "y", width, meaning: "the quotient, reduced" }],
      model: {
        ...stimuli,
        specification: dualFieldDivision,
        expect: (row) => ({ y: residuesOf(row).divide(row.a, row.b) ?? 0n }),
        examples: workedDivisions(width),
      },
    };
  return {
    description: `y * u = a / b mod m, ${operands}; a / 0 = 0.`,
    rules: [
      ...OPERAND_RULES,
      "For integers, y and u are two's complement: negate y if u is -1, and then add m if it is negative. For polynomials, u is 1 and y is the quotient.",
    ],
    inputs,
    outputs: [
      { name: "y", width: width + 1, meaning: "the quotient times u; for integers, between -m and m" },
      { name: "u", width: width + 1, meaning: "1 or -1; m for b = 0" },
    ],
    model: { ...stimuli, specification: { assume: dualFieldDivision.assume }, relation: uncorrectedRelation(width) },
  };
}

export const modDivUnit = defineUnit({
  name: "mod-div",
  summary: "bit-serial systolic divider for GF(p) and GF(2^m)",
  options: {
    width: integerOption(2, LINEAR_WIDTH_LIMIT, "the most bits of an integer modulus, and the highest degree"),
    correction: z
      .boolean()
      .default(true)
      .describe("leave out the final negation and range correction, and add the output u"),
  },
  contract: ({ width, correction }): NamedContract<"a" | "b" | "m" | "prime", "y" | "u"> =>
    contractFor(width, correction),
  design: ({ width, correction }) => systolicDualDivider(width, correction),
  sweep: [{ width: 8 }, { width: 3 }, { width: 5, correction: false }],
});
