import { BitHeap } from "../../blocks/integer/bit-heap.js";
import { carrySaveArray } from "../../blocks/integer/multipliers/array.js";
import {
  addAndArray,
  addBoothArray,
  type Factors,
  partialProducts,
} from "../../blocks/integer/multipliers/partial-products.js";
import { inBoothOrder } from "../../blocks/integer/multipliers/tuned.js";
import { eitherSign, integerFormat, integerOf } from "../../formats/integers.js";
import type { Goal, Signals } from "../../netlist/graph.js";
import { isInWords } from "../../netlist/in-words.js";
import { equal, multiply, resize, type Signal } from "../../netlist/index.js";
import { and } from "../../netlist/logic.js";
import { productTerm, sumOf } from "../../netlist/sums.js";
import { concat } from "../../netlist/wiring.js";
import { defineContract, defineUnit } from "../../unit/define.js";
import { choiceOption, flagOption, integerOption, LINEAR_WIDTH_LIMIT } from "../../unit/options.js";
import { refuseOption } from "../../unit/usage-error.js";
import { CHOW_AND_ROBERTSON } from "../papers.js";
import { goalOption } from "../shared-options.js";
import { addedRows, summed } from "./summation.js";

const ARCHITECTURES = ["auto", "array", "wallace", "dadda", "booth4", "redundant-binary"] as const;
const LARGEST_SQUARE = 512;

function product(factors: Factors, width: number, arch: (typeof ARCHITECTURES)[number], goal: Goal): Signal {
  if (arch === "auto" || isInWords())
    return sumOf(width, [productTerm(factors.a, factors.b, factors.signed)], { goal });
  if (arch === "array")
    return addedRows(
      carrySaveArray(factors).map((row) => resize(row, width)),
      { goal: "area" },
    );
  const heap = new BitHeap(width);
  partialProducts(() => (arch === "booth4" ? addBoothArray(heap, inBoothOrder(factors)) : addAndArray(heap, factors)));
  return summed(heap, arch === "booth4" ? "auto" : arch, goal);
}

/** With signs chosen at run time, each operand gets one more bit: its sign, or 0. */
function factorsOf({ a, b, a_signed, b_signed }: Signals, signed: boolean): Factors {
  if (!a_signed) return { a, b, signed };
  const extended = (word: Signal, isSigned: Signal, name: string): Signal =>
    concat(and(isSigned, word.msb).named(`${name}_negative`), word);
  return { a: extended(a, a_signed, "a"), b: extended(b, b_signed, "b"), signed: true };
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
    runtimeSign: flagOption("add the inputs a_signed and b_signed, which say how to read each operand"),
  },
  resolve(options) {
    const { width, widthB = width } = options;
    if (options.signed && options.runtimeSign) refuseOption("runtimeSign", "give either it or --signed.");
    if ((options.interval ?? 1) > 1 && options.arch !== "auto")
      refuseOption(
        "interval",
        `--arch ${options.arch} is a whole array, with nothing to share; leave one of the two out.`,
      );
    if (width * widthB > LARGEST_SQUARE ** 2) {
      refuseOption(
        "width",
        `a multiplier grows with the product of its widths, and the limit is ${LARGEST_SQUARE} x ${LARGEST_SQUARE}; ${width} x ${widthB} is more.`,
      );
    }
    return { ...options, widthB };
  },
  contract({ width, widthB = width, signed, runtimeSign }) {
    const format = runtimeSign ? eitherSign : integerFormat(signed);
    const size = width + widthB;
    const signs = (["a", "b"] as const).map((name) => ({
      name: `${name}_signed` as const,
      width: 1,
      meaning: `1: ${name} is two's complement`,
      default: 0n,
    }));
    return defineContract({
      description: `y = a * b, for ${format.name} operands of ${width} and ${widthB} bits.`,
      rules: runtimeSign ? [`y is the product modulo 2^${size}: two's complement if either operand is.`] : [],
      inputs: [
        { name: "a", width, format, meaning: "multiplicand" },
        { name: "b", width: widthB, format, meaning: "multiplier" },
        ...(runtimeSign ? signs : []),
      ],
      outputs: [{ name: "y", width: size, format, meaning: "the product" }],
      model: {
        specification: {
          holds(inputs, { y }) {
            const factors = factorsOf(inputs, signed);
            return equal(y, resize(multiply(factors.a, factors.b, factors.signed), size));
          },
        },
        expect: ({ a, b, a_signed, b_signed }) => ({
          y: BigInt.asUintN(
            size,
            integerOf(a, width, signed || a_signed === 1n) * integerOf(b, widthB, signed || b_signed === 1n),
          ),
        }),
      },
    });
  },
  design: (options) => ({
    kind: "feed-forward",
    papers: options.arch === "redundant-binary" ? [CHOW_AND_ROBERTSON] : [],
    circuit: (inputs) => ({
      y: product(factorsOf(inputs, options.signed), inputs.a.width + inputs.b.width, options.arch, options.goal),
    }),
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
    { width: 9, widthB: 6, runtimeSign: true, stages: 2, interface: "stream", flush: true },
    { width: 13, signed: true, goal: "delay" },
    { width: 12, signed: true, device: "ice40-hx", frequency: 110 },
    { width: 30, widthB: 20, device: "xilinx7", stages: 3 },
    { width: 40, widthB: 22, signed: true, target: "fpga", stages: 3 },
  ],
});
