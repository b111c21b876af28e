// The bits that a wrap never reads. The low bits of a sum, a product or a choice depend only on their operands' low bits.

import { bitLength } from "../../../math/bits.js";
import { partOf } from "../../../math/constant-sharing.js";
import { imageOf, unionOf, widthOf, wordRange } from "../../../math/range.js";
import type { Target } from "../../../targets/target.js";
import { roundedAt } from "../../fixed/rounding.js";
import type { Datapath } from "../datapath.js";
import type { Recipe, Word } from "../words.js";
import { isWorthCutting, operandsOf, wordsBehind } from "../words.js";
import { copied, ONE, recipeOf, remade, sumOn } from "./graph.js";

const ALL = Number.POSITIVE_INFINITY;

const isWrap = (word: Word): word is Word & { kind: "fitted" } => word.kind === "fitted" && word.overflow === "wrap";

/** Each operand, with the number of its low bits that these low bits of the word depend on. */
function bitsBehind(word: Word, bits: number): (readonly [Word, number])[] {
  if (isWrap(word)) return [[word.of[0], Math.min(bits, word.format.width)]];
  if (word.kind === "sum")
    return word.summands.flatMap(({ factors, coefficient }) =>
      factors.map((factor) => [factor, bits === ALL ? ALL : Math.max(bits - partOf(coefficient).position, 1)] as const),
    );
  if (word.kind === "rows") return [[word.of[0], bits]];
  if (word.kind === "choice") return word.of.map((operand, index) => [operand, index === 0 ? ALL : bits]);
  const isShift =
    word.kind === "rounded" &&
    partOf(word.ratio.divisor).pattern === 1n &&
    !["toward-zero", "ties-away"].includes(word.rounding);
  return operandsOf(word).map((operand) => [operand, isShift ? bits + bitLength(word.ratio.divisor) - 1 : ALL]);
}

/** How many low bits of each word matter. `words` are all those behind the roots, from the inputs on. */
export function bitsRead(roots: readonly Word[], words: readonly Word[]): Map<Word, number> {
  const read = new Map(roots.map((root) => [root, ALL]));
  for (const word of words.toReversed())
    for (const [operand, bits] of bitsBehind(word, read.get(word) ?? ALL))
      read.set(operand, Math.max(read.get(operand) ?? 0, bits));
  return read;
}

/** Lets `change` give each word another value with the same low bits. The ranges behind it are found anew. */
function congruent(
  path: Datapath,
  roots: readonly Word[],
  change: (copy: Word, bits: number, word: Word) => Word,
): Word[] {
  const read = bitsRead(roots, [...wordsBehind(roots).keys()]);
  return copied(roots, (word, copyOf) => {
    const bits = read.get(word) ?? ALL;
    if (bits === ALL) return remade(path, word, copyOf);
    const operands = operandsOf(word).map(copyOf);
    const [a, b, c] = operands;
    let copy: Word;
    if (operandsOf(word).every((operand, index) => operand === operands[index])) copy = word;
    else if (word.kind === "sum") copy = path.counted(sumOn(path, word, copyOf), ONE);
    else if (word.kind === "choice") copy = path.word({ kind: "choice", of: [a, b, c] }, unionOf([b, c]));
    else if (word.kind === "rounded") {
      const { kind, ratio, rounding } = word;
      const ends = imageOf(a, (end) => roundedAt(end, ratio, rounding));
      copy = path.word({ kind, of: [a], ratio, rounding }, ends);
    } else if (word.kind === "rows") copy = path.word({ kind: "rows", of: [a] }, a);
    else if (isWrap(word)) copy = path.word({ ...recipeOf(word), of: [a] } as Recipe, wordRange(word.format));
    else copy = remade(path, word, copyOf);
    return change(copy, bits, word);
  });
}

/** Without the wraps that a later one makes needless, so that the sums on both sides of them are one. */
export function unwrapped(path: Datapath, roots: readonly Word[]): Word[] {
  return congruent(path, roots, (word, bits) => (isWrap(word) && bits <= word.format.width ? word.of[0] : word));
}

/** With a wrap behind each word whose high bits nothing reads, so that they are never built. */
export function narrowed(path: Datapath, roots: readonly Word[], target: Target): Word[] {
  const words = [...wordsBehind(roots).keys()];
  if (!words.some(isWrap)) return [...roots];
  // These join the sum of their reader, which a wrap would prevent.
  const joining = new Set(
    words.flatMap((word) =>
      word.kind === "rows" || word.kind === "rounded" ? [word, ...word.of] : word.kind === "abs" ? word : [],
    ),
  );
  return congruent(path, roots, (word, width, original) => {
    if (!isWorthCutting(widthOf(word), width, target) || joining.has(original)) return word;
    const format = { width, signed: false, fractionBits: 0 };
    return path.word({ kind: "fitted", of: [word], format, overflow: "wrap" }, wordRange(format));
  });
}
