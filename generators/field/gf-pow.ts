import { fieldPower } from "../../models/binary-field.js";
import { constant, equal, mux } from "../../netlist/index.js";
import { defineContract, defineUnit } from "../../unit/define.js";
import { exponentiator } from "./exponentiator.js";
import { Field } from "./field.js";
import { multiplierOptions, resolveMultiplier } from "./multipliers.js";
import { inField } from "./specifications.js";

export const gfPowUnit = defineUnit({
  name: "gf-pow",
  summary: "exponentiator in GF(2^m), on any of the multipliers",
  options: multiplierOptions,
  resolve: resolveMultiplier,
  contract(options) {
    const field = new Field(options);
    return defineContract({
      description: `y = a^e in ${field.text}; 0^0 = 1.`,
      inputs: [field.element("a", "base"), { name: "e", width: field.degree, meaning: "exponent" }, ...field.ports],
      outputs: [field.element("y", "the power")],
      model: {
        specification: inField(field, (times, { a, e, y }) =>
          equal(
            y,
            e
              .bits()
              .reduceRight(
                (power, bit) => mux(bit, times(times(power, power), a), times(power, power)),
                constant(a.width, 1),
              ),
          ),
        ),
        ...field.constraints,
        expect: (row) => ({ y: fieldPower(row.a, row.e, field.modulusOf(row)) }),
        examples: field.example(0x11bn, { a: 0x53n, e: 254n }, 0xcan),
      },
    });
  },
  design: exponentiator,
  sweep: [
    { width: 8 },
    { width: 5, arch: "karatsuba", poly: "runtime" },
    { width: 7, arch: "digit-serial", digit: 3 },
    { width: 3, arch: "systolic", poly: "runtime" },
    { width: 3, arch: "ca" },
    { width: 4, arch: "ca-aop" },
  ],
});
