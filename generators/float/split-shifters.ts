// Shifters that pass nothing between the lanes in half mode. Each lane has its own distance.
import { leadingZeros } from "../../blocks/leading-zeros.js";
import { thermometer } from "../../blocks/thermometer.js";
import { bitLength } from "../../math/bits.js";
import { range } from "../../math/lists.js";
import {
  and,
  anySet,
  concat,
  fromBits,
  gated,
  LOW,
  mux,
  not,
  or,
  repeat,
  reverse,
  type Signal,
  shiftDown,
  shiftUp,
} from "../../netlist/index.js";
import type { LaneBits, SplitWord } from "./lanes.js";

interface Level {
  select: LaneBits;
  places: number;
}

/** The shortest shift first. A distance past the last level selects them all, which empties the word. */
function levelsOf(word: SplitWord, distances: readonly Signal[]): Level[] {
  const count = Math.min(bitLength(word.width), distances[0].width);
  const selects = distances.map((distance) => {
    const bits = distance.bits();
    return range(count).map((level) => or(bits[level] ?? LOW, or(...bits.slice(count))));
  });
  return range(count).map((level) => ({
    select: fromBits(selects.map((bits) => bits[level])),
    places: Math.min(2 ** level, word.width),
  }));
}

/** `fill` enters from above. `sticky` says that a 1 was shifted out. */
export function splitShiftRight(
  word: SplitWord,
  distances: readonly Signal[],
  fill: LaneBits = word.lanes.none,
): { shifted: SplitWord; sticky: LaneBits } {
  const { half } = word.lanes;
  const down = (bits: Signal, places: number, lane: number): Signal => shiftDown(bits, repeat(fill.bit(lane), places));
  const lowBits = (bits: Signal, places: number): Signal => anySet(bits.slice(Math.min(places, bits.width) - 1, 0));
  let shifted = word.withGap(LOW);
  let [lostAtBottom, lostAtSplit] = [LOW, LOW];
  for (const { select, places } of levelsOf(word, distances)) {
    let moved = down(shifted.bits, places, 0);
    let feed = shifted.bits;
    if (half) {
      const { upper, lower } = shifted.sides;
      const movedSides = shifted.with(moved).sides;
      const kept = Math.max(0, lower.width - places);
      const entering = movedSides.lower.slice(lower.width - 1, kept);
      const crossing = mux(half, repeat(fill.bit(1), entering.width), entering);
      moved = concat(movedSides.upper, shiftDown(lower, crossing));
      feed = concat(gated(not(half), upper), lower);
      lostAtSplit = or(lostAtSplit, and(select.bit(0), lowBits(upper, places)));
    }
    lostAtBottom = or(lostAtBottom, and(word.lanes.lowEnd(select), lowBits(feed, places)));
    shifted = shifted.replacedIf(select, shifted.with(moved)).named(`right_by_${places}`);
  }
  if (!half) return { shifted, sticky: lostAtBottom };
  const upperLost = or(lostAtSplit, ...shifted.gap.map(anySet));
  return { shifted, sticky: fromBits([mux(half, upperLost, lostAtBottom), lostAtBottom]) };
}

export function splitShiftLeft(word: SplitWord, distances: readonly Signal[]): SplitWord {
  const { half } = word.lanes;
  return levelsOf(word, distances).reduceRight((shifted, { select, places }) => {
    let moved = shiftUp(shifted.bits, places);
    if (half) {
      const { upper, lower } = shifted.sides;
      const fed = shifted.with(shiftUp(concat(upper, gated(not(half), lower)), places));
      moved = concat(fed.sides.upper, shiftUp(lower, places));
    }
    return shifted.replacedIf(select, shifted.with(moved)).named(`left_by_${places}`);
  }, word.withGap(LOW));
}

/**
 * The leading zeros of each lane, but less than the lane's biased exponent, so that a subnormal result stays one.
 * A lane of zeros gives any count.
 */
export function normalisingShifts(word: SplitWord, exponents: readonly Signal[]): Signal[] {
  return exponents.map((exponent, lane) => {
    const bits = lane === 0 ? word.bits : word.sides.lower;
    const stops = reverse(thermometer(exponent, bits.width, 1)).named(`subnormal_stops${lane}`);
    return leadingZeros(or(bits, stops)).count;
  });
}
