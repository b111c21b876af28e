// Equations between numbers in digits of any radix, for proofs. They add no logic.

import { currentDraft } from "./draft.js";
import type { Amount, Balance, CellWords, Signal, Signals } from "./graph.js";

export const amount = (word: Signal, weight: bigint | number = 1, signed = false): Amount => ({
  factors: [{ word, signed }],
  weight: BigInt(weight),
});

export const fixedAmount = (weight: bigint | number): Amount => ({ factors: [], weight: BigInt(weight) });

/** The value of digits, the lowest first. */
export function amountsOfDigits(digits: readonly Signal[], radix: number, signed = false): Amount[] {
  return digits.map((digit, place) => amount(digit, BigInt(radix) ** BigInt(place), signed));
}

export function scaled(amounts: readonly Amount[], by: bigint | number): Amount[] {
  return amounts.map(({ factors, weight }) => ({ factors, weight: weight * BigInt(by) }));
}

export function multiplied(a: readonly Amount[], b: readonly Amount[]): Amount[] {
  return a.flatMap((x) => b.map((y) => ({ factors: [...x.factors, ...y.factors], weight: x.weight * y.weight })));
}

/** Points out the words that a feed-forward design's invariant is about. */
export function hintWords(words: Signals): void {
  hintCell({ operands: [], results: Object.values(words), names: Object.keys(words) }, () => ({ amounts: [] }));
}

/** Declares a cell's balance. `state` runs only in a proof, and must reach each of the cell's words through `at`. */
export function hintCell(words: CellWords, state: (at: (word: Signal) => Signal) => Balance): void {
  const { operands, results, others = [], isSum = false, names = [] } = words;
  const own = [...operands, ...results, ...others];
  currentDraft().hints.push({
    operands,
    results,
    others,
    isSum,
    names,
    state: (standIns) => state((word) => standIns[own.indexOf(word)] ?? word),
  });
}
