// The claims that the papers on systolic arrays have in common.

import type { Timing } from "../../emit/manifest.js";
import type { Core } from "../../unit/core.js";
import { structureIn } from "./counts.js";
import { type Finding, figure } from "./study.js";

/** From the first slot in to the last slot out, both included. */
export function clocksToLastSlot({ serial, latency }: Timing): number {
  return serial?.lastSlotClock ?? latency;
}

/** `printed` are the claim's latency and interval at the size that was simulated. */
export function timingFinding(claim: string, size: string, timing: Timing, printed: [number, number]): Finding {
  const ours = [clocksToLastSlot(timing), timing.interval];
  return {
    claim: `${claim}: ${printed.map((clocks) => figure(clocks)).join(" and ")} at ${size}.`,
    ours: ours.map((clocks) => figure(clocks)).join(" and "),
    holds: ours.every((clocks, index) => clocks <= printed[index]),
  };
}

export function localityFinding(large: Core, small: Core): Finding {
  const [few, many] = [small, large].map(structureIn);
  const widths = [small, large].map(({ contract }) => contract.inputs[0].width);
  return {
    claim: "No signal is broadcast, and no path grows with the array.",
    ours: `a depth of ${few.depth} and ${many.depth} gates, and a fan-out of ${few.fanOut} and ${many.fanOut}, at ${widths.join(" and ")} bits`,
    holds: many.depth === few.depth && many.fanOut === few.fanOut,
  };
}
