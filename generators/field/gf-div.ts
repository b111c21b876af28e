import { fieldDivide } from "../../models/binary-field.js";
import { zeros } from "../../netlist/index.js";
import { defineContract, defineUnit } from "../../unit/define.js";
import { choiceOption, integerOption, LINEAR_WIDTH_LIMIT } from "../../unit/options.js";
import { refuseOption } from "../../unit/usage-error.js";
import { BINARY_EUCLID, type Euclid, LONG_EUCLID } from "./euclid.js";
import { checkPolyBits, Field, fieldOptions, withResolvedPoly } from "./field.js";
import { oneBitDivider, twoBitDivider } from "./iterative-dividers.js";
import { radix4Divider } from "./radix4-divider.js";
import { byEuclid, HIGHEST_MULTIPLIED_DEGREE, inField, isQuotient } from "./specifications.js";
import { systolicDivider } from "./systolic-divider.js";

const DESIGNS = {
  iterative2: twoBitDivider,
  iterative: oneBitDivider,
  systolic: systolicDivider,
  "systolic-radix4": radix4Divider,
};

const ALGORITHMS: Partial<Record<keyof typeof DESIGNS, Euclid>> = {
  iterative2: BINARY_EUCLID,
  iterative: BINARY_EUCLID,
  systolic: LONG_EUCLID,
};

export const gfDivUnit = defineUnit({
  name: "gf-div",
  summary: "divider in GF(2^m)",
  options: {
    width: fieldOptions.width,
    arch: choiceOption(
      ["iterative2", "iterative", "systolic", "systolic-radix4"],
      "iterative, at two bits a clock or one; or a systolic array, at one bit a clock or two",
    ),
    poly: fieldOptions.poly,
    polyBits: integerOption(
      2,
      LINEAR_WIDTH_LIMIT,
      "with --poly runtime, for the iterative dividers: the bits of g, above which the coefficients are 0; by default m",
    ).optional(),
  },
  resolve(options) {
    if (options.polyBits !== undefined && options.arch.startsWith("systolic"))
      refuseOption(
        "polyBits",
        "an array takes g serially, so a short one saves nothing; use --arch iterative or iterative2.",
      );
    checkPolyBits(options);
    return withResolvedPoly(options);
  },
  contract(options) {
    const field = new Field(options);
    const keepsDividend = options.arch.startsWith("systolic");
    const euclid = field.degree > HIGHEST_MULTIPLIED_DEGREE ? ALGORITHMS[options.arch] : undefined;
    return defineContract({
      description: `y = a / b in ${field.text}; a / 0 = ${keepsDividend ? "a" : "0"}.`,
      rules: ["A divisor of zero takes the usual time, and harms no later result."],
      inputs: [field.element("a", "dividend"), field.element("b", "divisor"), ...field.ports],
      outputs: [field.element("y", "the quotient")],
      model: {
        specification: euclid
          ? byEuclid(field, euclid)
          : inField(field, (times, ports) => isQuotient(times, ports, keepsDividend ? ports.a : zeros(field.degree))),
        ...field.constraints,
        expect: (row) => ({ y: fieldDivide(row.a, row.b, field.modulusOf(row)) ?? (keepsDividend ? row.a : 0n) }),
        corners: () => field.hardDivisors.map((b) => field.row({ a: b ^ 1n, b })),
        examples: [
          ...field.example(0x11bn, { a: 1n, b: 0x53n }, 0xcan),
          ...field.example(0x83n, { a: 0x2bn, b: 0x4en }, 0x4cn),
          ...field.example(0x11dn, { a: 0x2bn, b: 0x4en }, 0x95n),
        ],
      },
    });
  },
  design: (options) => DESIGNS[options.arch](new Field(options)),
  sweep: [
    { width: 8 },
    { width: 5, poly: "runtime" },
    { width: 8, poly: "runtime", polyBits: 5 },
    { width: 8, arch: "iterative", poly: "0x11d" },
    { width: 3, arch: "iterative", poly: "runtime" },
    { width: 8, arch: "systolic" },
    { width: 3, arch: "systolic", poly: "runtime" },
    { width: 7, arch: "systolic-radix4" },
    { width: 4, arch: "systolic-radix4", poly: "runtime" },
  ],
});
