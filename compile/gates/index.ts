// `--gates`: a lowered module's logic as kept generic gates. Registers with their enables, tables and memories stay RTL.

import { range } from "../../math/lists.js";
import { Expansion, isWiring } from "../../netlist/expansion.js";
import { GateGraph } from "../../netlist/gate-graph.js";
import type { Label, Module, Op, Signal } from "../../netlist/graph.js";
import { oncePerModule } from "../../netlist/module.js";
import { rebuild } from "../../netlist/rebuild.js";
import { fromBits, HIGH, LOW, SignalNode } from "../../netlist/signal.js";
import { zeros } from "../../netlist/wiring.js";
import type { Gates } from "../../netlist/word-gates.js";
import { Cover } from "./cover.js";

const LOGIC = new Set(["not", "and", "or", "xor", "mux", "reduce", "equal"]);

/** Equal gates are one, whatever blocks they are in. */
class SharedGraph extends GateGraph {
  private readonly known = new Map<string, number>();

  protected override add(kind: number, left: number, right: number): number {
    const key = `${kind} ${Math.min(left, right)} ${Math.max(left, right)}`;
    const bit = (left > 0 && this.known.get(key)) || super.add(kind, left, right);
    this.known.set(key, bit);
    return bit;
  }
}

const node =
  (kind: "not" | "and" | "or" | "xor" | "mux") =>
  (...args: Signal[]): Signal =>
    new SignalNode({ kind } as Op, 1, args);

/** The builder would fold an inverter into the gate before it, and share a gate's inside with another. */
const unfoldedGates: Gates<Signal> = {
  zero: LOW,
  one: HIGH,
  not: node("not"),
  and: node("and"),
  or: node("or"),
  xor: node("xor"),
  mux: node("mux"),
};

/** The multiplexers through which a register holds its value. Tools make its enable of them. */
function holdingMuxes({ nodes }: Module): Set<Signal> {
  const holding = new Set<Signal>();
  for (const register of nodes.filter(({ op }) => op.kind === "register")) {
    const choices = new Set([register.args[0]]);
    for (const { op, args } of choices)
      if (op.kind === "mux" || op.kind === "table") for (const arm of args.slice(1)) choices.add(arm);
    const holds = new Set([register]);
    for (const choice of [...choices].sort((a, b) => a.id - b.id))
      if (
        (choice.op.kind === "mux" || choice.op.kind === "table") &&
        choice.args.slice(1).some((arm) => holds.has(arm))
      )
        holds.add(choice);
    for (const choice of holds) holding.add(choice);
  }
  return holding;
}

function mapped(module: Module): Module {
  const holding = holdingMuxes(module);
  const isMapped = (each: Signal): boolean =>
    each.owner !== undefined && (isWiring(each) || (LOGIC.has(each.op.kind) && !holding.has(each)));
  const graph = new SharedGraph();
  const words = new Expansion(graph);
  /** By each node's `id`: the first bit of the graph that it added, and the first that it did not. */
  const spans: [number, number][] = [];
  const labels = new Map<number, Label>();
  for (const each of module.nodes) {
    const start = 2 * graph.kinds.length;
    const bits = words.add(each, isMapped(each) ? undefined : range(each.width).map(() => graph.input()));
    spans[each.id] = [start, 2 * graph.kinds.length];
    const { label, width } = each;
    for (const [index, bit] of bits.entries())
      if (label && !labels.has(bit))
        labels.set(bit, width > 1 ? { ...label, index: (label.index ?? 0) + index } : label);
  }
  const readOutside = [
    ...module.outputs.map(({ signal }) => signal),
    ...module.nodes.flatMap((each) => (isMapped(each) ? [] : each.args)),
  ];
  const results = new Set(readOutside.filter(isMapped));
  const { chosen, readers } = new Cover(
    graph,
    [...results].flatMap((result) => words.bitsOf(result)),
  );

  const built = new Map([
    [0, LOW],
    [1, HIGH],
  ]);
  const build = (bit: number): Signal => {
    const [known, choice] = [built.get(bit), chosen[bit]];
    if (known || !choice) return known as Signal;
    const gate = choice.gate.build(unfoldedGates, choice.inputs.map(build));
    const opposite = labels.get(bit ^ 1);
    gate.label = labels.get(bit) ?? (opposite && { ...opposite, base: `${opposite.base}_n` });
    gate.isKept = true;
    built.set(bit, gate);
    return gate;
  };
  // Each gate is built in the block of the node that it comes from.
  const replace = (each: Signal, args: Signal[]): Signal | undefined => {
    if (!isMapped(each)) return undefined;
    for (const [at, arg] of each.args.entries()) {
      if (!arg.owner || isMapped(arg) || built.has(words.bitsOf(arg)[0])) continue;
      for (const [index, bit] of words.bitsOf(arg).entries()) built.set(bit, args[at].bit(index));
    }
    const [start, end] = spans[each.id];
    for (let bit = start; bit < end; bit++) if (readers[bit] > 0) build(bit);
    // Nothing reads the copy of any other node.
    return results.has(each) ? fromBits(words.bitsOf(each).map(build)) : zeros(each.width);
  };
  return { ...rebuild({ ...module, hints: [] }, { replace, cell: inGenericGates }), uncut: module.uncut ?? module };
}

export const inGenericGates: (module: Module) => Module = oncePerModule((module) =>
  module.memory ? module : mapped(module),
);
