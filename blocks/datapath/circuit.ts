// Builds the words of a datapath that its results need.

import { bitLength } from "../../math/bits.js";
import { digitsOf, partOf } from "../../math/constant-sharing.js";
import { groupBy, mapValues, total } from "../../math/lists.js";
import { unionOf, widthOf } from "../../math/range.js";
import { currentTarget } from "../../netlist/draft.js";
import type { Goal, Signal, Signals } from "../../netlist/graph.js";
import { gate, mux } from "../../netlist/logic.js";
import { equal } from "../../netlist/operators.js";
import { LOW } from "../../netlist/signal.js";
import { withSumSettings } from "../../netlist/sums.js";
import type { Multiple } from "../fixed/constant-products.js";
import { multiplesOf, sumOfMultiples } from "../fixed/constant-products.js";
import { Fixed } from "../fixed/fixed.js";
import { roundedRatio } from "../fixed/rounding.js";
import { shiftedDown, shiftedUp } from "../fixed/shifts.js";
import type { CommonPart, SplitSum } from "./common-terms.js";
import { splitCommonTerms } from "./common-terms.js";
import type { Result } from "./datapath.js";
import { rangeOfSum } from "./ranges.js";
import type { Summand, Word } from "./words.js";
import { formatFor, isWorthCutting, operandsOf, sizeOf, wordsBehind } from "./words.js";

function flag(bit: Signal, name: string): Fixed {
  return Fixed.of(bit.named(name));
}

export interface Style {
  readonly goal?: Goal;
  /** Every sum stays one operator, for a scheduler to share. */
  readonly keepsOperators?: boolean;
}

/** A proof needs a longer sum, or one with products, as a word. */
const MOST_ROWS_IN_EQUALITY = 4;

const rowCountOf = ({ factors, coefficient }: Summand): number =>
  factors.length > 1 ? Number.POSITIVE_INFINITY : digitsOf(coefficient).length;

/** Three words and no constant take one level of full adders. Only there do faster carries pay for their gates. */
function isOneLevel(word: Word): boolean {
  if (word.kind !== "sum" || word.offset !== 0n || word.summands.some(({ coefficient }) => coefficient < 0n))
    return false;
  return total(word.summands.map(rowCountOf)) === 3;
}

/** In NAND2, what an adder may count of each bit: of a multiplexer before it, and of the tree that makes its shared rows. */
const AREA_AROUND = { choiceBit: 2, sharedBit: 3 };

/** These take their operand's terms, and so are where its adder is built. */
const addsItsOperand = (word: Word): boolean => ["rounded", "fitted", "negative", "rows"].includes(word.kind);

/** For each sum, the area in NAND2 of other logic on its adder's path. */
function areasAround(words: readonly Word[]): Map<Word, number> {
  const areas = new Map<Word, number>();
  const raise = (word: Word, area: number): void => {
    areas.set(word, (areas.get(word) ?? 0) + area);
  };
  for (const word of words) {
    if (word.kind !== "sum") continue;
    for (const { factors } of word.summands) {
      for (const factor of factors) if (factor.kind === "choice") raise(word, AREA_AROUND.choiceBit * widthOf(factor));
      if (factors[0].kind === "rows") raise(word, AREA_AROUND.sharedBit * sizeOf(factors[0].of[0]));
    }
  }
  for (const word of words) {
    const inner = addsItsOperand(word) && areas.get(operandsOf(word)[0]);
    if (inner) areas.set(word, inner);
  }
  return areas;
}

class Builder {
  private readonly values = new Map<Word | CommonPart, Fixed>();
  private readonly sums: Map<Word, SplitSum>;
  /** For each word, the odd constants that it is multiplied by; and its multiples, where there are several. */
  private readonly patterns = new Map<Word, Set<bigint>>();
  private readonly multiples = new Map<Word, Map<bigint, Fixed>>();

  constructor(
    private readonly readers: ReadonlyMap<Word, number>,
    private readonly ports: Signals,
    private readonly style: Style,
  ) {
    const sums = [...readers.keys()].filter((word) => word.kind === "sum");
    const split = splitCommonTerms(sums.map(({ summands }) => summands));
    this.sums = new Map(sums.map((word, index) => [word, split[index]]));
    for (const { factors, coefficient } of split.flatMap(({ own }) => own)) {
      const { pattern } = partOf(coefficient);
      if (factors.length === 1 && pattern > 1n)
        this.patterns.set(factors[0], (this.patterns.get(factors[0]) ?? new Set<bigint>()).add(pattern));
    }
    const words = [...readers.keys()];
    const [areas, lent] = [areasAround(words), new Set(words.filter(addsItsOperand).flatMap(operandsOf))];
    for (const [word, count] of readers) {
      const fastCarries =
        (style.goal === "balanced" &&
          isOneLevel(addsItsOperand(word) ? operandsOf(word)[0] : word) &&
          word.kind !== "negative") ||
        undefined;
      withSumSettings({ goal: style.goal, areaBefore: areas.get(word), fastCarries }, () => {
        const value = this.built(word).within(word.min, word.max);
        if (word.kind === "sum" && (areas.has(word) || fastCarries) && !lent.has(word)) value.word();
        // With one reader, a sum stays terms, and so joins that reader's heap.
        const settles =
          word.kind !== "rows" && (count > 1 || (word.name && word.kind !== "sum" && word.kind !== "abs"));
        this.values.set(word, settles ? value.settled(word.name) : value);
      });
    }
  }

  /** Whether an equality needs no carry chain for its sides. */
  private comparesInRows(sides: readonly Word[]): boolean {
    if (currentTarget().arithmetic !== "gates" || this.style.keepsOperators) return false;
    const rows = sides.map((side) =>
      side.kind === "sum" && this.readers.get(side) === 1 ? total(side.summands.map(rowCountOf)) : 1,
    );
    return rows.some((count) => count > 1) && total(rows) <= MOST_ROWS_IN_EQUALITY;
  }

  fixedOf(word: Word): Fixed {
    return this.values.get(word) as Fixed;
  }

  private built(word: Word): Fixed {
    if (word.kind === "input") return Fixed.of(this.ports[word.port], word);
    if (word.kind === "sum") {
      const { own, common } = this.sums.get(word) as SplitSum;
      const shared = common.map(({ part, coefficient }) => [this.commonValue(part), coefficient] as const);
      return sumOfMultiples([...this.multiplesIn(own), ...shared]).plus(word.offset);
    }
    const [a, b, c] = word.of.map((operand) => this.fixedOf(operand));
    switch (word.kind) {
      case "rounded":
        return roundedRatio(a, word.ratio, word.rounding);
      case "fitted":
        return word.overflow === "wrap" && isWorthCutting(a.width, word.format.width, currentTarget())
          ? a.wrapped(word.format)
          : a.fitted(word.format, word.overflow);
      case "function":
        return word.circuit(a);
      case "rows":
        return a.inRows(word.name ?? "common");
      case "abs":
        return a.abs();
      case "negative":
        return flag(a.signed ? a.word().msb : LOW, "is_less");
      case "equal": {
        if (this.comparesInRows(word.of)) return flag(a.minus(b).isZeroInRows(), "is_equal");
        const width = widthOf(unionOf([a, b]));
        return flag(equal(a.word(width), b.word(width)), "is_equal");
      }
      case "bounded":
        return a.within(word.min, word.max).settled("remainder");
      case "and":
      case "or": {
        const { width, signed } = formatFor(word);
        return Fixed.of(gate(word.kind, a.word(width), b.word(width)), { signed });
      }
      case "shifted":
        return word.left ? shiftedUp(a, b) : shiftedDown(a, b);
      case "choice": {
        const { width, signed } = formatFor(word);
        return Fixed.of(mux(a.word(1), b.word(width), c.word(width)), { signed });
      }
    }
  }

  private commonValue(part: CommonPart): Fixed {
    const { min, max } = rangeOfSum(part.summands, 0n);
    const value =
      this.values.get(part) ?? sumOfMultiples(this.multiplesIn(part.summands)).within(min, max).settled("common");
    this.values.set(part, value);
    return value;
  }

  private multiplesIn(summands: readonly Summand[]): Multiple[] {
    const alike = groupBy(summands, ({ coefficient }) => partOf(coefficient).pattern);
    return summands.map(({ factors, coefficient }): Multiple => {
      const { pattern } = partOf(coefficient);
      const [a, b] = factors.map((factor) => this.fixedOf(factor)).sort((x, y) => x.width - y.width);
      const isAlone = alike.get(pattern)?.length === 1;
      if (!b) {
        const multiple = isAlone ? this.sharedMultiple(factors[0], pattern) : undefined;
        return multiple ? [multiple, coefficient / pattern] : [a, coefficient];
      }
      // A short constant costs less in one factor, and the product then stays in the heap.
      const scalesFactor =
        pattern > 1n &&
        isAlone &&
        a !== b &&
        bitLength(pattern) * b.width < digitsOf(pattern).length * b.width + 2 * (a.width + b.width);
      return scalesFactor ? [multiplesOf(a, [pattern])[0].times(b), coefficient / pattern] : [a.times(b), coefficient];
    });
  }

  private sharedMultiple(word: Word, pattern: bigint): Fixed | undefined {
    const patterns = [...(this.patterns.get(word) ?? [])];
    if (patterns.length > 1 && !this.multiples.has(word))
      this.multiples.set(
        word,
        new Map(multiplesOf(this.fixedOf(word), patterns).map((value, index) => [patterns[index], value])),
      );
    return this.multiples.get(word)?.get(pattern);
  }
}

export function buildResults<Name extends string>(
  results: Record<Name, Result>,
  ports: Signals,
  style: Style = {},
): Record<Name, Signal> {
  const builder = new Builder(wordsBehind(Object.values<Result>(results).map(({ word }) => word)), ports, style);
  return withSumSettings({ goal: style.goal }, () =>
    mapValues(results, ({ word, format }) => builder.fixedOf(word).word(format.width)),
  );
}
