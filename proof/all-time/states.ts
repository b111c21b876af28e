// Sets of states. A flip-flop that is UNKNOWN in one may have either value, so that one run stands for many.

import type { GateNetlist } from "../../sim/builtin/gates.js";
import type { Core } from "../../unit/core.js";
import { type Aig, FALSE, TRUE, UNKNOWN } from "../aig.js";
import { resetting } from "../operation.js";
import { anyState, type Frame, unrollClock } from "../unroll.js";

export type State = readonly number[];
export type Forced = Parameters<typeof unrollClock>[3];

export const unknown = (): number => UNKNOWN;

/** The least set that holds both. */
export const joined = (a: State, b: State): State => a.map((bit, index) => (bit === b[index] ? bit : UNKNOWN));

export const covers = (wide: State, narrow: State): boolean =>
  wide.every((bit, index) => bit < 0 || bit === narrow[index]);

/** A core's gates, clocked on sets of states. An input that is not forced may have any value. */
export class Machine {
  readonly anyState: State;

  constructor(
    readonly aig: Aig,
    readonly netlist: GateNetlist,
    private readonly reset: Core["reset"],
  ) {
    this.anyState = anyState(aig, netlist, unknown);
  }

  clock(state: State, forced: Forced, free = unknown): Frame {
    const frame = unrollClock(this.aig, this.netlist, state, { ...resetting(this.reset, FALSE), ...forced }, free);
    return { ...frame, nextState: frame.nextState.map((bit) => (bit < 0 ? UNKNOWN : bit)) };
  }

  afterReset(): State {
    return this.clock(this.anyState, resetting(this.reset, TRUE)).nextState;
  }

  /** The same set, with an input of the graph for each unknown. */
  symbolic(state: State): State {
    return state.map((bit) => (bit < 0 ? this.aig.input() : bit));
  }
}

/** The gates as a sequential graph: one clock of reset from any state, and `started` is 1 ever after. */
export function fromReset(aig: Aig, netlist: GateNetlist, reset: Core["reset"]): Frame & { started: number } {
  const [started, latches] = [aig.input(), anyState(aig, netlist)];
  const state = latches.map((latch) => aig.mux(started, latch, aig.input()));
  const frame = unrollClock(aig, netlist, state, resetting(reset, started ^ 1));
  aig.latch(started, TRUE);
  for (const [index, latch] of latches.entries()) aig.latch(latch, frame.nextState[index]);
  return { ...frame, started };
}
