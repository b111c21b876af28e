// How the steps of a recurrence are spread over clocks.
import * as z from "zod";
import { countdown } from "../../blocks/control/iteration.js";
import { and, controlRegister, not, or, registered, type Signal } from "../../netlist/index.js";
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

export interface Schedule<Phase extends string> {
  /** The phases of one clock each before the steps and after them. */
  before: readonly Phase[];
  clocks: number;
  after: readonly Phase[];
}

export function latencyOf({ before, clocks, after }: Schedule<string>): number {
  return 1 + before.length + clocks + after.length;
}

/** A signal for each phase, with the start/busy/done protocol. */
export function sequencer<Phase extends string>(
  start: Signal,
  { before, clocks, after }: Schedule<Phase>,
): Record<Phase | "load" | "stepping" | "busy" | "done", Signal> {
  const phases = {} as Record<Phase, Signal>;
  const follow = (previous: Signal, phase: Phase): Signal => {
    phases[phase] = registered(phase, previous, { reset: 0 });
    return phases[phase];
  };
  const busy = controlRegister("active");
  const load = and(start, not(busy)).named("load");
  const { running: stepping, last } = countdown("step", before.reduce(follow, load), clocks);
  const ending = after.reduce(follow, last);
  busy.set(or(load, and(busy, not(ending))));
  return { ...phases, load, stepping, busy, done: registered("done", ending, { reset: 0 }) };
}
