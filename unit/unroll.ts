// How the steps of a recurrence are spread over clocks.

import * as z from "zod";
import { quoted, refuseOption } from "./usage-error.js";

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
