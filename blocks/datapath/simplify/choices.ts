// A choice between two results, as one result of chosen operands. An operand of the side that is not chosen never
// reaches an adder or a multiplier, so an unknown value there stays masked.

import { leastBy, range } from "../../../math/lists.js";
import { unionOf, widthOf } from "../../../math/range.js";
import { ratio } from "../../../math/rational.js";
import type { Datapath } from "../datapath.js";
import { ExactSum } from "../exact-sum.js";
import type { Recipe, Summand, Word } from "../words.js";
import { keyOf } from "../words.js";
import type { Rewrite } from "./graph.js";
import { ONE, recipeOf, sumOfTerms, valueOfWord } from "./graph.js";

type Choice = Word & { kind: "choice" };
type Pair = readonly [ifOne?: Summand, ifZero?: Summand];

const MOST_TERMS = 32;

/** About the bits of multiplexer, and of widening, that these two words take to choose between. */
const mismatch = (a: Word, b: Word): number => (a === b ? 0 : 3 * widthOf(unionOf([a, b])) - widthOf(a) - widthOf(b));

function pairCost(a: Summand, b: Summand): number {
  const signs = Number(a.coefficient !== b.coefficient);
  return a.factors.reduce((cost, word, index) => cost + mismatch(word, b.factors[index]) + signs * widthOf(word), 0);
}

const turned = (summand: Summand): Summand => ({ ...summand, factors: summand.factors.toReversed() });

/** The likest terms first. Those that are left over have no partner. */
function paired(ones: readonly Summand[], zeros: readonly Summand[]): Pair[] {
  const [left, right, pairs]: [Summand[], Summand[], Pair[]] = [[...ones], [...zeros], []];
  while (left.length > 0 && right.length > 0) {
    const ways = left.flatMap((a, i) => right.flatMap((b, j) => [b, turned(b)].map((other) => ({ a, other, i, j }))));
    const { a, other, i, j } = leastBy(ways, (way) => pairCost(way.a, way.other));
    pairs.push([a, other]);
    left.splice(i, 1);
    right.splice(j, 1);
  }
  return [...pairs, ...left.map((a): Pair => [a]), ...right.map((b): Pair => [undefined, b])];
}

/** `scaled` says which factor takes the coefficient. */
function chosenTerm(path: Datapath, condition: ExactSum, pair: Pair, scaled: number): ExactSum {
  const present = pair.filter((summand) => summand !== undefined);
  const sign = present.every(({ coefficient }) => coefficient < 0n) ? -1n : 1n;
  const count = present[0].factors.length;
  const [first, second] = range(count).map((index) => {
    const [a, b] = [pair[0], pair[1]].map((summand) => {
      const scale = summand && index === scaled % count ? sign * summand.coefficient : 1n;
      // -x is the complement of x, which needs no adder, plus a 1 that joins the sum.
      const owed = ratio(Number(count === 1 && scale === -1n));
      const value = summand ? valueOfWord(summand.factors[index]).times(ratio(scale)) : new ExactSum();
      return { value: value.minus(new ExactSum(owed)), owed: new ExactSum(owed) };
    });
    return path.choice(condition, a.value, b.value).accumulate(path.choice(condition, a.owed, b.owed));
  });
  return (second ? path.product(first, second) : first).times(ratio(sign));
}

/** The same rounding, saturation or magnitude on both sides is done once, after the choice. */
function hoisted(path: Datapath, word: Choice): Rewrite[] {
  const [condition, a, b] = word.of;
  if (a.kind !== "rounded" && a.kind !== "fitted" && a.kind !== "abs") return [];
  const shapeOf = (each: Word): string =>
    JSON.stringify({ ...recipeOf(each), of: 0 }, (_, value) => (typeof value === "bigint" ? `${value}` : value));
  if (b.kind !== a.kind || shapeOf(a) !== shapeOf(b)) return [];
  const chosen = path.choice(ExactSum.of([condition]), valueOfWord(a.of[0]), valueOfWord(b.of[0]));
  const recipe = { ...recipeOf(a), of: [path.counted(chosen, ONE)] } as Recipe;
  return [[[word, ExactSum.of([path.word(recipe, unionOf([a, b]))])]]];
}

export function* choicesOfOperands(path: Datapath, word: Word): Generator<Rewrite[]> {
  if (word.kind !== "choice") return;
  yield hoisted(path, word);
  const [selector, ...sides] = word.of;
  const [one, zero] = sides.map((side) => valueOfWord(side).inUnitsOf(ONE));
  if (sides.every(({ kind }) => kind !== "sum") || one.summands.length + zero.summands.length > MOST_TERMS) return;
  const condition = ExactSum.of([selector]);
  const isIn = (summands: readonly Summand[], { factors, coefficient }: Summand): boolean =>
    summands.some((other) => other.coefficient === coefficient && keyOf(other.factors) === keyOf(factors));
  const common = one.summands.filter((summand) => isIn(zero.summands, summand));
  const [products, words] = [2, 1].map((degree) => {
    const [a, b] = [one, zero].map(({ summands }) =>
      summands.filter((summand) => summand.factors.length === degree && !isIn(common, summand)),
    );
    return paired(a, b);
  });
  const whole = products.filter(([a, b]) => a && b);

  /** The pairs that are not `apart` stay two sums, with one choice between them. */
  const rewriteOf = (apart: readonly Pair[], scaled = 0): Rewrite => {
    const rest = [...products, ...words].filter((pair) => !apart.includes(pair));
    const shared = one.offset === zero.offset ? one.offset : 0n;
    const [a, b] = [one, zero].map(({ offset }, side) =>
      sumOfTerms(
        rest.flatMap((pair) => pair[side] ?? []),
        offset - shared,
      ),
    );
    const value = sumOfTerms(common, shared).accumulate(path.choice(condition, a, b));
    for (const pair of apart) value.accumulate(chosenTerm(path, condition, pair, scaled));
    return [[word, value]];
  };
  const differs = whole.some(([a, b]) => a?.coefficient !== b?.coefficient || (a?.coefficient ?? 1n) ** 2n > 1n);
  yield [
    ...(common.length > 0 ? [rewriteOf([])] : []),
    ...(differs ? [0, 1] : [0]).flatMap((scaled) => [
      rewriteOf([...products, ...words], scaled),
      ...(whole.length > 0 && words.length > 1 ? [rewriteOf(whole, scaled)] : []),
    ]),
  ];
}
