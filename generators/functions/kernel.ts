// Approximations of the formulas that other units are built around.

import type { FixedFormat } from "../../formats/fixed-point.js";
import { realFormula } from "../../formats/formula/real-function.js";
import type { Economy } from "../../math/approximation/cost.js";
import type { Approximation } from "../../math/approximation/design.js";
import { approximate } from "../../math/approximation/design.js";
import { wordRange } from "../../math/range.js";
import { remembered } from "../../math/remembered.js";
import type { Goal } from "../../netlist/graph.js";

/** A `Problem` as plain data. The ranges are those of formats, unless `inputs` narrows that of x. */
export interface Kernel {
  formula: string;
  source: FixedFormat;
  goal: FixedFormat;
  /** What to minimise, if not as the economy has it. */
  aim?: Goal;
  inputs?: readonly [first: string, last: string];
}

export const kernelApproximation = remembered(
  ({ formula, source, goal, inputs, aim }: Kernel, economy: Economy): Approximation => {
    const { min, max } = wordRange(source);
    const [first, last] = inputs?.map(BigInt) ?? [min, max];
    const points = { inputPoint: source.fractionBits, outputPoint: goal.fractionBits };
    return approximate({ f: realFormula(formula).f, first, last, ...points, ...wordRange(goal) }, "auto", {
      ...economy,
      goal: aim ?? economy.goal,
    });
  },
);

export const unsignedFormat = (width: number, fractionBits: number): FixedFormat => ({
  width,
  fractionBits,
  signed: false,
});
