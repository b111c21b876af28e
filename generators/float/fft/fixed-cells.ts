// Cells on integers that grow by a bit in each stage, so that only the twiddle products are rounded.

import { Fixed } from "../../../blocks/fixed/fixed.js";
import { roundFixed } from "../../../blocks/fixed/rounding.js";
import { pipelineOf } from "../../../blocks/stream/pipeline.js";
import { add, and, concat, invertedIf, registered, type Signal, signExtend, subtract } from "../../../netlist/index.js";
import type { Cells } from "./cells.js";
import { partsOf } from "./cells.js";
import type { FftOptions } from "./plan.js";

const MULTIPLIER = [
  "complex_multiplier",
  "Multiplies a sample by its twiddle factor, and rounds each part once.",
] as const;

export function fixedCells({ width, stages }: FftOptions, enable: Signal): Cells {
  return {
    widened: (sample) => concat(...partsOf(sample).map((part) => signExtend(part, part.width + 1))),
    butterfly(name, x, y, { valid }) {
      const joined = (result: string, join: typeof add): Signal =>
        registered(`${name}_${result}`, concat(...partsOf(x).map((part, at) => join(part, partsOf(y)[at]))), {
          enable: and(enable, valid),
        });
      return { sum: joined("sum", add), difference: joined("difference", subtract) };
    },
    negatedIf: (negate, part) => add(invertedIf(negate, part), 0, negate),
    product: (sample, { cosine, sine }, { valid }) =>
      pipelineOf(MULTIPLIER, { en: enable, in_valid: valid, sample, cosine, sine }, { stages }, (given) => {
        const [a, b] = partsOf(given.sample).map((part) => Fixed.of(part, { signed: true }));
        const [c, s] = [given.cosine, given.sine].map((part) => Fixed.of(part, { fractionBits: width }));
        const parts = [a.times(c).plus(b.times(s)), b.times(c).minus(a.times(s))];
        return { product: concat(...parts.map((part) => roundFixed(part, 0, "ties-up").word(a.width))) };
      }).product,
  };
}
