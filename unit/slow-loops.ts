// What a user is told of a feedback loop that cannot meet the clock.
import { SlowLoopError } from "../compile/pipeline/loops.js";
import type { Deadline } from "../compile/request.js";
import { MOST_INTERVAL } from "./options.js";
import { UsageError } from "./usage-error.js";

/** Each try at a slower clock, or a longer interval, is this much further. */
const STRIDE = 1.08;

/** `build` is the core at an interval and a period. Everything that the refusal offers has been built. */
export function refuseSlowLoop(
  loop: SlowLoopError,
  deadline: Deadline,
  interval: number,
  build?: (interval: number, period: number) => unknown,
): never {
  const builds = (clocks: number, period: number): boolean | undefined => {
    try {
      build?.(clocks, period);
      return true;
    } catch (error) {
      if (error instanceof SlowLoopError) return false;
      if (error instanceof UsageError) return undefined;
      throw error;
    }
  };
  let period = loop.delay ?? deadline.period * STRIDE;
  while (!builds(interval, period) && period < MOST_INTERVAL * deadline.period) period *= STRIDE;

  let [longer, verdict]: [number, boolean | undefined] = [interval, build && false];
  while (verdict === false && longer < MOST_INTERVAL) {
    longer = Math.min(Math.ceil(longer * STRIDE), MOST_INTERVAL);
    verdict = builds(longer, deadline.period);
  }
  const clocks = interval === 1 ? "one clock" : `${interval} clocks`;
  const remedy = verdict ? ` With --interval ${longer} it meets the clock that you ask for.` : "";
  return deadline.refuse(period, `That limit is ${loop.message}, which has ${clocks} for each input.${remedy}`);
}
