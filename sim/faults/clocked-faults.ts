// Fault simulation of a clocked core: lane 0 is the sound machine, and each other lane has one fault.

import { chunks } from "../../math/lists.js";
import { Random } from "../../math/random.js";
import { type GateNetlist, settle, TRUE_NET } from "../builtin/gates.js";
import { type Fault, gateValue } from "./fault-list.js";

export const FAULTS_PER_WORD = 31;
/** The survivors are packed into new words after so many clocks: soon at first, when most faults drop out. */
const [FIRST_STRETCH, LONGEST_STRETCH] = [8, 512];

export interface RecordedClock {
  /** A 0 or 1 for each net of the netlist's inputs, in their order. */
  inputs: string;
  /** The outputs' nets that the bench checks. */
  watched: readonly number[];
}

interface Machine {
  fault: Fault;
  state: Uint8Array;
}

/** Evaluates the gates with a fault in each lane from 1 on. */
function faultySettler(gates: Int32Array, nets: Int32Array, faults: readonly Fault[]): () => void {
  const starts = [...new Set(faults.map(({ pin }) => pin - (pin % 5)))].sort((a, b) => a - b);
  const sound = [...starts, gates.length].map((end, index) => gates.subarray(index ? starts[index - 1] + 5 : 0, end));
  const [stuck, ones] = [0, 1].map(() => new Int32Array(5 * starts.length));
  faults.forEach(({ pin, stuckAt }, index) => {
    const place = 5 * starts.indexOf(pin - (pin % 5)) + (pin % 5);
    stuck[place] |= 2 << index;
    ones[place] |= (2 * stuckAt) << index;
  });
  const forced = (value: number, place: number): number => (value & ~stuck[place]) | ones[place];
  const noMemory = (): void => {};
  return () => {
    for (let index = 0; index < starts.length; index++) {
      settle(sound[index], nets, noMemory);
      const at = starts[index];
      const place = 5 * index;
      const a = forced(nets[gates[at + 2]], place + 2);
      const b = forced(nets[gates[at + 3]], place + 3);
      const select = forced(nets[gates[at + 4]], place + 4);
      nets[gates[at + 1]] = forced(gateValue(gates[at], a, b, select), place + 1);
    }
    settle(sound[starts.length], nets, noMemory);
  };
}

/** Advances the states, and calls `onExposed` for each machine that a watched output gives away. Returns the sound state. */
function runWord(
  { gates, flipFlops, inputs, netCount }: GateNetlist,
  sound: Uint8Array,
  machines: readonly Machine[],
  clocks: readonly RecordedClock[],
  onExposed: (fault: Fault, clock: number) => void,
): Uint8Array {
  const nets = new Int32Array(netCount);
  nets[TRUE_NET] = -1;
  const inputNets = Object.values(inputs).flat();
  const faults = machines.map(({ fault }) => fault);
  const settleAll = faultySettler(gates, nets, faults);
  const states = [sound.slice(), ...machines.map(({ state }) => state)];
  const words = Int32Array.from(sound, (_, bit) =>
    states.reduce((word, state, lane) => word | (state[bit] << lane), 0),
  );
  let hidden = (2 ** states.length - 2) | 0;
  for (let clock = 0; clock < clocks.length; clock++) {
    const { inputs: values, watched } = clocks[clock];
    for (let bit = 0; bit < inputNets.length; bit++) nets[inputNets[bit]] = -(values.charCodeAt(bit) & 1);
    for (let bit = 0; bit < words.length; bit++) nets[flipFlops[2 * bit + 1]] = words[bit];
    settleAll();
    for (let bit = 0; bit < words.length; bit++) words[bit] = nets[flipFlops[2 * bit]];
    const shown = hidden & watched.reduce((lanes, net) => lanes | (nets[net] ^ -(nets[net] & 1)), 0);
    if (shown !== 0) for (const [index, fault] of faults.entries()) if (shown & (2 << index)) onExposed(fault, clock);
    hidden &= ~shown;
  }
  for (const [lane, state] of states.entries())
    for (let bit = 0; bit < words.length; bit++) state[bit] = (words[bit] >>> lane) & 1;
  return states[0];
}

/** The clock at which each fault first shows, for those that do. All machines power up in the same random state. */
export function exposingClocks(
  netlist: GateNetlist,
  clocks: readonly RecordedClock[],
  faults: readonly Fault[],
): Map<Fault, number> {
  const random = new Random(1);
  let sound: Uint8Array = Uint8Array.from({ length: netlist.flipFlops.length / 2 }, () => random.between(0, 1));
  let machines = faults.map((fault): Machine => ({ fault, state: sound.slice() }));
  const exposed = new Map<Fault, number>();
  for (let start = 0; start < clocks.length && machines.length > 0; ) {
    const stretch = clocks.slice(start, start + Math.min(Math.max(FIRST_STRETCH, start >> 1), LONGEST_STRETCH));
    [sound] = chunks(machines, FAULTS_PER_WORD).map((word) =>
      runWord(netlist, sound, word, stretch, (fault, clock) => exposed.set(fault, start + clock)),
    );
    machines = machines.filter(({ fault }) => !exposed.has(fault));
    start += stretch.length;
  }
  return exposed;
}
