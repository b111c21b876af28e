// Adders and comparators whose carry chain is cut between the lanes in half mode.

import { compoundAdder } from "../../blocks/integer/adders/compound.js";
import { orderOf } from "../../blocks/integer/comparator.js";
import { and, concat, fromBits, HIGH, LOW, mux, not, or, type Signal } from "../../netlist/index.js";
import type { LaneBits, SplitWord } from "./lanes.js";

/** A compound adder on shared words: returns x + y + carryIn, modulo each lane's size, for any carry in. */
export function splitCompound(x: SplitWord, y: SplitWord): (carryIn: LaneBits) => SplitWord {
  const { lanes } = x;
  const { half } = lanes;
  if (!half) {
    const adder = compoundAdder(x.bits, y.bits);
    return (carryIn) => x.with(adder.sum(carryIn));
  }
  // The gap passes the upper lane's carry in along.
  const [p, q] = [x.withGap(HIGH).sides, y.withGap(LOW).sides];
  // Each side is half as long, so it can afford the smaller and deeper network.
  const [upper, lower] = (["upper", "lower"] as const).map((side) => compoundAdder(p[side], q[side], "brent-kung"));
  return (carryIn) => {
    const main = carryIn.bit(0);
    return x.with(concat(upper.sum(mux(half, main, lower.carry(main))), lower.sum(lanes.lowEnd(carryIn))));
  };
}

interface Order {
  less: Signal;
  equal: Signal;
}

export function splitCompare(x: SplitWord, y: SplitWord): { less: LaneBits; equal: LaneBits } {
  const { half } = x.lanes;
  if (!half) return orderOf(x.bits, y.bits);
  const [upper, lower] = (["upper", "lower"] as const).map((part) => orderOf(x.in({ part }), y.in({ part })));
  const join = (low: Order, high: Order): Order => ({
    less: or(high.less, and(high.equal, low.less)),
    equal: and(high.equal, low.equal),
  });
  const rest = x.gap.map((bits) => orderOf(bits, y.gap[0])).reduce(join, lower);
  const main = join({ less: and(not(half), rest.less), equal: or(half, rest.equal) }, upper);
  return { less: fromBits([main.less, lower.less]), equal: fromBits([main.equal, lower.equal]) };
}
