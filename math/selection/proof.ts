// Proves a selection table by induction on -rho r^-j <= f - Z[j] < rho r^-j, for every step and any operand width.
// It uses nothing of the search: it encloses f by integer roots, and asks which estimates each error can show.
import { floorDivide, hull, type Interval, integerRoot, type Rational, ratio, scaledBy } from "../rational.js";
import {
  avoidsLowerEdge,
  digitEdge,
  digitWeight,
  isWithinReach,
  lateSlope,
  lateStep,
  operandsOver,
  raised,
  residualAt,
  type Start,
  thresholdDigits,
} from "./recurrence.js";
import { type Cell, cellIndices, partsOfCell, type SelectionTable, thresholdsAt } from "./table.js";

/** A set of states of one step. */
interface States {
  /** The range that the shifted residual would have at this error. */
  at(error: Rational): Interval;
  /** The range of the shifted residual, whatever the error. */
  residual?: Interval;
  /** The sign of (least error - edge), or less; and whether the error can reach the edge. */
  leastAgainst(edge: Rational): number;
  canReach(edge: Rational): boolean;
}

const MOST_HALVINGS = 5;

function faultIn(table: SelectionTable, thresholds: readonly number[], states: States): string | undefined {
  const { recurrence, t, integerBits } = table;
  const { at, residual } = states;
  // Cutting both words of the residual loses less than two units.
  const leastEstimate = (error: Rational): number =>
    Number(hull([at(error).low, ...(residual ? [residual.low] : [])]).high.floor(t)) - 1;
  const mostEstimate = (error: Rational, included = false): number =>
    Math.min(
      Number(included ? at(error).high.floor(t) : at(error).high.ceil(t) - 1n),
      residual ? Number(residual.high.floor(t)) : Infinity,
    );
  const { maxDigit, radix, leastResidual } = recurrence;
  const limit = 2 ** (integerBits + t - 1);
  const floor = leastResidual ? Number(leastResidual.times(ratio(radix)).floor(t)) - 1 : -Infinity;
  const least = Math.max(floor, leastEstimate(digitEdge(recurrence, -maxDigit, -1)));
  if (least < -limit || mostEstimate(digitEdge(recurrence, maxDigit, 1)) >= limit)
    return "the estimate can wrap around";
  for (const [index, digit] of thresholdDigits(recurrence).entries()) {
    const threshold = thresholds[index];
    if (!(threshold >= -limit && threshold < limit)) return `the threshold of digit ${digit} does not fit the estimate`;
    const [lower, upper] = [digitEdge(recurrence, digit, -1), digitEdge(recurrence, digit - 1, 1)];
    const included = avoidsLowerEdge(recurrence, digit);
    if (states.leastAgainst(lower) < Number(included) && mostEstimate(lower, included) >= threshold)
      return `digit ${digit} can be chosen where it is too large`;
    if (states.canReach(upper) && leastEstimate(upper) < threshold)
      return `digit ${digit - 1} can be chosen where it is too small`;
    if (
      leastResidual &&
      ratio(threshold, 2 ** t)
        .minus(at(ratio(digit)).high)
        .isBelow(leastResidual)
    )
      return `digit ${digit} can take the residual below ${leastResidual}`;
  }
  return undefined;
}

/** Every Z[step] that digits can reach from the start and that is near enough to f: the two ends, and the rest. */
function earlyStates({ recurrence }: SelectionTable, part: Start, step: number): States[] {
  const { degree, firstStep } = recurrence;
  const [r, a] = [recurrence.radix, recurrence.maxDigit].map(BigInt);
  const operands = operandsOver(recurrence, part);
  const [unit, weight] = [step, step + 1].map((place) => digitWeight(recurrence, place));
  // The floors of the least and the greatest f, in units of u / (r - 1), in which rho u is whole.
  const scale = ratio((r - 1n) * r ** BigInt(step + 1)).power(degree);
  const { low, high } = operands.radicand;
  const [least, most] = [low, high].map((radicand) => integerRoot(radicand.times(scale).floor(), degree));
  const growth = r ** BigInt(step - firstStep);
  const [centre, reach] = [part.z * growth, (a * (growth - 1n)) / (r - 1n)];
  const [near, far] = [floorDivide(least - a * r, r * (r - 1n)) + 1n, floorDivide(most + a * r, r * (r - 1n))];
  const [first, last] = [near > centre - reach ? near : centre - reach, far < centre + reach ? far : centre + reach];
  const position = (z: bigint, error: Rational): bigint => z * r * (r - 1n) + error.times(ratio(r - 1n)).floor();
  const runs = [[first, first], ...(last > first ? [[last, last]] : []), [first + 1n, last - 1n]];
  return runs
    .filter(([from, to]) => from <= to)
    .map(([from, to]) => {
      const results = [from, to].map((z) => ratio(z).times(unit));
      const taken = scaledBy(operands.factor, hull(results.map((z) => raised(recurrence, z))));
      const ends = [operands.lead.low.minus(taken.high), operands.lead.high.minus(taken.low)];
      return {
        at: (error) => residualAt(recurrence, operands, step, results, error),
        residual: hull(ends.map((end) => end.times(weight.power(-1)))),
        leastAgainst: (edge) => Math.sign(Number(least - position(to, edge))),
        canReach: (edge) => most >= position(from, edge),
      };
    });
}

function lateStates({ recurrence }: SelectionTable, part: Start): States {
  const slope = lateSlope(recurrence, part);
  return { at: (error) => scaledBy(slope, hull([error])), leastAgainst: () => -1, canReach: () => true };
}

/** Intervals overstate, so a part that fails is halved before the fault is believed. */
function faultOfStep(table: SelectionTable, cell: Cell, part: Start, step: number, halvings = 0): string | undefined {
  const sets = step < lateStep(table.recurrence) ? earlyStates(table, part, step) : [lateStates(table, part)];
  const fault = sets.map((states) => faultIn(table, thresholdsAt(table, cell, step), states)).find(Boolean);
  if (!fault || halvings === MOST_HALVINGS) return fault;
  const middle = part.low.plus(part.high).times(ratio(1, 2)).reduced();
  return (
    faultOfStep(table, cell, { ...part, high: middle }, step, halvings + 1) ??
    faultOfStep(table, cell, { ...part, low: middle }, step, halvings + 1)
  );
}

/** The first fault of the table; undefined if it is proved. */
export function faultOf(table: SelectionTable): string | undefined {
  const { recurrence, d } = table;
  const { firstStep, prescaled } = recurrence;
  if (table.J > lateStep(recurrence)) return "the late steps do not share their thresholds";
  const weight = digitWeight(recurrence, firstStep);
  const reach = digitEdge(recurrence, 0, 1).times(weight);
  for (const index of cellIndices(recurrence, d)) {
    const cell = table.cells.find((candidate) => candidate.index === index);
    if (!cell) return `cell ${index} is missing`;
    for (const part of partsOfCell(recurrence, d, index)) {
      if (!prescaled && !isWithinReach(recurrence, part, ratio(part.z).times(weight), reach))
        return `in cell ${index} the first approximation is out of reach`;
      for (let step = firstStep; step <= lateStep(recurrence); step++) {
        const fault = faultOfStep(table, cell, part, step);
        if (fault) return `in cell ${index}, step ${step}, ${fault}`;
      }
    }
  }
  return undefined;
}

/** A table that fails its proof is a fault of the designer's, and must never become a circuit. */
export function proved(table: SelectionTable): SelectionTable {
  const fault = faultOf(table);
  if (fault) throw new Error(`the selection table for d = ${table.d}, t = ${table.t} fails its proof: ${fault}`);
  return table;
}
