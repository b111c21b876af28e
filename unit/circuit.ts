// A built module with its ports and its timing, and the ports that each kind of design has.

import type { SerialFormat } from "../blocks/stream/serial.js";
import type { Schedule } from "../compile/request.js";
import { simplify } from "../compile/simplify/index.js";
import { withSharing, withTarget } from "../netlist/draft.js";
import type { Goal, Signals } from "../netlist/graph.js";
import { defineModule, type Module, NetlistError } from "../netlist/index.js";
import { isFeedForward } from "../netlist/module.js";
import { targetFor } from "../targets/index.js";
import type { CommonOptions } from "./options.js";
import type { CellSpecification, Clocks, Contract, Design, Port } from "./unit.js";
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
export function wordLevelOf(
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
