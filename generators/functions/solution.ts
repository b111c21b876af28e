// The cheapest faithful plan for a fixed-point function, on half of its inputs if it has a symmetry that pays.

import type { Fixed } from "../../blocks/fixed/fixed.js";
import { evaluated } from "../../blocks/functions/evaluator.js";
import type { Parity } from "../../formats/formula/parity.js";
import type { Economy } from "../../math/approximation/cost.js";
import type { Approximation, Architecture } from "../../math/approximation/design.js";
import { approximate } from "../../math/approximation/design.js";
import { enclosing, nearestUnits, ONE } from "../../math/approximation/enclosure.js";
import { resultAt } from "../../math/approximation/plan.js";
import type { Problem } from "../../math/approximation/reference.js";
import { trueValue } from "../../math/approximation/reference.js";
import type { RealFunction } from "../../math/approximation/series.js";
import { constantLike, seriesDifference } from "../../math/approximation/series.js";
import { bitLength, magnitude } from "../../math/bits.js";
import { greater } from "../../math/range.js";
import { ratio } from "../../math/rational.js";
import { LOW } from "../../netlist/index.js";

/** The function less `centre` last places is odd, or else even. */
export interface Symmetry {
  readonly isOdd: boolean;
  readonly centre: bigint;
}

/** With a `symmetry`, the approximation is of the function less its centre, on the input's magnitude. */
export type Solution = Approximation & { readonly symmetry?: Symmetry };

/** A centre that is this near to a last place is on it. */
const NOISE = ONE >> 64n;

function symmetryOf(problem: Problem, parity: Parity): Symmetry | undefined {
  if (!parity || problem.first >= 0n || problem.last <= 0n) return undefined;
  if (parity !== "centred") return { isOdd: parity === "odd", centre: 0n };
  const value = trueValue(problem, 0n);
  const centre = nearestUnits(value, 0);
  return value.every((end) => magnitude(end - centre * ONE) < NOISE) ? { isOdd: true, centre } : undefined;
}

export function solved(problem: Problem, parity: Parity, arch: Architecture, economy: Economy): Solution {
  const plain = approximate(problem, arch, economy);
  const symmetry = symmetryOf(problem, parity);
  if (!symmetry) return plain;
  const { first, last, min, max, outputPoint } = problem;
  const { isOdd, centre } = symmetry;
  const middle = enclosing(ratio(centre, 1n << BigInt(outputPoint)));
  const f: RealFunction = (x, isLenient) => seriesDifference(problem.f(x, isLenient), constantLike(x, middle));
  const [furthest, limit] = [greater(-first, last), greater(centre - min, max - centre)];
  const half = { ...problem, f, first: 0n, last: furthest, ...(isOdd && { min: -limit, max: limit }) };
  const folded = approximate(half, arch, economy, { foldedBits: bitLength(furthest) });
  return folded.cost < plain.cost ? { ...folded, symmetry } : plain;
}

/** What the circuit gives, before it is clamped. */
export function solutionAt({ plan, symmetry }: Solution, input: bigint): bigint {
  if (!symmetry) return resultAt(plan, input);
  return symmetry.centre + (symmetry.isOdd && input < 0n ? -1n : 1n) * resultAt(plan, magnitude(input));
}

/** For a whole number. The result is not yet clamped. */
export function builtSolution({ plan, symmetry }: Solution, input: Fixed, name: string): Fixed {
  if (!symmetry) return evaluated(plan, input, name);
  const negated = symmetry.isOdd ? input.word().msb : LOW;
  return evaluated(plan, input.abs().settled("magnitude"), name, negated).plus(symmetry.centre);
}

export function symmetryRemark({ symmetry }: Solution): string | undefined {
  if (!symmetry) return undefined;
  const what = symmetry.centre === 0n ? "The function" : "The function less its value at 0";
  return `${what} is ${symmetry.isOdd ? "odd" : "even"}, so it is approximated on the magnitude of x.`;
}
