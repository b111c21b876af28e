// The point of the trade-off curve that a request means, for the generators and the `recurrence` command alike.
import { leastPointAt, nearestPoint, preferredPoint } from "../../math/selection/curve.js";
import { type Designer, MOST_ESTIMATE_BITS, MOST_OPERAND_BITS } from "../../math/selection/search.js";
import { cellRange, type Point } from "../../math/selection/table.js";
import { integerOption } from "../../unit/options.js";
import { refuseOption } from "../../unit/usage-error.js";

export const pointOptions = {
  d: integerOption(0, MOST_OPERAND_BITS, "fraction bits of the operand that digit selection looks at").optional(),
  t: integerOption(0, MOST_ESTIMATE_BITS, "fraction bits of the residual that digit selection looks at").optional(),
};

/** Why (d, t) has no table, as a sentence. */
function whyImpossible(designer: Designer, d: number, t: number): string {
  const conflict = designer.conflict(d, t);
  if (!conflict) return "";
  const { cell, step, digit, low, high } = conflict;
  const operand = cellRange(d, cell);
  const where = d === 0 ? "For some operand" : `For an operand from ${operand.low} to ${operand.high}`;
  const [from, to] = [low, high].map((bound) => Number(bound.toFixed(4)));
  const gap =
    low < high ? `which leaves no room for an estimate in steps of 2^-${t}` : "so that the two do not overlap";
  return `${where}, in step ${step}, digit ${digit} is safe only from rW = ${from} and digit ${digit - 1} only below ${to}, ${gap}.`;
}

/** Fills in whichever of d and t is left out, and refuses a pair that has no table. */
export function pointFor(designer: Designer, { d, t }: { d?: number; t?: number }): Point {
  const given = d !== undefined && t !== undefined;
  const table = given ? designer.table(d, t) : undefined;
  if (table) return { d: table.d, t: table.t, J: table.J };
  const point = given ? undefined : d === undefined ? preferredPoint(designer, t) : leastPointAt(designer, d);
  if (point) return point;
  const tried = [d ?? MOST_OPERAND_BITS, t ?? MOST_ESTIMATE_BITS] as const;
  const nearest = nearestPoint(designer, d ?? 0, t ?? 0);
  const asked = [...(d === undefined ? [] : [`d = ${d}`]), ...(t === undefined ? [] : [`t = ${t}`])].join(" and ");
  const advice = nearest
    ? `The nearest that works is --d ${nearest.d} --t ${nearest.t}.`
    : "No other point has one either; smaller exponents, a lower radix or a larger digit set leave more overlap.";
  return refuseOption(
    nearest ? (d === undefined ? "t" : "d") : "radix",
    `there is no selection table with ${asked || `d up to ${tried[0]} and t up to ${tried[1]}`}. ${whyImpossible(designer, ...tried)} ${advice}`,
  );
}
