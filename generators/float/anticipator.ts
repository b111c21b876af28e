// The leading-zero anticipator of a difference x - y with x >= y. Neither of its halves propagates a carry.

import { reversedThermometer } from "../../blocks/integer/thermometer.js";
import { reduceTree } from "../../math/lists.js";
import { and, anySet, fromBits, LOW, mux, not, or, type Signal, xor } from "../../netlist/index.js";
import type { LaneBits, SplitWord } from "./lanes.js";

/** A word whose leading 1 is that of x - y, or one place above it. */
export function anticipateLeadingOne(x: SplitWord, y: SplitWord): SplitWord {
  const borrows = x.with(and(not(x.bits), y.bits));
  const borrowsBelow = borrows.trimmed(1, 0).over(x.lanes.none);
  return x.with(and(xor(x.bits, y.bits), not(borrowsBelow.bits))).named("anticipated");
}

/** What a run of places holds, from the top down. A "fall" is a digit -1 of x - y just below a digit 0. */
interface Pattern {
  /** Neither an anticipated one nor a fall. */
  empty: Signal;
  /** An anticipated one, and nothing else. */
  lone: Signal;
  /** A fall comes first. */
  falls: Signal;
  /** An anticipated one comes first, and a fall next. */
  short: Signal;
}

function joinPatterns(low: Pattern, high: Pattern): Pattern {
  return {
    empty: and(high.empty, low.empty),
    lone: or(and(high.lone, low.empty), and(high.empty, low.lone)),
    falls: or(high.falls, and(high.empty, low.falls)),
    short: or(high.short, or(and(high.empty, low.short), and(high.lone, low.falls))),
  };
}

/**
 * Whether the anticipated one is a place too high, which it is if the next digit that is not 0 is a -1.
 * Each lane has a tree, and one more node joins them for the wide number.
 */
export function anticipatedTooHigh(x: SplitWord, y: SplitWord, anticipated: SplitWord): LaneBits {
  const { half, none } = x.lanes;
  const differsAbove = x.with(xor(x.bits, y.bits)).trimmed(0, 1).under(none);
  const falls = x.with(and(not(x.bits), y.bits, not(differsAbove.bits))).named("falls");
  const leaves = anticipated.bits.bits().map((one, place): Pattern => {
    const fall = falls.bits.bit(place);
    return { empty: not(or(one, fall)), lone: and(one, not(fall)), falls: fall, short: LOW };
  });
  const treeOf = (patterns: readonly Pattern[]): Pattern => reduceTree(patterns, joinPatterns);
  if (!half) return treeOf(leaves).short.named("too_high");
  const [lower, upper] = [leaves.slice(0, x.narrow), leaves.slice(-x.high)].map(treeOf);
  const whole = treeOf([lower, ...leaves.slice(x.narrow, -x.high), upper]);
  return fromBits([mux(half, upper.short, whole.short), lower.short]).named("too_high");
}

/** Whether each lane's biased exponent leaves room to bring the anticipated one to the top. */
export function anticipatedNormal(anticipated: SplitWord, exponents: readonly Signal[]): LaneBits {
  return anticipated.lanes.bits((view) => {
    const bits = anticipated.in(view);
    return anySet(and(bits, not(reversedThermometer(exponents[view.lane], bits.width))));
  });
}
