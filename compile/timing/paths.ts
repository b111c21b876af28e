// Static timing of a finished module, where each signal's fan-out is known.

import { largest, leastBy } from "../../math/lists.js";
import { loadDelay, settle } from "../../netlist/delay.js";
import { flatten } from "../../netlist/flatten.js";
import type { Module, Signal } from "../../netlist/graph.js";
import { needsClock } from "../../netlist/module.js";
import { packed } from "./device-timing.js";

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
    case "register":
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
  for (const { id, enable, width } of module.nodes) if (enable) load[id] += width;
  for (const node of module.nodes.toReversed()) {
    node.args.forEach((arg, index) => {
      if (arg.owner) load[arg.id] += pinsDriven(node, index, load[node.id]);
    });
  }
  // A load is charged once: where a bit leaves its word, or on the way into an inverter or a concatenation.
  return (signal, reader) => {
    const passedOn = signal.op.kind === "concat" || signal.op.kind === "not" || signal.op.kind === "wire";
    return !signal.owner || passedOn || reader?.op.kind === "slice"
      ? 0
      : loadDelay(module.target, load[signal.id] / signal.width);
  };
}

interface Timing {
  timeOf(signal: Signal): number;
  /** When a register or a clocked cell has this argument. In a process, an enable is a multiplexer on the way. */
  setUpOf(arg: Signal, reader: Signal): number;
}

function timingOf(module: Module): Timing {
  const loadOn = loadDelays(module);
  const time = new Float64Array(module.nodeCount);
  const timeOf = (signal: Signal): number => time[signal.id] ?? 0;
  for (const node of module.nodes) time[node.id] = settle(node, (arg) => timeOf(arg) + loadOn(arg, node));
  const { mux } = module.target.delays;
  return { timeOf, setUpOf: (arg, reader) => timeOf(arg) + (reader.enable ? loadOn(arg, reader) + mux : 0) };
}

/** The longest path between ports and registers, in the target's delays, with fan-out. */
export function longestDelay(module: Module): number {
  const { fabric } = module.target;
  if (fabric) return packed(module, fabric).longestDelay();
  const { timeOf, setUpOf } = timingOf(module);
  return largest(
    module.nodes.flatMap((node) => (node.enable ? node.args.map((arg) => setUpOf(arg, node)) : timeOf(node))),
  );
}

/** The named signals on the longest path, through cells too, from its input or register to its output or register. */
export function criticalPath(source: Module): { signal: string; arrival: number }[] {
  const module = flatten(source);
  const pathName = ({ scope, name }: Signal): string => (scope?.parent ? `${scope.name}.${name}` : `${name}`);
  const { fabric } = module.target;
  if (fabric) {
    const steps = packed(source, fabric).longestPath();
    const named = steps
      .filter(({ node }) => node.label)
      .map(({ node, arrival }) => ({ signal: pathName(node), arrival }));
    return named.map((step, index) => (index === named.length - 1 ? { ...step, arrival: longestDelay(source) } : step));
  }
  const { timeOf, setUpOf } = timingOf(module);
  const ends = [
    ...module.outputs.map(({ name, signal }) => ({ name, driver: signal, arrival: timeOf(signal) })),
    ...module.nodes
      .filter(needsClock)
      .flatMap((node) => node.args.map((driver) => ({ name: pathName(node), driver, arrival: setUpOf(driver, node) }))),
  ];
  const end = leastBy(ends, ({ arrival }) => -arrival);
  const path = [{ signal: end.name, arrival: end.arrival }];
  for (let node: Signal | undefined = end.driver; node; ) {
    if (node.label && pathName(node) !== path[0].signal)
      path.unshift({ signal: pathName(node), arrival: timeOf(node) });
    const before: Signal[] = needsClock(node) ? [] : node.args.filter((arg) => arg.owner);
    node = before.length > 0 ? leastBy(before, (arg) => -timeOf(arg)) : undefined;
  }
  return path;
}
