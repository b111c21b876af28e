import { fieldMultiply } from "../../models/binary-field.js";
import { equal, xor } from "../../netlist/index.js";
import { defineContract, defineUnit } from "../../unit/define.js";
import { flagOption } from "../../unit/options.js";
import { Field } from "./field.js";
import { multiplierDesign, multiplierOptions, resolveMultiplier } from "./multipliers.js";
import { reflectedContract, reflectedDesign } from "./reflection.js";
import { inField } from "./specifications.js";

export const gfMulUnit = defineUnit({
  name: "gf-mul",
  summary: "multiplier in GF(2^m)",
  options: {
    ...multiplierOptions,
    addend: flagOption("add the input c to the product"),
    reflected: flagOption("reverse the bits of every data port, as GCM does"),
  },
  resolve: resolveMultiplier,
  contract(options) {
    const field = new Field(options);
    const addend = options.addend ? [field.element("c", "addend")] : [];
    const operands = { a: 0b1101n, b: 0b0101n, ...(options.addend && { c: 0n }) };
    const contract = defineContract({
      description: `y = a * b${options.addend ? " + c" : ""} in ${field.text}.`,
      inputs: [field.element("a", "multiplicand"), field.element("b", "multiplier"), ...addend, ...field.ports],
      outputs: [field.element("y", "the product")],
      model: {
        specification: inField(field, (times, { a, b, c, y }) => equal(y, c ? xor(times(a, b), c) : times(a, b))),
        ...field.constraints,
        expect: (row) => ({ y: fieldMultiply(row.a, row.b, field.modulusOf(row)) ^ (row.c ?? 0n) }),
        examples: [...field.example(0x13n, operands, 0b1100n), ...field.example(0x1fn, operands, 0b0111n)],
      },
    });
    return options.reflected ? reflectedContract(contract, options.width) : contract;
  },
  design: (options) => (options.reflected ? reflectedDesign(multiplierDesign(options)) : multiplierDesign(options)),
  sweep: [
    { width: 8 },
    { width: 13, poly: "runtime", addend: true, stages: 2 },
    { width: 21, arch: "karatsuba" },
    { width: 9, arch: "digit-serial", digit: 4 },
    { width: 6, arch: "digit-serial", digit: 2, poly: "runtime", addend: true },
    { width: 4, arch: "systolic" },
    { width: 7, arch: "systolic", poly: "runtime", addend: true },
    { width: 4, arch: "ca-aop", addend: true },
    { width: 4, arch: "ca" },
    { width: 6, arch: "systolic", poly: "runtime", reflected: true },
    { width: 8, arch: "digit-serial", digit: 3, addend: true, reflected: true },
    { width: 12, arch: "ca", poly: "runtime", addend: true },
  ],
});
