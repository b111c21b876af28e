import { fieldDivide, fieldMultiply } from "../../models/binary-field.js";
import { equal, mux, zeros } from "../../netlist/index.js";
import { defineContract, defineUnit } from "../../unit/define.js";
import { Field, fieldOptions, withResolvedPoly } from "./field.js";
import { muldivArray } from "./muldiv-array.js";
import { inField, isQuotient } from "./specifications.js";

export const gfMuldivUnit = defineUnit({
  name: "gf-muldiv",
  summary: "one systolic array that multiplies and divides in GF(2^m)",
  options: fieldOptions,
  resolve: withResolvedPoly,
  contract(options) {
    const field = new Field(options);
    return defineContract({
      description: `y = div ? a / b : a * b in ${field.text}; a / 0 = 0.`,
      rules: ["A divisor of zero takes the usual time, and harms no later result."],
      inputs: [
        field.element("a", "multiplicand or dividend"),
        field.element("b", "multiplier or divisor"),
        { name: "div", width: 1, meaning: "1 divides, 0 multiplies", default: 0n },
        ...field.ports,
      ],
      outputs: [field.element("y", "the product or quotient")],
      model: {
        specification: inField(field, (times, { a, b, div, y }) =>
          mux(div, isQuotient(times, { a, b, y }, zeros(a.width)), equal(y, times(a, b))),
        ),
        ...field.constraints,
        expect: (row) => ({ y: (row.div ? fieldDivide : fieldMultiply)(row.a, row.b, field.modulusOf(row)) ?? 0n }),
        corners: () => field.hardDivisors.map((b) => field.row({ a: b ^ 1n, b, div: 1n })),
        examples: [
          ...field.example(0x11dn, { a: 0x2bn, b: 0x4en, div: 0n }, 0xadn),
          ...field.example(0x11dn, { a: 0x47n, b: 0x3fn, div: 0n }, 0xc6n),
          ...field.example(0x11dn, { a: 0x2bn, b: 0x4en, div: 1n }, 0x95n),
          ...field.example(0x11dn, { a: 0x47n, b: 0x3fn, div: 1n }, 0x7fn),
        ],
      },
    });
  },
  design: (options) => muldivArray(new Field(options)),
  sweep: [
    { width: 8, poly: "0x11d" },
    { width: 5, poly: "runtime" },
  ],
});
