// The S-array of Satzoda, Muralidharan and Chang: it finds the degree m of a polynomial as a word S that is one-hot
// at m - 1. Four blocks each look for their own leading one, a cell of eight bits a clock, and the highest one wins.

import { bitAt, ceilLog2, widthFor } from "../../math/bits.js";
import { chunks, range } from "../../math/lists.js";
import {
  and,
  anySet,
  block,
  constant,
  defineModule,
  equal,
  fromBits,
  HIGH,
  instantiate,
  LOW,
  type Module,
  mux,
  not,
  or,
  registered,
  type Signal,
  select,
  zeros,
} from "../../netlist/index.js";

const BLOCKS = 4;
const CELL_BITS = 8;

function blockBits(width: number): number {
  return Math.ceil(width / BLOCKS);
}

/** The ranks of a pipelined selector: one behind the cells, and one for each further level of eight-way ORs. */
export function selectorRanks(width: number): number {
  return 1 + Math.ceil(ceilLog2(BLOCKS * Math.ceil(blockBits(width) / CELL_BITS)) / Math.log2(CELL_BITS));
}

/** The clocks after a new polynomial until all is settled: the cells of a block, the choice of block, the degree. */
export function settlingClocks(width: number, pipelined: boolean): number {
  return Math.ceil(blockBits(width) / CELL_BITS) + 1 + (pipelined ? selectorRanks(width) : 1);
}

function sCell(width: number): Module {
  return defineModule(
    `s_cell${width}`,
    { f: width, found_above: 1 },
    ({ f, found_above }) => ({
      s: fromBits(f.bits().map((bit, index, all) => and(bit, not(or(found_above, ...all.slice(index + 1)))))),
      found: registered("found", or(found_above, anySet(f))),
    }),
    "One cell of the S-array: marks the highest 1, unless there is one further up.",
  );
}

export interface SArray {
  /** m - 1, in binary. */
  topIndex: Signal;
  /** Bit m - 1 of a word: a selector in each block, and a multiplexer over the blocks. */
  topBitOf(word: Signal): Signal;
  /** The same through all but the last of `selectorRanks`, which hold zeros after a clock without `running`. */
  earlierTopBitOf(name: string, word: Signal, running?: Signal): Signal;
}

/** `f` is the polynomial without its constant term, so that its leading one is at m - 1. */
export function sArray(f: Signal, pipelined: boolean): SArray {
  const size = blockBits(f.width);
  const cells: Record<number, Module> = {};
  const subarrays = f.split(size).map((part, number) =>
    block("s_subarray", "Marks the leading one in a section of the polynomial.", () => {
      let found = LOW;
      const fields = part.split(CELL_BITS);
      for (let index = fields.length - 1; index >= 0; index--) {
        const bits = fields[index];
        cells[bits.width] ??= sCell(bits.width);
        ({ s: fields[index], found } = instantiate(cells[bits.width], { f: bits, found_above: found }, `cell${index}`));
      }
      return { s: fromBits(fields).named(`s${number}`), found };
    }),
  );
  const numberWidth = widthFor(subarrays.length - 1);
  const highest = subarrays.reduce(
    (lower, { found }, number) => mux(found, constant(numberWidth, number), lower),
    zeros(numberWidth),
  );
  const chosen = registered("chosen_block", highest);
  const earlierTopBitOf = (name: string, word: Signal, running: Signal = HIGH): Signal =>
    block(
      "pipelined_selector",
      "Picks the bit of a word that stands at the polynomial's degree, over several clocks.",
      () => {
        let found = word.split(size).flatMap((part, number) => {
          const marks = subarrays[number].s.bits();
          const marked = part.bits().map((bit, at) => and(bit, marks[at]));
          return chunks(marked, CELL_BITS).map((cell) => and(equal(chosen, number), or(...cell)));
        });
        for (let rank = 1; rank < selectorRanks(f.width); rank++) {
          const held = found.map((bit, at) =>
            bit === LOW ? LOW : registered(`${name}_r${rank}_${at}`, and(running, bit)),
          );
          found = chunks(held, CELL_BITS).map((bits) => or(...bits));
        }
        return found[0];
      },
    );
  const indexBits = range(widthFor(f.width - 1));
  const hasBit = (bit: number, place: number): Signal => (bitAt(BigInt(place), bit) ? HIGH : LOW);
  const indexIn = (s: Signal, offset: number): Signal =>
    fromBits(indexBits.map((bit) => or(...s.bits().filter((_, at) => hasBit(bit, offset + at) === HIGH))));
  const degree = block("degree_encoder", "Turns the one-hot degree into a binary index.", () =>
    pipelined
      ? fromBits(
          indexBits.map((bit) =>
            earlierTopBitOf(`index${bit}`, fromBits(range(f.width).map((place) => hasBit(bit, place)))),
          ),
        )
      : select(
          chosen,
          subarrays.map(({ s }, number) => indexIn(s, number * size)),
        ),
  );
  return {
    topIndex: registered("top_index", degree),
    earlierTopBitOf,
    topBitOf: (word) =>
      block("bit_selector", "Picks the bit of a word that stands at the polynomial's degree.", () =>
        select(
          chosen,
          word.split(size).map((part, number) => anySet(and(part, subarrays[number].s)).named(`selected${number}`)),
        ),
      ).named("top_bit"),
  };
}
