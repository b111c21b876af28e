// Where a function leaves the range of its output, and by how much.

import type { FixedFormat } from "../../formats/fixed-point.js";
import { fixedName, fixedText } from "../../formats/fixed-point.js";
import { ONE } from "../../math/approximation/enclosure.js";
import type { Piece, Problem } from "../../math/approximation/reference.js";
import { REFERENCE_ERROR, referenceAt, trueValue } from "../../math/approximation/reference.js";
import { range } from "../../math/lists.js";
import { spanOf } from "../../math/range.js";
import type { Symmetry } from "./solution.js";

/** A piece is a polynomial of low degree, so this many points show its course. */
const SAMPLES_PER_PIECE = 32n;

/** With a `symmetry`, the pieces are on the input's magnitude. */
interface Reference {
  pieces: readonly Piece[];
  symmetry?: Symmetry;
}

const rounded = (units: number, point: number): number => Number((units / 2 ** point).toPrecision(4));

/** An excess of up to one last place, such as that of a sine's 1 in a format of fractions, is ordinary rounding. */
export function clampingWarnings(problem: Problem, { pieces, symmetry }: Reference, format: FixedFormat): string[] {
  const { first, last, min, max, inputPoint, outputPoint } = problem;
  const samples = pieces.flatMap((piece) => {
    const steps = piece.last - piece.first < SAMPLES_PER_PIECE ? piece.last - piece.first : SAMPLES_PER_PIECE;
    return range(Number(steps) + 1).map(
      (step) => piece.first + ((piece.last - piece.first) * BigInt(step)) / (steps || 1n),
    );
  });
  const inputs = (symmetry ? [...samples.map((input) => -input).reverse(), ...samples] : samples).filter(
    (input) => input >= first && input <= last,
  );
  const valueAt = (input: bigint): bigint =>
    (symmetry?.centre ?? 0n) * ONE +
    (symmetry && input < 0n ? (symmetry.isOdd ? -1n : 1n) * referenceAt(pieces, -input) : referenceAt(pieces, input));
  const values = inputs.map(valueAt);
  return (
    [
      [-1n, min, "below"],
      [1n, max, "above"],
    ] as const
  ).flatMap(([sign, limit, side]) => {
    const excesses = values.map((value) => sign * (value - limit * ONE));
    const beyond = inputs.filter((_, index) => excesses[index] > ONE + 2n * REFERENCE_ERROR);
    if (beyond.length === 0) return [];
    // Far outside the range the reference is flat, so the function itself is asked where it is worst.
    const { max: worst } = spanOf(excesses);
    const suspects = inputs.filter((_, index) => excesses[index] === worst);
    const trueExcesses = [suspects[0], suspects[suspects.length >> 1], suspects[suspects.length - 1]].map(
      (input) => sign * (trueValue(problem, input)[0] - limit * ONE),
    );
    const [from, to] = [beyond[0], beyond[beyond.length - 1]].map((input) => rounded(Number(input), inputPoint));
    const excess = rounded(Number(spanOf(trueExcesses).max) / Number(ONE), outputPoint);
    return `the function goes ${side} the range of ${fixedName(format)}, by ${excess} or so, at values of x from about ${from} to ${to}. There y is clamped to ${fixedText(limit, outputPoint)}.`;
  });
}
