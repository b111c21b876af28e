// An and-inverter graph, and a gate netlist's clocks unrolled into it.

import { chunks } from "../math/lists.js";
import { FALSE_NET, GATE, type GateNetlist, TRUE_NET } from "../sim/builtin/gates.js";

/** A literal is twice its node's number, plus 1 if it is inverted. */
export const [FALSE, TRUE] = [0, 1];

/** Equal gates are built once, so a pipeline unrolled beside its combinational twin collapses onto it. */
export class Aig {
  /** Each node's two literals; none for the constant, an input or a latch. */
  private readonly nodes: ([number, number] | undefined)[] = [undefined];
  private readonly known = new Map<number, number>();
  private readonly latchInputs = new Map<number, number>();

  get size(): number {
    return this.nodes.length;
  }

  input(): number {
    return 2 * (this.nodes.push(undefined) - 1);
  }

  /** Makes an input the output of a latch that starts at 0. */
  latch(output: number, next: number): void {
    this.latchInputs.set(output >> 1, next);
  }

  and(a: number, b: number): number {
    const [low, high] = a < b ? [a, b] : [b, a];
    if (low === FALSE || low === (high ^ 1)) return FALSE;
    if (low === TRUE || low === high) return high;
    const key = low * 2 ** 26 + high;
    const literal = this.known.get(key) ?? 2 * (this.nodes.push([low, high]) - 1);
    this.known.set(key, literal);
    return literal;
  }

  or(a: number, b: number): number {
    return this.and(a ^ 1, b ^ 1) ^ 1;
  }

  xor(a: number, b: number): number {
    const [x, y] = [a & ~1, b & ~1];
    return this.or(this.and(x, y ^ 1), this.and(x ^ 1, y)) ^ ((a ^ b) & 1);
  }

  mux(select: number, ifOne: number, ifZero: number): number {
    return ifOne === ifZero ? ifOne : this.or(this.and(select, ifOne), this.and(select ^ 1, ifZero));
  }

  /** The logic that `goal` depends on, with the inputs named `n` and their number. */
  toBlif(goal: number): string {
    const cone = new Set([0, goal >> 1]);
    const inputs = ["spare"];
    const lines: string[] = [];
    const copy = (literal: number, name: string): string => `.names n${literal >> 1} ${name}\n${1 - (literal & 1)} 1`;
    for (const node of cone) {
      const [pair, next] = [this.nodes[node], this.latchInputs.get(node)];
      if (node === 0) lines.push(".names n0");
      else if (pair)
        lines.push(`.names n${pair[0] >> 1} n${pair[1] >> 1} n${node}\n${1 - (pair[0] & 1)}${1 - (pair[1] & 1)} 1`);
      else if (next === undefined) inputs.push(`n${node}`);
      else lines.push(`.latch next${node} n${node} 0`, copy(next, `next${node}`));
      for (const literal of pair ?? [next ?? 0]) cone.add(literal >> 1);
    }
    return [
      ".model goal",
      `.inputs ${inputs.join(" ")}`,
      ".outputs goal",
      ...lines,
      copy(goal, "goal"),
      ".end",
      "",
    ].join("\n");
  }

  /** Every literal's value when just the inputs with these numbers are 1. */
  evaluate(ones: ReadonlySet<number>): (literal: number) => number {
    const values = new Uint8Array(this.nodes.length);
    const read = (literal: number): number => values[literal >> 1] ^ (literal & 1);
    this.nodes.forEach((pair, node) => {
      values[node] = pair ? read(pair[0]) & read(pair[1]) : Number(ones.has(node));
    });
    return read;
  }
}

export interface Frame {
  outputs: Record<string, number[]>;
  nextState: number[];
  /** The state as asynchronous resets leave it, before the clock's edge. */
  heldState: number[];
}

/** One clock of the netlist. The inputs in `forced` are as given; all others, and undriven nets, are free. */
export function unrollClock(
  aig: Aig,
  netlist: GateNetlist,
  state: readonly number[],
  forced: Record<string, number | readonly number[]>,
): Frame {
  const { gates, flipFlops } = netlist;
  const nets = new Int32Array(netlist.netCount).fill(-1);
  [nets[FALSE_NET], nets[TRUE_NET]] = [FALSE, TRUE];
  for (const [name, literal] of Object.entries(forced))
    for (const [bit, net] of (netlist.inputs[name] ?? []).entries())
      nets[net] = typeof literal === "number" ? literal : literal[bit];
  for (const [index, literal] of state.entries()) nets[flipFlops[2 * index + 1]] = literal;
  const read = (net: number): number => {
    if (nets[net] < 0) nets[net] = aig.input();
    return nets[net];
  };
  for (let at = 0; at < gates.length; at += 5) {
    const [kind, a, b] = [gates[at], read(gates[at + 2]), read(gates[at + 3])];
    if (kind === GATE.NOT) nets[gates[at + 1]] = a ^ 1;
    else if (kind === GATE.MUX) nets[gates[at + 1]] = aig.mux(read(gates[at + 4]), b, a);
    else nets[gates[at + 1]] = kind === GATE.AND ? aig.and(a, b) : kind === GATE.OR ? aig.or(a, b) : aig.xor(a, b);
  }
  const outputs = Object.entries(netlist.outputs).map(([name, bits]) => [name, bits.map(read)]);
  const shown = new Map(chunks([...netlist.asynchronous], 2) as [number, number][]);
  return {
    outputs: Object.fromEntries(outputs),
    nextState: state.map((_, index) => read(flipFlops[2 * index])),
    heldState: state.map((own, index) =>
      shown.has(flipFlops[2 * index + 1]) ? read(shown.get(flipFlops[2 * index + 1]) ?? 0) : own,
    ),
  };
}

export function anyState(aig: Aig, { flipFlops }: GateNetlist): number[] {
  return Array.from({ length: flipFlops.length / 2 }, () => aig.input());
}
