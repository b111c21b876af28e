import { carrySelectAdder } from "../../blocks/integer/adders/carry-select.js";
import { prefixAdder } from "../../blocks/integer/adders/prefix-adder.js";
import { PREFIX_NETWORKS } from "../../blocks/integer/prefix.js";
import { drawLongCarries } from "../../models/stimuli/integers.js";
import { isInWords } from "../../netlist/in-words.js";
import { add, equal, LOW, type Signal, type Signals, zeroExtend } from "../../netlist/index.js";
import { sumOf, wordTerm } from "../../netlist/sums.js";
import { defineContract, defineUnit } from "../../unit/define.js";
import { choiceOption, flagOption, integerOption, LINEAR_WIDTH_LIMIT } from "../../unit/options.js";
import { goalOption } from "../shared-options.js";

function withOperator({ a, b, cin = LOW }: Signals): Signal {
  return add(zeroExtend(a, a.width + 1), zeroExtend(b, b.width + 1), cin);
}

export const addUnit = defineUnit({
  name: "add",
  summary: "binary adder",
  options: {
    width: integerOption(1, LINEAR_WIDTH_LIMIT, "bits of each operand"),
    arch: choiceOption(["auto", ...PREFIX_NETWORKS, "carry-select"], "the carry network; auto is timing-driven"),
    carryIn: flagOption("add the input cin"),
    goal: goalOption,
  },
  contract: ({ width, carryIn }) =>
    defineContract({
      description: `y = a + b${carryIn ? " + cin" : ""}, for unsigned ${width}-bit operands.`,
      inputs: [
        { name: "a", width, meaning: "first operand" },
        { name: "b", width, meaning: "second operand" },
        ...(carryIn ? [{ name: "cin" as const, width: 1, meaning: "carry in", default: 0n }] : []),
      ],
      outputs: [{ name: "y", width: width + 1, meaning: "the sum, with the carry out on top" }],
      model: {
        expect: ({ a, b, cin = 0n }) => ({ y: a + b + cin }),
        specification: { holds: (inputs, { y }) => equal(y, withOperator(inputs)) },
        draw: (random) => drawLongCarries(random, width),
      },
    }),
  design: ({ arch, goal }) => ({
    kind: "feed-forward",
    circuit({ a, b, cin = LOW }) {
      if (isInWords()) return { y: withOperator({ a, b, cin }) };
      if (arch === "carry-select") return { y: carrySelectAdder(a, b, cin) };
      if (arch !== "auto") return { y: prefixAdder(arch, a, b, cin) };
      return {
        y: sumOf(
          a.width + 1,
          [a, b, cin].map((word) => wordTerm(word)),
          { goal },
        ),
      };
    },
  }),
  sweep: [
    { width: 32, carryIn: true },
    { width: 21, goal: "delay", targetDelay: 8 },
    ...PREFIX_NETWORKS.map((arch, index) => ({ width: 9 + 4 * index, arch, stages: index })),
    { width: 18, arch: "carry-select", carryIn: true },
    { width: 48, target: "fpga", stages: 3, registerInputs: true },
  ],
});
