// Estimates of a datapath's area and delay on a target, good enough to rank its forms.

import { digitsOf, partOf } from "../../../math/constant-sharing.js";
import { largest, total } from "../../../math/lists.js";
import { widthOf } from "../../../math/range.js";
import type { Target } from "../../../targets/target.js";
import { DSP_COST, NARROWEST_PRODUCT, THINNEST_TILE } from "../../../targets/target.js";
import type { Summand, Word } from "../words.js";
import { operandsOf, wordsBehind } from "../words.js";
import { bitsRead } from "./wraps.js";

/** In NAND2 and FO4 delays; or in LUTs and the target's delays. */
export interface Cost {
  readonly area: number;
  readonly delay: number;
}

/** The logic around a datapath that is a part of a circuit. */
export interface Surroundings {
  readonly area: number;
  arrivalOf(port: string): number;
  /** The delay that follows each result. */
  readonly tails: readonly number[];
}

/** `count` rows for a sum, with `bits` in all, that are ready at `time`. */
interface Rows {
  readonly count: number;
  readonly bits: number;
  readonly time: number;
}

interface Technology {
  /** The rows of a product's low `width` bits, and the area that makes them. */
  product(a: number, b: number, width: number, isSquare: boolean): Cost & Omit<Rows, "time">;
  /** All of a sum but its last adder. */
  tree(rows: readonly Rows[], width: number): Cost;
  adder(width: number): Cost;
  mux(width: number): Cost;
}

/** The bits of an a by b array that lie in its low `width` columns. */
function arrayBits(a: number, b: number, width: number): number {
  const triangle = (size: number): number => (size > 0 ? (size * (size + 1)) / 2 : 0);
  const columns = Math.min(width, a + b - 1);
  return triangle(columns) - triangle(columns - a) - triangle(columns - b);
}

/** A single bit counts as half a row, and a constant as a little more. One adder takes two rows and a carry. */
const [BIT_ROW, CONSTANT_ROW, ONE_ADDER] = [0.5, 0.6, 2.5];

/** When a tree has brought the rows down to two, if each halving takes `level`. Early rows are out of the way first. */
function treeTime(rows: readonly Rows[], level: number, least: number): number {
  const last = largest(rows.map(({ time }) => time));
  if (total(rows.map(({ count }) => count)) <= ONE_ADDER) return last;
  const weight = total(rows.map(({ count, time }) => count * 2 ** ((time - last) / level)));
  return last + Math.max(level * Math.log2(weight / 2), least);
}

/** Rounded from a fit to mapped sums and products of 8 to 32 bits. */
const GATES: Technology = {
  product(a, b, width, isSquare) {
    const [bits, narrow] = [arrayBits(a, b, width), Math.min(a, b, width)];
    if (isSquare) return { count: Math.ceil(narrow / 2), bits: bits / 2, area: 0.6 * bits, delay: 4 };
    if (narrow < 5) return { count: narrow, bits, area: 1.2 * bits, delay: 3.5 };
    const count = (narrow + 1) / 2;
    return { count: count + 0.5, bits: bits / 2 + 2 * count, area: 2 * bits + 14 * count, delay: 9 };
  },
  tree(rows, width) {
    const [count, bits] = [total(rows.map((each) => each.count)), total(rows.map((each) => each.bits))];
    const area = count > ONE_ADDER ? 6.5 * Math.max(bits - 1.8 * width, bits / count / 2) : 0;
    return { area, delay: treeTime(rows, 6.5, 2.5) };
  },
  adder: (width) => ({ area: 9 * width, delay: 1.5 + 2.6 * Math.log2(width) }),
  mux: (width) => ({ area: 2 * width, delay: 2.5 }),
};

function onDevice({ dsp, delays, fabric }: Target): Technology {
  const chain = (width: number): number => delays.carryChainEntry + delays.carryChainPerBit * width;
  return {
    product(a, b, width) {
      const [wide, narrow] = [Math.max(a, b), Math.min(a, b)].map((size) => Math.min(size, width));
      if (!dsp || narrow < THINNEST_TILE || wide + narrow < NARROWEST_PRODUCT)
        return { count: narrow, bits: arrayBits(a, b, width), area: wide, delay: delays.gate };
      const [x, y] = [
        [wide, Math.max(dsp.a, dsp.b)],
        [narrow, Math.min(dsp.a, dsp.b)],
      ].map(([size, port]) => {
        const [tiles, rest] = [Math.floor(size / port), size % port];
        return rest < THINNEST_TILE ? { tiles, rest } : { tiles: tiles + 1, rest: 0 };
      });
      const tiles = x.tiles * y.tiles;
      const bits = tiles * Math.min(wide + narrow, dsp.a + dsp.b, width) + x.rest * narrow + y.rest * wide;
      return { count: tiles + x.rest + y.rest, bits, area: DSP_COST * tiles, delay: delays.multiplier };
    },
    tree(rows, width) {
      const [count, bits] = [total(rows.map((each) => each.count)), total(rows.map((each) => each.bits))];
      return { area: (bits * Math.max(count - 2, 0)) / (count || 1), delay: treeTime(rows, chain(width), 0) };
    },
    adder: (width) => ({ area: width, delay: chain(width) }),
    mux: (width) => ({ area: (fabric?.lutInputs ?? 4) > 4 ? width / 2 : width, delay: delays.mux }),
  };
}

const scaled = ({ area, delay }: Cost, size: number, time = size): Cost => ({ area: area * size, delay: delay * time });

/** A constant less a word is only inverters, if the constant is all ones there. */
function isComplement({ summands: [only, other], offset }: Word & { kind: "sum" }): boolean {
  if (!only || other || only.factors.length > 1 || only.coefficient !== -1n) return false;
  return BigInt.asUintN(widthOf(only.factors[0]), offset + 1n) === 0n;
}

class Estimate {
  area = 0;
  private readonly times = new Map<Word, number>();
  /** When the last two rows of each sum are ready, and the area of its last adder. */
  private readonly lastAdders = new Map<Word, Cost>();
  private readonly read: Map<Word, number>;
  private readonly readers: Map<Word, number>;
  private readonly technology: Technology;

  constructor(
    roots: readonly Word[],
    private readonly target: Target,
    private readonly around?: Surroundings,
  ) {
    this.technology = target.arithmetic === "gates" ? GATES : onDevice(target);
    this.readers = wordsBehind(roots);
    this.read = bitsRead(roots, [...this.readers.keys()]);
    for (const word of this.readers.keys()) this.times.set(word, this.settle(word));
  }

  timeOf(word: Word): number {
    return this.times.get(word) ?? 0;
  }

  private widthOf(word: Word): number {
    return Math.min(widthOf(word), this.read.get(word) ?? 0);
  }

  private after(time: number, { area, delay }: Cost): number {
    this.area += area;
    return time + delay;
  }

  /** Takes back the last adder of a sum that nothing else reads, and tells when its rows are ready. */
  private withoutAdder(word: Word): number | undefined {
    const adder = this.readers.get(word) === 1 ? this.lastAdders.get(word) : undefined;
    this.area -= adder?.area ?? 0;
    return adder?.delay;
  }

  private rowsOf({ factors, coefficient }: Summand, sumWidth: number): Rows {
    const { pattern, position } = partOf(coefficient);
    const [width, digits] = [Math.max(sumWidth - position, 1), pattern === 1n ? 1 : digitsOf(pattern).length];
    const [a, b] = factors.map((factor) => Math.min(this.widthOf(factor), width));
    const time = largest(factors.map((factor) => this.timeOf(factor)));
    if (factors.length === 1) {
      const count = digits * (factors[0].kind === "rows" ? 2 : 1);
      return { count: a === 1 ? count * BIT_ROW : count, bits: a * count, time };
    }
    const product = this.technology.product(a, b, width, factors[0] === factors[1]);
    const rows = { ...product, time: this.after(time, product) };
    if (digits === 1) return rows;
    const size = Math.min(a + b, width);
    return { count: digits, bits: digits * size, time: this.added([rows], size) };
  }

  private added(rows: readonly Rows[], width: number, sum?: Word): number {
    const count = total(rows.map((each) => each.count));
    const ready = this.after(0, this.technology.tree(rows, width));
    if (count <= 1) return ready;
    // A constant or a single bit takes only half adders.
    const adder = count < 2 ? scaled(this.technology.adder(width), 0.5, 0.7) : this.technology.adder(width);
    if (sum) this.lastAdders.set(sum, { area: adder.area, delay: ready });
    return this.after(ready, adder);
  }

  private settle(word: Word): number {
    if (word.kind === "input") return this.around?.arrivalOf(word.port) ?? 0;
    const { adder, mux } = this.technology;
    const [width, operands] = [this.widthOf(word), operandsOf(word)];
    const ready = largest(operands.map((operand) => this.timeOf(operand)));
    const widest = (): number => largest(operands.map((operand) => this.widthOf(operand)));
    switch (word.kind) {
      case "sum": {
        if (isComplement(word)) return ready;
        const rows = word.summands.map((summand) => this.rowsOf(summand, width));
        const hasConstant = word.offset !== 0n || word.summands.every(({ coefficient }) => coefficient < 0n);
        return this.added(hasConstant ? [...rows, { count: CONSTANT_ROW, bits: 0, time: 0 }] : rows, width, word);
      }
      case "rows":
        return this.withoutAdder(word.of[0]) ?? ready;
      case "bounded":
        return ready;
      case "fitted":
        return word.overflow === "wrap" ? ready : this.after(ready, scaled(mux(width), 1, 2));
      case "rounded": {
        const { multiplier, divisor } = word.ratio;
        const count = partOf(divisor).pattern === 1n ? digitsOf(multiplier).length : widest() / 3;
        return this.added([{ count, bits: count * widest(), time: ready }], widest() + count);
      }
      case "negative": {
        const rows = this.target.arithmetic === "gates" ? this.withoutAdder(word.of[0]) : undefined;
        return rows === undefined ? ready : this.after(rows, scaled(adder(widest()), 0.4, 0.8));
      }
      case "choice": {
        // The condition has a whole word to drive.
        const selected = this.timeOf(word.of[0]) + 2 * this.target.delays.perDoubledLoad * Math.log2(width);
        const isMask = operands.some(({ min, max }) => min === max);
        return this.after(Math.max(ready, selected), scaled(mux(width), isMask ? 0.6 : 1));
      }
      case "function":
        return this.added([this.rowsOf({ factors: [word, word.of[0]], coefficient: 1n }, 2 * width)], width);
      case "abs":
        return this.after(ready, adder(width));
      case "shifted":
        return this.after(ready, scaled(mux(Math.max(width, widest())), widthOf(word.of[1])));
      case "equal":
        return this.after(ready, scaled(mux(widest()), 1.3, 2));
      default:
        return this.after(ready, mux(width));
    }
  }
}

export function estimated(roots: readonly Word[], target: Target, around?: Surroundings): Cost {
  const estimate = new Estimate(roots, target, around);
  const delay = largest(roots.map((root, index) => estimate.timeOf(root) + (around?.tails[index] ?? 0)));
  // Logarithms may differ in their last bits between engines, and the choice must not.
  const [area, time] = [estimate.area + (around?.area ?? 0), delay].map((value) => Math.round(256 * value) / 256);
  return { area, delay: time };
}
