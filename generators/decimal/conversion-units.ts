import { bcd, fromBcd } from "../../formats/bcd.js";
import { digitCount, powerOfTen } from "../../formats/decimal-rounding.js";
import type { Row } from "../../formats/number-format.js";
import { bitLength, mask } from "../../math/bits.js";
import { defineContract, defineUnit } from "../../unit/define.js";
import { integerOption } from "../../unit/options.js";
import { bcdWidthOption } from "./bcd-options.js";
import { bcdToBinary, binaryToBcd } from "./converters.js";
import { areDigits, spells } from "./specifications.js";

/** Both converters grow with the square of the width. */
const WIDEST = 512;

export const binToBcdUnit = defineUnit({
  name: "bin-to-bcd",
  summary: "binary to BCD converter",
  options: { width: integerOption(1, WIDEST, "bits of the binary number") },
  contract({ width }) {
    const digits = digitCount(mask(width));
    return defineContract({
      description: `y = a, from ${width} bits to ${digits} BCD digits.`,
      inputs: [{ name: "a", width, meaning: "the number" }],
      outputs: [{ name: "y", width: 4 * digits, format: bcd, meaning: "its decimal digits" }],
      model: {
        expect: ({ a }) => ({ y: BigInt(`0x${a}`) }),
        // Runs of nines and zeros make the longest decimal carries.
        draw: (random): Row =>
          random.chance(0.5) ? {} : { a: fromBcd(bcd.draw?.(random, 4 * digits) ?? 0n) & mask(width) },
        specification: { holds: ({ a }, { y }) => spells(y, a) },
      },
    });
  },
  design: ({ width }) => ({
    kind: "feed-forward",
    circuit: ({ a }) => ({ y: binaryToBcd(a, digitCount(mask(width))) }),
  }),
  sweep: [{ width: 16 }, { width: 3 }, { width: 40, stages: 2, target: "fpga" }],
});

export const bcdToBinUnit = defineUnit({
  name: "bcd-to-bin",
  summary: "BCD to binary converter",
  options: { width: bcdWidthOption(WIDEST) },
  contract: ({ width }) =>
    defineContract({
      description: `y = a, from ${width / 4} BCD digits to binary.`,
      inputs: [{ name: "a", width, format: bcd, meaning: "the decimal digits" }],
      outputs: [{ name: "y", width: bitLength(powerOfTen(width / 4) - 1n), meaning: "the number" }],
      model: {
        expect: ({ a }) => ({ y: fromBcd(a) }),
        specification: { assume: ({ a }) => areDigits(a), holds: ({ a }, { y }) => spells(a, y) },
      },
    }),
  design: () => ({ kind: "feed-forward", circuit: ({ a }) => ({ y: bcdToBinary(a) }) }),
  sweep: [{ width: 16 }, { width: 44, stages: 2, target: "fpga" }],
});
