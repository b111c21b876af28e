// Adders and comparators whose carry chain is cut between the lanes in half mode.
import { carryOut, prefixGroups } from "../../blocks/integer/adders/prefix-adder.js";
import { compare } from "../../blocks/integer/comparator.js";
import type { PrefixNetwork } from "../../blocks/integer/prefix.js";
import type { Target } from "../../blocks/lowering/lower.js";
import {
  add,
  and,
  concat,
  equal,
  fromBits,
  HIGH,
  invertedIf,
  LOW,
  less,
  mux,
  not,
  or,
  type Signal,
  xor,
  zeroExtend,
} from "../../netlist/index.js";
import type { LaneBits, SplitWord } from "./lanes.js";

/** x + y and x + y + 1 are both prepared, so the carry in may come late, and may be tried with several values. */
export interface CompoundAdder {
  sum(carryIn: Signal): Signal;
  carry(carryIn: Signal): Signal;
}

export function compound(x: Signal, y: Signal, target: Target, network: PrefixNetwork = "han-carlson"): CompoundAdder {
  if (target === "fpga") {
    const [plain, plusOne] = [LOW, HIGH].map((one) => add(zeroExtend(x, x.width + 1), zeroExtend(y, x.width + 1), one));
    const chosen = (carryIn: Signal, high: number, low: number): Signal =>
      mux(carryIn, plusOne.slice(high, low), plain.slice(high, low));
    return { sum: (carryIn) => chosen(carryIn, x.width - 1, 0), carry: (carryIn) => chosen(carryIn, x.width, x.width) };
  }
  const pairs = x.bits().map((bit, index) => [bit, y.bit(index)]);
  const halfSums = pairs.map((pair, index) => xor(...pair).named("half_sum", index));
  const positions = pairs.map((pair, index) => ({ generate: and(...pair), propagate: halfSums[index] }));
  const below = [{ generate: LOW, propagate: HIGH }, ...prefixGroups(network, positions)];
  return {
    sum: (carryIn) => fromBits(halfSums.map((half, index) => xor(half, carryOut(below[index], carryIn)))),
    carry: (carryIn) => carryOut(below[x.width], carryIn),
  };
}

/** |x - y|, and whether x is the greater. */
export function distanceBetween(x: Signal, y: Signal, target: Target): { distance: Signal; greater: Signal } {
  const adder = compound(x, not(y), target);
  const greater = adder.carry(LOW);
  return { distance: invertedIf(not(greater), adder.sum(greater)), greater };
}

/** A compound adder on shared words: returns x + y + carryIn, modulo each lane's size, for any carry in. */
export function splitCompound(x: SplitWord, y: SplitWord): (carryIn: LaneBits) => SplitWord {
  const { lanes } = x;
  const { half, target } = lanes;
  if (!half) {
    const adder = compound(x.bits, y.bits, target);
    return (carryIn) => x.with(adder.sum(carryIn));
  }
  // The gap passes the upper lane's carry in along.
  const [p, q] = [x.withGap(HIGH).sides, y.withGap(LOW).sides];
  // Each side is half as long, so it can afford the smaller and deeper network.
  const [upper, lower] = (["upper", "lower"] as const).map((side) => compound(p[side], q[side], target, "brent-kung"));
  return (carryIn) => {
    const main = carryIn.bit(0);
    return x.with(concat(upper.sum(mux(half, main, lower.carry(main))), lower.sum(lanes.lowEnd(carryIn))));
  };
}

interface Order {
  less: Signal;
  equal: Signal;
}

function orderOf(x: Signal, y: Signal, target: Target): Order {
  return target === "fpga" ? { less: less(x, y), equal: equal(x, y) } : compare(x, y);
}

export function splitCompare(x: SplitWord, y: SplitWord): { less: LaneBits; equal: LaneBits } {
  const { half, target } = x.lanes;
  if (!half) return orderOf(x.bits, y.bits, target);
  const [upper, lower] = (["upper", "lower"] as const).map((part) => orderOf(x.in({ part }), y.in({ part }), target));
  const join = (low: Order, high: Order): Order => ({
    less: or(high.less, and(high.equal, low.less)),
    equal: and(high.equal, low.equal),
  });
  const rest = x.gap.map((bits) => orderOf(bits, y.gap[0], target)).reduce(join, lower);
  const main = join({ less: and(not(half), rest.less), equal: or(half, rest.equal) }, upper);
  return { less: fromBits([main.less, lower.less]), equal: fromBits([main.equal, lower.equal]) };
}
