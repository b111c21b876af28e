import { fieldMultiply } from "../../models/binary-field.js";
import { choiceOption, flagOption, integerOption, LINEAR_WIDTH_LIMIT } from "../options.js";
import { defineUnit } from "../unit.js";
import { refuseOption } from "../usage-error.js";
import { automatonMultiplier } from "./automaton-multiplier.js";
import { Field, polyOption, resolvePoly } from "./field.js";
import { parallelMultiplier } from "./parallel-multiplier.js";
import { systolicMultiplier } from "./systolic-multiplier.js";

const DESIGNS = { parallel: parallelMultiplier, systolic: systolicMultiplier, ca: automatonMultiplier };
const PARALLEL_WIDTH_LIMIT = 1024;

export const gfMulUnit = defineUnit({
  name: "gf-mul",
  summary: "multiplier in GF(2^m)",
  options: {
    width: integerOption(2, LINEAR_WIDTH_LIMIT, "the field's degree m"),
    arch: choiceOption(
      ["parallel", "systolic", "ca"],
      "all at once; a bit-serial systolic array; or a cellular automaton",
    ),
    poly: polyOption,
    addend: flagOption("add the input c to the product"),
  },
  resolve(options) {
    if (options.arch === "parallel" && options.width > PARALLEL_WIDTH_LIMIT) {
      refuseOption(
        "width",
        `a parallel multiplier grows with its square, so ${PARALLEL_WIDTH_LIMIT} is the limit; use --arch systolic or ca.`,
      );
    }
    return { ...options, poly: resolvePoly(options.poly, options.width) };
  },
  contract(options) {
    const field = new Field(options);
    const addend = options.addend ? [field.element("c", "addend")] : [];
    return {
      description: `y = a * b${options.addend ? " + c" : ""} in ${field.text}.`,
      inputs: [field.element("a", "multiplicand"), field.element("b", "multiplier"), ...addend, ...field.ports],
      outputs: [field.element("y", "the product")],
      model: {
        ...field.constraints,
        expect: (row) => ({ y: fieldMultiply(row.a, row.b, field.modulusOf(row)) ^ (row.c ?? 0n) }),
        examples:
          field.modulus === 0x13n && !options.addend
            ? [{ inputs: { a: 0b1101n, b: 0b0101n }, expected: { y: 0b1100n } }]
            : [],
      },
    };
  },
  design: (options) => DESIGNS[options.arch](new Field(options)),
  sweep: [
    { width: 8 },
    { width: 13, poly: "runtime", addend: true, stages: 2 },
    { width: 4, arch: "systolic" },
    { width: 7, arch: "systolic", poly: "runtime", addend: true },
    { width: 4, arch: "ca" },
    { width: 12, arch: "ca", poly: "runtime", addend: true },
  ],
});
