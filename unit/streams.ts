// Designs that are made of streams and of the cores between them.
import { isSameRate, through, timingOfFlow } from "../blocks/stream/flow.js";
import { Stream } from "../blocks/stream/stream.js";
import { fail } from "../netlist/draft.js";
import type { Signal, Signals } from "../netlist/graph.js";
import { wire } from "../netlist/state.js";
import type { OptionsFor } from "./define.js";
import { asksForSpeed, withoutOwn } from "./options.js";
import { configureChild, placedTimings, placeUnit } from "./place.js";
import type { AnyUnit, ChainClock, ChainDesign } from "./unit.js";

/** Of the stream design under construction. */
let inherited: ChainClock = {};

/** Places a unit with the stream interface. The stream's fields are its inputs, by name. */
export function placeInStream(unit: AnyUnit, given: OptionsFor<AnyUnit>, input: Stream, name?: string): Stream {
  const hasOwnTiming = ["stages", "targetDelay", "frequency"].some((key) => given[key] !== undefined);
  const options = hasOwnTiming ? given : { ...given, ...withoutOwn(unit.options, inherited) };
  const ready = wire("ready", 1);
  // A core's first stage is planned from a register, and what feeds it here takes some of the clock.
  const child = configureChild(unit, { ...options, interface: "stream" });
  const registerInputs = child.design.kind === "feed-forward" && asksForSpeed(child.common);
  const placed = placeUnit(
    unit,
    { ...(registerInputs && { registerInputs }), ...options, interface: "stream" },
    { ...input.data, in_valid: input.valid, out_ready: ready },
    { name },
  );
  const { in_ready, out_valid, ...data } = placed;
  const timing = placedTimings.get(placed) ?? fail(`${unit.name} has no timing`);
  const stage = { ...timing, rate: timing.rate ?? [1], interval: timing.interval.max, capacity: timing.capacity ?? 1 };
  const isSteady = timing.interval.min === timing.interval.max;
  const flow = through(input.flow, stage);
  const output = new Stream(
    out_valid,
    data,
    isSteady ? flow : { ...flow, spacing: undefined },
    `${out_valid.name}`.replace(/_valid$/, ""),
  );
  input.take(in_ready);
  ready.drive(output.ready);
  return output;
}

/**
 * A design from the stream of its inputs to that of its results. Its timing follows from the cores between them, which
 * are pipelined for its `--frequency`.
 */
export function streamDesign<In extends string = string>(
  build: (input: Stream<Record<In, Signal>>) => Stream,
): ChainDesign {
  return chainAt({}, build as (input: Stream) => Stream);
}

function chainAt(clock: ChainClock, build: (input: Stream) => Stream): ChainDesign {
  let output: Stream | undefined;
  return {
    kind: "stream",
    circuit({ in_valid, out_ready, ...data }: Signals) {
      const input = new Stream(in_valid, data, undefined, "in");
      const outer = inherited;
      inherited = clock;
      try {
        output = build(input);
      } finally {
        inherited = outer;
      }
      if (!(output instanceof Stream)) fail("the function of a streamDesign returns a Stream");
      return { in_ready: input.ready, ...output.take(out_ready) };
    },
    atClock: (other) => chainAt(other, build),
    builtTiming(rate = [1]) {
      const { flow } = output ?? fail("the circuit has not been built");
      if (!isSameRate(flow.rate, rate))
        fail(`the placed cores have the rate [${flow.rate}], and the contract says [${rate}]`);
      return timingOfFlow(flow);
    },
  };
}
