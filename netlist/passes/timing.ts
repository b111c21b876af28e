// Static timing of a finished module, where each signal's fan-out is known.
import { loadDelay, settle } from "../delay.js";
import type { Module } from "../module.js";
import type { Signal } from "../signal.js";

/** The gate inputs of `node` that its argument `index` drives, all bits together. */
function pinsDriven(node: Signal, index: number, ownLoad: number): number {
  const { op, args, width } = node;
  switch (op.kind) {
    case "slice":
    case "wire":
    case "not":
      return ownLoad;
    case "concat":
      return (ownLoad * args[index].width) / width;
    case "mux":
      return width;
    case "table":
      return index === 0 ? args[0].width * width : width;
    case "tap":
      return 0;
    default:
      return args[index].width;
  }
}

/** For each signal, the delay that its mean fan-out per bit adds on the way to a reader. */
export function loadDelays(module: Module): (signal: Signal, reader: Signal | undefined) => number {
  const load = new Float64Array(module.nodeCount);
  for (const { signal } of module.outputs) if (signal.owner) load[signal.id] += signal.width;
  for (const node of module.nodes.toReversed()) {
    node.args.forEach((arg, index) => {
      if (arg.owner) load[arg.id] += pinsDriven(node, index, load[node.id]);
    });
  }
  // A load is charged once: where a bit leaves its word, or on the way into an inverter or a concatenation.
  return (signal, reader) => {
    const passedOn = signal.op.kind === "concat" || signal.op.kind === "not" || signal.op.kind === "wire";
    return !signal.owner || passedOn || reader?.op.kind === "slice" ? 0 : loadDelay(load[signal.id] / signal.width);
  };
}

/** The longest path between ports and registers, in FO4 delays, with fan-out. */
export function longestDelay(module: Module): number {
  const loadOn = loadDelays(module);
  const time = new Float64Array(module.nodeCount);
  let longest = 0;
  for (const node of module.nodes) {
    time[node.id] = settle(node, (arg) => (arg.owner ? time[arg.id] + loadOn(arg, node) : 0));
    longest = Math.max(longest, time[node.id]);
  }
  return longest;
}
