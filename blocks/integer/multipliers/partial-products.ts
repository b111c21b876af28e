// The bits of a product, put on a heap.

import { range } from "../../../math/lists.js";
import { block } from "../../../netlist/draft.js";
import { and, LOW, not, or, type Signal, xor } from "../../../netlist/index.js";
import type { BitHeap } from "../bit-heap.js";

export interface Factors {
  a: Signal;
  b: Signal;
  /** Both are in two's complement. */
  signed: boolean;
}

/** A row of ANDs for one bit of the multiplier. Signed operands' top bits weigh negative (Baugh and Wooley). */
export function addAndRow(heap: BitHeap, { a, b, signed }: Factors, row: number, column = 0): void {
  a.bits().forEach((bit, index) => {
    const product = and(bit, b.bit(row)).named(`partial${row}`, index);
    if (signed && (index === a.width - 1) !== (row === b.width - 1)) heap.subtractBit(product, column + row + index);
    else heap.addBit(product, column + row + index);
  });
}

/** Adds a * b * 2^column, bit by bit. */
export function addAndArray(heap: BitHeap, factors: Factors, column = 0): void {
  for (const row of range(factors.b.width)) addAndRow(heap, factors, row, column);
}

/** The size and the sign of the radix-4 digit -2 * high + middle + low. */
export function boothDigit([low, middle, high]: Signal[], name: string): Record<"once" | "twice" | "negative", Signal> {
  const once = xor(middle, low).named(`${name}_once`);
  const twice = or(and(high, and(not(middle), not(low))), and(not(high), and(middle, low))).named(`${name}_twice`);
  const negative = and(high, not(and(middle, low))).named(`${name}_negative`);
  return { once, twice, negative };
}

/** One radix-4 digit, -2 * high + middle + low, times a. */
function addBoothRow(
  heap: BitHeap,
  { a, signed }: Factors,
  [low, middle, high]: Signal[],
  name: string,
  column: number,
): void {
  const { once, twice, negative } = boothDigit([low, middle, high], name);
  // Inverting before selecting lets the inversion start while the digit is still being decoded.
  const flipped = [...a.bits(), ...(signed ? [] : [LOW])].map((bit, index) =>
    xor(bit, high).named(`${name}_flipped`, index),
  );
  // The +1 of a negation is added into the lowest bit here, which leaves a carry one place higher.
  heap.addBit(and(once, a.bit(0)).named(name, 0), column);
  heap.addBit(and(negative, not(and(once, a.bit(0)))).named(`${name}_plus_two`), column + 1);
  for (let index = 1; index < flipped.length; index++) {
    heap.addBit(or(and(once, flipped[index]), and(twice, flipped[index - 1])).named(name, index), column + index);
  }
  const sign = signed ? and(or(once, twice), flipped[a.width - 1]).named(`${name}_sign`) : negative;
  heap.subtractBit(sign, column + flipped.length);
}

/** Adds a * b * 2^column in half as many rows, by Booth's radix-4 recoding of b. */
export function addBoothArray(heap: BitHeap, factors: Factors, column = 0): void {
  const bits = [...factors.b.bits(), ...(factors.signed ? [] : [LOW])];
  // With an odd number of bits, a plain row at the bottom is cheaper than a recoded one at the top.
  const first = bits.length % 2;
  if (first === 1) addAndRow(heap, factors, 0, column);
  for (let place = first; place < bits.length; place += 2) {
    const digit = [place === first ? LOW : bits[place - 1], bits[place], bits[place + 1]];
    addBoothRow(heap, factors, digit, `booth${place}`, column + place);
  }
}

export function partialProducts(addRows: () => void): void {
  block(
    "partial_products",
    "The rows of a product: the multiplicand times each bit, or each Booth digit, of the multiplier.",
    addRows,
  );
}
