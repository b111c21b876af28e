// Sums of any number of floating-point terms, with nothing lost that one rounding could see.

import { chooseFixed } from "../../blocks/fixed/choose.js";
import { Fixed } from "../../blocks/fixed/fixed.js";
import type { ScaledTerm } from "../../blocks/float/factors.js";
import { leadingOneFirst } from "../../blocks/float/normalise.js";
import type { UnroundedFloat } from "../../blocks/float/round.js";
import { negatedIf } from "../../blocks/integer/negate.js";
import { barrelRight } from "../../blocks/integer/shifters.js";
import { leadingBits } from "../../blocks/recurrence/selector.js";
import { ceilLog2, widthFor } from "../../math/bits.js";
import { largest, range } from "../../math/lists.js";
import { unionOf } from "../../math/range.js";
import {
  block,
  concat,
  equal,
  isZero,
  LOW,
  less,
  mux,
  not,
  or,
  resize,
  type Signal,
  selectOneHot,
  sumOf,
  wordTerm,
  zeroExtend,
  zeros,
} from "../../netlist/index.js";

function movedDown(word: Signal, distance: Fixed, name: string): Signal {
  const room = Number(distance.max);
  if (room === 0) return word;
  return block(`align_${name}`, "Shifts one term down to its place in the sum.", () =>
    barrelRight(concat(word, zeros(room)), distance.word(), 1, word.msb).shifted.named(`aligned_${name}`),
  );
}

/** The sum of terms whose sign bits are these many places below the greatest one's, plus their distances. */
function alignedSum(terms: readonly { word: Signal; distance: Fixed; below: number }[]): Signal {
  const rows = terms.map(({ word, distance }, index) => movedDown(word, distance, `term${index}`));
  const ends = rows.map((row, index) => terms[index].below + row.width);
  const length = largest(ends);
  const placed = rows.map((row, index) => wordTerm(row, true, length - ends[index]));
  return block("accumulator", "Adds the aligned terms in one compressor tree.", () =>
    sumOf(length + ceilLog2(terms.length), placed).named("total"),
  );
}

/** In fixed point, on a word that spans every exponent. */
export function fixedPointSum(terms: readonly ScaledTerm[]): ScaledTerm {
  const top = largest(terms.map(({ exponent }) => Number(exponent.max)));
  const word = alignedSum(
    terms.map(({ word, exponent }) => ({
      word,
      distance: Fixed.constant(exponent.max).minus(exponent),
      below: top - Number(exponent.max),
    })),
  );
  return { word, exponent: Fixed.constant(top + ceilLog2(terms.length)) };
}

/**
 * A sum in fixed point, plus an addend of far greater range. The addend moves down from just above the sum, and turns
 * into a sticky bit well below it. One that is greater still, or that stands beside zero, stays and sets the exponent.
 */
export function withWideAddend(sum: ScaledTerm, addend: ScaledTerm, precision: number): ScaledTerm {
  const [lead, tail] = [addend.word.width + 2, precision + 2];
  const length = lead + sum.word.width + tail;
  const top = sum.exponent.plus(lead);
  const { row, exponent } = block("align_addend", "Shifts the addend down to the scale of the products' sum.", () => {
    const excess = top.minus(addend.exponent);
    const isAbove = excess.signed ? excess.word().msb.named("addend_above") : LOW;
    const unmoved = leadingBits(addend.word, length);
    const { shifted, sticky } = barrelRight(
      unmoved,
      excess.word(widthFor(excess.max > 0n ? excess.max : 0n)),
      1,
      unmoved.msb,
    );
    const stays = or(isAbove, isZero(sum.word)).named("addend_stays");
    return {
      row: mux(stays, concat(unmoved, LOW), concat(shifted, sticky)).named("aligned_addend"),
      exponent: chooseFixed(stays, addend.exponent, top),
    };
  });
  const word = block("adder", "Adds the aligned addend to the products' sum.", () =>
    sumOf(length + 2, [wordTerm(row, true), wordTerm(sum.word, true, tail + 1)]).named("with_addend"),
  );
  return { word, exponent: exponent.plus(1) };
}

/** Terms further apart than this are as good as this far apart: the lesser only tips the rounding of the greater. */
function widestGap(count: number, termBits: number, precision: number): number {
  return ceilLog2(count) + termBits + precision + 2;
}

/** The bits that `compressedSum` adds up. */
export function compressedBits(count: number, termBits: number, precision: number): number {
  return (count - 1) * widestGap(count, termBits, precision) + termBits;
}

/** For each key, how many come before it in descending order. Equal keys keep their order. */
function ranksOf(keys: readonly Signal[]): Signal[] {
  const isAhead = (other: number, own: number): Signal =>
    other < own ? not(less(keys[other], keys[own])) : less(keys[own], keys[other]);
  return keys.map((_, own) => {
    const ahead = range(keys.length).flatMap((other) => (other === own ? [] : [wordTerm(isAhead(other, own))]));
    return sumOf(widthFor(keys.length - 1), ahead).named(`rank${own}`);
  });
}

export type SignedMagnitude = Pick<
  UnroundedFloat,
  "negative" | "significand" | "exponent" | "sticky" | "normalised"
> & { isZero: Signal };

export function signedMagnitude({ word, exponent }: ScaledTerm): SignedMagnitude {
  const negative = word.msb.named("sum_negative");
  return {
    negative,
    significand: negatedIf(negative, resize(word, word.width - 1)).named("magnitude"),
    exponent: exponent.minus(1),
    isZero: isZero(word).named("sum_is_zero"),
  };
}

/**
 * On a word whose length does not depend on the exponents' range. The exponents are sorted, and each gap between them is
 * closed to `widestGap`. Where the sum's leading one lies then tells which term's exponent it has.
 */
export function compressedSum(terms: readonly ScaledTerm[], precision: number): SignedMagnitude {
  const gap = widestGap(terms.length, largest(terms.map(({ word }) => word.width)), precision);
  const ends = unionOf(terms.map(({ exponent }) => exponent));
  const [least, span] = [ends.min, ends.max - ends.min];
  const { sorted, places, distances } = block(
    "exponent_sorter",
    "Sorts the exponents, closes the wide gaps, and gives each term its place.",
    () => {
      const keys = terms.map(({ exponent }, index) => exponent.minus(least).word(widthFor(span)).named(`key${index}`));
      const ranks = ranksOf(keys);
      const sorted = keys.map((_, rank) =>
        Fixed.of(
          selectOneHot(keys.map((key, index) => [equal(ranks[index], rank), key])).named(`sorted${rank}`),
        ).within(0n, span),
      );
      const gaps = sorted.slice(1).map((key, rank) => sorted[rank].minus(key).within(0n, span).atMost(BigInt(gap)));
      const places = keys.map((_, rank) =>
        gaps.slice(0, rank).reduce((sum, each) => sum.plus(each), Fixed.constant(0)),
      );
      const last = places[places.length - 1];
      const words = places.map((place) => place.word(last.width));
      const distanceOf = (own: Signal): Signal => selectOneHot(words.map((word, rank) => [equal(own, rank), word]));
      return {
        sorted,
        places: words,
        distances: ranks.map((own, index) => Fixed.of(distanceOf(own).named(`distance${index}`)).within(0n, last.max)),
      };
    },
  );
  const word = alignedSum(terms.map(({ word }, index) => ({ word, distance: distances[index], below: 0 })));
  const sum = signedMagnitude({ word, exponent: Fixed.constant(least).plus(ceilLog2(terms.length)) });
  const top = leadingOneFirst(sum.significand, precision + 2);
  const base = block("leading_term", "Finds the exponent of the terms that the leading one lies among.", () => {
    const size = Math.max(top.shift.width, places[0].width);
    const bases = sorted.map((key, rank) => key.plus(Fixed.of(places[rank])).within(0n, span));
    const isAbove = (rank: number): Signal => less(top.shift.word(size), zeroExtend(places[rank], size));
    return bases.reduce((upper, lower, rank) => chooseFixed(isAbove(rank), upper, lower));
  });
  return {
    ...sum,
    significand: top.word,
    sticky: top.sticky,
    normalised: true,
    exponent: sum.exponent.plus(base).minus(top.shift),
  };
}
