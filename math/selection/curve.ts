// The trade-off between the bits that selection looks at and the steps that need thresholds of their own.
import { leastBy, range } from "../lists.js";
import { type Designer, MOST_ESTIMATE_BITS, MOST_OPERAND_BITS } from "./search.js";
import type { Point } from "./table.js";

/** The points with this d at which a larger t has lowered J. */
function pointsAt(designer: Designer, d: number): Point[] {
  const points: Point[] = [];
  for (const t of range(MOST_ESTIMATE_BITS + 1)) {
    const J = designer.table(d, t)?.J ?? Infinity;
    if (J < (points.at(-1)?.J ?? Infinity)) points.push({ d, t, J });
    if (J === designer.recurrence.firstStep) break;
  }
  return points;
}

/** The points that no other beats in all of d, t and J. */
export function tradeOffCurve(designer: Designer): Point[] {
  const curve: Point[] = [];
  for (const d of range(MOST_OPERAND_BITS + 1))
    curve.push(...pointsAt(designer, d).filter(({ t, J }) => !curve.some((known) => known.t <= t && known.J <= J)));
  return curve;
}

/** An estimate bit is in the loop, and so costs more than an operand bit or an early step. */
function costOf({ d, t, J }: Point): number {
  return d + 2 * t + J;
}

/** The cheapest point of the two least values of d that have any; one that ignores the operand is taken at once. */
export function preferredPoint(designer: Designer, t?: number): Point | undefined {
  const candidates = (d: number): Point[] => {
    if (t === undefined) return pointsAt(designer, d);
    const table = designer.table(d, t);
    return table ? [{ d, t, J: table.J }] : [];
  };
  const least = range(MOST_OPERAND_BITS + 1).find((d) => candidates(d).length > 0);
  if (least === undefined) return undefined;
  const choices = least === 0 || least === MOST_OPERAND_BITS ? [least] : [least, least + 1];
  return leastBy(choices.flatMap(candidates), costOf);
}

/** The point with this d and the least t. */
export function leastPointAt(designer: Designer, d: number): Point | undefined {
  return pointsAt(designer, d)[0];
}

/** The point that has a table and takes the fewest more bits than (d, t). */
export function nearestPoint(designer: Designer, d: number, t: number): Point | undefined {
  for (const more of range(MOST_OPERAND_BITS + MOST_ESTIMATE_BITS + 1)) {
    for (const moreOfX of range(Math.min(more, MOST_OPERAND_BITS - d) + 1)) {
      const table = t + more - moreOfX <= MOST_ESTIMATE_BITS && designer.table(d + moreOfX, t + more - moreOfX);
      if (table) return { d: table.d, t: table.t, J: table.J };
    }
  }
  return undefined;
}
