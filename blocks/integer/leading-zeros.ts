import { widthFor } from "../../math/bits.js";
import { chunks, range } from "../../math/lists.js";
import { isInWords } from "../../netlist/in-words.js";
import {
  and,
  concat,
  fromBits,
  HIGH,
  isZero,
  LOW,
  mux,
  not,
  or,
  resize,
  type Signal,
  shiftUp,
} from "../../netlist/index.js";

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
        any: or(high.any, low.any).labelled({ base: `any_of${size}`, index: group, provisional: true }),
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

/** A binary search. A one below the word stops it at the word's width. */
function searchedZeros(word: Signal): Signal {
  let rest = concat(word, HIGH);
  const bits = range(widthFor(word.width))
    .reverse()
    .map((level) => {
      const size = 2 ** level;
      const isClear = isZero(rest.slice(word.width, rest.width - size)).named(`top${size}_clear`);
      rest = mux(isClear, shiftUp(rest, size), rest).named(`past_top${size}`);
      return isClear;
    });
  return concat(...bits);
}

/** A tree of log2(width) levels. Reverse the word to count trailing zeros. `prefix` starts the count's name. */
export function leadingZeros(word: Signal, prefix = ""): LeadingZeros {
  const name = `${prefix}leading_zeros`;
  if (isInWords()) return { count: searchedZeros(word).named(name), isZero: isZero(word).named("is_zero") };
  const bits = word.bits().reverse();
  const { any, count } = tally(bits);
  const none = not(any).named("is_zero");
  if (word.width === 2 ** count.length)
    return { isZero: none, count: fromBits([...count.map((bit) => and(any, bit)), none]).named(name) };
  // A one below the word stops the count at its width.
  const stopped = fromBits(tally([...bits, HIGH]).count);
  return { isZero: none, count: resize(stopped, widthFor(word.width)).named(name) };
}
