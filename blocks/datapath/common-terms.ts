// The summands that several sums have in common.

import { digitsOf } from "../../math/constant-sharing.js";
import { groupBy, total } from "../../math/lists.js";
import { commonDivisor } from "../../math/rational.js";
import type { Summand } from "./words.js";
import { keyOf } from "./words.js";

/** Fewer rows of plain words than this cost less in each sum than a carry chain of their own does. */
const LEAST_SHARED_ROWS = 3;

export interface CommonPart {
  readonly summands: Summand[];
}

export interface SplitSum {
  readonly own: Summand[];
  readonly common: { part: CommonPart; coefficient: bigint }[];
}

/** Summands form a common part if they occur in the same sums, in the same proportions. */
export function splitCommonTerms(sums: readonly (readonly Summand[])[]): SplitSum[] {
  const split = sums.map((): SplitSum => ({ own: [], common: [] }));
  const uses = sums.flatMap((summands, sum) => summands.map((summand) => ({ ...summand, sum })));
  const terms = [...groupBy(uses, ({ factors }) => keyOf(factors)).values()].map((places) => {
    const size = places.map(({ coefficient }) => coefficient).reduce((a, b) => commonDivisor(a, b), 0n);
    const coefficient = places[0].coefficient < 0n ? -size : size;
    const shares = places.map((place) => [place.sum, place.coefficient / coefficient] as const);
    return { factors: places[0].factors, coefficient, shares };
  });
  for (const summands of groupBy(terms, ({ shares }) => shares.join(" ")).values()) {
    const [{ shares }] = summands;
    const rows = summands.map(({ factors, coefficient }) =>
      factors.length > 1 ? LEAST_SHARED_ROWS : digitsOf(coefficient).length,
    );
    const isWholeSum = summands.length > 1 && shares.some(([sum]) => sums[sum].length === summands.length);
    const part = shares.length > 1 && (isWholeSum || total(rows) >= LEAST_SHARED_ROWS) ? { summands } : undefined;
    for (const [sum, share] of shares) {
      if (part) split[sum].common.push({ part, coefficient: share });
      else
        for (const { factors, coefficient } of summands)
          split[sum].own.push({ factors, coefficient: coefficient * share });
    }
  }
  return split;
}
