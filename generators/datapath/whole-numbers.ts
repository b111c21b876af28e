// The operators that only whole numbers have: shifts, masks, remainders and bit selects, all in two's complement.

import { checkBits, type Datapath } from "../../blocks/datapath/datapath.js";
import { commonUnit, ExactSum } from "../../blocks/datapath/exact-sum.js";
import type { Word } from "../../blocks/datapath/words.js";
import { FormatError } from "../../formats/number-format.js";
import { bitLength, mask } from "../../math/bits.js";
import { greater, lesser, type Range, spanOf, unionOf, widthOf, wordRange } from "../../math/range.js";
import { ratio } from "../../math/rational.js";

const ONE = ratio(1);

function wholeWord(path: Datapath, value: ExactSum, operator: string): Word {
  if (commonUnit(value).denominator !== 1n)
    throw new FormatError(
      `${operator} takes whole numbers, and this has a fraction; scale it with * or /, or take floor() of it`,
    );
  return path.counted(value, ONE);
}

const isConstant = ({ min, max }: Range): boolean => min === max;

export function shifted(path: Datapath, operator: "<<" | ">>", value: ExactSum, distance: ExactSum): ExactSum {
  const [word, by] = [value, distance].map((each) => wholeWord(path, each, operator));
  if (by.min < 0n) throw new FormatError("this distance may be negative; give it an unsigned format, or use max(n, 0)");
  const left = operator === "<<";
  if (left) checkBits(widthOf(word) + Number(by.max));
  if (isConstant(by)) {
    const places = Number(left ? by.min : -lesser(by.min, BigInt(widthOf(word))));
    return path.rounded(path.scaled(value, ratio(2).power(places)), 0, "down");
  }
  const ends = [word.min, word.max].flatMap((end) => [by.min, by.max].map((n) => (left ? end << n : end >> n)));
  return ExactSum.of([path.word({ kind: "shifted", of: [word, by], left }, spanOf(ends))]);
}

/** The value modulo 2^count, from 0 up. */
function lowBits(path: Datapath, value: ExactSum, count: number): ExactSum {
  checkBits(count);
  return count === 0 ? new ExactSum() : path.quantised(value, { width: count, signed: false, fractionBits: 0 }, "wrap");
}

function bitwiseRange(operator: "&" | "|", both: readonly Range[]): Range {
  const all = unionOf(both);
  const ofWidth = wordRange({ width: widthOf(all), signed: all.min < 0n });
  if (operator === "|") return all.min < 0n ? ofWidth : { min: greater(both[0].min, both[1].min), max: ofWidth.max };
  const limits = both.filter(({ min }) => min >= 0n).map(({ max }) => max);
  return limits.length > 0 ? { min: 0n, max: spanOf(limits).min } : ofWidth;
}

export function bitwise(path: Datapath, operator: "&" | "|", a: ExactSum, b: ExactSum): ExactSum {
  const [x, y] = [a, b].map((each) => wholeWord(path, each, operator));
  if (isConstant(x) && isConstant(y)) return new ExactSum(ratio(operator === "&" ? x.min & y.min : x.min | y.min));
  if (isConstant(x)) return bitwise(path, operator, b, a);
  if (operator === "&" && isConstant(y) && y.min >= 0n && y.min === mask(bitLength(y.min)))
    return lowBits(path, a, bitLength(y.min));
  const of = x.id < y.id ? ([x, y] as const) : ([y, x] as const);
  return ExactSum.of([path.word({ kind: operator === "&" ? "and" : "or", of }, bitwiseRange(operator, of))]);
}

export function remainder(path: Datapath, dividend: ExactSum, divisor: ExactSum): ExactSum {
  const [word, by] = [dividend, divisor].map((each) => wholeWord(path, each, "%"));
  if (word.min < 0n || by.min < 0n)
    throw new FormatError(
      "% of a value that may be negative differs between C and Python; write a - b*floor(a/b) for Python's, or a - b*trunc(a/b) for C's",
    );
  if (!isConstant(by)) throw new FormatError("% takes a constant divisor; the unit div divides by a variable");
  if (by.min === 0n) throw new FormatError("this divides by zero");
  const places = bitLength(by.min - 1n);
  if (by.min === 1n << BigInt(places)) return lowBits(path, dividend, places);
  if (word.max < by.min) return dividend;
  const quotient = path.rounded(path.scaled(dividend, ratio(1, by.min)), 0, "down");
  const rest = path.counted(ExactSum.of([word]).accumulate(quotient, ratio(-by.min)), ONE);
  const range = { min: greater(rest.min, 0n), max: lesser(rest.max, by.min - 1n) };
  return ExactSum.of([path.word({ kind: "bounded", of: [rest] }, range)]);
}

/** Bits `high` down to `low`, as an unsigned number. */
export function selected(path: Datapath, value: ExactSum, high: ExactSum, low: ExactSum): ExactSum {
  wholeWord(path, value, "a bit select");
  return lowBits(path, shifted(path, ">>", value, low), Number(high.minus(low).constant.floor()) + 1);
}
