// Builds a design's own circuit, lowered for its target and pipelined if asked.

import type * as z from "zod";
import { lower } from "../blocks/lowering/lower.js";
import { pipelined, pipelinedForPeriod } from "../blocks/lowering/schedule.js";
import type { SerialFormat } from "../blocks/stream/serial.js";
import { defineModule, type Module, NetlistError } from "../netlist/index.js";
import { type Configuration, configure, type Options } from "./configure.js";
import { MOST_STAGES, type OptionValues } from "./options.js";
import type { Clocks, Contract, Design, InputOf, Port, Unit } from "./unit.js";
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
  | { kind: "stream"; capacity: number }
  | { kind: "custom"; description: string };

/** A finished module with its ports (clock and reset apart) and its timing. */
export interface Circuit {
  module: Module;
  inputs: readonly Port[];
  outputs: readonly Port[];
  protocol: Protocol;
  latency: Bounds;
  interval: Bounds;
}

export type Ports = Pick<Contract, "inputs" | "outputs">;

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

function portsOf(design: Design, { inputs, outputs }: Ports): Ports {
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

/** A module with exactly these ports. */
export function moduleWithPorts(name: string, { inputs, outputs }: Ports, circuit: Design["circuit"]): Module {
  return defineModule(name, widthsOf(inputs), (given) => {
    const built = circuit(given);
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
  });
}

function scheduled(module: Module, options: Options): { module: Module; stages: number } {
  const { target, stages, targetDelay, registerInputs, enable } = options;
  if (targetDelay === undefined)
    return { module: pipelined(module, target, { stages, registerInputs, enable }), stages };
  const result = pipelinedForPeriod(module, target, {
    period: targetDelay,
    mostStages: MOST_STAGES,
    registerInputs,
    enable,
  });
  if ("module" in result) return result;
  const least = Math.ceil(10 * result.leastPeriod) / 10;
  return refuseOption(
    "targetDelay",
    `no pipeline of this core meets ${targetDelay} FO4; the least possible is ${least}.`,
  );
}

export function buildDesign(name: string, design: Design, contract: Ports, options: Options): Circuit {
  const { inputs, outputs } = portsOf(design, contract);
  const built = moduleWithPorts(name, { inputs, outputs }, design.circuit);
  if (design.kind === "feed-forward") {
    if (built.clocked) throw new NetlistError(`${name} is declared feed-forward, but has registers`);
    const { module, stages } = scheduled(built, options);
    const ranks = stages + Number(options.registerInputs);
    const enable = ranks > 0 && options.enable;
    const all = enable ? [flagPort("en", "clock enable: 0 freezes every rank"), ...inputs] : inputs;
    return {
      module,
      inputs: all,
      outputs,
      protocol: { kind: design.kind, ranks, enable },
      latency: boundsOf(ranks),
      interval: boundsOf(1),
    };
  }
  const common = { module: lower(built, options.target), inputs, outputs, latency: boundsOf(design.latency) };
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

export function nativeCore({ unit, design, contract, options }: Configuration): Circuit {
  return buildDesign(unit.name.replace(/\W/g, "_").concat("_core"), design, contract, options);
}

/** A unit's native core as a cell, to `instantiate` inside another design. Pass on that design's `target`. */
export function coreModule<Shape extends z.ZodRawShape>(unit: Unit<string, Shape>, options: InputOf<Shape>): Module {
  return nativeCore(configure(unit, options as OptionValues)).module;
}
