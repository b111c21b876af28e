// Adders that give a + b and a + b + 1 from one prefix network.
import { and, fromBits, HIGH, LOW, or, type Signal, xor } from "../../../netlist/index.js";
import { checkSameWidth } from "../../../netlist/logic.js";
import type { PrefixNetwork } from "../prefix.js";
import { type CarryGroup, prefixGroups } from "./prefix-adder.js";

/** The half sums, and for each position of the result the group of all positions below it. */
function network(
  name: PrefixNetwork,
  a: Signal,
  b: Signal,
  transmit: typeof or,
): { halfSums: Signal[]; below: CarryGroup[] } {
  checkSameWidth("an adder", a, b);
  const pairs = a.bits().map((bit, index) => [bit, b.bit(index)]);
  const halfSums = pairs.map((pair, index) => xor(...pair).named("half_sum", index));
  const groups = pairs.map((pair, index) => ({
    generate: and(...pair).named("generates", index),
    propagate: transmit(...pair).named("transmits", index),
  }));
  return { halfSums: [...halfSums, LOW], below: [{ generate: LOW, propagate: HIGH }, ...prefixGroups(name, groups)] };
}

export interface CompoundSum {
  /** Both are one bit wider than the operands. */
  sum: Signal;
  sumPlusOne: Signal;
}

export function compoundAdder(a: Signal, b: Signal, name: PrefixNetwork = "sklansky"): CompoundSum {
  const { halfSums, below } = network(name, a, b, or);
  const sumWith = (carryOf: (group: CarryGroup) => Signal): Signal =>
    fromBits(halfSums.map((half, index) => xor(half, carryOf(below[index]))));
  return {
    sum: sumWith(({ generate }) => generate).named("sum"),
    sumPlusOne: sumWith(({ generate, propagate }) => or(generate, propagate)).named("sum_plus_one"),
  };
}

export interface FlaggedSum {
  /** One bit wider than the operands, as are the other two. */
  sum: Signal;
  /** The bits that adding 1 would invert: the sum's trailing ones and the bit above them. */
  flags: Signal;
  /** The carry into each bit of the sum. */
  carries: Signal;
}

/** a + b now, and a + b + 1 later for one row of XORs. */
export function flaggedAdder(a: Signal, b: Signal, name: PrefixNetwork = "kogge-stone"): FlaggedSum {
  const { halfSums, below } = network(name, a, b, xor);
  return {
    sum: fromBits(halfSums.map((half, index) => xor(half, below[index].generate))).named("sum"),
    flags: fromBits(below.map((group) => group.propagate)).named("flags"),
    carries: fromBits(below.map((group) => group.generate)).named("carry"),
  };
}
