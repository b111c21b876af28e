import { divideDigits } from "../../blocks/redundant/divider-array.js";
import { ZERO_DIGIT } from "../../blocks/redundant/radix4.js";
import type { Row } from "../../formats/number-format.js";
import { radix4Digits as format } from "../../formats/signed-digits.js";
import { magnitude } from "../../math/bits.js";
import { range } from "../../math/lists.js";
import { drawDigitDivision } from "../../models/stimuli/signed-digits.js";
import {
  add,
  and,
  anySet,
  equal,
  fromBits,
  invertedIf,
  less,
  multiply,
  not,
  resize,
  type Signal,
  type Signals,
  shiftUp,
} from "../../netlist/index.js";
import { defineContract, defineUnit } from "../../unit/define.js";
import type { OperationModel } from "../../unit/unit.js";
import { BINARY_CODED, KAWAHITO } from "../papers.js";
import { valueOfDigits } from "./digit-contract.js";
import { checkArraySize, sd4WidthOption } from "./sd4-options.js";

/** 3|x| <= 2|y|, on two's-complement words with room to spare. */
function isWithinTwoThirds(x: Signal, y: Signal): Signal {
  const [sizeX, sizeY] = [x, y].map((word) => add(invertedIf(word.msb, word), 0, word.msb));
  return not(less(shiftUp(sizeY, 1), add(shiftUp(sizeX, 1), sizeX)));
}

function divisionModel(digits: number): OperationModel {
  const width = 3 * digits;
  const numbersOf = (row: Row, ...names: string[]): bigint[] => names.map((name) => format.numberOf(row[name], width));
  const size = 4 * digits + 6;
  const circuit = (inputs: Signals, outputs: Signals): Signal => {
    const [a, b, q, r] = [inputs.a, inputs.b, outputs.q, outputs.r].map((word) => valueOfDigits(format, word, size));
    return and(equal(shiftUp(a, 2 * digits), add(resize(multiply(q, b), size), r)), isWithinTwoThirds(r, b));
  };
  return {
    draw: (random) => drawDigitDivision(random, width),
    specification: {
      assume({ a, b }) {
        const [x, y] = [a, b].map((word) => valueOfDigits(format, word, size));
        return and(anySet(b.slice(width - 1, width - 3)), isWithinTwoThirds(x, y));
      },
    },
    refuse(row) {
      const [a, b] = numbersOf(row, "a", "b");
      if (row.b >> BigInt(width - 3) === 0n)
        return `b: its top digit must not be 0, as it is not for |b| above ${format.largest(digits - 1)}`;
      return 3n * magnitude(a) > 2n * magnitude(b) ? "a: its magnitude must be at most 2/3 of b's" : undefined;
    },
    relation: {
      statement: `a * 4^${digits} = q * b + r with 3|r| <= 2|b|`,
      holds(inputs, outputs) {
        const [a, b, q, r] = [...numbersOf(inputs, "a", "b"), ...numbersOf(outputs, "q", "r")];
        return a << BigInt(2 * digits) === q * b + r && 3n * magnitude(r) <= 2n * magnitude(b);
      },
      circuit,
    },
  };
}

export const sd4DivUnit = defineUnit({
  name: "sd4-div",
  summary: "radix-4 signed-digit array divider",
  options: { width: sd4WidthOption },
  resolve: (options) => checkArraySize(options, 1),
  contract({ width: bits }) {
    const digits = bits / 2;
    const width = 3 * digits;
    return defineContract({
      description: `a * 4^${digits} = q * b + r with 3|r| <= 2|b|, in ${digits} radix-4 signed digits.`,
      inputs: [
        { name: "a", width, format, meaning: "dividend, with 3|a| <= 2|b|" },
        { name: "b", width, format, meaning: "divisor, whose top digit is not 0" },
      ],
      outputs: [
        { name: "q", width, format, meaning: "the quotient's digits after the point" },
        { name: "r", width, format, meaning: "the remainder, of either sign" },
      ],
      model: divisionModel(digits),
    });
  },
  design: ({ width }) => ({
    kind: "feed-forward",
    papers: [KAWAHITO],
    departures: [
      BINARY_CODED,
      "The divider selects by the divisor's magnitude, so that it may be negative, and folds each remainder's three top digits into one.",
    ],
    circuit({ a, b }) {
      const { quotient, remainder } = divideDigits(
        [...range(width / 2).map(() => ZERO_DIGIT), ...a.split(3)],
        b.split(3),
      );
      return { q: fromBits(quotient), r: fromBits(remainder) };
    },
  }),
  sweep: [{ width: 16 }, { width: 6, stages: 3, target: "fpga" }],
});
