import { fieldDivide } from "../../models/binary-field.js";
import { constant } from "../../netlist/index.js";
import { defineContract, defineUnit } from "../../unit/define.js";
import { choiceOption } from "../../unit/options.js";
import { refuseOption } from "../../unit/usage-error.js";
import { Field, fieldOptions, withResolvedPoly } from "./field.js";
import { inField, isQuotient } from "./specifications.js";
import { systolicInverter } from "./systolic-divider.js";
import { towerInverter } from "./tower-inverter.js";

const TOWER_DEGREES = [4, 8, 16];

export const gfInvUnit = defineUnit({
  name: "gf-inv",
  summary: "inverter in GF(2^m)",
  options: {
    width: fieldOptions.width,
    arch: choiceOption(
      ["systolic", "tower"],
      "a bit-serial systolic array; or, feed-forward, a tower of subfields, for 4, 8 or 16 bits",
    ),
    poly: fieldOptions.poly,
  },
  resolve(options) {
    if (options.arch === "tower" && !TOWER_DEGREES.includes(options.width))
      refuseOption(
        "width",
        `a tower has one of ${TOWER_DEGREES.join(", ")} bits; for another degree use --arch systolic.`,
      );
    if (options.arch === "tower" && options.poly === "runtime")
      refuseOption(
        "poly",
        "a tower's change of basis is derived from a fixed polynomial; give one, or use --arch systolic.",
      );
    return withResolvedPoly(options);
  },
  contract(options) {
    const field = new Field(options);
    const ofZero = options.arch === "tower" ? 0n : 1n;
    return defineContract({
      description: `y = 1 / a in ${field.text}; 1 / 0 = ${ofZero}.`,
      rules: options.arch === "tower" ? [] : ["A divisor of zero takes the usual time, and harms no later result."],
      inputs: [field.element("a", "the element to invert"), ...field.ports],
      outputs: [field.element("y", "its inverse")],
      model: {
        specification: inField(field, (times, { a, y }) =>
          isQuotient(times, { a: constant(a.width, 1), b: a, y }, constant(a.width, ofZero)),
        ),
        ...field.constraints,
        expect: (row) => ({ y: fieldDivide(1n, row.a, field.modulusOf(row)) ?? ofZero }),
        corners: () => field.hardDivisors.map((a) => field.row({ a })),
        examples: field.example(0x11bn, { a: 0x53n }, 0xcan),
      },
    });
  },
  design: (options) =>
    options.arch === "tower" ? towerInverter(BigInt(options.poly ?? 0)) : systolicInverter(new Field(options)),
  sweep: [{ width: 8 }, { width: 5, poly: "runtime" }, { width: 8, arch: "tower", stages: 2 }],
});
