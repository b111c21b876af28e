// Builds a design's own circuit, lowered for its target and pipelined if asked.

import type * as z from "zod";
import type { SerialFormat } from "../blocks/stream/serial.js";
import { lower } from "../compile/lower/lower.js";
import { pipelined, pipelinedForPeriod } from "../compile/pipeline/plans.js";
import { longestDelay } from "../compile/timing/paths.js";
import { withTarget } from "../netlist/draft.js";
import { defineModule, type Module, NetlistError } from "../netlist/index.js";
import { isFeedForward } from "../netlist/module.js";
import type { Signals } from "../netlist/signal.js";
import { targetFor } from "../targets/index.js";
import { clockOf } from "./clock.js";
import { type Configuration, configure, type Options } from "./configure.js";
import type { OptionsFor } from "./define.js";
import { commonValues, MOST_STAGES, type OptionValues } from "./options.js";
import type { AnyUnit, Clocks, Contract, Design, InputOf, Port, Unit } from "./unit.js";
import { flagPort } from "./unit.js";
import { refuseOption } from "./usage-error.js";

export interface Bounds {
  min: number;
  max: number;
}

export function boundsOf(clocks: Clocks): Bounds {
  return typeof clocks === "number" ? { min: clocks, max: clocks } : clocks;
}

/** How a module's ports are driven. */
export type Protocol =
  | { kind: "feed-forward"; ranks: number; enable: boolean }
  | { kind: "iterative" }
  | ({ kind: "serial" } & SerialFormat)
  | { kind: "stream"; capacity: number; flush?: boolean }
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
}

export type Ports = Pick<Contract, "inputs" | "outputs">;

export type DescribedPorts = Ports & { description?: string };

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

function scheduled(module: Module, options: Options): { module: Module; stages: number } {
  const { stages, targetDelay, registerInputs, enable } = options;
  const settings = { registerInputs, enable, skipsIdleInputs: options.interface === "stream" };
  const clock = clockOf(options, true);
  const period = clock?.period ?? targetDelay;
  if (period === undefined) return { module: pipelined(module, { ...settings, stages }), stages };
  const result = pipelinedForPeriod(module, { ...settings, period, mostStages: MOST_STAGES });
  if ("module" in result) return result;
  clock?.refuse(result.leastPeriod);
  const least = Math.ceil(10 * result.leastPeriod) / 10;
  return refuseOption(
    "targetDelay",
    `no pipeline of this core meets ${targetDelay} FO4; the least possible is ${least}.`,
  );
}

/** The modules that `coreModule` has made. */
const wholeCores = new WeakSet<Module>();

function warnOfUncutCores(source: Module, stages: number): void {
  const cores = source.nodes.flatMap(({ op }) =>
    op.kind === "instance" && wholeCores.has(op.module) ? [op.module] : [],
  );
  if (stages < 2 || cores.length === 0) return;
  const period = longestDelay(lower(source)) / stages;
  const slow = new Set(cores.filter((core) => longestDelay(core) > period).map(({ name }) => name));
  if (slow.size === 0) return;
  console.warn(
    `digitloom: ${stages} stages cannot make ${source.name} faster than ${[...slow].join(" and ")}: no pipeline cuts a cell from coreModule. Use place instead.`,
  );
}

function feedForwardCircuit(wordLevel: Module, { inputs, outputs }: Ports, options: Options): Circuit {
  if (!isFeedForward(wordLevel)) {
    throw new NetlistError(
      `${wordLevel.name} is declared feed-forward, but has registers. Keep a history with delay, and give --stages to the whole, not to a unit that it places`,
    );
  }
  const { module, stages } = scheduled(wordLevel, options);
  warnOfUncutCores(wordLevel, stages);
  const ranks = stages + Number(options.registerInputs);
  const enable = (ranks > 0 || wordLevel.clocked) && options.enable;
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

export function buildDesign(name: string, design: Design, contract: DescribedPorts, options: Options): Circuit {
  const { inputs, outputs } = nativePorts(design, contract);
  const ports = { inputs, outputs, description: contract.description };
  const wordLevel = withTarget(targetFor(options), () => moduleWithPorts(name, ports, design.circuit));
  if (design.kind === "feed-forward") return feedForwardCircuit(wordLevel, ports, options);
  const common = { module: lower(wordLevel), wordLevel, inputs, outputs, latency: boundsOf(design.latency) };
  const clock = clockOf(options);
  if (clock && longestDelay(common.module) > clock.period) clock.refuse(longestDelay(common.module));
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
        protocol: { kind: design.kind, capacity: design.capacity },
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

export function nativeCore({ unit, design, contract, options }: Configuration): Circuit {
  return buildDesign(`${identifierOf(unit)}_core`, design, contract, commonValues(unit, options));
}

/** A unit's native core as a cell, to `instantiate`. No constant enters it and no pipeline cuts it, so prefer `place`. */
export function coreModule<Shape extends z.ZodRawShape>(unit: Unit<string, Shape>, options: InputOf<Shape>): Module;
export function coreModule<Known extends AnyUnit>(unit: Known, options: OptionsFor<Known>): Module;
export function coreModule(unit: AnyUnit, options: object): Module {
  const { module } = nativeCore(configure(unit, options as OptionValues));
  wholeCores.add(module);
  return module;
}
