// A family of sparse prefix adders, written once for building and for sketching.
import { range } from "../../../math/lists.js";
import type { Gates } from "../../../netlist/word-gates.js";
import { isWorthKeeping, type PrefixNetwork, prefixes } from "../prefix.js";

export interface Recipe {
  /** The network over the blocks. */
  network: PrefixNetwork;
  /** Bits in a block. Each carry inside one is a single AND-OR from the block's carry in. */
  block: number;
  /** Ling's factoring: a block's top transmit term is left out of the network, and applied in that last AND-OR. */
  ling: boolean;
  /** The network finds where carries are killed, not made: it runs on the complemented operands. */
  kill: boolean;
  /** How a position passes a carry on: by its OR, by an OR that also makes its half sum, or by that half sum. */
  transmit: "or" | "shared" | "xor";
}

interface Group<Bit> {
  g: Bit;
  t: Bit;
  /** The positions that it spans. */
  top: number;
  bottom: number;
}

/** a + b + carryIn, with the carry out on top. */
export function recipeSum<Bit>(
  gates: Gates<Bit>,
  recipe: Recipe,
  a: readonly Bit[],
  b: readonly Bit[],
  carryIn: Bit,
): Bit[] {
  const { network, block, ling, kill, transmit } = recipe;
  const named = (bit: Bit, name: string, index?: number): Bit => {
    gates.name?.(bit, name, index);
    return bit;
  };
  const inForm = (bit: Bit): Bit => (kill ? gates.not(bit) : bit);
  const [made, passed, found] = kill ? ["kills", "passes", "no_carry"] : ["generates", "transmits", "carry"];
  const join = (high: Group<Bit>, low: Group<Bit>): Group<Bit> => {
    const [top, bottom] = [high.top, low.bottom];
    const [g, t] = [gates.or(high.g, gates.and(high.t, low.g)), gates.and(high.t, low.t)];
    if (isWorthKeeping(network, a.length)) for (const bit of [g, t]) gates.keep?.(bit);
    // A group that starts at position 0 is a carry, and is named as one.
    if (bottom === 0) return { g, t, top, bottom };
    return { g: named(g, `${made}_${top}_${bottom}`), t: named(t, `${passed}_${top}_${bottom}`), top, bottom };
  };

  const halfSums: Bit[] = [];
  const positions = a.map((_, index): Group<Bit> => {
    const [both, either] = [gates.and(a[index], b[index]), gates.or(a[index], b[index])];
    if (kill) gates.name?.(both, "both", index);
    if (kill) gates.name?.(either, "either", index);
    const isPair = both !== gates.zero && either !== gates.one;
    const half = transmit === "shared" && isPair ? gates.and(either, gates.not(both)) : gates.xor(a[index], b[index]);
    halfSums.push(named(half, "half_sum", index));
    const [g, t] = kill ? [gates.not(either), gates.not(both)] : [both, either];
    return {
      g: named(g, made, index),
      t: transmit === "xor" ? half : named(t, passed, index),
      top: index,
      bottom: index,
    };
  });
  // The carry in is folded into position 0.
  const lowest = positions[0];
  const entering = inForm(carryIn);
  const start =
    entering === gates.one && transmit !== "xor" ? lowest.t : join(lowest, { ...lowest, g: entering, t: gates.zero }).g;
  positions[0] = { ...lowest, g: start, t: gates.one };

  const starts = range(Math.ceil(a.length / block)).map((index) => index * block);
  // What Ling's factoring left out of the block below.
  const owed = (low: number): Bit => (ling && low > 0 ? positions[low - 1].t : gates.one);
  const blocks = starts.map((low, index) => {
    const own = positions.slice(low, starts[index + 1]);
    const top = own[own.length - 1];
    const inner = prefixes("sklansky", own, join);
    const whole = ling ? prefixes("sklansky", own.with(-1, { ...top, t: gates.one }), join) : inner;
    const group = whole[own.length - 1];
    return { ...group, inner, t: gates.and(group.t, owed(low)) };
  });
  const blockCarries = prefixes<Group<Bit>>(network, blocks, join).map(({ g }, index) =>
    named(g, ling ? "pseudo_carry" : `block_${found}`, index),
  );

  const carries = [entering];
  blocks.forEach(({ inner }, index) => {
    const low = starts[index];
    const incoming = index === 0 ? gates.zero : blockCarries[index - 1];
    for (const { g, t } of inner.slice(0, -1)) carries.push(gates.or(g, gates.and(gates.and(t, owed(low)), incoming)));
    carries.push(gates.and(blockCarries[index], owed(low + inner.length)));
  });
  const inTrueForm = carries.map((carry, index) => (index === 0 ? carryIn : inForm(named(carry, found, index))));
  return [...halfSums.map((half, index) => gates.xor(half, inTrueForm[index])), inTrueForm[a.length]];
}
