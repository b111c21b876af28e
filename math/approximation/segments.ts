// Aligned segments of the inputs, each with a near-minimax polynomial and a bound on what that misses.

import { bitLength, magnitude, mask } from "../bits.js";
import { largest, range, total } from "../lists.js";
import { greater, lesser } from "../range.js";
import { ONE, PRECISION } from "./enclosure.js";
import type { Piece, Polynomial, Problem, Span } from "./reference.js";
import { placeIn, polynomialAt, REFERENCE_ERROR, referenceAt, spanIndex } from "./reference.js";

/** The inputs of the domain among the 2^bits from `start`. Its variable t runs from -1 at `start` to just below 1. */
export interface Segment extends Span {
  readonly start: bigint;
  readonly bits: number;
  readonly polynomial: Polynomial;
  /** The function minus the polynomial lies between these, in last places. */
  readonly low: number;
  readonly high: number;
}

const SAMPLES = 32;
/** Covers the roundings of the doubles in which small errors are added up. */
const SLACK = 2 ** -20;

export const toPlaces = (value: bigint): number => Number(value) / Number(ONE);
export const fromPlaces = (value: number): bigint => BigInt(Math.round(value * 2 ** 40)) << (PRECISION - 40n);

/** p(a + (b - a)(s + 1)/2) as a polynomial in s. */
function restricted(p: Polynomial, a: bigint, b: bigint): bigint[] {
  const [middle, radius, terms] = [(a + b) / 2n, (b - a) / 2n, [...p]];
  for (let done = 0; done < terms.length; done++)
    for (let k = terms.length - 2; k >= done; k--) terms[k] += (terms[k + 1] * middle) >> PRECISION;
  let power = ONE;
  return terms.map((term) => {
    const scaled = (term * power) >> PRECISION;
    power = (power * radius) >> PRECISION;
    return scaled;
  });
}

/** On -1 to 1: samples, widened by what the second derivative allows between them. */
function boundsOf(terms: readonly number[]): number[] {
  const values = range(SAMPLES + 1).map((index) =>
    terms.reduceRight((sum, term) => sum * ((2 * index) / SAMPLES - 1) + term),
  );
  const bulge = total(terms.map((term, k) => Math.abs(term) * ((k * (k - 1)) / (2 * SAMPLES * SAMPLES) + SLACK)));
  return [Math.min(...values) - bulge, Math.max(...values) + bulge];
}

/** Inputs near Chebyshev's nodes. The cosine is a series, since `Math.cos` may differ between engines. */
function nodesIn({ first, last }: Span, count: number): bigint[] {
  if (last - first < count) return range(Number(last - first) + 1).map((index) => first + BigInt(index));
  const nodes = range(count).map((index) => {
    const angle = (Math.PI * (index + 0.5)) / count;
    const cosine = range(12).reduceRight((sum, k) => 1 - (sum * angle * angle) / ((2 * k + 1) * (2 * k + 2)), 1);
    return first + (((last - first) * fromPlaces((1 - cosine) / 2) + ONE / 2n) >> PRECISION);
  });
  return [...new Set(nodes)];
}

/** By Newton's divided differences. */
function interpolated(places: readonly bigint[], values: readonly bigint[], degree: number): bigint[] {
  const terms = [...values];
  for (let gap = 1; gap < terms.length; gap++)
    for (let k = terms.length - 1; k >= gap; k--)
      terms[k] = ((terms[k] - terms[k - 1]) << PRECISION) / (places[k] - places[k - gap]);
  for (let node = terms.length - 2; node >= 0; node--)
    for (let k = node; k < terms.length - 1; k++) terms[k] -= (terms[k + 1] * places[node]) >> PRECISION;
  return range(degree + 1).map((k) => terms[k] ?? 0n);
}

/** Fits polynomials of one degree to segments, each once. */
export class Fitter {
  private readonly fitted = new Map<string, Segment>();

  constructor(
    private readonly problem: Problem,
    private readonly pieces: readonly Piece[],
    readonly degree: number,
  ) {}

  /** Every segment of one size, unless they are more than `most`. */
  even(bits: number, most: number): Segment[] | undefined {
    const [first, last] = [this.problem.first, this.problem.last].map((end) => end >> BigInt(bits));
    if (last - first >= most) return undefined;
    return range(Number(last - first) + 1).map((index) => this.fit((first + BigInt(index)) << BigInt(bits), bits));
  }

  /** Halves each segment until its error is within `tolerance`, unless that makes more than `most`. */
  uneven(tolerance: number, most: number): Segment[] | undefined {
    const { first, last } = this.problem;
    const segments: Segment[] = [];
    const cover = (start: bigint, bits: number): void => {
      const half = (1n << BigInt(bits)) / 2n;
      if (start > last || start + (1n << BigInt(bits)) <= first || segments.length > most) return;
      const fillsBothHalves = first < start + half && last >= start + half;
      const segment = bits === 0 || fillsBothHalves ? this.fit(start, bits) : undefined;
      if (segment && segment.high - segment.low <= 2 * tolerance) segments.push(segment);
      else for (const from of [start, start + half]) cover(from, bits - 1);
    };
    const bits = bitLength(magnitude(first) | magnitude(last));
    for (const start of [-1n << BigInt(bits), 0n]) cover(start, bits);
    return segments.length > most ? undefined : segments;
  }

  private fit(start: bigint, bits: number): Segment {
    const key = `${start} ${bits}`;
    const segment = this.fitted.get(key) ?? this.fitAnew(start, bits);
    this.fitted.set(key, segment);
    return segment;
  }

  private fitAnew(start: bigint, bits: number): Segment {
    const { problem, pieces, degree } = this;
    const span = common(problem, { first: start, last: start + mask(bits) });
    const place = (input: bigint): bigint => (((input - start) * 2n * ONE) >> BigInt(bits)) - ONE;
    const nodes = nodesIn(span, degree + 1);
    const polynomial = interpolated(
      nodes.map(place),
      nodes.map((node) => referenceAt(pieces, node)),
      degree,
    );
    const errors = pieces.slice(spanIndex(pieces, span.first), spanIndex(pieces, span.last) + 1).flatMap((piece) => {
      const { first, last } = common(piece, span);
      if (last - first < 8n)
        return nodesIn({ first, last }, 8).map((input) =>
          toPlaces(referenceAt(pieces, input) - polynomialAt(polynomial, place(input))),
        );
      const wanted = restricted(piece.polynomial, placeIn(piece, first), placeIn(piece, last));
      const given = restricted(polynomial, place(first), place(last));
      return boundsOf(
        range(Math.max(wanted.length, given.length)).map((k) => toPlaces((wanted[k] ?? 0n) - (given[k] ?? 0n))),
      );
    });
    const doubt = toPlaces(REFERENCE_ERROR) + SLACK;
    return {
      ...span,
      start,
      bits,
      polynomial,
      low: -largest(errors.map((error) => -error)) - doubt,
      high: largest(errors) + doubt,
    };
  }
}

function common(a: Span, b: Span): Span {
  return { first: greater(a.first, b.first), last: lesser(a.last, b.last) };
}
