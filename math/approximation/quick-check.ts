// Tells that a result is faithful in a few floating-point operations, so that millions can be checked.

import { ONE } from "./enclosure.js";
import { type Problem, REFERENCE_ERROR, referencePieces, spanIndex } from "./reference.js";

/** Far more than Horner's rule loses in doubles, as a share of the sum of the coefficients' sizes. */
const ROUNDING_SHARE = 2 ** -44;

/** The test never passes a result that is a last place or more from the clamped true value. It fails a few that are not. */
export function quickFaithfulness(problem: Problem): (input: bigint, result: bigint) => boolean {
  const [min, max] = [Number(problem.min), Number(problem.max)];
  const inPlaces = (units: bigint): number => Number(units) / Number(ONE);
  const pieces = referencePieces(problem).map(({ first, last, polynomial }) => {
    const coefficients = polynomial.map(inPlaces);
    const size = coefficients.reduce((sum, each) => sum + Math.abs(each), Math.abs(min) + Math.abs(max));
    return { first, last, coefficients, margin: 2 * inPlaces(REFERENCE_ERROR) + ROUNDING_SHARE * size };
  });
  return (input, result) => {
    const { first, last, coefficients, margin } = pieces[spanIndex(pieces, input)];
    const place = first === last ? 0 : (2 * Number(input - first)) / Number(last - first) - 1;
    const value = coefficients.reduceRight((sum, coefficient) => sum * place + coefficient);
    return Math.abs(Number(result) - Math.min(max, Math.max(min, value))) < 1 - margin;
  };
}
