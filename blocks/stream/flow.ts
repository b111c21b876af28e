// The timing of a stream inside a design, as seen from that design's input while both of its sides are always willing.
import { largest, range, total } from "../../math/lists.js";
import { commonDivisor } from "../../math/rational.js";

export interface Flow {
  /** The beats that follow from each input in turn, repeating. */
  readonly rate: readonly number[];
  /** From an input to its beats, if nothing holds them up. */
  readonly latency: { min: number; max: number };
  /** The clocks between inputs that the first core sets. Undefined in front of that core. */
  readonly interval?: number;
  /** The clocks between its beats, where they are always the same. */
  readonly spacing?: number;
  /** The most clocks for which later cores can hold up an input. */
  readonly stall: number;
  /** The most beats that can be on their way. */
  readonly capacity: number;
}

/** A core, from its own input. */
export interface Stage extends Pick<Flow, "rate" | "latency" | "capacity"> {
  readonly interval: number;
}

export const SOURCE: Flow = { rate: [1], latency: { min: 0, max: 0 }, stall: 0, capacity: 0 };

export function isSameRate(a: readonly number[], b: readonly number[]): boolean {
  const period = (a.length * b.length) / Number(commonDivisor(BigInt(a.length), BigInt(b.length)));
  return range(period).every((input) => a[input % a.length] === b[input % b.length]);
}

function composedRate(first: readonly number[], second: readonly number[]): number[] {
  const periods = second.length / Number(commonDivisor(BigInt(total(first)), BigInt(second.length)));
  let turn = 0;
  return range(periods * first.length).map((input) =>
    total(range(first[input % first.length]).map(() => second[turn++ % second.length])),
  );
}

export function through(flow: Flow, stage: Stage): Flow {
  const isFirst = flow.interval === undefined;
  const arrivals = isFirst ? stage.interval : flow.spacing;
  const keepsUp = stage.interval === 1 || (arrivals !== undefined && arrivals % stage.interval === 0);
  const isRegular = keepsUp && total(stage.rate) === 1;
  return {
    rate: composedRate(flow.rate, stage.rate),
    latency: { min: flow.latency.min + stage.latency.min, max: flow.latency.max + stage.latency.max },
    interval: flow.interval ?? stage.interval,
    spacing: isRegular && arrivals !== undefined ? arrivals * stage.rate.length : undefined,
    stall: flow.stall + (keepsUp ? 0 : stage.interval * largest(flow.rate)),
    capacity: flow.capacity * largest(stage.rate) + stage.capacity,
  };
}

/** One branch of a fork, which the others may hold up. */
export function branched(flow: Flow): Flow {
  return flow.interval === undefined ? { ...flow, interval: 1, spacing: 1 } : flow;
}

export function merged(flows: readonly Flow[]): Flow {
  const most = (of: (flow: Flow) => number): number => largest(flows.map(of));
  const latency = { min: most((flow) => flow.latency.min), max: most((flow) => flow.latency.max) };
  const isRegular = flows.every(({ spacing }) => spacing === flows[0].spacing);
  return {
    rate: flows[0].rate,
    latency,
    interval: most((flow) => flow.interval ?? 1),
    spacing: isRegular ? flows[0].spacing : undefined,
    stall: total(flows.map(({ stall }) => stall)),
    capacity: most((flow) => flow.capacity),
  };
}

/** What a design that ends in this stream declares. Where one core can hold up another, the bounds are safe and not tight. */
export function timingOfFlow({
  latency,
  interval = 1,
  stall,
  capacity,
}: Flow): Record<"latency" | "interval", Flow["latency"]> & { capacity: number } {
  return {
    latency: stall === 0 ? latency : { min: 0, max: latency.max + (capacity + 1) * stall },
    interval: { min: interval, max: interval + stall },
    capacity: Math.max(capacity, 1),
  };
}
