// A function of a short float, as a function from code to code. Neighbouring numbers have neighbouring codes, so a
// faithful code is a faithful number, and one fixed-point evaluator serves every binade.

import type { FloatFormat } from "../../formats/binary-float.js";
import { decode, toNumber } from "../../formats/binary-float.js";
import { inDoubles } from "../../formats/formula/in-doubles.js";
import type { RealFormula } from "../../formats/formula/real-function.js";
import { absolute, middleOf, nearestUnits, ONE } from "../../math/approximation/enclosure.js";
import type { Piece, Span } from "../../math/approximation/reference.js";
import {
  ApproximationError,
  REFERENCE_ERROR,
  referenceAt,
  referencePieces,
} from "../../math/approximation/reference.js";
import { magnitude, mask } from "../../math/bits.js";
import { range } from "../../math/lists.js";
import { spanOf } from "../../math/range.js";
import { argumentOf, codeOf, enclosureOn, floatValueAt, isNegative, lastPlaceAt } from "../../models/float-function.js";

export interface FloatProblem {
  readonly formula: RealFormula;
  readonly source: FloatFormat;
  readonly goal: FloatFormat;
  isInDomain(bits: bigint): boolean;
}

export interface CodeResult {
  readonly negative: boolean;
  /** In units of 2^-PRECISION. */
  readonly code: bigint;
}

/** Fewer inputs than this are evaluated one by one. */
const SHORTEST_SPAN = 8n;
/** The binades of results that one fixed-point reference may span. */
const MOST_BINADES = 8;

const codesIn = ({ first, last }: Span): bigint[] =>
  range(Number(last - first) + 1).map((step) => first + BigInt(step));

class Tabulation {
  readonly results = new Map<bigint, CodeResult>();

  constructor(private readonly problem: FloatProblem) {}

  at(bits: bigint): void {
    const { formula, source, goal } = this.problem;
    const { negative, code } = floatValueAt(formula, source, goal, bits);
    // Where the value is known only roughly, no number but the nearest is sure to be faithful.
    const isRough = code[1] - code[0] > REFERENCE_ERROR;
    this.results.set(bits, { negative, code: isRough ? nearestUnits(code, 0) * ONE : middleOf(code) });
  }

  /** For finite inputs of one sign and one binade. */
  over(span: Span): void {
    const { first, last } = span;
    if (last - first < SHORTEST_SPAN) for (const bits of codesIn(span)) this.at(bits);
    else if (!this.asConstant(span) && !this.bySeries(span)) {
      const middle = (first + last) / 2n;
      this.over({ first, last: middle });
      this.over({ first: middle + 1n, last });
    }
  }

  private note(bits: bigint, negative: boolean, code: bigint): void {
    const { formula, source } = this.problem;
    const hasSign = code > REFERENCE_ERROR;
    this.results.set(bits, {
      negative: hasSign ? negative : isNegative(inDoubles(formula.root, toNumber(source, bits))),
      code,
    });
  }

  private asConstant(span: Span): boolean {
    const { formula, source, goal } = this.problem;
    const { min, max } = spanOf([span.first, span.last].map((bits) => argumentOf(source, bits)));
    const value = enclosureOn(formula, [min, max]);
    const [low, high] = value ? absolute(value).map((size) => codeOf(goal, size)) : [0n, ONE];
    if (!value || high - low > REFERENCE_ERROR) return false;
    for (const bits of codesIn(span)) this.note(bits, value[1] < 0n, (low + high) / 2n);
    return true;
  }

  /** The results at the ends suggest a last place. An input whose result needs a finer one is evaluated alone. */
  private bySeries(span: Span): boolean {
    const { formula, source, goal } = this.problem;
    const ends = [span.first, span.last].map((bits) => argumentOf(source, bits));
    const places = ends
      .flatMap((x) => enclosureOn(formula, [x, x]) ?? [])
      .map((end) => lastPlaceAt(goal, magnitude(end)));
    const place = Math.min(...places);
    if (places.length < 4 || Math.max(...places) - place > MOST_BINADES) return false;
    const { exponent } = decode(source, span.first);
    const inputOf = (bits: bigint): bigint => (argumentOf(source, bits) >> BigInt(exponent)) / ONE;
    const inputs = spanOf([span.first, span.last].map(inputOf));
    const limit = mask(goal.precision + MOST_BINADES + 1);
    const scales = { inputPoint: -exponent, outputPoint: -place, min: -limit, max: limit };
    let pieces: Piece[];
    try {
      pieces = referencePieces({ f: formula.f, first: inputs.min, last: inputs.max, ...scales });
    } catch (error) {
      if (error instanceof ApproximationError) return false;
      throw error;
    }
    for (const bits of codesIn(span)) {
      const units = referenceAt(pieces, inputOf(bits));
      const size = magnitude(units) << BigInt(place);
      if (magnitude(units) > limit * ONE || lastPlaceAt(goal, size) < place) this.at(bits);
      else this.note(bits, units < 0n, codeOf(goal, size));
    }
    return true;
  }
}

/** For each code below `count`. One outside the domain repeats its neighbour's result, which costs least. */
export function resultsByCode(problem: FloatProblem, count: number): CodeResult[] {
  const { source, goal, isInDomain } = problem;
  const tabulation = new Tabulation(problem);
  const codes = codesIn({ first: 0n, last: BigInt(count - 1) });
  const isOrdinary = (bits: bigint): boolean => bits % source.signBit > 0n && bits % source.signBit < source.infinity;
  const spans: { first: bigint; last: bigint }[] = [];
  for (const bits of codes.filter(isInDomain)) {
    const span = spans.at(-1);
    if (!isOrdinary(bits)) tabulation.at(bits);
    else if (span?.last === bits - 1n && (bits & mask(source.fractionBits)) > 0n) span.last = bits;
    else spans.push({ first: bits, last: bits });
  }
  for (const span of spans) tabulation.over(span);
  let latest = tabulation.results.get(codes.find(isInDomain) ?? 0n) as CodeResult;
  return codes.map((bits) => {
    latest = tabulation.results.get(bits) ?? latest;
    // The NaN that stands for infinity has no sign, so no result may be left between it and the largest number.
    if (goal.hasInfinity || latest.code <= (goal.nan - 1n) * ONE) return latest;
    const overflows = latest.code > goal.nan * ONE - ONE / 2n;
    return { negative: latest.negative && !overflows, code: (goal.nan - BigInt(!overflows)) * ONE };
  });
}

/** Equal neighbours are one piece. */
export function piecesOf(results: readonly CodeResult[]): Piece[] {
  const pieces: (Piece & { last: bigint })[] = [];
  for (const [index, { code }] of results.entries()) {
    const piece = pieces.at(-1);
    if (piece?.polynomial[0] === code) piece.last++;
    else pieces.push({ first: BigInt(index), last: BigInt(index), polynomial: [code] });
  }
  return pieces;
}
