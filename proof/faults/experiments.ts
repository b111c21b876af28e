// The logic in which a fault is looked for: one clock from any state, or an operation unrolled from reset.

import type { BenchShape } from "../../emit/bench-script.js";
import { mapValues, range } from "../../math/lists.js";
import { FALSE_NET, GATE, type GateNetlist, TRUE_NET } from "../../sim/builtin/gates.js";
import type { Port } from "../../unit/unit.js";
import type { Experiment } from "./test-finder.js";

type Buses = Record<string, number[]>;

class Layout {
  netCount = 2;
  readonly gates: number[] = [];

  free(): number {
    return this.netCount++;
  }

  gate(kind: number, a: number, b = FALSE_NET): number {
    this.gates.push(kind, this.netCount, a, b, FALSE_NET);
    return this.free();
  }

  /** A copy of every gate, in the same order. Inputs and state that are not given are free. */
  place(netlist: GateNetlist, inputs: Buses, state: number[] = []): { start: number; outputs: Buses; next: number[] } {
    const { gates, flipFlops } = netlist;
    const nets = new Map([FALSE_NET, TRUE_NET].map((net) => [net, net]));
    for (const [name, bits] of Object.entries(inputs))
      for (const [bit, net] of (netlist.inputs[name] ?? []).entries()) nets.set(net, bits[bit]);
    for (const [index, net] of state.entries()) nets.set(flipFlops[2 * index + 1], net);
    const copyOf = (net: number): number => {
      const copy = nets.get(net) ?? this.free();
      nets.set(net, copy);
      return copy;
    };
    const start = this.gates.length;
    for (const [place, entry] of gates.entries()) this.gates.push(place % 5 === 0 ? entry : copyOf(entry));
    const next = range(flipFlops.length / 2).map((index) => copyOf(flipFlops[2 * index]));
    return { start, outputs: mapValues(netlist.outputs, (bits) => bits.map(copyOf)), next };
  }

  operands(ports: readonly Port[]): Buses {
    return Object.fromEntries(ports.map(({ name, width }) => [name, range(width).map(() => this.free())]));
  }

  experiment(rest: Omit<Experiment, "netCount" | "gates">): Experiment {
    return { netCount: this.netCount, gates: Int32Array.from(this.gates), ...rest };
  }
}

/** A fault is seen if it changes an output or a register. `legal` is logic with that one output. */
export function oneClock(netlist: GateNetlist, ports: readonly Port[], legal?: GateNetlist): Experiment {
  const layout = new Layout();
  const operands = layout.operands(ports);
  const { start, outputs, next } = layout.place(netlist, operands);
  const assumed = legal ? layout.place(legal, operands).outputs.legal : [];
  return layout.experiment({
    copies: [start],
    observed: [...Object.values(outputs).flat(), ...next],
    assumed,
    operands,
  });
}

/** A clock of reset from any state, then so many clocks of which the first offers operands. All else is free. */
export function fromReset(netlist: GateNetlist, shape: BenchShape, legal: GateNetlist, clocks: number): Experiment {
  const { reset, strobe = "", handshake } = shape;
  const layout = new Layout();
  const resetting = (isActive: boolean): Buses =>
    reset ? { [reset.port]: [isActive === reset.activeLow ? FALSE_NET : TRUE_NET] } : {};
  const idle = { [strobe]: [FALSE_NET], flush: [FALSE_NET] };
  let { start, next } = layout.place(netlist, { ...idle, ...resetting(true) });
  const [copies, observed, assumed]: number[][] = [[start], [], []];
  const offers = range(clocks).map(() => layout.operands(shape.inputs));
  let standing = FALSE_NET;
  for (const [clock, operands] of offers.entries()) {
    const offered = clock === 0 ? TRUE_NET : layout.free();
    const isIdle = layout.gate(GATE.NOT, offered);
    const frame = layout.place(netlist, { ...operands, [strobe]: [offered], ...resetting(false) }, next);
    ({ start, next } = frame);
    copies.push(start);
    assumed.push(layout.gate(GATE.OR, isIdle, layout.place(legal, operands).outputs.legal[0]));
    const { outputs } = frame;
    const isValid = handshake === "stream" ? outputs.out_valid[0] : layout.gate(GATE.OR, outputs.done[0], standing);
    standing = layout.gate(GATE.AND, isValid, isIdle);
    for (const [name, nets] of Object.entries(outputs)) {
      const isData = shape.outputs.some((port) => port.name === name);
      for (const net of nets) observed.push(isData ? layout.gate(GATE.AND, net, isValid) : net);
    }
  }
  return layout.experiment({ copies, observed, assumed, operands: offers[0] });
}
