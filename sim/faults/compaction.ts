// Picks few vectors that expose the same faults as many.

import { chunks, leastBy, range } from "../../math/lists.js";
import type { Trial } from "../../unit/unit.js";
import type { Fault } from "./fault-list.js";
import { LANES, type LogicFaultSimulator } from "./logic-faults.js";

/** A greedy cover: the hardest fault that is left takes the vector that exposes most others. Then the needless go. */
export function compacted(logic: LogicFaultSimulator, trials: readonly Trial[], faults: readonly Fault[]): Trial[] {
  const words = chunks(trials, LANES).map((group) => Int32Array.from(logic.exposing(group, faults)));
  const exposes = (trial: number, fault: number): number => (words[trial >> 5][fault] >>> trial) & 1;
  const [everyTrial, everyFault] = [range(trials.length), range(faults.length)];
  const choices = everyFault.map((fault) => everyTrial.reduce((count, trial) => count + exposes(trial, fault), 0));
  let left = everyFault.filter((fault) => choices[fault] > 0).sort((a, b) => choices[a] - choices[b]);
  const chosen: number[] = [];
  while (left.length > 0) {
    // A fault counts for more, the fewer vectors expose it.
    const worth = (trial: number): number =>
      left.reduce((sum, fault) => sum + exposes(trial, fault) / choices[fault], 0);
    const best = leastBy(
      everyTrial.filter((trial) => exposes(trial, left[0])),
      (trial) => -worth(trial),
    );
    chosen.push(best);
    left = left.filter((fault) => !exposes(best, fault));
  }

  const times = everyFault.map((fault) => chosen.reduce((count, trial) => count + exposes(trial, fault), 0));
  const needed = chosen.filter((trial) => {
    const own = everyFault.filter((fault) => exposes(trial, fault));
    if (own.some((fault) => times[fault] === 1)) return true;
    for (const fault of own) times[fault]--;
    return false;
  });
  return needed.map((trial) => trials[trial]);
}
