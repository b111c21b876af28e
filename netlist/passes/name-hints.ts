import type { Module } from "../module.js";
import type { Label, Signal } from "../signal.js";

/** Names for nodes that have none: a slice is called after its word, anything else after a named signal it feeds. */
export function nameHints(module: Module): (node: Signal) => Label {
  const feeds = new Array<string | undefined>(module.nodeCount);
  const hints = new Map<Signal, Label>();
  for (const { name, signal } of module.outputs) {
    if (!signal.owner) continue;
    feeds[signal.id] ??= name;
    if (!hints.has(signal)) hints.set(signal, { base: name });
  }
  for (const node of module.nodes) {
    if (node.op.kind !== "register" && node.op.kind !== "instance") continue;
    node.args.forEach((arg, index) => {
      const role = node.op.kind === "instance" ? node.op.module.inputs[index].name : "next";
      if (!arg.owner || hints.has(arg)) return;
      feeds[arg.id] ??= `${node.name}_${role}`;
      // A register's own multiplexer is mostly written as an `if`, and takes no name.
      if (role !== "next" || arg.op.kind !== "mux") hints.set(arg, { base: `${node.name}_${role}` });
    });
  }
  for (const node of module.nodes.toReversed()) {
    const name = node.name ?? feeds[node.id];
    for (const arg of node.args) if (arg.owner) feeds[arg.id] ??= name;
  }
  const counts = new Map<string, number>();
  const invent = (node: Signal): Label => {
    const source = node.args[0]?.name;
    if (source && node.op.kind === "not") return { base: `${source}_n` };
    if (source && node.op.kind === "slice") {
      const { low } = node.op;
      return node.width === 1 ? { base: source, index: low } : { base: `${source}_${low + node.width - 1}_${low}` };
    }
    const fed = feeds[node.id] ?? "node";
    // The one value that a register is loaded with needs no more than `_next`.
    const base = fed.endsWith("_next") && !counts.has(fed) ? fed : `${fed}_${node.op.kind}`;
    const count = (counts.get(base) ?? 0) + 1;
    counts.set(base, count);
    return { base: count === 1 ? base : `${base}${count}` };
  };
  return (node) => {
    const hint = hints.get(node) ?? invent(node);
    hints.set(node, hint);
    return hint;
  };
}
