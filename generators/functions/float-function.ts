// What fp-exp and fp-log have in common.

import { economyOf } from "../../blocks/functions/truncated-product.js";
import type { FloatFormat } from "../../formats/binary-float.js";
import { floatPortFormat } from "../../formats/binary-float-text.js";
import { ROUNDING_MODE_WIDTH, ROUNDING_MODES } from "../../formats/ieee-ports.js";
import type { Random } from "../../math/random.js";
import { constant } from "../../netlist/index.js";
import { targetFor } from "../../targets/index.js";
import type { NamedContract } from "../../unit/define.js";
import { defineContract } from "../../unit/define.js";
import { oneOfRelation } from "../../unit/model.js";
import { integerOption } from "../../unit/options.js";
import type { OptionsOf } from "../../unit/unit.js";
import { formatOf, formatOptions } from "../float-options.js";
import { approximationSections } from "./datasheet.js";
import type { Kernel } from "./kernel.js";
import { kernelApproximation } from "./kernel.js";

export const floatFunctionOptions = {
  width: integerOption(4, 64, "bits of each number"),
  exponentBits: formatOptions.exponentBits,
};

/** Rounding to nearest turns an error below half a last place into a faithful result. Ties away needs no sticky bit. */
export const NEAREST = constant(ROUNDING_MODE_WIDTH, ROUNDING_MODES.indexOf("ties-away"));

export interface FloatFunction {
  formula: string;
  rule: string;
  accepted(format: FloatFormat, a: bigint): bigint[];
  /** A value at which the function is hard to get right. */
  hardValue(format: FloatFormat, random: Random): bigint;
  /** What the evaluator approximates, and its name. */
  kernel(format: FloatFormat): Kernel;
  kernelName: string;
}

export function floatFunctionContract(
  given: OptionsOf<typeof floatFunctionOptions>,
  f: FloatFunction,
): NamedContract<"a", "y"> {
  const format = formatOf(given);
  const port = { width: format.width, format: floatPortFormat(format) };
  return defineContract({
    description: `y = ${f.formula}, in floating point of ${format.width} bits, with ${format.exponentBits} of exponent.`,
    rules: [
      "y is one of the two numbers next to the true value, and that value itself if it is a number. Subnormal operands and results count in full.",
      f.rule,
      "A NaN gives the canonical NaN. There is no rounding mode, and there are no flags.",
    ],
    sections: () =>
      approximationSections(
        f.kernelName,
        kernelApproximation(f.kernel(format), economyOf("balanced", targetFor(given))),
        "This is the evaluator behind the range reduction. Its last place is at most half of the result's.",
      ),
    inputs: [{ name: "a", ...port, meaning: "the argument" }],
    outputs: [{ name: "y", ...port, meaning: "the result" }],
    model: {
      relation: oneOfRelation("y is next to the true value", ({ a }) => ({ y: f.accepted(format, a) })),
      corners: () =>
        [
          0n,
          1n,
          format.one - 1n,
          format.one,
          format.one + 1n,
          format.infinity - 1n,
          format.infinity,
          format.nan,
        ].flatMap((a) => [{ a }, { a: a | format.signBit }]),
      draw: (random) => (random.chance(0.7) ? { a: BigInt.asUintN(format.width, f.hardValue(format, random)) } : {}),
    },
  });
}
