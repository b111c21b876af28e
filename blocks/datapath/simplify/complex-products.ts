// The four products of a complex multiplication, in three.

import { ratio } from "../../../math/rational.js";
import type { Datapath } from "../datapath.js";
import type { ExactSum } from "../exact-sum.js";
import type { Summand, Word } from "../words.js";
import type { Rewrite } from "./graph.js";
import { sumOfTerms, valueOfWord } from "./graph.js";

const MOST_PRODUCTS = 32;

const productsIn = (word: Word): Summand[] =>
  word.kind === "sum" ? word.summands.filter(({ factors }) => factors.length === 2) : [];

const productOf = (products: readonly Summand[], a: Word, b: Word): Summand | undefined =>
  products.find(({ factors: [x, y] }) => (x === a && y === b) || (x === b && y === a));

/**
 * Where one sum has ac and bd, and another has bc and ad, both can start from m = c (a + b):
 * ac + s bd = m - b (c - s d), and bc + s ad = m - a (c - s d).
 */
export function* complexProducts(path: Datapath, word: Word, words: readonly Word[]): Generator<Rewrite[]> {
  const own = productsIn(word);
  if (own.length < 2 || own.length > MOST_PRODUCTS) return;
  const factors = new Set(own.flatMap((product) => product.factors));
  for (const other of words.filter(({ id }) => id < word.id)) {
    const theirs = productsIn(other).filter((product) => product.factors.every((factor) => factors.has(factor)));
    if (theirs.length < 2) continue;
    for (const ac of own)
      for (const bd of own) {
        const rivals = [ac.factors, ac.factors.toReversed()].flatMap(([a, c]) =>
          [bd.factors, bd.factors.toReversed()].flatMap(([b, d]): Rewrite[] => {
            const [bc, ad] = [productOf(theirs, b, c), productOf(theirs, a, d)];
            if (!bc || !ad || new Set([a, b, c, d]).size < 4) return [];
            const shared = path.product(valueOfWord(c), valueOfWord(a).accumulate(valueOfWord(b)));
            const fromShared = (sum: Word, withC: Summand, withD: Summand, excess: Word): ExactSum => {
              const rest = valueOfWord(c)
                .times(ratio(withC.coefficient))
                .accumulate(valueOfWord(d), ratio(-withD.coefficient));
              return valueOfWord(sum)
                .minus(sumOfTerms([withC, withD]))
                .minus(path.product(valueOfWord(excess), rest))
                .accumulate(shared, ratio(withC.coefficient));
            };
            return [
              [
                [word, fromShared(word, ac, bd, b)],
                [other, fromShared(other, bc, ad, a)],
              ],
            ];
          }),
        );
        if (rivals.length > 0) yield rivals;
      }
  }
}
