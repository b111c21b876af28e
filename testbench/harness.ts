// How a core is driven: which module the bench holds, through which protocol.

import { plainStreamView } from "../emit/axis.js";
import type { BenchShape } from "../emit/bench-script.js";
import { rtlModules } from "../emit/rtl/index.js";
import type { RtlModule } from "../emit/rtl/tree.js";
import { total } from "../math/lists.js";
import type { Module } from "../netlist/index.js";
import type { Circuit, Ports } from "../unit/circuit.js";
import type { Core } from "../unit/core.js";
import { taggedPorts } from "../unit/native-core.js";
import { adaptedForChecking } from "../unit/stream-core.js";
import type { Planner } from "./plan.js";
import { feedForwardPlanner } from "./protocols/feed-forward.js";
import { handshakePlanner } from "./protocols/handshake.js";
import { serialPlanner } from "./protocols/serial.js";

export interface Harness {
  core: Core;
  shape: BenchShape;
  /** The ports of whole operands and results, with the tag. */
  ports: Ports;
  plan: Planner;
  /** What stands between the bench and a core with a protocol or port names of its own, the top module first. */
  fixture: RtlModule[];
  /** The fewest beats that fill the core. */
  capacity: number;
  /** A rough count of a simulator's gate evaluations for one beat, for sizing runs. */
  workPerBeat: number;
}

const STROBES = { "feed-forward": "en", iterative: "start", serial: "in_first", stream: "in_valid", custom: undefined };
const LONGEST_STALL = 4000;

const weights = new WeakMap<Module, number>();

function weightOf(module: Module): number {
  const weight =
    weights.get(module) ??
    total(module.nodes.map(({ op, width }) => (op.kind === "instance" ? weightOf(op.module) : 1 + width / 16)));
  weights.set(module, weight);
  return weight;
}

function shapeOf(
  core: Core,
  device: string,
  { module, protocol, inputs, outputs, latency, interval }: Circuit,
): BenchShape {
  const handshake = protocol.kind === "iterative" || protocol.kind === "stream" ? protocol.kind : "none";
  const strobe = protocol.kind === "feed-forward" && !protocol.enable ? undefined : STROBES[protocol.kind];
  const handshakePorts = { none: [], iterative: ["busy", "done"], stream: ["out_ready", "in_ready", "out_valid"] }[
    handshake
  ];
  const flush = protocol.kind === "stream" && protocol.flush;
  const isData = ({ name }: { name: string }): boolean => ![strobe, flush && "flush", ...handshakePorts].includes(name);
  const stall = Math.min(latency.max + interval.max + 2, LONGEST_STALL);
  return {
    device,
    handshake,
    clocked: module.clocked,
    reset: module.resettable ? core.reset : undefined,
    strobe,
    flush,
    inputs: inputs.filter(isData),
    outputs: outputs.filter(isData),
    latency,
    stall,
    patience: Math.min(2 * (latency.max + interval.max) + stall + 200, 2 ** 30),
  };
}

export function harnessFor(core: Core): Harness {
  const isCustom = core.circuit.protocol.kind === "custom";
  const circuit = isCustom ? adaptedForChecking(core, core.circuit) : core.circuit;
  const external = { module: core.circuit.module, name: core.name };
  const name = `${core.name}__tb_adapter`;
  const view = core.common.interface === "axis" ? [plainStreamView(core, name)] : [];
  const fixture = isCustom ? rtlModules(circuit.module, { name, reset: core.reset, external }) : view;
  const shape = shapeOf(core, fixture[0]?.name ?? core.name, circuit);
  const { protocol, latency, interval } = circuit;
  const capacity = protocol.kind === "stream" ? protocol.capacity : 1;
  const planner = (): Planner => {
    if (protocol.kind === "feed-forward") return feedForwardPlanner(shape, protocol.ranks);
    if (protocol.kind === "serial") return serialPlanner(core.contract, protocol, latency.max);
    return handshakePlanner(shape, { interval, capacity, contract: core.contract });
  };
  // Where the time depends on the data, its bound is usually far above its mean.
  const typicalClocks = Math.sqrt(interval.min * interval.max);
  return {
    core,
    shape,
    ports: taggedPorts(core),
    plan: planner(),
    fixture,
    capacity,
    workPerBeat: (weightOf(circuit.module) + 50) * typicalClocks,
  };
}
