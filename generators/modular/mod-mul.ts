import { bitLength, widthFor } from "../../math/bits.js";
import { modularInverse } from "../../math/residues.js";
import { drawModularFactors } from "../../models/stimuli/residues.js";
import { amount, multiplied } from "../../netlist/balance.js";
import { constant, multiply } from "../../netlist/index.js";
import { defineContract, defineUnit } from "../../unit/define.js";
import { choiceOption, integerOption, LINEAR_WIDTH_LIMIT } from "../../unit/options.js";
import { refuseOption } from "../../unit/usage-error.js";
import {
  modulusInWords,
  modulusOf,
  modulusOption,
  modulusText,
  RESIDUE_RULE,
  residueConstraints,
  residuePort,
  WIDEST_PARALLEL,
} from "./fixed-modulus.js";
import type { ModularMultiplier } from "./modular-multipliers.js";
import { digitSerialModularMultiplier, parallelModularMultiplier } from "./modular-multipliers.js";
import { isResidueOf, residueBalance } from "./specifications.js";

const ARCHITECTURES = ["auto", "barrett", "montgomery"] as const;
/** A digit's bits times the modulus's, which is about the size of one step. */
const LARGEST_STEP = WIDEST_PARALLEL ** 2;

function multiplierOf(options: {
  modulus: string | number;
  arch: ModularMultiplier["arch"];
  shift?: number;
}): ModularMultiplier {
  return { modulus: modulusOf(options.modulus), arch: options.arch, shift: options.shift ?? 0 };
}

export const modMulUnit = defineUnit({
  name: "mod-mul",
  summary: "multiplier modulo a fixed number",
  options: {
    modulus: modulusOption,
    arch: choiceOption(
      ARCHITECTURES,
      "the reduction; auto folds where the modulus has a special form, and is Barrett's elsewhere",
    ),
    shift: integerOption(
      0,
      2 * LINEAR_WIDTH_LIMIT,
      "R, for montgomery; by default the modulus's bit length",
    ).optional(),
    digit: integerOption(1, LINEAR_WIDTH_LIMIT, "bits of b a clock; without it the core is feed-forward").optional(),
  },
  resolve(options) {
    const { arch, digit } = options;
    const modulus = modulusOf(options.modulus);
    const width = widthFor(modulus - 1n);
    if (arch !== "montgomery" && options.shift !== undefined) refuseOption("shift", "needs --arch montgomery.");
    if (arch === "montgomery" && modulus % 2n === 0n)
      refuseOption("modulus", "Montgomery's reduction needs an odd one; use --arch barrett.");
    const shift = arch === "montgomery" ? (options.shift ?? bitLength(modulus)) : undefined;
    if (digit === undefined && width > WIDEST_PARALLEL)
      refuseOption("modulus", `a feed-forward multiplier takes at most ${WIDEST_PARALLEL} bits; add --digit.`);
    if (digit === undefined && (shift ?? 0) > WIDEST_PARALLEL)
      refuseOption("shift", `a feed-forward multiplier takes at most ${WIDEST_PARALLEL}; add --digit.`);
    const most = Math.min(width, Math.floor(LARGEST_STEP / width));
    if (digit !== undefined && digit > most)
      refuseOption("digit", `with this modulus a digit has at most ${most} bits; got ${digit}.`);
    if (digit !== undefined && shift !== undefined && width - shift > most)
      refuseOption("shift", `with --digit and this modulus it is at least ${width - most}.`);
    return { ...options, modulus: modulusText(modulus), shift };
  },
  contract(options) {
    const { modulus, shift } = multiplierOf(options);
    const scale = modularInverse(1n << BigInt(shift), modulus) ?? 0n;
    const { assume, ...constraints } = residueConstraints(["a", "b"], modulus);
    return defineContract({
      description: `y = a * b${shift > 0 ? ` / 2^${shift}` : ""} mod ${modulusInWords(modulus)}.`,
      rules: [RESIDUE_RULE],
      inputs: [residuePort("a", "multiplicand", modulus), residuePort("b", "multiplier", modulus)],
      outputs: [residuePort("y", "the product", modulus)],
      model: {
        ...constraints,
        expect: ({ a, b }) => ({ y: (a * b * scale) % modulus }),
        draw(random) {
          const [a, b] = drawModularFactors(random, modulus, scale);
          return { a, b };
        },
        specification: {
          assume,
          holds: ({ a, b }, { y }) =>
            isResidueOf(y, multiply(multiply(a, b), constant(widthFor(scale), scale)), modulus),
          balances: ({ a, b }, { y }) => [
            residueBalance(y, multiplied([amount(a)], [amount(b)]), modulus, 1n << BigInt(shift)),
          ],
        },
      },
    });
  },
  design(options) {
    const multiplier = multiplierOf(options);
    return options.digit === undefined
      ? parallelModularMultiplier(multiplier)
      : digitSerialModularMultiplier(multiplier, options.digit);
  },
  sweep: [
    { modulus: "ml-kem" },
    { modulus: "8191", stages: 2, target: "fpga" },
    { modulus: "1000", arch: "barrett", digit: 4 },
    { modulus: "ml-kem", arch: "montgomery", shift: 16 },
    { modulus: "ml-dsa", arch: "montgomery", digit: 5 },
  ],
});
