// Fault simulation of logic without state, for 32 vectors at once.
// Only a net with several readers is flipped and followed. Whether any other shows follows from its one reader.

import type { Trial } from "../../unit/unit.js";
import { type GateNetlist, settle, TRUE_NET } from "../builtin/gates.js";
import { type Fault, gateValue, readersOf } from "./fault-list.js";

export const LANES = 32;

export class LogicFaultSimulator {
  private readonly readers: number[][];
  private readonly good: Int32Array;
  private readonly nets: Int32Array;
  /** For each output, the lanes in which it is compared. */
  private readonly compared: Int32Array;
  /** For each net, the lanes in which a flip of it shows, where `isKnown`. */
  private readonly shows: Int32Array;
  private readonly isKnown: Uint8Array;
  /** A bit for each gate that has an input changed. */
  private readonly pending: Int32Array;

  constructor(
    private readonly netlist: GateNetlist,
    private readonly isCompared: (trial: Trial, output: string) => boolean,
  ) {
    const words = (): Int32Array => new Int32Array(netlist.netCount);
    [this.good, this.nets, this.compared, this.shows] = [words(), words(), words(), words()];
    this.readers = readersOf(netlist);
    this.isKnown = new Uint8Array(netlist.netCount);
    this.pending = new Int32Array(Math.ceil(netlist.gates.length / 5 / 32));
  }

  /** For each fault, a bit for each of up to 32 trials that exposes it. */
  exposing(trials: readonly Trial[], faults: readonly Fault[]): number[] {
    this.apply(trials);
    const { gates } = this.netlist;
    return faults.map(({ pin, stuckAt }) => {
      const wrong = this.good[gates[pin]] ^ -stuckAt;
      const passed = pin % 5 === 1 ? wrong : wrong & this.passes(pin);
      return passed && passed & this.showing(gates[pin - (pin % 5) + 1]);
    });
  }

  private apply(trials: readonly Trial[]): void {
    const { netlist, good, compared } = this;
    for (const words of [good, compared, this.isKnown]) words.fill(0);
    good[TRUE_NET] = -1;
    trials.forEach((trial, lane) => {
      for (const [name, nets] of Object.entries(netlist.inputs)) {
        const digits = (trial.inputs[name] ?? 0n).toString(2);
        for (const [bit, net] of nets.entries()) if (digits[digits.length - 1 - bit] === "1") good[net] |= 1 << lane;
      }
      for (const [name, nets] of Object.entries(netlist.outputs))
        if (this.isCompared(trial, name)) for (const net of nets) compared[net] |= 1 << lane;
    });
    settle(netlist.gates, good, () => {});
    this.nets.set(good);
  }

  /** The lanes in which a gate's output follows a flip of this input. */
  private passes(pin: number): number {
    const { gates } = this.netlist;
    const at = pin - (pin % 5);
    const read = (place: number): number => this.good[gates[place]] ^ (place === pin ? -1 : 0);
    return gateValue(gates[at], read(at + 2), read(at + 3), read(at + 4)) ^ this.good[gates[at + 1]];
  }

  private showing(start: number): number {
    const { readers, shows, isKnown } = this;
    const { gates } = this.netlist;
    const chain: number[] = [];
    let net = start;
    while (!isKnown[net] && readers[net].length === 1) {
      chain.push(net);
      const [pin] = readers[net];
      net = gates[pin - (pin % 5) + 1];
    }
    if (!isKnown[net]) shows[net] = this.flipped(net);
    isKnown[net] = 1;
    let lanes = shows[net];
    for (const link of chain.reverse()) {
      lanes &= this.passes(readers[link][0]);
      [shows[link], isKnown[link]] = [lanes, 1];
    }
    return lanes;
  }

  /** The lanes in which a compared output changes when this net does. */
  private flipped(stem: number): number {
    const { good, nets, pending, readers, compared } = this;
    const { gates } = this.netlist;
    const changed: number[] = [];
    let [shown, word, lastWord] = [0, pending.length, -1];
    const change = (net: number, value: number): void => {
      nets[net] = value;
      changed.push(net);
      shown |= (value ^ good[net]) & compared[net];
      for (const pin of readers[net]) {
        const gate = (pin / 5) | 0;
        pending[gate >> 5] |= 1 << gate;
        word = Math.min(word, gate >> 5);
        lastWord = Math.max(lastWord, gate >> 5);
      }
    };
    change(stem, ~good[stem]);
    for (; word <= lastWord; word++) {
      while (pending[word] !== 0) {
        const lowest = pending[word] & -pending[word];
        pending[word] ^= lowest;
        const at = 5 * (32 * word + 31 - Math.clz32(lowest));
        const value = gateValue(gates[at], nets[gates[at + 2]], nets[gates[at + 3]], nets[gates[at + 4]]);
        // A lane that has shown already need not be followed further.
        if ((value ^ good[gates[at + 1]]) & ~shown) change(gates[at + 1], value);
      }
    }
    for (const net of changed) nets[net] = good[net];
    return shown;
  }
}
