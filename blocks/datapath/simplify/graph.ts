// Rebuilding a datapath's words, with some of them replaced.

import { total } from "../../../math/lists.js";
import { overlapOf } from "../../../math/range.js";
import { ratio } from "../../../math/rational.js";
import type { Datapath } from "../datapath.js";
import { commonUnit, ExactSum } from "../exact-sum.js";
import type { Recipe, Summand, Word } from "../words.js";
import { operandsOf, wordsBehind } from "../words.js";

/** Words, each with another way to make its value. */
export type Rewrite = readonly (readonly [word: Word, value: ExactSum])[];

export const ONE = ratio(1);

export function sumOfTerms(summands: readonly Summand[], offset = 0n): ExactSum {
  const sum = new ExactSum(ratio(offset));
  for (const { factors, coefficient } of summands) sum.accumulate(ExactSum.of(factors, ratio(coefficient)));
  return sum;
}

/** A sum as its terms, so that they join those around them. */
export function valueOfWord(word: Word): ExactSum {
  return word.kind === "sum" ? sumOfTerms(word.summands, word.offset) : ExactSum.of([word]);
}

/** What a word is made of, without what is known of it. */
export function recipeOf({ min, max, id, name, ...recipe }: Word): Recipe {
  return recipe;
}

/** A sum's value on other words. */
export function sumOn(path: Datapath, sum: Word & { kind: "sum" }, copyOf: (word: Word) => Word): ExactSum {
  const value = new ExactSum(ratio(sum.offset));
  for (const { factors, coefficient } of sum.summands) {
    const [a, b] = factors.map(copyOf);
    const isSame = a === factors[0] && b === factors[1];
    const term = isSame ? ExactSum.of(factors) : b ? path.product(valueOfWord(a), valueOfWord(b)) : valueOfWord(a);
    value.accumulate(term, ratio(coefficient));
  }
  return value;
}

/** Notes that `copy` has the value of `word`, and so also its range and its name. */
export function standingFor(word: Word, copy: Word): Word {
  if (copy.kind === "input") return copy;
  if (word.name) copy.name ??= word.name;
  return Object.assign(copy, overlapOf(word, copy));
}

/** The same word on other operands of the same values. */
export function remade(path: Datapath, word: Word, copyOf: (word: Word) => Word): Word {
  if (operandsOf(word).every((operand) => copyOf(operand) === operand)) return word;
  if (word.kind === "sum") return standingFor(word, path.counted(sumOn(path, word, copyOf), ONE));
  return standingFor(
    word,
    path.word({ ...recipeOf(word), of: operandsOf(word).map(copyOf) } as unknown as Recipe, word),
  );
}

/** The roots, once `copy` has been given each word behind them, from the inputs on. */
export function copied(roots: readonly Word[], copy: (word: Word, copyOf: (word: Word) => Word) => Word): Word[] {
  const copies = new Map<Word, Word>();
  const copyOf = (word: Word): Word => copies.get(word) ?? word;
  for (const word of wordsBehind(roots).keys()) copies.set(word, copy(word, copyOf));
  return roots.map(copyOf);
}

/** Nothing, if the rewrite needs a fraction. */
export function rewritten(path: Datapath, roots: readonly Word[], rewrite: Rewrite): Word[] | undefined {
  if (rewrite.some(([, value]) => commonUnit(value).denominator !== 1n)) return undefined;
  const standIns = new Map(rewrite.map(([word, value]) => [word, standingFor(word, path.counted(value, ONE))]));
  if ([...standIns].every(([word, standIn]) => word === standIn)) return undefined;
  return copied(roots, (word, copyOf) => standIns.get(word) ?? remade(path, word, copyOf));
}

/** The words and their operands, as a measure of the work in one pass over them. */
export function termCount(words: Iterable<Word>): number {
  return total([...words].map((word) => 1 + operandsOf(word).length));
}
