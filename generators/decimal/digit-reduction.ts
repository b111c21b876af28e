// Multi-operand signed-digit addition: each column is summed in binary, then recoded to a transfer and an interim digit.

import { prefixAdder } from "../../blocks/integer/adders/prefix-adder.js";
import { BitHeap, compressByArrival } from "../../blocks/integer/bit-heap.js";
import { truthTable } from "../../blocks/truth-table.js";
import { ceilLog2, onePositions, widthFor } from "../../math/bits.js";
import { range, total } from "../../math/lists.js";
import { block, concat, constant, fromBits, LOW, type Signal, xor } from "../../netlist/index.js";
import { hintColumn, hintSignCount, type SignedDigit } from "./cell-balances.js";
import type { PartialProduct } from "./multiples.js";

/** A number's digits by column, lowest first. A digit with no words is 0. */
export type SignedRow = SignedDigit[];

const FIRST_LEVEL_ROWS = 5;
const LATER_LEVEL_ROWS = 4;

function together(digits: readonly SignedDigit[]): SignedDigit {
  const sumOf = (key: "bias" | "least" | "most"): number => total(digits.map((digit) => digit[key]));
  return {
    words: digits.flatMap(({ words }) => words),
    signs: digits.flatMap(({ signs = [] }) => signs),
    bias: sumOf("bias"),
    least: sumOf("least"),
    most: sumOf("most"),
  };
}

const ZERO = together([]);

/** The sum of the words and a constant, modulo 2^width. */
export function sumOfWords(words: readonly Signal[], width: number, offset = 0): Signal {
  const heap = new BitHeap(width);
  for (const word of words) heap.addWord(word);
  heap.addConstant(BigInt(offset));
  const [first, second] = compressByArrival(heap, true);
  return prefixAdder("sklansky", first, second).slice(width - 1, 0);
}

/** The value from `least` to `most` that equals `residue` modulo 2^width, if there is one. */
export function valueInRange(residue: number, width: number, least: number, most: number): number | undefined {
  const value = least + ((residue - least) & (2 ** width - 1));
  return value <= most ? value : undefined;
}

const recoders = new Map<string, (half: Signal) => Signal>();

/**
 * sum = 10 * transfer + interim, with the interim digit in [-5, 4]. That is a division of sum + 5 by 10, in which the
 * lowest bit takes no part: the recoder divides the other bits by 5, and takes the words' bias off as it does.
 */
function recode({ words, bias, least, most }: SignedDigit): { interim: SignedDigit; transfer: SignedDigit } {
  const offset = (bias + 5) % 2;
  const halfBias = (bias + offset - 5) / 2;
  const [leastHalf, mostHalf] = [least, most].map((sum) => (sum + 5) >> 1);
  const [leastTransfer, mostTransfer] = [leastHalf, mostHalf].map((half) => Math.floor(half / 5));
  const halfWidth = ceilLog2(mostHalf - leastHalf + 1);
  const key = `${halfBias} ${leastHalf} ${mostHalf}`;
  const recoder =
    recoders.get(key) ??
    truthTable(halfWidth, 3 + widthFor(mostTransfer - leastTransfer), (input) => {
      const half = valueInRange(input - halfBias, halfWidth, leastHalf, mostHalf);
      if (half === undefined) return undefined;
      const transfer = Math.floor(half / 5);
      return 8 * (transfer - leastTransfer) + half - 5 * transfer;
    });
  recoders.set(key, recoder);

  const sum = sumOfWords(words, halfWidth + 1, offset);
  const recoded = recoder(sum.slice(halfWidth, 1));
  return {
    interim: { words: [concat(recoded.slice(2, 0), sum.bit(0)).named("interim")], bias: 5, least: -5, most: 4 },
    transfer: {
      words: [recoded.slice(recoded.width - 1, 3).named("transfer")],
      bias: -leastTransfer,
      least: leastTransfer,
      most: mostTransfer,
    },
  };
}

/** Whether a sum is no more than a recoded digit: an interim digit of four bits and a transfer of three. */
function isOneDigit({ words, least, most }: SignedDigit): boolean {
  return words.length <= 2 && total(words.map(({ width }) => width)) <= 7 && least >= -8 && most <= 7;
}

/** One row with digits in [-8, 7] and of two words at most, from columns whose sums lie in [-35, 34]. */
function addColumns(name: string, columns: readonly SignedDigit[]): SignedRow {
  let incoming = ZERO;
  return columns.map((column, index) => {
    const whole = together([column, incoming]);
    if (isOneDigit(whole)) {
      incoming = ZERO;
      return whole;
    }
    const { interim, transfer } = block(
      `${name}_column${index}`,
      "Splits one column's sum into a digit and the transfers to the next column.",
      () => recode(column),
    );
    hintColumn(column, interim, transfer);
    const digit = together([interim, incoming]);
    incoming = transfer;
    return digit;
  });
}

/** The first level, which also adds the 1 that each digit of a negative row lacks. */
function addPartialProducts(adder: string, rows: readonly PartialProduct[], columnCount: number): SignedRow {
  const counters = new Map<string, SignedDigit>();
  const negativeRows = (present: readonly PartialProduct[]): SignedDigit => {
    const signed = present.filter(({ negative }) => negative !== LOW);
    if (signed.length === 0) return ZERO;
    const name = `negatives_${signed[0].column}_${signed[signed.length - 1].column}`;
    const known = counters.get(name);
    if (known) return known;
    // Counting from 1 gives the column the odd bias that its recoder needs, for nothing.
    const count = truthTable(
      signed.length,
      widthFor(signed.length + 1),
      (signs) => 1 + onePositions(BigInt(signs)).length,
    );
    const signs = signed.map(({ negative }) => negative);
    const counter = { ...ZERO, words: [count(fromBits(signs)).named(name)], bias: 1, signs };
    hintSignCount(counter.words[0], signs);
    counters.set(name, counter);
    return counter;
  };
  const columns = range(columnCount).map((index) => {
    const present = rows.filter(({ column, digits }) => digits[index - column]);
    const terms = present.map(({ column, digits, least, most }) => {
      const biased = xor(digits[index - column], constant(4, 8)).named(`row${column}_${index - column}_biased`);
      return { words: [biased], bias: 8, least, most };
    });
    return together([...terms, negativeRows(present)]);
  });
  return addColumns(adder, columns);
}

/** `count` runs of neighbours, as equal as can be, with a shortest one first. */
function evenGroups<T>(items: readonly T[], count: number): T[][] {
  const start = (group: number): number => Math.floor((group * items.length) / count);
  return range(count).map((group) => items.slice(start(group), start(group + 1)));
}

/** The rows that each adder of the first level takes. The last row joins the first group, which it overlaps least. */
export function firstLevelGroups<T>(rows: readonly T[]): T[][] {
  const groups = evenGroups(rows.slice(0, -1), Math.ceil(rows.length / FIRST_LEVEL_ROWS));
  groups[0].push(rows[rows.length - 1]);
  return groups;
}

/** The sum of the partial products, modulo 10^columnCount. */
export function reducePartialProducts(products: readonly PartialProduct[], columnCount: number): SignedRow {
  let rows = firstLevelGroups(products).map((group, index) => {
    const name = `level1_adder${index}`;
    return block(name, "Adds a group of partial products, column by column, into one row of signed digits.", () =>
      addPartialProducts(name, group, columnCount),
    );
  });
  for (let level = 2; rows.length > 1; level++) {
    rows = evenGroups(rows, Math.ceil(rows.length / LATER_LEVEL_ROWS)).map((group, index) => {
      const name = `level${level}_adder${index}`;
      const columns = range(columnCount).map((column) => together(group.map((row) => row[column])));
      return block(name, "Adds rows of signed digits into one.", () => addColumns(name, columns));
    });
  }
  return rows[0];
}
