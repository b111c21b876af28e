// How the steps of a recurrence are spread over clocks.

import * as z from "zod";
import { Fixed } from "../../blocks/fixed/fixed.js";
import { widthFor } from "../../math/bits.js";
import { quoted, refuseOption } from "../../unit/usage-error.js";

/** The most that the unrolled steps times the bits that each updates may be. */
const MOST_UNROLLED_BITS = 2 ** 17;

export const unrollOption = z.coerce
  .string()
  .describe("steps in each clock (1 by default), or full: a feed-forward core, which takes --stages")
  .optional();

/** The steps in each clock, no more than there are; undefined for a feed-forward core. */
export function stepsPerClock(unroll: string | undefined, steps: number): number | undefined {
  return unroll === "full" ? undefined : Math.min(Number(unroll ?? 1), steps);
}

export function checkedUnroll(unroll: string | undefined, steps: number, stepBits: number): string {
  if (unroll !== undefined && !/^(full|[1-9]\d*)$/.test(unroll))
    refuseOption("unroll", `expected a whole number from 1, or full; got ${quoted(unroll)}.`);
  const most = Math.max(1, Math.floor(MOST_UNROLLED_BITS / stepBits));
  const perClock = stepsPerClock(unroll, steps);
  if ((perClock ?? steps) > most)
    refuseOption("unroll", `of the ${steps} steps of so wide a core, at most ${most} can be unrolled.`);
  return String(perClock ?? "full");
}

export interface Pace {
  /** The most clocks of steps. */
  clocks: number;
  perClock: number;
  /** Leaves out the first clocks where their digits would all be 0. */
  earlyExit: boolean;
}

/** floor(count / size), for a count that is not negative: a shift, or a product by the reciprocal with enough bits to be exact. */
export function wholeTimes(count: Fixed, size: number): Fixed {
  const places = Number.isInteger(Math.log2(size)) ? Math.log2(size) : count.width + widthFor(size);
  return count.times(Fixed.constant(Math.ceil(2 ** places / size), places)).floored(0);
}
