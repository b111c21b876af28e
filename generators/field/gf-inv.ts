import { fieldDivide } from "../../models/binary-field.js";
import { constant } from "../../netlist/index.js";
import { defineContract, defineUnit } from "../../unit/define.js";
import { choiceOption } from "../../unit/options.js";
import { Field, fieldOptions, withResolvedPoly } from "./field.js";
import { inField, isQuotient } from "./specifications.js";
import { systolicInverter } from "./systolic-divider.js";

export const gfInvUnit = defineUnit({
  name: "gf-inv",
  summary: "systolic inverter in GF(2^m)",
  options: {
    width: fieldOptions.width,
    arch: choiceOption(["systolic"], "a bit-serial systolic array"),
    poly: fieldOptions.poly,
  },
  resolve: withResolvedPoly,
  contract(options) {
    const field = new Field(options);
    return defineContract({
      description: `y = 1 / a in ${field.text}; 1 / 0 = 1.`,
      rules: ["A divisor of zero takes the usual time, and harms no later result."],
      inputs: [field.element("a", "the element to invert"), ...field.ports],
      outputs: [field.element("y", "its inverse")],
      model: {
        specification: inField(field, (times, { a, y }) =>
          isQuotient(times, { a: constant(a.width, 1), b: a, y }, constant(a.width, 1)),
        ),
        ...field.constraints,
        expect: (row) => ({ y: fieldDivide(1n, row.a, field.modulusOf(row)) ?? 1n }),
        corners: () => field.hardDivisors.map((a) => field.row({ a })),
        examples: field.example(0x11bn, { a: 0x53n }, 0xcan),
      },
    });
  },
  design: (options) => systolicInverter(new Field(options)),
  sweep: [{ width: 8 }, { width: 5, poly: "runtime" }],
});
