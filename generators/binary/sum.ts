import { heapOf } from "../../blocks/integer/terms.js";
import { integerFormat, integerOf } from "../../formats/integers.js";
import { bitLength, ceilLog2, mask } from "../../math/bits.js";
import { range } from "../../math/lists.js";
import { drawEqualOperands } from "../../models/stimuli/integers.js";
import { isInWords } from "../../netlist/in-words.js";
import { equal } from "../../netlist/index.js";
import { sumOf, wordTerm } from "../../netlist/sums.js";
import type { NamedContract } from "../../unit/define.js";
import { defineUnit } from "../../unit/define.js";
import { choiceOption, flagOption, integerOption, LINEAR_WIDTH_LIMIT } from "../../unit/options.js";
import { refuseOption } from "../../unit/usage-error.js";
import { CHOW_AND_ROBERTSON } from "../papers.js";
import { goalOption } from "../shared-options.js";
import { summed } from "./summation.js";

const MOST_INPUT_BITS = 32_768;

function resultWidth({ width, operands, signed }: { width: number; operands: number; signed: boolean }): number {
  return signed ? width + ceilLog2(operands) : bitLength(BigInt(operands) * mask(width));
}

export const sumUnit = defineUnit({
  name: "sum",
  summary: "sum of many operands, in a compressor tree",
  options: {
    width: integerOption(1, LINEAR_WIDTH_LIMIT, "bits of each operand"),
    arch: choiceOption(["auto", "wallace", "dadda", "redundant-binary"], "the tree; auto compresses by arrival time"),
    operands: integerOption(1, 1024, "how many operands").default(3),
    signed: flagOption("all ports are two's complement"),
    goal: goalOption,
  },
  resolve(options) {
    const most = Math.floor(MOST_INPUT_BITS / options.width);
    if (options.operands > most)
      refuseOption(
        "operands",
        `all operands together may have ${MOST_INPUT_BITS} bits, so at this width at most ${most}.`,
      );
    return options;
  },
  contract(options): NamedContract<`x${number}`, "y"> {
    const { width, operands, signed } = options;
    const format = integerFormat(signed);
    const names = range(operands).map((index) => `x${index}`);
    const outputWidth = resultWidth(options);
    return {
      description: `y = ${operands > 3 ? `x0 + ... + x${operands - 1}` : names.join(" + ")}, for ${format.name} ${width}-bit operands.`,
      inputs: names.map((name) => ({ name, width, format, meaning: "an operand" })),
      outputs: [{ name: "y", width: outputWidth, format, meaning: "the sum" }],
      model: {
        expect: (row) => ({
          y: BigInt.asUintN(
            outputWidth,
            names.reduce((sum, name) => sum + integerOf(row[name], width, signed), 0n),
          ),
        }),
        specification: {
          holds: (inputs, { y }) =>
            equal(
              y,
              sumOf(
                outputWidth,
                names.map((name) => wordTerm(inputs[name], signed)),
              ),
            ),
        },
        draw: (random) => drawEqualOperands(random, width, names),
      },
    };
  },
  design: (options) => ({
    kind: "feed-forward",
    papers: options.arch === "redundant-binary" ? [CHOW_AND_ROBERTSON] : [],
    circuit(inputs) {
      const { arch, signed, goal } = options;
      const terms = Object.values(inputs).map((word) => wordTerm(word, signed));
      const width = resultWidth(options);
      return {
        y: arch === "auto" || isInWords() ? sumOf(width, terms, { goal }) : summed(heapOf(width, terms), arch, goal),
      };
    },
  }),
  sweep: [
    { width: 16 },
    { width: 7, operands: 9, signed: true, goal: "delay", stages: 2 },
    { width: 5, operands: 6, arch: "wallace" },
    { width: 1, operands: 15, arch: "dadda" },
    { width: 6, operands: 5, arch: "redundant-binary", signed: true },
    { width: 12, operands: 5, signed: true, target: "fpga" },
  ],
});
