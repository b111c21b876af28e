// A function on a range of whole inputs, as Taylor polynomials with proven remainders. Values count last places.

import { bitLength } from "../bits.js";
import { range } from "../lists.js";
import { Rational } from "../rational.js";
import { type Enclosure, middleOf, ONE, PRECISION, Singularity, sizeOf, whole } from "./enclosure.js";
import type { RealFunction, Series } from "./series.js";

/** Inputs from `first` to `last`, both included. */
export interface Span {
  readonly first: bigint;
  readonly last: bigint;
}

/** What is to be approximated. An input n stands for n / 2^inputPoint, and a last place is 2^-outputPoint. */
export interface Problem extends Span {
  readonly f: RealFunction;
  readonly inputPoint: number;
  readonly outputPoint: number;
  /** The range that results are clamped to. */
  readonly min: bigint;
  readonly max: bigint;
}

/** Why there is no core for a problem, and at which input if one is to blame. */
export class ApproximationError extends Error {
  constructor(
    message: string,
    readonly input?: Rational,
  ) {
    super(message);
  }
}

/** Coefficients from the constant up, in units of 2^-PRECISION. */
export type Polynomial = readonly bigint[];

/** The polynomial's variable runs from -1 at `first` to 1 at `last`. */
export interface Piece extends Span {
  readonly polynomial: Polynomial;
}

/** No piece is further than this from the function, in last places. */
export const REFERENCE_ERROR = ONE >> 12n;
const MOST_PIECES = 70_000;
const POLE_SEARCH_DEPTH = 48;
const PIECES_BEFORE_PROBING = 300;
/** The places that are probed, and how many must agree: one alone may lie on a kink. */
const [PROBES, FEWEST_WITNESSES] = [128, 4];

function attempt(work: () => Series): Series | Singularity {
  try {
    return work();
  } catch (error) {
    if (error instanceof Singularity) return error;
    throw error;
  }
}

const argumentOf = ({ inputPoint }: Problem, input: bigint): bigint => input << (PRECISION - BigInt(inputPoint));
const inPlaces = ({ outputPoint }: Problem, [low, high]: Enclosure): Enclosure => [
  low << BigInt(outputPoint),
  high << BigInt(outputPoint),
];

function refuseAt(x: bigint, reason: string): never {
  throw new ApproximationError(reason, new Rational(x, ONE));
}

/** The function at one input, evaluated directly. */
export function trueValue(problem: Problem, input: bigint): Enclosure {
  const x = argumentOf(problem, input);
  const value = attempt(() => problem.f([[x, x]]));
  return value instanceof Singularity ? refuseAt(x, value.reason) : inPlaces(problem, value[0]);
}

/** The least and the greatest whole number that are less than 1 from all of an enclosure. */
export function faithfulRange([low, high]: Enclosure): [bigint, bigint] {
  return [high >> PRECISION, -(-low >> PRECISION)];
}

function refusePoles(f: RealFunction, low: bigint, high: bigint, depth = 0): void {
  const value = attempt(() => f([[low, high]], true));
  if (!(value instanceof Singularity)) return;
  const middle = (low + high) / 2n;
  if (depth === POLE_SEARCH_DEPTH) refuseAt(middle, value.reason);
  refusePoles(f, low, middle, depth + 1);
  refusePoles(f, middle, high, depth + 1);
}

/** Far outside the output's range, any value beyond it serves as well as the true one. */
function constantFor({ min, max }: Problem, value: Enclosure): Polynomial | undefined {
  const [floor, ceiling] = [(2n * min - max) * ONE, (2n * max - min) * ONE];
  if (value[0] > ceiling) return [ceiling];
  if (value[1] < floor) return [floor];
  return value[1] - value[0] < REFERENCE_ERROR ? [middleOf(value)] : undefined;
}

/** Taylor's polynomial about the middle, if Lagrange's remainder is small enough. */
function taylorOn(problem: Problem, low: bigint, high: bigint): Polynomial | undefined {
  const order = 6 + (bitLength(problem.max - problem.min) >> 3);
  const [middle, radius] = [(low + high) / 2n, (high - low) / 2n];
  const expansion = (at: Enclosure, terms: number): Series | Singularity =>
    attempt(() => problem.f([at, [radius, radius], ...range(terms - 2).map(() => whole(0))]));
  const throughout = expansion([low, high], order + 1);
  if (throughout instanceof Singularity) return undefined;
  const remainder = sizeOf(inPlaces(problem, throughout[order]));
  if (remainder > REFERENCE_ERROR / 2n) return undefined;
  const series = expansion([middle, middle], order);
  if (series instanceof Singularity) return undefined;
  const terms = series.map((term) => inPlaces(problem, term));
  return terms.reduce((sum, [a, b]) => sum + b - a, 0n) < REFERENCE_ERROR / 4n ? terms.map(middleOf) : undefined;
}

/** One polynomial for a span of several inputs, if there is one. */
function polynomialOn(problem: Problem, { first, last }: Span): Polynomial | Singularity | undefined {
  const [low, high] = [argumentOf(problem, first), argumentOf(problem, last)];
  const value = attempt(() => problem.f([[low, high]]));
  if (value instanceof Singularity) return value;
  return constantFor(problem, inPlaces(problem, value[0])) ?? taylorOn(problem, low, high);
}

/** Tries ever shorter spans at some places, so that a hopeless function is refused long before its pieces are counted. */
function needsTooManyPieces(problem: Problem): boolean {
  const count = problem.last - problem.first + 1n;
  let starts = range(PROBES).map((index) => problem.first + (count * BigInt(2 * index + 1)) / BigInt(2 * PROBES));
  for (
    let depth = bitLength(MOST_PIECES) - 1;
    count >> BigInt(depth) > 1n && starts.length >= FEWEST_WITNESSES;
    depth++
  ) {
    const size = count >> BigInt(depth);
    starts = starts.filter((first) => polynomialOn(problem, { first, last: first + size - 1n }) === undefined);
    // Each span that has no polynomial is two pieces or more.
    if (starts.length >= FEWEST_WITNESSES && (starts.length / PROBES) * 2 ** (depth + 1) > MOST_PIECES) return true;
  }
  return false;
}

/** In order. A point without a value is refused, and so is a pole between two inputs. */
export function referencePieces(problem: Problem): Piece[] {
  const pieces: Piece[] = [];
  let isProbed = false;
  const cover = (first: bigint, last: bigint): void => {
    const isHopeless = !isProbed && pieces.length > PIECES_BEFORE_PROBING && needsTooManyPieces(problem);
    isProbed ||= pieces.length > PIECES_BEFORE_PROBING;
    if (isHopeless || pieces.length > MOST_PIECES)
      throw new ApproximationError("it varies too quickly to be approximated");
    if (first === last) {
      const polynomial =
        constantFor(problem, trueValue(problem, first)) ??
        refuseAt(argumentOf(problem, first), "a value too ill-conditioned to compute");
      pieces.push({ first, last, polynomial });
      return;
    }
    const polynomial = polynomialOn(problem, { first, last });
    const isDoubtful = polynomial instanceof Singularity;
    if (polynomial && !isDoubtful) {
      pieces.push({ first, last, polynomial });
      return;
    }
    const middle = (first + last) >> 1n;
    cover(first, middle);
    if (isDoubtful) {
      trueValue(problem, middle + 1n);
      refusePoles(problem.f, argumentOf(problem, middle), argumentOf(problem, middle + 1n));
    }
    cover(middle + 1n, last);
  };
  cover(problem.first, problem.last);
  return pieces;
}

export function polynomialAt(polynomial: Polynomial, t: bigint): bigint {
  return polynomial.reduceRight((sum, coefficient) => ((sum * t) >> PRECISION) + coefficient);
}

/** Where an input lies in its piece, from -1 to 1. */
export function placeIn({ first, last }: Span, input: bigint): bigint {
  return first === last ? 0n : ((2n * input - first - last) << PRECISION) / (last - first);
}

/** The index of the span that holds an input, among spans in order. */
export function spanIndex(spans: readonly Span[], input: bigint): number {
  let [low, high] = [0, spans.length - 1];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (spans[middle].last < input) low = middle + 1;
    else high = middle;
  }
  return low;
}

export function referenceAt(pieces: readonly Piece[], input: bigint): bigint {
  const piece = pieces[spanIndex(pieces, input)];
  return polynomialAt(piece.polynomial, placeIn(piece, input));
}
