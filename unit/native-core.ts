// Builds a design's own circuit, lowered for its target and pipelined if asked.

import type { SerialFormat } from "../blocks/stream/serial.js";
import { compile } from "../compile/index.js";
import { simplify } from "../compile/simplify/index.js";
import { longestDelay } from "../compile/timing/paths.js";
import { withTarget } from "../netlist/draft.js";
import type { Goal, Signals } from "../netlist/graph.js";
import { defineModule, type Module, NetlistError } from "../netlist/index.js";
import { isFeedForward } from "../netlist/module.js";
import { GOALS } from "../netlist/sums.js";
import { targetFor } from "../targets/index.js";
import { clockOf } from "./clock.js";
import type { Configuration } from "./configure.js";
import type { CommonOptions } from "./options.js";
import type { AnyUnit, Clocks, Contract, Design, Port } from "./unit.js";
import { flagPort } from "./unit.js";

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

function feedForwardCircuit(wordLevel: Module, { inputs, outputs }: Ports, options: CommonOptions): Circuit {
  if (!isFeedForward(wordLevel)) {
    throw new NetlistError(
      `${wordLevel.name} is declared feed-forward, but has registers. Keep a history with delay, and give --stages to the whole, not to a unit that it places`,
    );
  }
  const deadline = clockOf(options, true);
  const hasState = deadline !== undefined || options.stages > 0 || options.registerInputs || wordLevel.clocked;
  const tracksValid = hasState && options.interface !== "native";
  const tagWidth = tracksValid ? options.tagWidth : 0;
  const { module, ranks } = compile(wordLevel, { ...options, kind: "feed-forward", deadline, tracksValid, tagWidth });
  const enable = hasState && options.enable;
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

export function buildDesign(
  name: string,
  design: Design,
  contract: DescribedPorts,
  options: CommonOptions,
  simplifyFor?: Goal,
): Circuit {
  const { inputs, outputs } = nativePorts(design, contract);
  const ports = { inputs, outputs, description: contract.description };
  const written = withTarget(targetFor(options), () => moduleWithPorts(name, ports, design.circuit));
  const wordLevel = simplifyFor ? simplify(written, simplifyFor) : written;
  if (design.kind === "feed-forward") return feedForwardCircuit(wordLevel, ports, options);
  const deadline = clockOf(options);
  const kind = design.kind === "iterative" ? design.kind : "clocked";
  const { module, ranks } = compile(wordLevel, { ...options, kind, deadline });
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
        protocol: { kind: design.kind, capacity: design.capacity + ranks },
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

export function nativeCore({ unit, design, contract, common, options }: Configuration): Circuit {
  const goal = GOALS.find((each) => each === options.goal) ?? "balanced";
  return buildDesign(`${identifierOf(unit)}_core`, design, contract, common, unit.simplify ? goal : undefined);
}
