// The terms of a sum, as operands for an adder, as a heap of bits, or as rows.

import { largest, range } from "../../math/lists.js";
import { currentTarget } from "../../netlist/draft.js";
import type { Factor, Goal, Signal, Term } from "../../netlist/graph.js";
import { hintSum } from "../../netlist/hints.js";
import { isInWords } from "../../netlist/in-words.js";
import { not } from "../../netlist/logic.js";
import { constant, fromBits, LOW } from "../../netlist/signal.js";
import { sumOf, wordTerm } from "../../netlist/sums.js";
import { concat, resize, zeros } from "../../netlist/wiring.js";
import { BitHeap } from "./bit-heap.js";
import type { Factors } from "./multipliers/partial-products.js";
import { partialProducts } from "./multipliers/partial-products.js";
import { addSquare } from "./multipliers/squarer.js";
import { addProduct, compressorTree } from "./multipliers/tuned.js";

/** Two factors that are both signed or both not. */
export function ofOneSignedness(x: Factor, y: Factor): Factors {
  const signed = Boolean(x.signed || y.signed);
  const [a, b] = [x, y].map((factor) => (signed && !factor.signed ? concat(LOW, factor.word) : factor.word));
  return { a, b, signed };
}

/** The sum as a + b + carry, if it is no more than that. */
export function plainAddends(
  width: number,
  terms: readonly Term[],
  offset: bigint,
): [a: Signal, b: Signal, carry: Signal] | undefined {
  if (terms.length > 3 || terms.some(({ factors }) => factors.length > 1)) return undefined;
  const isCarry = ({ factors: [{ word, signed }], shift, negative }: Term): boolean =>
    word.width === 1 && !signed && !shift && !negative;
  const carry = terms.length + Number(offset !== 0n) > 2 ? terms.findLast(isCarry) : undefined;
  const words = terms.filter((term) => term !== carry);
  const rows = words.map(({ factors: [{ word, signed }], shift, negative }) => {
    const row = resize(shift ? concat(word, zeros(shift)) : word, width, signed);
    return negative ? not(row) : row;
  });
  // -x = ~x + 1.
  const rest = BigInt.asUintN(width, offset + BigInt(words.filter(({ negative }) => negative).length));
  const isCarryIn = rest === 1n && !carry;
  if (rest !== 0n && !isCarryIn) rows.push(constant(width, rest));
  if (rows.length > 2) return undefined;
  return [rows[0], rows[1] ?? zeros(width), carry?.factors[0].word ?? constant(1, isCarryIn)];
}

/** `addRows` puts one product on a heap. */
export function heapOf(width: number, terms: readonly Term[], addRows = addProduct): BitHeap {
  const heap = new BitHeap(width);
  for (const { factors, shift = 0, negative } of terms) {
    const own = negative ? new BitHeap(width) : heap;
    if (factors.length === 1) own.addWord(factors[0].word, shift, factors[0].signed);
    else if (factors[0].word === factors[1].word && !factors[0].signed === !factors[1].signed && addRows === addProduct)
      addSquare(own, factors[0], shift);
    else partialProducts(() => addRows(own, ofOneSignedness(...factors), shift));
    if (negative) heap.subtractHeap(own);
  }
  return heap;
}

/**
 * Rows that add up to the sum modulo 2^width, for a datapath that can put off the last addition: two from a compressor
 * tree, or one where hard multipliers and carry chains make the whole sum cheaper.
 */
export function sumInRows(width: number, terms: readonly Term[], addRows = addProduct): Signal[] {
  if (currentTarget().arithmetic === "operators" || isInWords()) return [sumOf(width, terms).named("product")];
  return hintSum([...compressorTree(heapOf(width, terms, addRows))], terms);
}

/** A heap's value as a word, by the target's best means. */
export function heapSum(heap: BitHeap, goal?: Goal): Signal {
  const columns = heap.variableColumns();
  const rows = range(largest(columns.map((bits) => bits.length))).map((row) =>
    wordTerm(fromBits(columns.map((bits) => bits[row] ?? LOW))),
  );
  return sumOf(heap.width, rows, { offset: heap.constant, goal });
}
