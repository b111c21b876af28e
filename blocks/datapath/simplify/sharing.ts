// The terms that several sums have in common, as words of their own.

import { ratio } from "../../../math/rational.js";
import type { CommonPart } from "../common-terms.js";
import { splitCommonTerms } from "../common-terms.js";
import type { Datapath } from "../datapath.js";
import { ExactSum } from "../exact-sum.js";
import type { Recipe, Summand, Word } from "../words.js";
import { operandsOf, wordsBehind } from "../words.js";
import { copied, ONE, recipeOf, standingFor, sumOfTerms } from "./graph.js";

/** `inRows` leaves each common part in carry-save form. Gives nothing if no sums have a part in common. */
export function withCommonParts(path: Datapath, roots: readonly Word[], inRows: boolean): Word[] | undefined {
  const sums = [...wordsBehind(roots).keys()].filter((word) => word.kind === "sum");
  if (sums.length < 2) return undefined;
  const split = splitCommonTerms(sums.map(({ summands }) => summands));
  if (split.every(({ common }) => common.length === 0)) return undefined;
  const splits = new Map<Word, (typeof split)[number]>(sums.map((word, index) => [word, split[index]]));
  const parts = new Map<CommonPart, Word>();
  return copied(roots, (word, copyOf) => {
    const sumOf = (summands: readonly Summand[], offset = 0n): ExactSum =>
      sumOfTerms(
        summands.map(({ factors, coefficient }) => ({ factors: factors.map(copyOf), coefficient })),
        offset,
      );
    if (word.kind === "input") return word;
    if (word.kind !== "sum")
      return standingFor(
        word,
        path.word({ ...recipeOf(word), of: operandsOf(word).map(copyOf) } as unknown as Recipe, word),
      );
    const { own, common } = splits.get(word) ?? { own: word.summands, common: [] };
    const value = sumOf(own, word.offset);
    for (const { part, coefficient } of common) {
      const whole = parts.get(part) ?? path.counted(sumOf(part.summands), ONE);
      parts.set(part, whole);
      value.accumulate(
        ExactSum.of([inRows ? path.word({ kind: "rows", of: [whole] }, whole) : whole]),
        ratio(coefficient),
      );
    }
    // Rows are not yet a word, so even on their own they are a sum.
    const { summands, offset } = value.inUnitsOf(ONE);
    const needsAdder = inRows && common.length > 0;
    return standingFor(
      word,
      needsAdder ? path.word({ kind: "sum", summands, offset }, word) : path.counted(value, ONE),
    );
  });
}
