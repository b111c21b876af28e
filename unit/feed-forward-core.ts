// Builds a feed-forward design: as a pipeline, or as a stream where it shares operators or changes the rate.

import { wrapResampled } from "../blocks/stream/resampler.js";
import { wrapFeedForward } from "../blocks/stream/wrappers.js";
import { compile } from "../compile/index.js";
import { SlowLoopError } from "../compile/pipeline/loops.js";
import type { Compiled, Deadline } from "../compile/request.js";
import { type ScheduleRequest, scheduled } from "../compile/schedule/index.js";
import { withTarget } from "../netlist/draft.js";
import type { Signals } from "../netlist/graph.js";
import { defineModule, type Module } from "../netlist/index.js";
import {
  type BuildOptions,
  boundsOf,
  type Circuit,
  type DescribedPorts,
  type Ports,
  streamPorts,
  widthsOf,
  wordLevelOf,
} from "./circuit.js";
import { clockOf } from "./clock.js";
import type { CommonOptions } from "./options.js";
import { refuseSlowLoop } from "./slow-loops.js";
import type { FeedForwardDesign } from "./unit.js";
import { flagPort } from "./unit.js";

function pipelinedCircuit(
  wordLevel: Module,
  { inputs, outputs }: Ports,
  options: CommonOptions,
  deadline?: Deadline,
): Circuit {
  const hasState = deadline !== undefined || options.stages > 0 || options.registerInputs || wordLevel.clocked;
  const tracksValid = hasState && options.interface !== "native";
  const tagWidth = tracksValid ? options.tagWidth : 0;
  const enable = hasState && options.enable;
  const { module, ranks } = compile(wordLevel, {
    ...options,
    kind: "feed-forward",
    deadline,
    enable,
    tracksValid,
    tagWidth,
  });
  return {
    module,
    wordLevel,
    inputs: enable ? [flagPort("en", "clock enable: 0 freezes every pipeline register"), ...inputs] : inputs,
    outputs,
    protocol: { kind: "feed-forward", ranks, enable },
    latency: boundsOf(ranks),
    interval: boundsOf(1),
  };
}

/** A wrapper around a finished core. */
function around(
  name: string,
  purpose: string,
  core: Module,
  inputs: Record<string, number>,
  build: (inputs: Signals) => Signals,
): Module {
  const wrapper = withTarget(core.target, () => defineModule(name, inputs, build, purpose));
  return compile(wrapper, { kind: "clocked", stages: 0 }).module;
}

/** A feed-forward design whose own interface is the stream, as it shares its operators or changes the rate. */
function streamedCircuit(
  wordLevel: Module,
  contract: DescribedPorts,
  options: CommonOptions,
  steps: number,
  { deadline, planned }: Pick<ScheduleRequest, "deadline" | "planned">,
): Circuit {
  const ports = streamPorts(contract);
  const clocks = Math.floor((options.interval ?? steps) / steps);
  const shared =
    clocks > 1 ? scheduled(wordLevel, { interval: clocks, stages: options.stages, deadline, planned }) : undefined;
  const inPipeline = (): [Module, number] => {
    const { module, latency } = pipelinedCircuit(
      wordLevel,
      contract,
      { ...options, interface: "stream", tagWidth: 0 },
      deadline,
    );
    const purpose = "Puts the valid/ready handshake around the core.";
    return [
      around("stream", purpose, module, widthsOf(ports.inputs), (given) => wrapFeedForward(module, given)),
      latency.max,
    ];
  };
  const [core, latency] = shared ? [shared.module, shared.schedule.latency] : inPipeline();
  const purpose = "Changes the rate: it repeats the inputs, and drops the results that are not kept.";
  return {
    ...ports,
    module: contract.rate
      ? around("resampler", purpose, core, widthsOf(ports.inputs), (given) => wrapResampled(core, steps, given))
      : core,
    wordLevel,
    schedule: shared?.schedule,
    protocol: {
      kind: "stream",
      capacity: Math.ceil(latency / clocks) + 1 + (steps > 1 ? steps : 0),
      rate: contract.rate,
    },
    // A repeated input waits in a register for its first step, and its last step is later still.
    latency: steps > 1 ? { min: latency + 1, max: latency + steps * clocks } : boundsOf(latency),
    interval: boundsOf(steps * clocks),
  };
}

export function feedForwardCircuit(
  name: string,
  design: FeedForwardDesign,
  contract: DescribedPorts,
  options: BuildOptions,
): Circuit {
  const [{ steps = 1 }, planned] = [design, new Map<string, Compiled>()];
  const build = (interval = steps, deadline?: Deadline): Circuit => {
    const wordLevel = wordLevelOf(name, design, contract, options, interval >= 2 * steps);
    return contract.rate || interval > 1
      ? streamedCircuit(wordLevel, contract, { ...options, interval }, steps, { deadline, planned })
      : pipelinedCircuit(wordLevel, contract, options, deadline);
  };
  const deadline = clockOf(options, true);
  try {
    return build(options.interval, deadline);
  } catch (error) {
    if (!(error instanceof SlowLoopError && deadline)) throw error;
    return refuseSlowLoop(error, deadline, options.interval ?? steps, (interval, period) =>
      build(interval, { ...deadline, period }),
    );
  }
}
