import type { Row } from "../../formats/number-format.js";
import { widthFor } from "../../math/bits.js";
import { drawOperands, hardDivisions } from "../../models/stimuli/dual-field.js";
import { defineContract, defineUnit } from "../../unit/define.js";
import { integerOption, LINEAR_WIDTH_LIMIT } from "../../unit/options.js";
import type { OperationModel, Trial } from "../../unit/unit.js";
import { OPERAND_RULES, operandPorts, refuseOperands, residuesOf, workedDivisions } from "./operands.js";
import { divisionOrMontgomeryProduct } from "./specifications.js";
import { SPARE_BITS, type WordFormat, wordSerialUnit, wordsFor } from "./word-serial-unit.js";

const WIDEST_WORD = 1024;

/** The thesis's 4 * 4 modulo 13, at a precision of 8 bits. */
function workedProducts({ width, word }: WordFormat): Trial[] {
  if (width < 4 || 8 % word !== 0) return [];
  const operands = { a: 4n, b: 4n, m: 13n, div: 0n, words: BigInt(8 / word) };
  return [
    { inputs: { ...operands, prime: 1n }, expected: { y: 9n } },
    { inputs: { ...operands, prime: 0n }, expected: { y: 5n } },
  ];
}

function model(format: WordFormat): OperationModel {
  const { width, word } = format;
  const most = wordsFor(width, word);
  const fewestWords = (row: Row): number => wordsFor(residuesOf(row).size, word);
  const tight = (row: Row, div: bigint): Row => ({ ...row, div, words: BigInt(fewestWords(row)) });
  return {
    expect(row) {
      const { multiply, divide } = residuesOf(row);
      const y = row.div ? divide(row.a, row.b) : divide(multiply(row.a, row.b), 1n << (BigInt(word) * row.words));
      return { y: y ?? 0n };
    },
    refuse: (row) =>
      refuseOperands(row, width, row.div === 1n) ??
      (row.words < fewestWords(row) || row.words > most
        ? `words must be from ${fewestWords(row)} to ${most} for this m`
        : undefined),
    draw(random) {
      const row = tight(drawOperands(random, width), random.bits(1));
      return random.chance(0.7) ? row : { ...row, words: BigInt(random.between(Number(row.words), most)) };
    },
    corners: () => hardDivisions(width).flatMap((row) => [tight(row, 1n), tight(row, 0n)]),
    examples: [
      ...workedProducts(format),
      ...workedDivisions(width).map((trial) => ({ ...trial, inputs: tight(trial.inputs, 1n) })),
    ],
  };
}

export const modMuldivUnit = defineUnit({
  name: "mod-muldiv",
  summary: "word-serial divider and Montgomery multiplier for GF(p) and GF(2^m)",
  options: {
    width: integerOption(2, LINEAR_WIDTH_LIMIT, "the most bits of an integer modulus, and the highest degree"),
    word: integerOption(3, WIDEST_WORD, "bits of the datapath").default(32),
  },
  contract(options) {
    const { width, word } = options;
    const most = wordsFor(width, word);
    return defineContract({
      description: `y = div ? a / b : a * b / 2^(${word} * words), mod m, for integers or polynomials of up to ${width} bits; a / 0 = 0.`,
      rules: OPERAND_RULES,
      inputs: [
        ...operandPorts(width, "dividend or multiplicand", "divisor or multiplier"),
        { name: "div", width: 1, meaning: "1 divides, 0 multiplies", default: 0n },
        {
          name: "words",
          width: widthFor(most),
          meaning: `the precision, in words: at least 4 bits more than m's length or degree, and at most ${most}`,
          default: BigInt(most),
        },
      ],
      outputs: [{ name: "y", width, meaning: "the quotient or Montgomery product, reduced" }],
      model: { ...model(options), specification: divisionOrMontgomeryProduct(word, most, SPARE_BITS) },
    });
  },
  design: wordSerialUnit,
  sweep: [{ width: 12, word: 4 }, { width: 5 }],
});
