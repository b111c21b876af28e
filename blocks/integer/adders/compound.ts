// Adders that give a + b and a + b + 1 from one prefix network.

import { currentTarget } from "../../../netlist/draft.js";
import { isInWords } from "../../../netlist/in-words.js";
import { and, concat, fromBits, HIGH, LOW, type Signal, xor } from "../../../netlist/index.js";
import { checkSameWidth, invertedIf, not } from "../../../netlist/logic.js";
import { compoundBits } from "../../../netlist/sums.js";
import type { PrefixNetwork } from "../prefix.js";
import { type CarryGroup, carryOut, chainCarries, prefixGroups } from "./prefix-adder.js";

/** The half sums, and for each position of the result the group of all positions below it. */
function network(name: PrefixNetwork, a: Signal, b: Signal): { halfSums: Signal[]; below: CarryGroup[] } {
  checkSameWidth("an adder", a, b);
  const pairs = a.bits().map((bit, index) => [bit, b.bit(index)]);
  const halfSums = pairs.map((pair, index) => {
    const half = xor(...pair);
    return pair.includes(half) ? half : half.named("half_sum", index);
  });
  const groups = pairs.map((pair, index) => ({
    generate: and(...pair).named("generates", index),
    propagate: halfSums[index],
  }));
  return { halfSums: [...halfSums, LOW], below: [{ generate: LOW, propagate: HIGH }, ...prefixGroups(name, groups)] };
}

/** In gates: the bits of a + b + carryIn with the carry out on top, for any number of carries in. */
export function compoundNetwork(a: Signal, b: Signal, name: PrefixNetwork): (carryIn: Signal) => Signal[] {
  const { halfSums, below } = network(name, a, b);
  return (carryIn) => halfSums.map((half, index) => xor(half, carryOut(below[index], carryIn)));
}

/** a + b and a + b + 1 are both prepared, so the carry in may come late, and may be tried with several values. */
export interface CompoundAdder {
  /** As wide as the operands. */
  sum(carryIn: Signal): Signal;
  carry(carryIn: Signal): Signal;
}

/** `name` is the network to use where the target builds gates. */
export function compoundAdder(a: Signal, b: Signal, name: PrefixNetwork = "han-carlson"): CompoundAdder {
  return {
    sum: (carryIn) => compoundBits([a, b, carryIn], 0, a.width, name),
    carry: (carryIn) => compoundBits([a, b, carryIn], a.width, 1, name),
  };
}

/** |a - b|, and whether a is the greater. */
export function distanceBetween(a: Signal, b: Signal): { distance: Signal; greater: Signal } {
  const adder = compoundAdder(a, not(b));
  const greater = adder.carry(LOW);
  return { distance: invertedIf(not(greater), adder.sum(greater)), greater };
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
  if (currentTarget().fabric || isInWords()) {
    const [carries, ifOneMore] = [LOW, HIGH].map((carryIn) => chainCarries(a, b, carryIn));
    return {
      sum: xor(concat(LOW, xor(a, b)), carries).named("sum"),
      flags: xor(carries, ifOneMore).named("flags"),
      carries,
    };
  }
  const { halfSums, below } = network(name, a, b);
  return {
    sum: fromBits(halfSums.map((half, index) => xor(half, below[index].generate))).named("sum"),
    flags: fromBits(below.map((group) => group.propagate)).named("flags"),
    carries: fromBits(below.map((group) => group.generate)).named("carry"),
  };
}
