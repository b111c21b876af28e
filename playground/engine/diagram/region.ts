// A part of a module's graph, and the wires into, within and out of it, seen through slices and concatenations.

import { groupBy } from "../../../math/lists.js";
import type { Scope } from "../../../netlist/graph.js";
import type { Module, Signal } from "../../../netlist/index.js";

export interface Region {
  module: Module;
  /** The block that holds all the nodes, itself or in blocks of its own. */
  scope: Scope;
  /** In the module's order, without inputs and wiring. */
  nodes: readonly Signal[];
}

/** Some bits of `signal` on their way to a node, or to an output of the module. */
export interface Connection {
  signal: Signal;
  /** The node that makes the signal: itself, or for a tap its cell. */
  driver: Signal;
  low: number;
  width: number;
  /** The name nearest to the reader that the generator gave these bits. */
  name?: string;
  reader: Signal | string;
}

const NO_PART = new Set(["input", "wire", "slice", "concat", "tap"]);

export function wholeOf(module: Module): Region {
  return { module, scope: module.top, nodes: module.nodes.filter(({ op }) => !NO_PART.has(op.kind)) };
}

function trace(start: Signal, reader: Signal | string, found: (connection: Connection) => void): void {
  const pending: [Signal, number, number, string?][] = [[start, 0, start.width]];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const [signal, low, width, nearer] = next;
    const { op, args, label } = signal;
    const name = nearer ?? (label?.provisional ? undefined : label?.base);
    if (op.kind === "wire") pending.push([args[0], low, width, name]);
    else if (op.kind === "slice") pending.push([args[0], low + op.low, width, name]);
    else if (op.kind === "concat") {
      for (const [index, piece] of args.entries()) {
        const offset = op.offsets[index];
        const [from, to] = [Math.max(low, offset), Math.min(low + width, offset + piece.width)];
        if (from < to) pending.push([piece, from - offset, to - from, name]);
      }
    } else if (op.kind !== "constant")
      found({ signal, driver: op.kind === "tap" ? args[0] : signal, low, width, name, reader });
  }
}

/** Every connection in the module. The clock enable of a pipeline's ranks is left out, as the clock is. */
function connectionsOf(module: Module): Connection[] {
  const connections: Connection[] = [];
  const found = (connection: Connection): number => connections.push(connection);
  for (const node of wholeOf(module).nodes) {
    const args = rankOf(node) === undefined ? node.args : node.args.slice(0, 1);
    for (const arg of args) trace(arg, node, found);
  }
  for (const { name, signal } of module.outputs) trace(signal, name, found);
  return connections;
}

export function rankOf(node: Signal | undefined): number | undefined {
  return node?.op.kind === "register" ? node.op.rank : undefined;
}

/** The multiplexers that only hold a register's value while it is not enabled, each with its register. */
export function holdersIn({ nodes }: Module): Map<Signal, Signal> {
  const isHeld = (node: Signal): boolean =>
    node.op.kind === "register" && node.args[0].op.kind === "mux" && node.args[0].args.includes(node, 1);
  return new Map(nodes.filter(isHeld).map((register) => [register.args[0], register]));
}

/** The stage of each node that comes after a pipeline's rank. A rank's own registers count to the stage that they feed. */
function stagesIn({ nodes }: Module, connections: readonly Connection[]): Map<Signal, number> {
  const stages = new Map<Signal, number>();
  for (const node of nodes) {
    const rank = rankOf(node);
    if (rank !== undefined) stages.set(node, rank + 1);
  }
  if (stages.size === 0) return stages;
  const readers = groupBy(connections, ({ driver }) => driver);
  for (const [node, stage] of stages)
    for (const { reader } of readers.get(node) ?? [])
      if (typeof reader !== "string" && !stages.has(reader)) stages.set(reader, stage);
  return stages;
}

export interface Wiring {
  connections: Connection[];
  stageOf(node: Signal): number;
}

const wirings = new WeakMap<Module, Wiring>();

export function wiringOf(module: Module): Wiring {
  const known = wirings.get(module);
  if (known) return known;
  const connections = connectionsOf(module);
  const stages = stagesIn(module, connections);
  const wiring = { connections, stageOf: (node: Signal): number => stages.get(node) ?? 1 };
  wirings.set(module, wiring);
  return wiring;
}
