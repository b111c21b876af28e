import { widthFor } from "../../math/bits.js";
import { chunks } from "../../math/lists.js";
import { and, fromBits, HIGH, LOW, mux, not, or, resize, type Signal } from "../../netlist/index.js";

export interface LeadingZeros {
  /** From 0 to the word's width, which it is for a zero word. */
  count: Signal;
  isZero: Signal;
}

interface Tally {
  any: Signal;
  /** Meaningless unless `any`. */
  count: Signal[];
}

function tally(bitsHighestFirst: readonly Signal[]): Tally {
  let level = bitsHighestFirst.map((any): Tally => ({ any, count: [] }));
  for (let size = 2; level.length > 1; size *= 2) {
    // Groups are numbered from the top.
    level = chunks(level, 2).map(([high, low], group) => {
      if (!low) return { any: high.any, count: [...high.count, LOW] };
      return {
        any: or(high.any, low.any).named(`any_of${size}`, group),
        count: [
          ...high.count.map((bit, index) =>
            mux(high.any, bit, low.count[index]).labelled({
              base: `zeros_of${size}_bit${index}`,
              index: group,
              provisional: true,
            }),
          ),
          not(high.any),
        ],
      };
    });
  }
  return level[0];
}

/** A tree of log2(width) levels. Reverse the word to count trailing zeros. */
export function leadingZeros(word: Signal): LeadingZeros {
  const bits = word.bits().reverse();
  const { any, count } = tally(bits);
  const isZero = not(any).named("is_zero");
  if (word.width === 2 ** count.length)
    return { isZero, count: fromBits([...count.map((bit) => and(any, bit)), isZero]).named("leading_zeros") };
  // A one below the word stops the count at its width.
  return { isZero, count: resize(fromBits(tally([...bits, HIGH]).count), widthFor(word.width)).named("leading_zeros") };
}
