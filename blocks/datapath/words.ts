// A datapath before it is built: whole numbers with their ranges, each made of earlier ones.

import type { FixedFormat, FixedRounding, Overflow } from "../../formats/fixed-point.js";
import { bitLength, widthOfRange } from "../../math/bits.js";
import type { AffineRatio } from "../../math/constant-division.js";
import { digitsOf, partOf } from "../../math/constant-sharing.js";
import { total } from "../../math/lists.js";
import { type Range, widthOf } from "../../math/range.js";
import type { Rational } from "../../math/rational.js";
import type { Target } from "../../targets/target.js";
import type { Fixed } from "../fixed/fixed.js";

/** A whole number times a word, or times the product of two. */
export interface Summand {
  readonly factors: readonly Word[];
  readonly coefficient: bigint;
}

export type Recipe =
  | { readonly kind: "input"; readonly port: string; readonly signed: boolean }
  | { readonly kind: "sum"; readonly summands: readonly Summand[]; readonly offset: bigint }
  | {
      readonly kind: "rounded";
      readonly of: readonly [Word];
      readonly ratio: AffineRatio;
      readonly rounding: FixedRounding;
    }
  | { readonly kind: "fitted"; readonly of: readonly [Word]; readonly format: FixedFormat; readonly overflow: Overflow }
  | { readonly kind: "abs" | "negative"; readonly of: readonly [Word] }
  /** Its operand, which is known to lie in a narrower range than its terms show. */
  | { readonly kind: "bounded"; readonly of: readonly [Word] }
  /** Its operand, in carry-save form. */
  | { readonly kind: "rows"; readonly of: readonly [Word] }
  /** An approximation, in last places of `fractionBits`. Equal ones have equal keys. */
  | {
      readonly kind: "function";
      readonly of: readonly [Word];
      readonly key: string;
      readonly fractionBits: number;
      /** What a last place of the operand is worth. */
      readonly unit: Rational;
      circuit(operand: Fixed): Fixed;
      text(operand: string): string;
    }
  | { readonly kind: "equal" | "and" | "or"; readonly of: readonly [Word, Word] }
  | { readonly kind: "shifted"; readonly of: readonly [value: Word, distance: Word]; readonly left: boolean }
  | { readonly kind: "choice"; readonly of: readonly [condition: Word, ifOne: Word, ifZero: Word] };

/** `id` rises in the order in which words are made. */
export type Word = Recipe & Range & { readonly id: number; name?: string };

export function operandsOf(word: Recipe): readonly Word[] {
  if (word.kind !== "sum") return word.kind === "input" ? [] : word.of;
  const operands: Word[] = [];
  for (const { factors } of word.summands) operands.push(...factors);
  return operands;
}

/** In the order in which they were made, each with the number of its readers. */
export function wordsBehind(results: readonly Word[]): Map<Word, number> {
  const readers = new Map<Word, number>();
  const waiting = [...results];
  for (let word = waiting.pop(); word; word = waiting.pop()) {
    if (!readers.has(word)) for (const operand of operandsOf(word)) waiting.push(operand);
    readers.set(word, (readers.get(word) ?? 0) + 1);
  }
  return new Map([...readers].sort(([a], [b]) => a.id - b.id));
}

export function keyOf(factors: readonly Word[]): string {
  return factors.map(({ id }) => id).join("*");
}

/** The narrowest format for a range of last places. */
export function formatFor({ min, max }: Range, fractionBits = 0): FixedFormat {
  return { width: widthOfRange(min, max), signed: min < 0n, fractionBits };
}

/** Gates that nothing reads vanish anyway, so among gates a cut only has to keep a chain of products from growing. */
export function isWorthCutting(width: number, bitsRead: number, { arithmetic }: Target): boolean {
  return width > (arithmetic === "gates" ? 2 * bitsRead + 8 : bitsRead);
}

/** About how many bits the word's adders take in. */
export function sizeOf(word: Word): number {
  if (word.kind === "rounded") {
    const { multiplier, divisor } = word.ratio;
    const width = widthOf(word.of[0]);
    return width * (partOf(divisor).pattern === 1n ? digitsOf(multiplier).length : (width + bitLength(divisor)) / 3);
  }
  if (word.kind === "shifted") return (widthOf(word) + widthOf(word.of[0])) * widthOf(word.of[1]);
  if (word.kind !== "sum") return total(operandsOf(word).map(widthOf));
  return total(
    word.summands.map(({ factors, coefficient }) => {
      const [a, b = 0] = factors.map(widthOf);
      return a * b + (a + b) * (digitsOf(coefficient).length - Number(b > 0));
    }),
  );
}
