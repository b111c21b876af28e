// Follows the X that a design makes itself: an undefined constant, or a net that nothing drives.

import { chunks, range } from "../../math/lists.js";
import { FALSE_NET, GATE, type GateNetlist, TRUE_NET } from "./gates.js";

function undefinedNets({ netCount, gates, flipFlops, inputs, outputs }: GateNetlist): number[] {
  const [isDriven, isRead] = [new Uint8Array(netCount), new Uint8Array(netCount)];
  for (const net of [FALSE_NET, TRUE_NET, ...Object.values(inputs).flat()]) isDriven[net] = 1;
  for (const net of Object.values(outputs).flat()) isRead[net] = 1;
  for (const [input, output] of chunks([...flipFlops], 2)) [isRead[input], isDriven[output]] = [1, 1];
  for (let at = 0; at < gates.length; at += 5) {
    isDriven[gates[at + 1]] = 1;
    if (gates[at] !== GATE.READ) for (let pin = 2; pin < 5; pin++) isRead[gates[at + pin]] = 1;
  }
  return range(netCount).filter((net) => isRead[net] && !isDriven[net]);
}

export class Unknowns {
  /** By net, a 1 for each lane in which it is X. */
  readonly lanes: Int32Array;
  /** By memory, the lanes in which an X has been written. All its words are then X. */
  private readonly spoilt: number[];

  private constructor(
    private readonly netlist: GateNetlist,
    sources: readonly number[],
  ) {
    this.lanes = new Int32Array(netlist.netCount);
    this.spoilt = netlist.memories.map(() => 0);
    for (const net of sources) this.lanes[net] = -1;
  }

  /** Undefined for a design that makes none, which then costs nothing. */
  static of(netlist: GateNetlist): Unknowns | undefined {
    const sources = undefinedNets(netlist);
    return sources.length > 0 ? new Unknowns(netlist, sources) : undefined;
  }

  among(nets: readonly number[]): number {
    return nets.reduce((any, net) => any | this.lanes[net], 0);
  }

  /** Given the settled values. A known input that decides its gate hides an X on the other. */
  settle(values: Int32Array): void {
    const [{ gates }, x] = [this.netlist, this.lanes];
    for (let at = 0; at < gates.length; at += 5) {
      const [kind, y, a, b, select] = [gates[at], gates[at + 1], gates[at + 2], gates[at + 3], gates[at + 4]];
      if (kind === GATE.AND) x[y] = (x[a] | x[b]) & (x[a] | values[a]) & (x[b] | values[b]);
      else if (kind === GATE.OR) x[y] = (x[a] | x[b]) & (x[a] | ~values[a]) & (x[b] | ~values[b]);
      else if (kind === GATE.XOR) x[y] = x[a] | x[b];
      else if (kind === GATE.READ) x[y] = x[a] | this.spoilt[b];
      else if (kind !== GATE.MUX) x[y] = x[a];
      else
        x[y] =
          (x[a] & ~values[select]) | (x[b] & values[select]) | (x[select] & (x[a] | x[b] | (values[a] ^ values[b])));
    }
  }

  /** At the clock's edge. */
  clock(values: Int32Array): void {
    const [{ flipFlops, memories }, x] = [this.netlist, this.lanes];
    for (const [index, { writes }] of memories.entries())
      for (const { address, data, enable } of writes)
        for (const [bit, net] of enable.entries())
          this.spoilt[index] |= x[net] | (values[net] & (x[data[bit]] | this.among(address)));
    const next = range(flipFlops.length / 2).map((index) => x[flipFlops[2 * index]]);
    for (const [index, lanes] of next.entries()) x[flipFlops[2 * index + 1]] = lanes;
  }
}
