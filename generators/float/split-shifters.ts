// Shifters that pass nothing between the lanes in half mode. Each lane has its own distance.

import { normalisingShift } from "../../blocks/float/normalise.js";
import { bitLength } from "../../math/bits.js";
import {
  and,
  anySet,
  concat,
  fromBits,
  gated,
  HIGH,
  LOW,
  mux,
  not,
  or,
  repeat,
  type Signal,
  selectOneHot,
  shiftDown,
  shiftUp,
} from "../../netlist/index.js";
import type { LaneBits, SplitWord } from "./lanes.js";

interface Level {
  select: LaneBits;
  places: number;
  /** Whether half mode uses it. The longer shifts are for the wide number alone, and need no cut. */
  isCut: boolean;
}

/** The shortest shift first. */
function levelsOf(word: SplitWord, selects: readonly (readonly Signal[])[]): Level[] {
  return selects[0].slice(0, bitLength(word.width)).map((main, level) => {
    const isCut = level < bitLength(word.narrow);
    const select = isCut ? fromBits(selects.map((bits) => bits[level] ?? LOW)) : main;
    return { select, places: Math.min(2 ** level, word.width), isCut };
  });
}

/** A distance past a lane's last level selects all its levels, which empties the lane. */
function saturated(word: SplitWord, distances: readonly Signal[]): Signal[][] {
  const { half = LOW } = word.lanes;
  const [wideLevels, cutLevels] = [bitLength(word.width), bitLength(word.narrow)];
  return distances.map((distance, lane) => {
    const bits = distance.bits();
    const tooFar = or(
      ...bits.slice(wideLevels),
      and(lane === 0 ? half : HIGH, or(...bits.slice(cutLevels, wideLevels))),
    );
    return bits.map((bit, level) => and(or(bit, tooFar), level < cutLevels ? HIGH : not(half)));
  });
}

function afterLevel(word: SplitWord, moved: Signal, { select, isCut }: Level): SplitWord {
  return isCut ? word.replacedIf(select, word.with(moved)) : word.with(mux(select, moved, word.bits));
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
  for (const level of levelsOf(word, saturated(word, distances))) {
    const { select, places, isCut } = level;
    const before = shifted;
    let feed = before.bits;
    shifted = afterLevel(before, down(before.bits, places, 0), level);
    if (half && isCut) {
      const { upper, lower } = before.sides;
      // The bits that cross the split have selects of their own, which costs less than a gate on each.
      const [moves, kept] = [word.lanes.lowEnd(select), Math.max(0, lower.width - places)];
      const crossed = or(
        selectOneHot([
          [and(not(half), select.bit(0)), down(before.bits, places, 0).slice(lower.width - 1, kept)],
          [not(moves), lower.slice(lower.width - 1, kept)],
        ]),
        repeat(and(half, select.bit(1), fill.bit(1)), lower.width - kept),
      );
      const below = shifted.bits.bits().slice(0, kept);
      shifted = before.with(fromBits([...below, crossed, shifted.sides.upper]));
      feed = concat(gated(not(half), upper), lower);
      lostAtSplit = or(lostAtSplit, and(select.bit(0), lowBits(upper, places)));
    }
    lostAtBottom = or(lostAtBottom, and(isCut ? word.lanes.lowEnd(select) : select, lowBits(feed, places)));
    shifted = shifted.named(`right_by_${places}`);
  }
  if (!half) return { shifted, sticky: lostAtBottom };
  const upperLost = or(lostAtSplit, ...shifted.gap.map(anySet));
  return { shifted, sticky: fromBits([mux(half, upperLost, lostAtBottom), lostAtBottom]) };
}

/** No distance may exceed the width of its lane. */
export function splitShiftLeft(word: SplitWord, distances: readonly Signal[]): SplitWord {
  const { half } = word.lanes;
  const selects = distances.map((distance) => distance.bits());
  return levelsOf(word, selects).reduceRight((shifted, level) => {
    const { places, isCut } = level;
    let moved = shiftUp(shifted.bits, places);
    if (half && isCut) {
      const { upper, lower } = shifted.sides;
      const fed = shifted.with(shiftUp(concat(upper, gated(not(half), lower)), places));
      moved = concat(fed.sides.upper, shiftUp(lower, places));
    }
    return afterLevel(shifted, moved, level).named(`left_by_${places}`);
  }, word.withGap(LOW));
}

/**
 * The leading zeros of each lane, but less than the lane's biased exponent, so that a subnormal result stays one.
 * In half mode, ones in the gap end the upper lane's count.
 */
export function normalisingShifts(word: SplitWord, exponents: readonly Signal[]): Signal[] {
  return exponents.map((exponent, lane) => {
    const bits = lane === 0 ? word.withGap(HIGH).bits : word.sides.lower;
    return normalisingShift(bits, exponent, `subnormal_stops${lane}`);
  });
}
