import { currentTarget } from "../../../netlist/draft.js";
import { isInWords } from "../../../netlist/in-words.js";
import { add, and, concat, fromBits, LOW, or, type Signal, xor } from "../../../netlist/index.js";
import { kept } from "../../../netlist/signal.js";
import { isWorthKeeping, type PrefixNetwork, prefixes } from "../prefix.js";

/** A group of positions: whether it makes a carry, and whether it passes one on. */
export interface CarryGroup {
  readonly generate: Signal;
  readonly propagate: Signal;
}

export function joinGroups(high: CarryGroup, low: CarryGroup): CarryGroup {
  return { generate: carryOut(high, low.generate), propagate: and(high.propagate, low.propagate) };
}

export function carryOut({ generate, propagate }: CarryGroup, carryIn: Signal): Signal {
  return or(generate, and(propagate, carryIn));
}

/** Every group from position 0 upward, with its signals named after the positions that it spans. */
export function prefixGroups(network: PrefixNetwork, groups: readonly CarryGroup[]): CarryGroup[] {
  const keeps = isWorthKeeping(network, groups.length);
  return prefixes(network, groups, (high, low, top, bottom) => {
    const { generate, propagate } = joinGroups(high, low);
    if (keeps) [generate, propagate].forEach(kept);
    return {
      generate: bottom === 0 ? generate.named("carry", top + 1) : generate.named(`generate_${top}_${bottom}`),
      propagate: propagate.named(`propagate_${top}_${bottom}`),
    };
  });
}

/** The carries of a + b + carryIn, read back from their sum on a device's carry chain. */
export function chainCarries(a: Signal, b: Signal, carryIn: Signal): Signal {
  const [x, y] = [a, b].map((word) => concat(LOW, word));
  return xor(add(x, y, carryIn).named("chained"), xor(x, y)).named("carry");
}

/**
 * The carry into each position, and then the carry out. A device has its carry chain instead of the network, as
 * it takes far fewer LUTs.
 */
export function prefixCarries(network: PrefixNetwork, groups: readonly CarryGroup[], carryIn: Signal = LOW): Signal[] {
  if (!currentTarget().fabric && !isInWords()) return networkCarries(network, groups, carryIn);
  const generates = fromBits(groups.map(({ generate }) => generate)).named("generates");
  const transmits = fromBits(groups.map(({ generate, propagate }) => or(generate, propagate))).named("transmits");
  return chainCarries(generates, transmits, carryIn).bits();
}

export function networkCarries(network: PrefixNetwork, groups: readonly CarryGroup[], carryIn: Signal): Signal[] {
  const lowest = { generate: carryOut(groups[0], carryIn).named("carry", 1), propagate: LOW };
  return [carryIn, ...prefixGroups(network, [lowest, ...groups.slice(1)]).map((group) => group.generate)];
}

/** The textbook adder on a named network: a + b + carryIn, one bit wider than the operands. */
export function prefixAdder(network: PrefixNetwork, a: Signal, b: Signal, carryIn: Signal = LOW): Signal {
  if (isInWords()) return add(concat(LOW, a), concat(LOW, b), carryIn).named("sum");
  const groups = a.bits().map((bit, index) => ({
    generate: and(bit, b.bit(index)).named("generates", index),
    propagate: xor(bit, b.bit(index)).named("propagates", index),
  }));
  const carries = networkCarries(network, groups, carryIn);
  const sum = groups.map(({ propagate }, index) => xor(propagate, carries[index]).named("sum", index));
  return fromBits([...sum, carries[a.width]]);
}
