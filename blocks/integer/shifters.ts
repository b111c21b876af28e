// Logarithmic shifters. The distance counts steps of `step` bits (4 for BCD), and may exceed the word.
import type { Label } from "../../netlist/graph.js";
import { isInWords } from "../../netlist/in-words.js";
import {
  and,
  anySet,
  gated,
  LOW,
  mux,
  not,
  ones,
  or,
  repeat,
  type Signal,
  shiftDown,
  shiftLeft,
  shiftRight,
  shiftUp,
} from "../../netlist/index.js";

interface Level {
  select: Signal;
  places: number;
}

/** With the longest shift first, a shifter of which only the top bits are read narrows from level to level. */
type Order = "by-arrival" | "longest-first";

/** The levels in order. Those that would empty the word are merged into one. */
function levelsOf(width: number, distance: Signal, step: number, order: Order = "by-arrival"): Level[] {
  const all = distance.bits().map((select, index) => ({ select, places: Math.min(step * 2 ** index, width) }));
  const emptying = all.filter(({ places }) => places === width).map(({ select }) => select);
  const levels = all.filter(({ places }) => places < width).reverse();
  if (emptying.length > 0) levels.push({ select: or(...emptying).named("past_the_end"), places: width });
  return order === "longest-first" ? levels : levels.sort((a, b) => a.select.arrival - b.select.arrival);
}

/** The last level is the result, so the caller's name for it wins. */
const levelLabel = (direction: string, places: number): Label => ({
  base: `${direction}_by_${places}`,
  provisional: true,
});

export function barrelLeft(word: Signal, distance: Signal, step = 1, order?: Order): Signal {
  if (isInWords() && step === 1) return shiftLeft(word, distance);
  return levelsOf(word.width, distance, step, order).reduce(
    (value, { select, places }) =>
      (places === word.width ? gated(not(select), value) : mux(select, shiftUp(value, places), value)).labelled(
        levelLabel("left", places),
      ),
    word,
  );
}

/** The bits that leave at the top come in below. */
export function rotatedLeft(word: Signal, distance: Signal): Signal {
  return distance.bits().reduce((value, select, index) => {
    const places = Number((1n << BigInt(index)) % BigInt(word.width));
    if (places === 0) return value;
    return mux(select, shiftUp(value, value.slice(word.width - 1, word.width - places)), value).named(
      `round_by_${places}`,
    );
  }, word);
}

export interface StickyShift {
  shifted: Signal;
  /** Whether any 1 was shifted out. */
  sticky: Signal;
}

/** `fill` is the bit that enters from above: the sign, for an arithmetic shift. */
export function barrelRight(word: Signal, distance: Signal, step = 1, fill: Signal = LOW, order?: Order): StickyShift {
  // A shift past the end also loses some of what has entered, so only a fill of 0 has this sticky bit.
  if (isInWords() && step === 1 && fill === LOW) {
    const sticky = anySet(and(word, not(shiftLeft(ones(word.width), distance)))).named("sticky");
    return { shifted: shiftRight(word, distance), sticky };
  }
  const lost: Signal[] = [];
  const shifted = levelsOf(word.width, distance, step, order).reduce((value, { select, places }) => {
    lost.push(and(select, anySet(value.slice(places - 1, 0))));
    return mux(select, shiftDown(value, repeat(fill, places)), value).labelled(levelLabel("right", places));
  }, word);
  return { shifted, sticky: lost.reduce((any, bit) => or(any, bit), LOW).named("sticky") };
}
