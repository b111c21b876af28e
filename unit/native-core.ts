// Builds a design's own circuit, lowered for its target and pipelined if asked.

import { wrapResampled } from "../blocks/stream/resampler.js";
import type { SerialFormat } from "../blocks/stream/serial.js";
import { wrapFeedForward } from "../blocks/stream/wrappers.js";
import { type CompileRequest, compile } from "../compile/index.js";
import { SlowLoopError } from "../compile/pipeline/loops.js";
import type { Compiled, Deadline, Schedule } from "../compile/request.js";
import { type ScheduleRequest, scheduled } from "../compile/schedule/index.js";
import { simplify } from "../compile/simplify/index.js";
import { longestDelay } from "../compile/timing/paths.js";
import { withSharing, withTarget } from "../netlist/draft.js";
import type { Goal, Signals } from "../netlist/graph.js";
import { defineModule, type Module, NetlistError } from "../netlist/index.js";
import { isFeedForward } from "../netlist/module.js";
import { GOALS } from "../netlist/sums.js";
import { targetFor } from "../targets/index.js";
import { clockOf } from "./clock.js";
import type { Configuration } from "./configure.js";
import type { CommonOptions } from "./options.js";
import { refuseSlowLoop } from "./slow-loops.js";
import type {
  AnyUnit,
  CellSpecification,
  ChainDesign,
  Clocks,
  Contract,
  Design,
  FeedForwardDesign,
  Port,
} from "./unit.js";
import { flagPort } from "./unit.js";
import { UsageError } from "./usage-error.js";

export interface Bounds {
  min: number;
  max: number;
}

export function boundsOf(clocks: Clocks, more = 0): Bounds {
  const { min, max } = typeof clocks === "number" ? { min: clocks, max: clocks } : clocks;
  return { min: min + more, max: max + more };
}

/** How a module's ports are driven. */
export type Protocol =
  | { kind: "feed-forward"; ranks: number; enable: boolean }
  | { kind: "iterative" }
  | ({ kind: "serial" } & SerialFormat)
  | { kind: "stream"; capacity: number; flush?: boolean; rate?: Contract["rate"]; last?: string }
  | { kind: "custom"; description: string };

/** A finished module with its ports (clock and reset apart) and its timing. */
export interface Circuit {
  module: Module;
  /** The same circuit as its generator stated it: in sums and products, before lowering, pipelining and wrapping. */
  wordLevel: Module;
  inputs: readonly Port[];
  outputs: readonly Port[];
  protocol: Protocol;
  latency: Bounds;
  interval: Bounds;
  /** Of a core that shares its operators. */
  schedule?: Schedule;
  cell?: CellSpecification;
}

export type Ports = Pick<Contract, "inputs" | "outputs">;

export type DescribedPorts = Ports & Partial<Pick<Contract, "description" | "rate" | "frames">>;

export function streamPorts({ inputs, outputs }: Ports): Ports {
  return {
    inputs: [
      flagPort("in_valid", "the operands are offered"),
      flagPort("out_ready", "a result can be taken"),
      ...inputs,
    ],
    outputs: [flagPort("in_ready", "operands can be taken"), flagPort("out_valid", "a result is offered"), ...outputs],
  };
}

export function nativePorts(design: Design, { inputs, outputs }: Ports): Ports {
  switch (design.kind) {
    case "feed-forward":
      return { inputs, outputs };
    case "iterative":
      return {
        inputs: [flagPort("start", "captures the operands, unless busy"), ...inputs],
        outputs: [
          flagPort("busy", "an operation is under way"),
          flagPort("done", "1 for one clock when the results are ready"),
          ...outputs,
        ],
      };
    case "serial": {
      const lane = (port: Port): Port =>
        design.held?.includes(port.name) ? port : { ...port, width: design.digit ?? 1 };
      return {
        inputs: [flagPort("in_first", "marks the first slot of the operands"), ...inputs.map(lane)],
        outputs: [flagPort("out_first", "marks the first slot of the results"), ...outputs.map(lane)],
      };
    }
    case "stream":
      return streamPorts({ inputs, outputs });
    case "custom":
      return design;
  }
}

export function widthsOf(ports: readonly Port[]): Record<string, number> {
  return Object.fromEntries(ports.map(({ name, width }) => [name, width]));
}

/** What `circuit` has built, in the order of the ports, which it must all drive and no others. */
export function drivenOutputs(name: string, outputs: readonly Port[], built: Signals): Signals {
  const stray = Object.keys(built).find((key) => !outputs.some((port) => port.name === key));
  if (stray) throw new NetlistError(`${name} drives ${stray}, which is none of its outputs`);
  return Object.fromEntries(
    outputs.map((port) => {
      const signal = built[port.name];
      if (signal?.width === port.width) return [port.name, signal];
      throw new NetlistError(
        `output ${port.name} of ${name} has ${port.width} bits, but ${signal ? `is given ${signal}` : "no driver"}`,
      );
    }),
  );
}

/** A module with exactly these ports. */
export function moduleWithPorts(
  name: string,
  { inputs, outputs, description }: DescribedPorts,
  circuit: Design["circuit"],
): Module {
  return defineModule(name, widthsOf(inputs), (given) => drivenOutputs(name, outputs, circuit(given)), description);
}

export type BuildOptions = CommonOptions & { simplifyFor?: Goal };

/** As its generator states it. Where the rate changes, a feed-forward design may also give `out_kept`. */
function wordLevelOf(
  name: string,
  design: Design,
  ports: DescribedPorts,
  options: BuildOptions,
  shares: boolean,
): Module {
  const build = (given: Signals): Signals => {
    const built = design.circuit(given);
    const marks = design.kind === "feed-forward" && ports.rate && built.out_kept ? [flagPort("out_kept", "")] : [];
    return drivenOutputs(name, [...ports.outputs, ...marks], built);
  };
  const module = withSharing(shares, () =>
    withTarget(targetFor(options), () => defineModule(name, widthsOf(ports.inputs), build, ports.description)),
  );
  if (design.kind !== "feed-forward" || isFeedForward(module))
    // The simplifier prices operators that work side by side.
    return options.simplifyFor && !shares ? simplify(module, options.simplifyFor) : module;
  throw new NetlistError(
    `${name} is declared feed-forward, but has registers. Keep a history with delay, and give --stages to the whole, not to a unit that it places`,
  );
}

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
    inputs: enable ? [flagPort("en", "clock enable: 0 freezes every rank"), ...inputs] : inputs,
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

function feedForwardCircuit(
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

function compiledClocked(wordLevel: Module, request: CompileRequest): Compiled {
  try {
    return compile(wordLevel, request);
  } catch (error) {
    throw error instanceof SlowLoopError && request.deadline ? refuseSlowLoop(error, request.deadline, 1) : error;
  }
}

/** Each core of a chain is planned alone. Where the whole then misses the clock, they are planned for these multiples of it. */
const CHAIN_MARGINS = [1, 1.08, 1.2, 1.4];

function chainCircuit(name: string, design: ChainDesign, contract: DescribedPorts, options: BuildOptions): Circuit {
  const { frequency, fo4 } = options;
  let first: unknown;
  for (const margin of frequency === undefined ? [1] : CHAIN_MARGINS) {
    try {
      return clockedCircuit(
        name,
        design.atClock({ frequency: frequency && margin * frequency, fo4 }),
        contract,
        options,
      );
    } catch (error) {
      if (!(error instanceof UsageError)) throw error;
      first ??= error;
    }
  }
  throw first;
}

export function buildDesign(name: string, design: Design, contract: DescribedPorts, options: BuildOptions): Circuit {
  if (design.kind === "feed-forward") return feedForwardCircuit(name, design, contract, options);
  if ("atClock" in design) return chainCircuit(name, design, contract, options);
  try {
    return clockedCircuit(name, design, contract, options);
  } catch (error) {
    const slower =
      error instanceof UsageError && design.kind === "stream" && clockOf(options) && design.withShorterPaths?.();
    if (!slower) throw error;
    return buildDesign(name, slower, contract, options);
  }
}

function clockedCircuit(
  name: string,
  given: Exclude<Design, FeedForwardDesign>,
  contract: DescribedPorts,
  options: BuildOptions,
): Circuit {
  const { inputs, outputs } = nativePorts(given, contract);
  const wordLevel = wordLevelOf(name, given, { inputs, outputs, description: contract.description }, options, false);
  const design = "builtTiming" in given ? { ...given, ...given.builtTiming(contract.rate) } : given;
  const deadline = clockOf(options);
  const kind = design.kind === "iterative" ? design.kind : "clocked";
  const { module, ranks } = compiledClocked(wordLevel, { ...options, kind, deadline });
  if (deadline && longestDelay(module) > deadline.period) deadline.refuse(longestDelay(module));
  const common = { module, wordLevel, inputs, outputs, latency: boundsOf(design.latency, ranks) };
  switch (design.kind) {
    case "iterative":
      return { ...common, protocol: { kind: design.kind }, interval: common.latency };
    case "serial": {
      const { kind, order, digit = 1, slots, held } = design;
      return { ...common, protocol: { kind, order, digit, slots, held }, interval: boundsOf(slots) };
    }
    case "stream":
      return {
        ...common,
        protocol: {
          kind: design.kind,
          capacity: design.capacity + ranks,
          rate: contract.rate,
          last: contract.frames?.last,
        },
        cell: design.cell,
        interval: boundsOf(design.interval),
      };
    case "custom":
      return {
        ...common,
        protocol: { kind: design.kind, description: design.protocol },
        interval: boundsOf(design.interval),
      };
  }
}

/** A unit's name as a Verilog one. */
export function identifierOf({ name }: AnyUnit): string {
  return name.replace(/\W/g, "_").replace(/^\d/, "unit_$&");
}

/** The contract's ports and, if there is one, the tag. */
export function taggedPorts({ contract, common }: Configuration): Ports {
  const { inputs, outputs } = contract;
  const width = common.tagWidth;
  if (width === 0) return { inputs, outputs };
  return {
    inputs: [...inputs, { name: "in_tag", width, meaning: "travels with the operands", default: 0n }],
    outputs: [...outputs, { name: "out_tag", width, meaning: "the tag that came with this result's operands" }],
  };
}

export function nativeCore(configuration: Configuration): Circuit {
  const { unit, design, common, options } = configuration;
  // No wrapper can carry the tags of a core that changes their order.
  const contract = { ...configuration.contract, ...(configuration.contract.isOvertaken && taggedPorts(configuration)) };
  const simplifyFor = unit.simplify ? (GOALS.find((each) => each === options.goal) ?? "balanced") : undefined;
  return buildDesign(`${identifierOf(unit)}_core`, design, contract, { ...common, simplifyFor });
}
