import { prefixAdder } from "../../blocks/integer/adders/prefix-adder.js";
import type { Goal } from "../../blocks/integer/adders/tuned.js";
import { BitHeap } from "../../blocks/integer/bit-heap.js";
import { carrySaveArray } from "../../blocks/integer/multipliers/array.js";
import { addAndArray, addBoothArray, type Factors } from "../../blocks/integer/multipliers/partial-products.js";
import { inBoothOrder, tunedMultiplier } from "../../blocks/integer/multipliers/tuned.js";
import type { Target } from "../../blocks/lowering/lower.js";
import { integerFormat, integerOf } from "../../formats/integers.js";
import { add, block, equal, multiply, resize, type Signal } from "../../netlist/index.js";
import { choiceOption, flagOption, integerOption, LINEAR_WIDTH_LIMIT } from "../../unit/options.js";
import { defineUnit } from "../../unit/unit.js";
import { refuseOption } from "../../unit/usage-error.js";
import { CHOW_AND_ROBERTSON } from "../papers.js";
import { goalOption, summed } from "./summation.js";

const ARCHITECTURES = ["auto", "array", "wallace", "dadda", "booth4", "redundant-binary"] as const;
const LARGEST_SQUARE = 512;

function product(
  factors: Factors,
  options: { arch: (typeof ARCHITECTURES)[number]; goal: Goal; target: Target },
): Signal {
  const { a, b, signed } = factors;
  const { arch, goal, target } = options;
  const width = a.width + b.width;
  if (arch === "auto") return target === "fpga" ? multiply(a, b, signed) : tunedMultiplier(factors, goal);
  if (arch === "array") {
    const rows = carrySaveArray(factors);
    return target === "fpga" ? add(...rows) : block("final_adder", () => resize(prefixAdder("ripple", ...rows), width));
  }
  const heap = new BitHeap(width);
  block("partial_products", () =>
    arch === "booth4" ? addBoothArray(heap, inBoothOrder(factors)) : addAndArray(heap, factors),
  );
  return summed(heap, arch === "booth4" ? "auto" : arch, options);
}

export const mulUnit = defineUnit({
  name: "mul",
  summary: "binary multiplier",
  options: {
    width: integerOption(1, LINEAR_WIDTH_LIMIT, "bits of a"),
    arch: choiceOption(ARCHITECTURES, "the partial products and their tree; auto is timing-driven"),
    widthB: integerOption(1, LINEAR_WIDTH_LIMIT, "bits of b; by default as many as a has").optional(),
    signed: flagOption("all ports are two's complement"),
    goal: goalOption,
  },
  resolve(options) {
    const { width, widthB = width } = options;
    if (width * widthB > LARGEST_SQUARE ** 2) {
      refuseOption(
        "width",
        `a multiplier grows with the product of its widths, and the limit is ${LARGEST_SQUARE} x ${LARGEST_SQUARE}; ${width} x ${widthB} is more.`,
      );
    }
    return { ...options, widthB };
  },
  contract({ width, widthB = width, signed }) {
    const format = integerFormat(signed);
    return {
      description: `y = a * b, for ${format.name} operands of ${width} and ${widthB} bits.`,
      inputs: [
        { name: "a", width, format, meaning: "multiplicand" },
        { name: "b", width: widthB, format, meaning: "multiplier" },
      ],
      outputs: [{ name: "y", width: width + widthB, format, meaning: "the product" }],
      model: {
        specification: { holds: ({ a, b }, { y }) => equal(y, multiply(a, b, signed)) },
        expect: ({ a, b }) => ({
          y: BigInt.asUintN(width + widthB, integerOf(a, width, signed) * integerOf(b, widthB, signed)),
        }),
      },
    };
  },
  design: (options) => ({
    kind: "feed-forward",
    papers: options.arch === "redundant-binary" ? [CHOW_AND_ROBERTSON] : [],
    circuit: ({ a, b }) => ({ y: product({ a, b, signed: options.signed }, options) }),
  }),
  sweep: [
    { width: 16 },
    ...ARCHITECTURES.slice(1).map((arch, index) => ({
      width: 5 + index,
      widthB: 10 - index,
      arch,
      signed: index % 2 === 0,
      stages: index % 3,
    })),
    { width: 13, signed: true, goal: "delay" },
    { width: 40, widthB: 22, signed: true, target: "fpga", stages: 3 },
  ],
});
