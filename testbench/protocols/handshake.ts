// Drives the start/busy/done and the valid/ready protocols.
import { type BenchShape, STEP, type Step } from "../../emit/bench-script.js";
import type { Random } from "../../math/random.js";
import type { Bounds } from "../../unit/circuit.js";
import { resultsOwed } from "../../unit/rate.js";
import type { Contract } from "../../unit/unit.js";
import type { Episode, Planner } from "../plan.js";
import { deliveriesOf } from "../plan.js";
import { garbage } from "../rows.js";
import { HandshakeMonitor } from "./handshake-monitor.js";

interface Traffic {
  interval: Bounds;
  capacity: number;
  contract: Contract;
}

function episodeSteps(
  shape: BenchShape,
  { capacity, contract }: Traffic,
  { trials, pace, independent, mayReorder }: Episode,
  random: Random,
  firstStep: number,
  previous?: Episode,
): Step[] {
  const steps: Step[] = [];
  const idle = (flags: number, clocks = 1): void => {
    steps.push({ flags: flags | STEP.UNKNOWN, clocks, data: garbage(shape.inputs, random) });
  };
  const sink = pace === "calm" ? 0 : STEP.SINK_RANDOM;
  const blockFrom = pace === "rough" ? random.between(0, Math.max(0, trials.length - capacity - 2)) : trials.length;
  // Operands are offered during a flush, as they must not be taken.
  const isCutOff = previous?.pace === "interrupted" && shape.handshake === "stream";
  const [flushes, stalls, offers] = isCutOff
    ? random.deal("cut", [[[2, 3, 2], (flush, stall, offer) => [flush, stall, offer]]])
    : [firstStep > 0 && random.chance(0.75), 0, 0];
  const reset = STEP.RESET | (stalls ? STEP.SINK_NEVER : 0);
  if (shape.flush && flushes)
    steps.push({
      flags: reset | STEP.FLUSH | (offers && isCutOff ? 0 : STEP.STROBE),
      clocks: 1,
      data: trials[0].inputs,
    });
  // An asynchronous reset may end before the edge, which would then take the operands.
  else if (offers && !shape.reset?.asynchronous)
    steps.push({ flags: reset | STEP.STROBE, clocks: 1, data: trials[0].inputs });
  else idle(reset);
  if (random.chance(0.5)) idle(0, 2);
  trials.forEach(({ inputs }, index) => {
    const isBlocked = index >= blockFrom && index < blockFrom + capacity + 2;
    if (pace === "rough" && !isBlocked) {
      if (independent && random.chance(0.1)) idle(sink | STEP.UNTIL_DRAINED);
      if (random.chance(0.3)) idle(sink, random.between(1, random.pick([3, 3, Math.min(shape.stall, 600)])));
    }
    steps.push({
      flags: STEP.STROBE | STEP.UNTIL_ACCEPTED | (isBlocked ? STEP.SINK_BLOCKED : sink),
      clocks: resultsOwed(contract, index, inputs),
      data: inputs,
    });
    if (!mayReorder && contract.isOvertaken?.(inputs)) idle(sink | STEP.UNTIL_DRAINED);
  });
  if (pace === "interrupted") {
    // Every buffer is full when the reset comes. A beat is offered again, and none of these is delivered.
    if (shape.handshake === "stream" && random.deal("full at reset", [[[2], (full) => full]])) {
      steps.push({ flags: STEP.STROBE | STEP.SINK_NEVER, clocks: shape.stall + capacity, data: trials[0].inputs });
      return steps;
    }
    // An asynchronous reset in an even step is only a pulse, which shows best with an operation just begun.
    const isPulseNext = shape.reset?.asynchronous && (firstStep + steps.length) % 2 === 0;
    const clocks = isPulseNext ? 0 : random.deal("age at reset", [[[shape.latency.min + 1], (age) => age]]);
    if (clocks > 0) idle(STEP.SINK_NEVER, clocks);
    return steps;
  }
  // A result must be offered without waiting for out_ready, and nothing may follow the last one.
  if (pace === "rough") idle(STEP.SINK_NEVER | STEP.UNTIL_OFFERED);
  idle(sink | STEP.UNTIL_DRAINED);
  idle(0, 4);
  return steps;
}

export function handshakePlanner(shape: BenchShape, traffic: Traffic): Planner {
  return (episodes, random) => {
    const steps: Step[] = [];
    for (const [index, episode] of episodes.entries())
      for (const step of episodeSteps(shape, traffic, episode, random, steps.length, episodes[index - 1]))
        steps.push(step);
    return {
      steps,
      deliveries: () => episodes.flatMap(deliveriesOf),
      read: (trace) => new HandshakeMonitor(shape, traffic.interval, traffic.contract, episodes, steps).read(trace),
    };
  };
}
