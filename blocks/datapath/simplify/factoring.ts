// Other ways to write a sum of products: with a factor taken out, multiplied out, or as squares.

import { groupBy, leastBy } from "../../../math/lists.js";
import { widthOf } from "../../../math/range.js";
import { ratio } from "../../../math/rational.js";
import type { Datapath } from "../datapath.js";
import { ExactSum } from "../exact-sum.js";
import type { Summand, Word } from "../words.js";
import { keyOf } from "../words.js";
import type { Rewrite } from "./graph.js";
import { sumOfTerms, valueOfWord } from "./graph.js";

/** Its summands may have any number of factors, in the order of their ids. */
type Polynomial = readonly Summand[];

/** A sum that multiplies out to more than this stays one word. */
const [MOST_MONOMIALS, HIGHEST_DEGREE] = [24, 6];

const isProduct = ({ factors }: Summand): boolean => factors.length > 1;
const isSquare = ({ factors }: Summand): boolean => factors.length === 2 && factors[0] === factors[1];

function merged(monomials: Polynomial): Polynomial {
  return [...groupBy(monomials, ({ factors }) => keyOf(factors)).values()]
    .map((alike) => ({ ...alike[0], coefficient: alike.reduce((sum, { coefficient }) => sum + coefficient, 0n) }))
    .filter(({ coefficient }) => coefficient !== 0n);
}

const expansions = new WeakMap<Word, Polynomial>();

function expansionOf(word: Word): Polynomial {
  const whole = [{ factors: [word], coefficient: 1n }];
  if (word.kind !== "sum" || word.summands.length > MOST_MONOMIALS) return whole;
  const known = expansions.get(word);
  if (known) return known;
  const monomials = merged([...word.summands.flatMap(multipliedOut), { factors: [], coefficient: word.offset }]);
  const expansion = isSmall(monomials) ? monomials : whole;
  expansions.set(word, expansion);
  return expansion;
}

function isSmall(monomials: Polynomial): boolean {
  return monomials.length <= MOST_MONOMIALS && monomials.every(({ factors }) => factors.length <= HIGHEST_DEGREE);
}

function multipliedOut(summand: Summand): Polynomial {
  const [left, right = [{ factors: [], coefficient: 1n }]] = summand.factors.map(expansionOf);
  if (left.length * right.length > 2 * MOST_MONOMIALS) return [summand];
  const monomials = merged(
    left.flatMap((a) =>
      right.map((b) => ({
        factors: [...a.factors, ...b.factors].sort((x, y) => x.id - y.id),
        coefficient: summand.coefficient * a.coefficient * b.coefficient,
      })),
    ),
  );
  return isSmall(monomials) ? monomials : [summand];
}

/** Squares first, since they are cheap, and then the narrowest factors. */
function productOf(path: Datapath, factors: readonly Word[]): ExactSum {
  const twice = factors.findIndex((word, index) => word === factors[index + 1]);
  if (twice >= 0) {
    const root = valueOfWord(factors[twice]);
    return path.product(path.product(root, root), productOf(path, factors.toSpliced(twice, 2)));
  }
  return factors
    .toSorted((a, b) => widthOf(a) - widthOf(b))
    .reduce((product, word) => path.product(product, valueOfWord(word)), new ExactSum(ratio(1)));
}

function termByTerm(path: Datapath, polynomial: Polynomial): ExactSum {
  const sum = new ExactSum();
  for (const { factors, coefficient } of polynomial) sum.accumulate(productOf(path, factors), ratio(coefficient));
  return sum;
}

const without = (monomial: Summand, word: Word): Summand => ({
  ...monomial,
  factors: monomial.factors.toSpliced(monomial.factors.indexOf(word), 1),
});

/** Each word with the items that have it as a factor of a product. */
function productsByWord<T>(items: readonly T[], monomialsOf: (item: T) => Polynomial): [Word, T[]][] {
  const uses = items.flatMap((item) => {
    const words = new Set(monomialsOf(item).flatMap((monomial) => (isProduct(monomial) ? monomial.factors : [])));
    return [...words].map((word) => ({ word, item }));
  });
  return [...groupBy(uses, ({ word }) => word)].map(([word, own]) => [word, own.map(({ item }) => item)]);
}

/** Horner's rule, on `pivot` first and then on whichever word is in most products. */
function factored(path: Datapath, polynomial: Polynomial, takesLinear: boolean, pivot?: Word): ExactSum {
  const shared = productsByWord(polynomial, (monomial) => [monomial]).filter(([, uses]) => uses.length > 1);
  const word = pivot ?? leastBy(shared, ([, uses]) => -uses.length)?.[0];
  if (!word) return termByTerm(path, polynomial);
  const isTaken = (monomial: Summand): boolean =>
    monomial.factors.includes(word) && (takesLinear || isProduct(monomial));
  const quotient = polynomial.filter(isTaken).map((monomial) => without(monomial, word));
  const rest = polynomial.filter((monomial) => !isTaken(monomial));
  return factored(path, rest, takesLinear).accumulate(
    path.product(valueOfWord(word), factored(path, quotient, takesLinear)),
  );
}

/** c x^2 + 2 c x h = c (x + h)^2 - c h^2. It pays where the last square cancels. */
function completedSquare(path: Datapath, polynomial: Polynomial, word: Word): ExactSum[] {
  const square = polynomial.find((monomial) => isSquare(monomial) && monomial.factors[0] === word);
  const crossed = polynomial.filter(
    (each) => each !== square && each.factors.length <= 2 && each.factors.includes(word),
  );
  if (!square || crossed.length === 0 || crossed.length > 3) return [];
  const scale = ratio(square.coefficient);
  const half = ratio(square.coefficient, 2n * square.coefficient ** 2n);
  const offsets = crossed.map((monomial) => termByTerm(path, [without(monomial, word)]).times(half));
  const root = offsets.reduce((sum, each) => sum.accumulate(each), valueOfWord(word));
  const rest = termByTerm(
    path,
    polynomial.filter((monomial) => monomial !== square && !crossed.includes(monomial)),
  );
  for (const a of offsets) for (const b of offsets) rest.accumulate(path.product(a, b).times(scale), ratio(-1));
  return [rest.accumulate(path.product(root, root), scale)];
}

/** In groups of rivals. */
export function* factorings(path: Datapath, word: Word): Generator<Rewrite[]> {
  if (word.kind !== "sum" || !word.summands.some(isProduct)) return;
  const { summands, offset } = word;
  const inPlaceOf = (taken: readonly Summand[], values: readonly ExactSum[]): Rewrite[] => {
    const kept = sumOfTerms(
      summands.filter((summand) => !taken.includes(summand)),
      offset,
    );
    return values.map((value) => [[word, value.accumulate(kept)]]);
  };
  const expanded = new Map(summands.map((summand) => [summand, multipliedOut(summand)]));
  const plain = (summand: Summand): Polynomial => [summand];
  const opened = (summand: Summand): Polynomial => expanded.get(summand) ?? [];
  const isOpen = (summand: Summand): boolean => summand.factors.every(({ kind }) => kind !== "sum");

  for (const monomialsOf of [plain, opened])
    for (const [pivot, products] of productsByWord(summands, monomialsOf)) {
      if (monomialsOf === opened && products.every(isOpen)) continue;
      const linear = summands.filter(({ factors }) => factors.length === 1 && factors[0] === pivot);
      const taken = [...new Set([...products, ...linear])];
      const polynomial = merged(taken.flatMap(monomialsOf));
      const own = polynomial.filter(({ factors }) => factors.includes(pivot));
      const mayPay = products.length > 1 || own.some(({ factors }) => factors.length > 2) || own.some(isSquare);
      if (!mayPay || (own.length === 1 && isSquare(own[0]) && products.length === 1)) continue;
      const ways = own.every(isProduct) ? [false] : [false, true];
      yield inPlaceOf(taken, [
        ...ways.map((takesLinear) => factored(path, polynomial, takesLinear, pivot)),
        ...completedSquare(path, polynomial, pivot),
        ...(monomialsOf === opened ? [termByTerm(path, polynomial)] : []),
      ]);
    }

  for (const [summand, polynomial] of expanded)
    if (!isOpen(summand) && polynomial.filter(isProduct).length <= 2)
      yield inPlaceOf([summand], [termByTerm(path, polynomial)]);

  const squares = summands.filter(isSquare);
  for (const added of squares.filter(({ coefficient }) => coefficient > 0n)) {
    const removed = squares.find(({ coefficient }) => coefficient === -added.coefficient);
    if (!removed) continue;
    const [a, b] = [added, removed].map(({ factors }) => valueOfWord(factors[0]));
    const product = path.product(a.minus(b), a.accumulate(b));
    yield inPlaceOf([added, removed], [product.times(ratio(added.coefficient))]);
  }
}
