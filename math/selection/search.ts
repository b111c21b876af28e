// Kumazawa and Takagi's procedure: the range of every threshold, then thresholds that as many steps as possible share.
import { bitLength } from "../bits.js";
import { largest, range } from "../lists.js";
import { hull, type Interval, type Rational, ratio, scaledBy } from "../rational.js";
import {
  avoidsLowerEdge,
  digitEdge,
  digitWeight,
  lateSlope,
  lateStep,
  operandsOver,
  type Recurrence,
  raised,
  residualAt,
  type Start,
  thresholdDigits,
} from "./recurrence.js";
import { cellIndices, partsOfCell, type SelectionTable } from "./table.js";

export const MOST_OPERAND_BITS = 9;
export const MOST_ESTIMATE_BITS = 12;

/** In units of 2^-MOST_ESTIMATE_BITS, rounded so that any coarser rounding of them is that of the exact bounds. */
interface Span {
  low: number;
  high: number;
}

/** By step and digit k: the greatest L_k and the least U_(k-1). `residual` holds every shifted residual. */
export interface CellBounds {
  index: number;
  overlaps: Span[][];
  residual: Span;
}

/** No multiple of 2^-t separates `digit` from the one below it. */
export interface Conflict {
  cell: number;
  step: number;
  digit: number;
  /** L_digit and U_(digit-1). */
  low: number;
  high: number;
}

const down = (value: Rational): number => Number(value.floor(MOST_ESTIMATE_BITS));
const up = (value: Rational): number => Number(value.ceil(MOST_ESTIMATE_BITS));

/** Narrows a step's overlaps for results whose next digit is between `least` and `most`. `at` is the range of T. */
function narrow(
  recurrence: Recurrence,
  { overlaps, residual }: CellBounds,
  step: number,
  [least, most]: number[],
  at: (error: Rational) => Interval,
): void {
  thresholdDigits(recurrence).forEach((digit, index) => {
    const span = overlaps[step - recurrence.firstStep][index];
    if (digit > least) {
      const { high } = at(digitEdge(recurrence, Math.min(digit, most + 1), -1));
      span.low = Math.max(span.low, avoidsLowerEdge(recurrence, digit) ? down(high) + 1 : up(high));
    }
    if (digit <= most)
      span.high = Math.min(span.high, down(at(digitEdge(recurrence, Math.max(digit, least) - 1, 1)).low));
  });
  residual.low = Math.min(residual.low, down(at(digitEdge(recurrence, least, -1)).low));
  residual.high = Math.max(residual.high, up(at(digitEdge(recurrence, most, 1)).high));
}

/** The least and the greatest result so far allow fewer digits than those between, and so are treated apart. */
function narrowEarlySteps(recurrence: Recurrence, bounds: CellBounds, part: Start): void {
  const { radix, maxDigit, firstStep } = recurrence;
  const operands = operandsOver(recurrence, part);
  const digits = [-maxDigit, ...thresholdDigits(recurrence)];
  let [first, last] = [part.z, part.z];
  for (let step = firstStep; step < lateStep(recurrence); step++) {
    const [unit, weight] = [step, step + 1].map((place) => digitWeight(recurrence, place));
    const possible = (z: bigint): number[] => {
      const edge = (digit: number, side: -1 | 1): Rational =>
        raised(
          recurrence,
          digitEdge(recurrence, digit, side)
            .plus(ratio(z * BigInt(radix)))
            .times(weight),
        );
      return [
        digits.find((digit) => operands.radicand.low.isBelow(edge(digit, 1))) ?? maxDigit,
        digits.findLast((digit) => !operands.radicand.high.isBelow(edge(digit, -1))) ?? -maxDigit,
      ];
    };
    const include = (ends: bigint[], allowed: number[]): void => {
      const results = ends.map((z) => ratio(z).times(unit));
      narrow(recurrence, bounds, step, allowed, (error) => residualAt(recurrence, operands, step, results, error));
    };
    const [fromFirst, fromLast] = [possible(first), possible(last)];
    include([first], fromFirst);
    if (last > first) include([last], fromLast);
    if (last > first + 1n) include([first + 1n, last - 1n], [-maxDigit, maxDigit]);
    [first, last] = [first * BigInt(radix) + BigInt(fromFirst[0]), last * BigInt(radix) + BigInt(fromLast[1])];
  }
}

function boundsOf(recurrence: Recurrence, d: number, index: number): CellBounds {
  const { radix, maxDigit, firstStep, leastResidual } = recurrence;
  const digits = thresholdDigits(recurrence);
  const overlaps = range(lateStep(recurrence) - firstStep + 1).map(() =>
    digits.map(() => ({ low: -Infinity, high: Infinity })),
  );
  const bounds = { index, overlaps, residual: { low: 0, high: 0 } };
  for (const part of partsOfCell(recurrence, d, index)) {
    narrowEarlySteps(recurrence, bounds, part);
    const slope = lateSlope(recurrence, part);
    const at = (error: Rational): Interval => scaledBy(slope, hull([error]));
    narrow(recurrence, bounds, lateStep(recurrence), [-maxDigit, maxDigit], at);
    if (!leastResidual) continue;
    overlaps[0].forEach((span, place) => {
      span.low = Math.max(span.low, up(at(ratio(digits[place])).high.plus(leastResidual)));
    });
    bounds.residual.low = Math.max(bounds.residual.low, down(leastResidual.times(ratio(radix))));
  }
  return bounds;
}

/** The thresholds that an overlap allows: the estimate of a carry-save residual is up to two units too small. */
function allowed({ low, high }: Span, t: number): Span {
  const unit = 2 ** (MOST_ESTIMATE_BITS - t);
  return { low: Math.ceil(low / unit), high: Math.floor(high / unit) - 1 };
}

/** The member with the most trailing zeros. */
function roundest({ low, high }: Span): number {
  if (low <= 0 && high >= 0) return 0;
  for (let unit = 2 ** bitLength(Math.max(-low, high)); ; unit /= 2) {
    const multiple = Math.ceil(low / unit) * unit;
    if (multiple <= high && multiple !== 0) return multiple;
  }
}

/** One threshold for each step, shared by runs of steps that are taken from the last backward. */
function sharedThresholds(spans: readonly Span[], limit: number): number[] {
  const chosen: number[] = [];
  while (chosen.length < spans.length) {
    let common = { low: -limit, high: limit - 1 };
    let count = 0;
    for (const { low, high } of spans.slice(0, spans.length - chosen.length).reverse()) {
      const narrower = { low: Math.max(common.low, low), high: Math.min(common.high, high) };
      if (narrower.low > narrower.high) break;
      [common, count] = [narrower, count + 1];
    }
    chosen.unshift(...new Array<number>(count).fill(roundest(common)));
  }
  return chosen;
}

/** Designs the tables of one recurrence. The bounds do not depend on t, and are kept. */
export class Designer {
  private readonly known = new Map<string, CellBounds>();

  constructor(readonly recurrence: Recurrence) {}

  private bounds(d: number, index: number): CellBounds {
    const bounds = this.known.get(`${d} ${index}`) ?? boundsOf(this.recurrence, d, index);
    this.known.set(`${d} ${index}`, bounds);
    return bounds;
  }

  /** For each digit but the least, the greatest L_k and the least U_(k-1) that a cell has from a step on. */
  overlapsFrom(d: number, index: number, step: number): Span[] {
    const steps = this.bounds(d, index).overlaps.slice(step - this.recurrence.firstStep);
    return steps[0].map((_, place) => ({
      low: largest(steps.map((spans) => spans[place].low)) / 2 ** MOST_ESTIMATE_BITS,
      high: Math.min(...steps.map((spans) => spans[place].high)) / 2 ** MOST_ESTIMATE_BITS,
    }));
  }

  /** Why there is no table for (d, t), if there is none. */
  conflict(d: number, t: number): Conflict | undefined {
    const { firstStep, maxDigit } = this.recurrence;
    for (const cell of cellIndices(this.recurrence, d)) {
      for (const [offset, spans] of this.bounds(d, cell).overlaps.entries()) {
        const place = spans.map((span) => allowed(span, t)).findIndex(({ low, high }) => low > high);
        if (place < 0) continue;
        const [low, high] = [spans[place].low, spans[place].high].map((units) => units / 2 ** MOST_ESTIMATE_BITS);
        return { cell, step: firstStep + offset, digit: place - maxDigit + 1, low, high };
      }
    }
    return undefined;
  }

  table(d: number, t: number): SelectionTable | undefined {
    if (this.conflict(d, t)) return undefined;
    const { recurrence } = this;
    const all = cellIndices(recurrence, d).map((index) => this.bounds(d, index));
    const unit = 2 ** (MOST_ESTIMATE_BITS - t);
    const magnitudes = all.flatMap(({ residual, overlaps }) => [
      -Math.floor(residual.low / unit),
      Math.ceil(residual.high / unit) - 1,
      ...overlaps.flat().flatMap((span) => [allowed(span, t).low, -allowed(span, t).high - 1]),
    ]);
    const integerBits = Math.max(1, bitLength(largest(magnitudes)) + 1 - t);
    const byCell = all.map(({ overlaps }) =>
      overlaps[0].map((_, place) =>
        sharedThresholds(
          overlaps.map((spans) => allowed(spans[place], t)),
          2 ** (integerBits + t - 1),
        ),
      ),
    );
    const early = largest(byCell.flat().map((steps) => steps.findLastIndex((value) => value !== steps.at(-1)) + 1));
    const cells = all.map(({ index }, cell) => ({
      index,
      thresholds: range(early + 1).map((step) => byCell[cell].map((steps) => steps[step])),
    }));
    return { recurrence, d, t, J: recurrence.firstStep + early, integerBits, cells };
  }
}
