// The search for the cheapest faithful plan.

import { largest, range } from "../lists.js";
import { clamp, spanOf } from "../range.js";
import type { Economy } from "./cost.js";
import { costOf } from "./cost.js";
import { multipartitePlans } from "./multipartite.js";
import type { Plan } from "./plan.js";
import { nearestAt, triedOnAll } from "./plan.js";
import { polynomialPlan } from "./polynomial.js";
import type { Piece, Problem } from "./reference.js";
import { ApproximationError, referenceAt, referencePieces } from "./reference.js";
import type { Segment } from "./segments.js";
import { Fitter } from "./segments.js";
import type { ProductStyle } from "./truncation.js";

export const ARCHITECTURES = ["auto", "table", "multipartite", "polynomial"] as const;
export type Architecture = (typeof ARCHITECTURES)[number];

/** Up to this many inputs, all are tried. */
export const MOST_TRIED = 1n << 20n;
const MOST_ENTRIES = 65536;
const HIGHEST_DEGREE = 8;
/** The shares of a last place that approximation may take; the rest of a half is left to rounding. */
const TOLERANCES = [0.38, 0.2];
/** A bound is a worst case that seldom comes about, so a plan with a bound up to this is worth a trial. */
const HOPEFUL_BOUND = 1.25;
const MOST_HOPEFUL_TRIALS = 12;

export interface Approximation {
  readonly problem: Problem;
  readonly plan: Plan;
  readonly pieces: readonly Piece[];
  readonly cost: number;
  /** Every input was tried. */
  readonly isTried: boolean;
}

function tablePlans({ first, last, min, max }: Problem, pieces: readonly Piece[], most: number): Plan[] {
  if (last - first >= most) return [];
  const segments = range(Number(last - first) + 1).map((index) => {
    const start = first + BigInt(index);
    return { first: start, last: start, start, bits: 0 };
  });
  const constants = segments.map(({ start }) => clamp(nearestAt(referenceAt(pieces, start), 0), { min, max }));
  return [
    {
      arch: "table",
      segments,
      bits: 0,
      guard: 0,
      constants,
      powers: [],
      monomials: [],
      offsets: [],
      ...spanOf(constants),
      bound: 0.5,
    },
  ];
}

const finest = (segments: readonly Segment[]): number => -largest(segments.map(({ bits }) => -bits));

function multipartiteCandidates(fitter: Fitter, most: number): Plan[] {
  const coarsest = fitter.uneven(TOLERANCES[0], most);
  if (!coarsest) return [];
  const sizes = [0, 1].map((finer) => finest(coarsest) - finer).filter((bits) => bits >= 0);
  return sizes.flatMap((bits) => {
    const segments = fitter.even(bits, most);
    return segments ? multipartitePlans(segments, most) : [];
  });
}

function polynomialCandidates(fitter: Fitter, most: number, style: ProductStyle): Plan[] {
  const layouts = TOLERANCES.flatMap((tolerance) => {
    const uneven = fitter.uneven(tolerance, most);
    return uneven ? [uneven, fitter.even(finest(uneven), most) ?? uneven] : [];
  });
  const distinct = new Map(layouts.map((segments) => [segments.map(({ bits }) => bits).join(), segments]));
  return [...distinct.values()].flatMap((segments) =>
    [1, 2, 3, 5].flatMap((coefficientBits) => {
      const plans: Plan[] = [];
      for (let guard = 9; guard >= 1; guard--) {
        const plan = polynomialPlan(segments, { guard, coefficientBits, style });
        if (plan.bound > HOPEFUL_BOUND) break;
        if (plan.bound < 1) plans.length = 0;
        plans.push(plan);
      }
      return plans;
    }),
  );
}

function candidates(
  problem: Problem,
  pieces: readonly Piece[],
  arch: Architecture,
  style: ProductStyle,
  most: number,
  highestDegree: number,
): Plan[] {
  const wants = (each: Architecture): boolean => arch === "auto" || arch === each;
  const linear = new Fitter(problem, pieces, 1);
  const plans = [
    ...(wants("table") ? tablePlans(problem, pieces, Math.min(8 * most, MOST_ENTRIES)) : []),
    ...(wants("multipartite") ? multipartiteCandidates(linear, most) : []),
  ];
  // A degree is worth its products only while the one below still needs large tables.
  for (let degree = 1; wants("polynomial") && degree <= highestDegree; degree++) {
    const found = polynomialCandidates(degree === 1 ? linear : new Fitter(problem, pieces, degree), most, style);
    plans.push(...found);
    if (found.some(({ segments, bound }) => bound < 1 && segments.length <= 48)) break;
  }
  return plans;
}

export interface Approach {
  /** As for `costOf`. */
  readonly foldedBits?: number;
  /** For a function that is known only by them. */
  readonly pieces?: readonly Piece[];
  readonly highestDegree?: number;
}

export function approximate(
  problem: Problem,
  arch: Architecture,
  economy: Economy,
  approach: Approach = {},
): Approximation {
  const { foldedBits = 0, pieces = referencePieces(problem), highestDegree = HIGHEST_DEGREE } = approach;
  const isTried = problem.last - problem.first < MOST_TRIED;
  const values: bigint[] = [];
  const valueAt = (input: bigint): bigint => (values[Number(input - problem.first)] ??= referenceAt(pieces, input));
  for (const most of arch === "multipartite" ? [2048, MOST_ENTRIES] : [512, 8192]) {
    const ranked = candidates(problem, pieces, arch, economy.style, most, highestDegree)
      .map((plan) => ({ plan, cost: costOf(plan, economy, foldedBits) }))
      .sort((a, b) => a.cost - b.cost);
    let trials = isTried ? MOST_HOPEFUL_TRIALS : 0;
    for (const { plan, cost } of ranked) {
      if (plan.bound >= 1 && trials-- <= 0) continue;
      // A table's entries are the reference's own values.
      const proven = isTried && plan.arch !== "table" ? triedOnAll(plan, problem, valueAt) : plan;
      if (proven) return { problem, plan: proven, pieces, cost, isTried };
    }
  }
  throw new ApproximationError(
    arch === "table" || arch === "multipartite"
      ? `--arch ${arch} would need a table of over ${MOST_ENTRIES} entries; take --arch polynomial`
      : "it varies too quickly to be approximated",
  );
}
