// The timing-driven multiplier and multi-operand adder.

import { total } from "../../../math/lists.js";
import type { Goal } from "../../../netlist/graph.js";
import { hintSum } from "../../../netlist/hints.js";
import { block, LOW, type Signal, wordTerm } from "../../../netlist/index.js";
import { tunedAdder } from "../adders/tuned.js";
import { type BitHeap, type CarrySave, compressByArrival } from "../bit-heap.js";
import { addAndArray, addBoothArray, type Factors } from "./partial-products.js";

/** In NAND2: a heap's bit with the full adder that removes it, by the way that it is made; and a Booth digit's decoder. */
const AREA = { andBit: 8, boothBit: 10.5, boothDigit: 14 };

function boothArea({ a, b, signed }: Factors): number {
  const bits = b.width + Number(!signed);
  return (
    Math.floor(bits / 2) * ((a.width + Number(!signed)) * AREA.boothBit + AREA.boothDigit) +
    (bits % 2) * a.width * AREA.andBit
  );
}

/** Recoding takes about this many FO4 delays more than being multiplied, which is worth this share of an array. */
const RECODING = { delay: 4, worth: 0.06 };

/** The operand to recode is a constant, else the one that gives the smaller array, with a `bonus` for being early and no wider. */
export function inBoothOrder(factors: Factors, bonus = 0): Factors {
  const swapped = { ...factors, a: factors.b, b: factors.a };
  if (factors.b.value !== undefined) return factors;
  const cost = ({ a, b, signed }: Factors): number =>
    boothArea({ a, b, signed }) * (b.arrival > a.arrival + RECODING.delay && a.width <= b.width ? 1 + bonus : 1);
  return factors.a.value !== undefined || cost(swapped) < cost(factors) ? swapped : factors;
}

/** Adds a * b * 2^column to a heap, with Booth recoding where it pays. */
export function addProduct(heap: BitHeap, factors: Factors, column = 0): void {
  // The areas are those of whole arrays, and too rough to trade for time where the heap cuts one off.
  const isWhole = column + factors.a.width + factors.b.width <= heap.width + 2;
  const ordered = inBoothOrder(factors, isWhole ? RECODING.worth : 0);
  const pays = boothArea(ordered) < factors.a.width * factors.b.width * AREA.andBit;
  (pays ? addBoothArray : addAndArray)(heap, ordered, column);
}

export function compressorTree(heap: BitHeap, goal: Goal = "balanced"): CarrySave {
  return block(
    "compressor_tree",
    "Reduces columns of bits to two rows; each full adder takes the earliest bits left.",
    () => compressByArrival(heap, goal === "delay"),
  );
}

/** In NAND2: about what it takes to make a heap's bits and compress them. */
export function treeArea(heap: BitHeap): number {
  return AREA.andBit * total(heap.variableColumns().map((bits) => Math.max(0, bits.length - 2)));
}

export const FINAL_ADDER = ["final_adder", "Adds the last two rows."] as const;

/** Adds the two rows that `heap` was compressed to, with an adder that suits their arrival times and the tree's size. */
export function finalAdder(
  heap: BitHeap,
  [x, y]: CarrySave,
  goal: Goal = "balanced",
  carryIn: Signal = LOW,
  otherArea = 0,
): Signal {
  const wishes = { goal, width: heap.width, areaBefore: treeArea(heap) + otherArea };
  const sum = block(...FINAL_ADDER, () => tunedAdder(x, y, carryIn, wishes).named("total"));
  return hintSum(
    [sum],
    [x, y, carryIn].map((word) => wordTerm(word)),
  )[0];
}
