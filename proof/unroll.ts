// A gate netlist's clocks, unrolled into a graph.

import { chunks, mapValues } from "../math/lists.js";
import type { GateNetlist } from "../sim/builtin/gates.js";
import { FALSE_NET, GATE, TRUE_NET } from "../sim/builtin/gates.js";
import { type Aig, FALSE, TRUE } from "./aig.js";

export interface Frame {
  outputs: Record<string, number[]>;
  nextState: number[];
  /** The literal on any net, in this clock. */
  read(net: number): number;
}

const UNSET = -3;

/** One clock of the netlist. The inputs in `forced` are as given; all others, and undriven nets, are `free()`. */
export function unrollClock(
  aig: Aig,
  netlist: GateNetlist,
  state: readonly number[],
  forced: Record<string, number | readonly number[]>,
  free = (): number => aig.input(),
): Frame {
  const { gates, flipFlops } = netlist;
  const nets = new Int32Array(netlist.netCount).fill(UNSET);
  [nets[FALSE_NET], nets[TRUE_NET]] = [FALSE, TRUE];
  for (const [name, literal] of Object.entries(forced))
    for (const [bit, net] of (netlist.inputs[name] ?? []).entries())
      nets[net] = typeof literal === "number" ? literal : literal[bit];
  for (let index = 0; index < state.length; index++) nets[flipFlops[2 * index + 1]] = state[index];
  const read = (net: number): number => {
    if (nets[net] === UNSET) nets[net] = free();
    return nets[net];
  };
  for (let at = 0; at < gates.length; at += 5) {
    const kind = gates[at];
    const a = read(gates[at + 2]);
    const b = read(gates[at + 3]);
    if (kind === GATE.NOT) nets[gates[at + 1]] = a ^ 1;
    else if (kind === GATE.MUX) nets[gates[at + 1]] = aig.mux(read(gates[at + 4]), b, a);
    else nets[gates[at + 1]] = kind === GATE.AND ? aig.and(a, b) : kind === GATE.OR ? aig.or(a, b) : aig.xor(a, b);
  }
  return {
    outputs: mapValues(netlist.outputs, (bits) => bits.map(read)),
    nextState: state.map((_, index) => read(flipFlops[2 * index])),
    read,
  };
}

/** The state as asynchronous resets leave it in a clock, before its edge. */
export function heldState({ flipFlops, asynchronous }: GateNetlist, { read }: Frame): number[] {
  const shown = new Map(chunks([...asynchronous], 2) as [number, number][]);
  return chunks([...flipFlops], 2).map(([, output]) => read(shown.get(output) ?? output));
}

export function anyState(aig: Aig, { flipFlops }: GateNetlist, free = (): number => aig.input()): number[] {
  return Array.from({ length: flipFlops.length / 2 }, free);
}

/** Makes `free` functions that all give the same inputs in turn, so that clocks which are compared agree on undefined nets. */
export function sharedUnknowns(aig: Aig): () => () => number {
  const inputs: number[] = [];
  return () => {
    let count = 0;
    return () => {
      inputs[count] ??= aig.input();
      return inputs[count++];
    };
  };
}

/** What those of the named registers that the netlist has hold in a clock. */
export function registersIn(
  { registers }: GateNetlist,
  { read }: Frame,
  names: readonly string[],
): Record<string, number[]> {
  const found = names.filter((name) => name in registers);
  return Object.fromEntries(found.map((name) => [name, Array.from(registers[name], (net = FALSE_NET) => read(net))]));
}
