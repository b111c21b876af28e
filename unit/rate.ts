// Units that change the rate: an input may have no result, or several.

import type { Row } from "../formats/number-format.js";
import { total } from "../math/lists.js";
import type { Contract, Trial } from "./unit.js";
import { UsageError } from "./usage-error.js";

type Rated = Pick<Contract, "rate" | "frames">;

/** How many results the input of this number has, counted from 0 after a reset. */
export function resultsOwed({ rate = [1], frames }: Rated, input: number, row: Row): number {
  return frames && !row[frames.last] ? 0 : rate[input % rate.length];
}

/** The inputs of the open frame after one more. Refuses a frame that is too long. */
export function beatsInFrame({ frames }: Rated, before: number, row: Row, origin?: string): number {
  if (!frames || row[frames.last]) return 0;
  if (before + 1 < frames.mostInputs) return before + 1;
  throw new UsageError(
    `${origin ? `${origin}: ` : ""}${frames.last} must be 1 within ${frames.mostInputs} beats, the most that this core is made for.`,
  );
}

/** For each result of these inputs after a reset, the number of its input. */
export function inputsOfResults(contract: Rated, trials: readonly Trial[]): number[] {
  trials.reduce((before, { inputs, origin }) => beatsInFrame(contract, before, inputs, origin), 0);
  return trials.flatMap(({ inputs }, input) => new Array<number>(resultsOwed(contract, input, inputs)).fill(input));
}

/** The fewest inputs after which the rate repeats, and their results. */
export function periodOf({ rate = [1] }: Pick<Contract, "rate">): { inputs: number; results: number } {
  return { inputs: rate.length, results: total(rate) };
}
