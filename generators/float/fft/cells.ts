// The arithmetic of the processor, which is all that differs between floating and fixed point.

import type { Signal } from "../../../netlist/graph.js";

export interface Twiddle {
  cosine: Signal;
  sine: Signal;
  isOne: Signal;
}

/** What comes with a cell's samples. `half` is there in a dual core. */
export interface Slot {
  valid: Signal;
  half?: Signal;
}

/** A sample has its real part above its imaginary part. */
export interface Cells {
  /** The same sample, with room for the growth of one butterfly. */
  widened(sample: Signal): Signal;
  /** x + y and x - y, `butterflyRanks` clocks later. */
  butterfly(name: string, x: Signal, y: Signal, slot: Slot): { sum: Signal; difference: Signal };
  /** One part of a sample, negated where `negate` is 1. */
  negatedIf(negate: Signal, part: Signal, half?: Signal): Signal;
  /** The sample times cosine - j sine, `stages` clocks later. */
  product(sample: Signal, twiddle: Twiddle, slot: Slot): Signal;
}

export function partsOf(sample: Signal): Signal[] {
  return sample.split(sample.width / 2).reverse();
}
