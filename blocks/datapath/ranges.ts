// The range of a sum of products, with regard to the words that occur in it more than once.

import { groupBy, range } from "../../math/lists.js";
import type { Range } from "../../math/range.js";
import { imageOf, productRange, spanOf, sumRange } from "../../math/range.js";
import { floorDivide } from "../../math/rational.js";
import type { Summand, Word } from "./words.js";

/** A group of summands with more words than this is bounded summand by summand. */
const MOST_LINKED_WORDS = 8;

/** The summands, in groups that have no word in common. */
function independentGroups(summands: readonly Summand[]): Summand[][] {
  const leaders = new Map<Word, Word>();
  const leaderOf = (word: Word): Word => {
    let leader = word;
    for (let next = leaders.get(leader); next; next = leaders.get(leader)) leader = next;
    if (leader !== word) leaders.set(word, leader);
    return leader;
  };
  for (const { factors } of summands) {
    const [a, b = a] = factors.map(leaderOf);
    if (a !== b) leaders.set(b, a);
  }
  return [...groupBy(summands, ({ factors }) => leaderOf(factors[0])).values()];
}

const isSquare = ({ factors }: Summand): boolean => factors[0] === factors[1];

/** Where the extremes can be: a sum is linear in each word that is not squared, so at the ends of that word's range. */
function cornerRange(group: readonly Summand[], words: readonly Word[]): Range {
  const squared = group.find(isSquare)?.factors[0];
  const others = words.filter((word) => word !== squared);
  const values = range(2 ** others.length).flatMap((corner) => {
    const at = new Map(others.map((word, index) => [word, (corner >> index) & 1 ? word.max : word.min]));
    const powers = [0n, 0n, 0n];
    for (const { factors, coefficient } of group) {
      const power = factors.filter((word) => word === squared).length;
      powers[power] += factors.reduce((product, word) => product * (at.get(word) ?? 1n), coefficient);
    }
    const [c, b, a] = powers;
    if (!squared) return [c];
    const vertex = a < 0n ? floorDivide(b, -2n * a) : floorDivide(-b, 2n * a);
    const inside = [vertex, vertex + 1n].filter((x) => x > squared.min && x < squared.max);
    return [squared.min, squared.max, ...inside].map((x) => (a * x + b) * x + c);
  });
  return spanOf(values);
}

function groupRanges(group: readonly Summand[]): Range[] {
  if (group.length === 1 && !isSquare(group[0])) {
    const [
      {
        factors: [a, b],
        coefficient,
      },
    ] = group;
    return [imageOf(b ? productRange(a, b) : a, (end) => end * coefficient)];
  }
  const words = [...new Set(group.flatMap(({ factors }) => factors))];
  if (words.length <= MOST_LINKED_WORDS && group.filter(isSquare).length <= 1) return [cornerRange(group, words)];
  return group.flatMap((summand) => groupRanges([summand]));
}

/** Exact where the words are independent and each small group has one square at most; never too narrow. */
export function rangeOfSum(summands: readonly Summand[], offset: bigint): Range {
  return sumRange(independentGroups(summands).flatMap(groupRanges), offset);
}
