// The hybrid of a prefix adder and a carry-select one: the tree finds only the carry into each group of bits.

import { chunks } from "../../../math/lists.js";
import { and, fromBits, HIGH, LOW, mux, or, type Signal, xor } from "../../../netlist/index.js";
import { type CarryGroup, carryOut, joinGroups, networkCarries } from "./prefix-adder.js";

const GROUP_BITS = 4;

/** One group's signals for the tree, and its sum for a carry in of 0 and of 1. */
function selectGroup(pairs: readonly Signal[][]): { whole: CarryGroup; sums: Signal[] } {
  const below: CarryGroup[] = [{ generate: LOW, propagate: HIGH }];
  for (const [index, pair] of pairs.entries())
    below.push(joinGroups({ generate: and(...pair), propagate: or(...pair) }, below[index]));
  const sumFor = (carryIn: Signal): Signal =>
    fromBits(pairs.map((pair, index) => xor(xor(...pair), carryOut(below[index], carryIn))));
  return { whole: below[pairs.length], sums: [LOW, HIGH].map(sumFor) };
}

/** a + b + carryIn, one bit wider than the operands, with a Kogge-Stone tree over the groups. */
export function carrySelectAdder(a: Signal, b: Signal, carryIn: Signal): Signal {
  const pairs = a.bits().map((bit, index) => [bit, b.bit(index)]);
  const groups = chunks(pairs, GROUP_BITS).map(selectGroup);
  const wholes = groups.map(({ whole }) => whole);
  const carries = networkCarries("kogge-stone", wholes, carryIn);
  const sums = groups.map(({ sums: [ifNone, ifCarry] }, index) =>
    mux(carries[index], ifCarry.named("sum_if_carry", index), ifNone.named("sum_if_none", index)),
  );
  return fromBits([...sums, carries[groups.length]]);
}
