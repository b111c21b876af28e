// The count of the systolic dividers, kept without an adder: a flag in slot j of the lane `count` stands for j + 1,
// and a flag on the lane `zero` for 0. The lane `state` is 1 while the count runs down.
import type { Cell } from "../../blocks/systolic.js";
import { and, HIGH, LOW, mux, not, or, registered, type Signal, type Signals, xor } from "../../netlist/index.js";

export const COUNT_LANES = { count: 1, state: 1, zero: 1 };
export const COUNT_AT_ZERO = { count: LOW, state: LOW, zero: HIGH };
export type CountingCell = Cell<keyof typeof COUNT_LANES>;

/** The count plus one: its flag a slot later. */
export function raisedCount({ now, ago }: CountingCell): Signal {
  return registered("count_raised", mux(now.first, now.zero, ago("count")));
}

export interface CountStep {
  /** The count rises, and the divisor's leading (or lowest) bit has turned up: the pairs change places. */
  swap: Signal;
  /** The count has come down to zero. */
  finish: Signal;
  lanes: Signals;
}

/** One step of Euclid's algorithm, a bit at a time: up until `bitFound`, then down to zero. */
export function countStep(cell: CountingCell, bitFound: Signal): CountStep {
  const { now, hold, following } = cell;
  const falling = hold("falling", now.state);
  const finish = hold("finish", and(now.state, now.count));
  const swap = and(bitFound, not(falling)).named("swap");
  const count = mux(falling, following("count"), raisedCount(cell));
  return { swap, finish, lanes: { count, state: xor(falling, or(swap, finish)), zero: finish } };
}
