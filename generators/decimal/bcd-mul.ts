import { bcd, fromBcd, toBcd } from "../../models/bcd.js";
import { defineUnit } from "../unit.js";
import { bcdWidthOption } from "./bcd-options.js";
import { MULTIPLIER_PAPER, signedDigitMultiplier } from "./signed-digit-multiplier.js";
import { bcdProduct } from "./specifications.js";

const MOST_BITS = 400;

export const bcdMulUnit = defineUnit({
  name: "bcd-mul",
  summary: "BCD multiplier, parallel, on signed digits",
  options: { width: bcdWidthOption(MOST_BITS) },
  contract: ({ width }) => ({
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
      // Short repeating patterns put equal digits in a whole column, and so take its sum to the ends of its range.
      draw(random) {
        const repeating = (): bigint => {
          const pattern = `${random.between(1000, 1999)}`.slice(random.between(1, 3));
          return BigInt(`0x${pattern.repeat(width / 4).slice(0, width / 4)}`);
        };
        return random.chance(0.25) ? { a: repeating(), b: repeating() } : {};
      },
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
