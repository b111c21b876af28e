// A sum on an FPGA: products in chains, loose bits in LUT-sized counters, and then a tree of carry chains.

import { prefixAdder } from "../../blocks/integer/adders/prefix-adder.js";
import { BitHeap, compressByArrival } from "../../blocks/integer/bit-heap.js";
import { plainAddends } from "../../blocks/integer/terms.js";
import { bitLength, magnitude, onePositions } from "../../math/bits.js";
import { chunks, groupBy, leastBy } from "../../math/lists.js";
import { block, currentTarget } from "../../netlist/draft.js";
import type { Signal, SumSettings, Term } from "../../netlist/graph.js";
import { add, subtract } from "../../netlist/operators.js";
import { constant } from "../../netlist/signal.js";
import { concat, resize, zeros } from "../../netlist/wiring.js";
import type { Addend } from "./addends.js";
import { addendOf, fieldOf, hinted, joined, outlineOf, type SumStyle } from "./addends.js";
import { onCarryChain } from "./carry-out.js";
import { hardProduct, softProduct, tilesOf } from "./device-products.js";

export const DEFAULT_STYLE: SumStyle = { chained: 4, longestChain: Number.POSITIVE_INFINITY };

const byShift = (x: Addend, y: Addend): number => x.shift - y.shift;
const topOf = ({ shift, word }: Addend): number => shift + word.width;
const isBit = ({ word, min, negative }: Addend): boolean =>
  word.width === 1 && word.value === undefined && min === 0n && !negative;

/** Passes a sum from each DSP block to the adder of the next. A chain starts on one of `words`, if one is there in time. */
function cascades(products: readonly Addend[], words: readonly Addend[], end: number, chained: number): Addend[] {
  const adder = currentTarget().dsp?.adder ?? 0;
  const [left, sums]: Addend[][] = [[...words], []];
  const fits = (x: Addend, y: Addend): boolean => x.negative === y.negative && outlineOf(x, y, { end }).size <= adder;
  let length = chained;
  for (const product of products.toSorted((x, y) => Number(x.negative) - Number(y.negative) || byShift(x, y))) {
    const last = sums.length - 1;
    if (length < chained && fits(sums[last], product)) {
      sums[last] = joined(sums[last], product, { end, name: "cascade" });
      length++;
      continue;
    }
    const head = left.findIndex((word) => word.word.arrival <= product.word.arrival && fits(word, product));
    sums.push(head < 0 ? product : joined(left.splice(head, 1)[0], product, { end, name: "cascade" }));
    length = 1;
  }
  return [...sums, ...left];
}

/** How many of these bits are 1: each bit of the count is one LUT. */
function counter(bits: readonly Addend[]): Addend {
  const heap = new BitHeap(bitLength(bits.length));
  for (const { word } of bits) heap.addBit(word, 0);
  const [x, y] = compressByArrival(heap);
  const word = resize(prefixAdder("ripple", x, y), heap.width).named("count");
  return hinted({ ...bits[0], word, max: BigInt(bits.length) }, bits);
}

/** Counts the single bits of each weight, but for one to each counter, which its adder can take as a carry. */
function withCounters(addends: readonly Addend[]): Addend[] {
  const { fabric } = currentTarget();
  if (!fabric) return [...addends];
  // Four bits would need a third LUT for their count.
  const size = fabric.lutInputs < 6 ? 3 : 6;
  const counted = [...groupBy(addends.filter(isBit), ({ shift }) => shift).values()].flatMap((column) =>
    chunks(column, size + 1).flatMap((bits) =>
      bits.length < 3
        ? bits
        : [
            block("counter", "Counts the ones among a few bits.", () => counter(bits.slice(0, size))),
            ...bits.slice(size),
          ],
    ),
  );
  return [...addends.filter((addend) => !isBit(addend)), ...counted];
}

/** Joins the unsigned words that lie end to end, which takes no adder. */
function abutted(addends: readonly Addend[]): Addend[] {
  const rows: Addend[] = [];
  for (const y of addends.toSorted(byShift)) {
    const index = rows.findIndex((x) => x.min >= 0n && x.negative === y.negative && topOf(x) === y.shift);
    if (index < 0) rows.push(y);
    else {
      const x = rows[index];
      const [min, max] = (["min", "max"] as const).map((end) => x[end] + (y[end] << BigInt(x.word.width)));
      rows[index] = hinted({ ...x, word: concat(y.word, x.word), min, max }, [x, y]);
    }
  }
  return rows;
}

/** Level by level, pairs the neighbours among the addends that are ready. Those taken away are added up first. */
function adderTree(addends: readonly Addend[], end: number): Addend {
  const { carryChainEntry } = currentTarget().delays;
  const carries = addends.filter(isBit);
  let waiting = addends.filter((addend) => !isBit(addend));
  while (waiting.length + carries.length > 1) {
    while (waiting.length < 2) waiting.push(...carries.splice(0, 1));
    const [, second] = waiting.map(({ word }) => word.arrival).sort((a, b) => a - b);
    const ready = waiting
      .filter(({ word }) => word.arrival <= second + carryChainEntry)
      .sort((x, y) => Number(x.negative) - Number(y.negative) || byShift(x, y));
    if (ready.length % 2 === 1) {
      const spare = leastBy(
        ready.filter((_, index) => index % 2 === 0),
        ({ word }) => -word.width,
      );
      ready.splice(ready.indexOf(spare), 1);
    }
    const isLast = waiting.length === 2 && carries.length <= 1;
    const sums = chunks(ready, 2).map(([x, y]) => {
      const index = x.negative || y.negative ? -1 : carries.findIndex(({ shift }) => shift === y.shift);
      return joined(x, y, { end, carry: index < 0 ? undefined : carries.splice(index, 1)[0].word, isInner: !isLast });
    });
    waiting = [...waiting.filter((addend) => !ready.includes(addend)), ...sums];
  }
  return waiting[0] ?? carries[0];
}

export function sumOnDevice(
  width: number,
  terms: readonly Term[],
  { offset = 0n, goal }: SumSettings,
  given: SumStyle,
): Signal {
  const plain = plainAddends(width, terms, offset);
  if (plain) return onCarryChain(add, ...plain);
  const style = {
    ...given,
    chained: { balanced: given.chained, area: Math.max(given.chained, DEFAULT_STYLE.chained), delay: 2 }[
      goal ?? "balanced"
    ],
  };
  const [words, products]: Addend[][] = [[], []];
  for (const {
    factors: [a, b],
    shift = 0,
    negative = false,
  } of terms) {
    if (!b) words.push(addendOf(a, shift, negative));
    else if (style.wholeProducts) products.push(hardProduct({ a, b, shift, negative }));
    else {
      const { hard, soft } = tilesOf({ a, b, shift, negative }, width);
      products.push(...hard.map(hardProduct));
      words.push(...soft.flatMap((tile) => softProduct(tile, width, style)));
    }
  }
  if (offset !== 0n) {
    const value = BigInt.asIntN(width, offset);
    const [shift] = onePositions(offset);
    const size = bitLength(magnitude(value)) - shift + Number(value < 0n);
    words.push(addendOf({ word: constant(size, value >> BigInt(shift)), signed: value < 0n }, shift));
  }
  const wanted = (addends: Addend[]): Addend[] => addends.filter(({ shift }) => shift < width);
  const addends = withCounters(cascades(products, wanted(words), width, style.chained));
  if (addends.length === 0) return zeros(width);
  const sum = adderTree(abutted(addends), width);
  return sum.negative ? subtract(zeros(width), fieldOf(sum, 0, width)) : fieldOf(sum, 0, width);
}
