import { bcd, fromBcd, toBcd } from "../../formats/bcd.js";
import { drawRepeatingDigits } from "../../models/stimuli/bcd.js";
import { defineContract, defineUnit } from "../../unit/define.js";
import { bcdWidthOption } from "./bcd-options.js";
import { MULTIPLIER_PAPER, signedDigitMultiplier } from "./signed-digit-multiplier.js";
import { bcdProduct } from "./specifications.js";

const MOST_BITS = 400;

export const bcdMulUnit = defineUnit({
  name: "bcd-mul",
  summary: "BCD multiplier, parallel, on signed digits",
  options: { width: bcdWidthOption(MOST_BITS) },
  contract: ({ width }) =>
    defineContract({
      description: `y = a * b, from ${width / 4}-digit to ${width / 2}-digit BCD.`,
      inputs: [
        { name: "a", width, format: bcd, meaning: "multiplicand" },
        { name: "b", width, format: bcd, meaning: "multiplier" },
      ],
      outputs: [{ name: "y", width: 2 * width, format: bcd, meaning: "the whole product" }],
      model: {
        specification: bcdProduct,
        expect: ({ a, b }) => ({ y: toBcd(fromBcd(a) * fromBcd(b)) }),
        examples: width < 16 ? [] : [{ inputs: { a: 0x7531n, b: 0x8642n }, expected: { y: 0x65082902n } }],
        draw: (random) => drawRepeatingDigits(random, width),
      },
    }),
  design: () => ({
    kind: "feed-forward",
    papers: [MULTIPLIER_PAPER],
    departures: [
      "The multiples' logic is minimised from the paper's Table 1, since its equations for 3X and 5X are wrong as printed.",
      "A negative row gets its 1 at every digit, not only at the last as the text has it.",
      "Between the levels, digits are held with a bias instead of a sign, and each column's full adders are wired by arrival time.",
      "The paper has 16 digits. Other sizes use its adders of five rows and of four in as many levels as they need.",
    ],
    circuit: ({ a, b }) => ({ y: signedDigitMultiplier(a, b) }),
  }),
  sweep: [{ width: 16 }, { width: 4 }, { width: 20, stages: 2 }],
});
