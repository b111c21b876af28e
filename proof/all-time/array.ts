// Every word of a systolic array, a cell at a time: the Verilog is a row of like cells, what enters the first is the
// beginning of the specification's algorithm, and one cell, from any state, takes one of its steps.

import { mapValues, range } from "../../math/lists.js";
import { fromBits, type Signals } from "../../netlist/index.js";
import { anyBit, type Bits } from "../../netlist/word-gates.js";
import type { GateNetlist, Instance } from "../../sim/builtin/gates.js";
import type { Core } from "../../unit/core.js";
import type { ArrayInvariant } from "../../unit/unit.js";
import { Aig, FALSE, TRUE, UNKNOWN } from "../aig.js";
import { blastLogic, type Words } from "../blast.js";
import type { Requirement } from "../methods.js";
import { marksResults, statesBetweenWords } from "./serial.js";
import { Machine } from "./states.js";

export interface ArrayGates {
  /** With the instances of the cell. */
  whole: GateNetlist;
  cell: GateNetlist;
}

/** The instances, each reading the lanes of the one before, on the core's own clock and reset. Undefined if they are no such row. */
function rowOf({ whole, cell }: ArrayGates, lanes: readonly string[]): Instance[] | undefined {
  const instances = whole.instances ?? [];
  const common = Object.keys(cell.inputs).filter((port) => !lanes.includes(port));
  const follows = (later: Instance, earlier: Instance): boolean =>
    lanes.every((lane) => later[lane] !== undefined && later[lane] === earlier[`${lane}_out`]);
  const row = instances.filter((each) => each.first_out === whole.outputs.out_first[0]).slice(0, 1);
  while (row.length > 0 && row.length < instances.length) {
    const earlier = instances.find((each) => follows(row[0], each));
    if (!earlier) return undefined;
    row.unshift(earlier);
  }
  const isCommon = (each: Instance): boolean => common.every((port) => each[port] === whole.inputs[port]?.[0]);
  return row.length > 0 && row.every(isCommon) ? row : undefined;
}

/** A word's slots and the idle ones after it, up to wherever the next word begins. */
class Passage {
  readonly marks: number[];
  private readonly isOwn: number[] = [TRUE];

  constructor(
    private readonly aig: Aig,
    wordSlots: number,
    readonly slots: number,
  ) {
    this.marks = range(slots).map((slot) => (slot === 0 ? TRUE : slot < wordSlots ? FALSE : aig.input()));
    for (const mark of this.marks.slice(1)) this.isOwn.push(aig.and(this.isOwn[this.isOwn.length - 1], mark ^ 1));
  }

  /** The lanes in one slot. Where they are not given, or belong to later words, they are free. */
  lanesIn(lanes: Words, slot: number): Record<string, number> {
    const { aig } = this;
    return mapValues(lanes, (bits) =>
      slot < bits.length ? aig.mux(this.isOwn[slot], bits[slot], aig.input()) : aig.input(),
    );
  }

  /** For each lane, 1 if what was seen in the first slots is not what it should carry. */
  faults(lanes: Words, seen: readonly Record<string, number>[]): number[] {
    const { aig } = this;
    const differs = (lane: string, bits: Bits, counts: (slot: number) => number): number =>
      anyBit(
        aig,
        seen.slice(0, bits.length).map((own, slot) => aig.and(counts(slot), aig.xor(own[lane], bits[slot]))),
      );
    return [
      differs("first", this.marks, () => TRUE),
      ...Object.entries(lanes).map(([lane, bits]) => differs(lane, bits, (slot) => this.isOwn[slot])),
    ];
  }
}

/** Goals that are all impossible only if every word gets its result. Undefined if the Verilog is not the hinted array. */
export function arrayGoals(
  { contract, circuit, reset }: Core,
  gates: ArrayGates,
  invariant: ArrayInvariant,
  requirement: Requirement,
): { aig: Aig; goals: number[] } | undefined {
  const { protocol, latency } = circuit;
  if (protocol.kind !== "serial" || protocol.digit !== 1 || protocol.held?.length) return undefined;
  const aig = new Aig();
  const free = (): number => aig.input();
  const passage = new Passage(aig, protocol.slots, latency.max + protocol.slots);
  const made = (build: (words: Signals) => Signals, words: Words): Words => blastLogic(aig, [words], build).outputs;
  const lanesOf = (words: Words): Words => made((own) => invariant.lanes(own, passage.slots), words);
  const holdsOf = (words: Words): number => made((own) => ({ holds: invariant.holds(own) }), words).holds[0];
  const inOrder = <Bit>(bits: readonly Bit[]): readonly Bit[] =>
    protocol.order === "lsb-first" ? bits : bits.toReversed();

  const operands = Object.fromEntries(contract.inputs.map(({ name, width }) => [name, range(width).map(free)]));
  const beginning = made(invariant.begin, operands);
  const lanes = ["first", ...Object.keys(lanesOf(beginning))];
  const [row, whole] = [rowOf(gates, lanes), new Machine(aig, gates.whole, reset)];
  if (!row || latency.max % row.length !== 0 || !marksResults(whole, latency.max)) return undefined;
  const resultLanes = contract.outputs.map(({ name }) =>
    lanes.find((lane) => row[row.length - 1][`${lane}_out`] === gates.whole.outputs[name][0]),
  );
  if (resultLanes.includes(undefined)) return undefined;

  const entering = (): Record<string, number>[] => {
    const words = mapValues(operands, (bits) => range(passage.slots).map((slot) => inOrder(bits)[slot] ?? FALSE));
    // Nothing needs to be known of what the cells make, and so no gates are built for it.
    const leaving = new Set(lanes.map((lane) => row[0][`${lane}_out`]));
    let state = statesBetweenWords(whole, protocol.slots);
    return passage.marks.map((in_first, slot) => {
      const { nextState, read } = whole.clock(state, { ...passage.lanesIn(words, slot), in_first });
      state = nextState.map((bit, index) => (leaving.has(gates.whole.flipFlops[2 * index + 1]) ? UNKNOWN : bit));
      return Object.fromEntries(lanes.map((lane) => [lane, read(row[0][lane])]));
    });
  };
  const throughCell = (given: Words): Record<string, number>[] => {
    const cell = new Machine(aig, gates.cell, reset);
    let state = cell.symbolic(cell.anyState);
    const seen = passage.marks.map((first, slot) => {
      const { nextState, outputs } = cell.clock(state, { ...passage.lanesIn(given, slot), first }, free);
      state = nextState;
      return Object.fromEntries(lanes.map((lane) => [lane, outputs[`${lane}_out`][0]]));
    });
    return seen.slice(latency.max / row.length);
  };
  const { assumed, isRight } = made((given) => {
    const last = invariant.lanes(
      row.reduce((words) => invariant.step(words), invariant.begin(given)),
      passage.slots,
    );
    const results = contract.outputs.map(({ name, width }, index) => [
      name,
      fromBits(inOrder(last[resultLanes[index] ?? ""].bits().slice(0, width))),
    ]);
    return { assumed: requirement.assume(given), isRight: requirement.holds(given, Object.fromEntries(results)) };
  }, operands);

  const before = mapValues(beginning, (bits) => bits.map(free));
  const after = made(invariant.step, before);
  const atEnds = [holdsOf(beginning) ^ 1, ...passage.faults(lanesOf(beginning), entering()), isRight[0] ^ 1];
  const inCell = [holdsOf(after) ^ 1, ...passage.faults(lanesOf(after), throughCell(lanesOf(before)))];
  return {
    aig,
    goals: [
      ...atEnds.map((fault) => aig.and(assumed[0], fault)),
      ...inCell.map((fault) => aig.and(holdsOf(before), fault)),
    ],
  };
}
