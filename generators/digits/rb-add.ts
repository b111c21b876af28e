import {
  asAddends,
  type CellLogic,
  cellLogic,
  encodeDigit,
  fromBinary,
  transfers,
} from "../../blocks/redundant/redundant-binary.js";
import { REDUNDANT_BINARY_CODES, SignedDigits } from "../../formats/signed-digits.js";
import { add, block, defineModule, fromBits, instantiate, LOW, type Module, type Signal } from "../../netlist/index.js";
import type { NamedContract } from "../../unit/define.js";
import { defineUnit } from "../../unit/define.js";
import { flagOption, integerOption, LINEAR_WIDTH_LIMIT } from "../../unit/options.js";
import { CHOW_AND_ROBERTSON } from "../papers.js";
import { binaryOption, digitContract } from "./digit-contract.js";

/** The lower block makes the transfers and an interim bit; the upper one encodes that bit less the incoming transfer. */
function positionCell(logic: CellLogic): Module {
  return defineModule(
    "position",
    { left: 2, right: 2, plus_in: 1, minus_in: 1 },
    ({ left, right, plus_in, minus_in }) => {
      const { plusOut, minusOut, interim } = transfers(logic, left, right, plus_in);
      return { digit: encodeDigit(logic, interim.named("interim"), minus_in), plus_out: plusOut, minus_out: minusOut };
    },
    "One digit position: makes the transfers and an interim bit, and encodes that bit less the incoming transfer.",
  );
}

function positions(logic: CellLogic, a: readonly Signal[], b: readonly Signal[]): Signal[] {
  const cell = positionCell(logic);
  let [plus, minus] = [LOW, LOW];
  const digits = a.map((left, index) => {
    const outputs = instantiate(cell, { left, right: b[index], plus_in: plus, minus_in: minus }, `position${index}`);
    [plus, minus] = [outputs.plus_out, outputs.minus_out];
    return outputs.digit;
  });
  return [...digits, encodeDigit(logic, plus, minus).named("top_digit")];
}

export const rbAddUnit = defineUnit({
  name: "rb-add",
  summary: "carry-free redundant binary adder or subtracter, in nine digit codes",
  options: {
    width: integerOption(1, LINEAR_WIDTH_LIMIT, "digits of each operand"),
    format: integerOption(1, REDUNDANT_BINARY_CODES.length, "the code of a digit").default(2),
    subtract: flagOption("y = a - b"),
    binary: binaryOption,
  },
  contract: ({ width, format, subtract, binary }): NamedContract<"a" | "b", "y"> =>
    digitContract({
      description: `y = a ${subtract ? "-" : "+"} b, in ${width} redundant binary digits of format ${format}${binary ? " behind converters" : ""}.`,
      format: new SignedDigits("redundant-binary", 2, REDUNDANT_BINARY_CODES[format - 1]),
      binary,
      operands: { a: "first operand", b: "second operand" },
      operandSize: width,
      results: { y: subtract ? "the difference" : "the sum" },
      resultSize: width + 1,
      compute: ({ plus, minus }, { a, b }) => ({ y: (subtract ? minus : plus)(a, b) }),
    }),
  design: ({ width, format, subtract, binary }) => ({
    kind: "feed-forward",
    papers: [CHOW_AND_ROBERTSON],
    departures: [
      "The cells' equations are derived from the code tables by the paper's method, so they may differ from the printed ones.",
    ],
    circuit({ a, b }) {
      const codes = REDUNDANT_BINARY_CODES[format - 1];
      const digitsOf = (word: Signal): readonly Signal[] =>
        binary ? fromBinary(codes, word, true).digits : word.split(2);
      const digits = positions(cellLogic(codes, subtract), digitsOf(a), digitsOf(b));
      return {
        y: binary
          ? block("to_binary", "Converts redundant binary to two's complement, with one addition.", () =>
              add(...asAddends({ codes, digits }, width + 1)),
            )
          : fromBits(digits),
      };
    },
  }),
  sweep: [
    { width: 16 },
    { width: 5, format: 9, subtract: true, binary: true },
    { width: 7, format: 5, subtract: true, stages: 1 },
  ],
});
