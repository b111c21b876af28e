// How far a value may be from the true one, once a function behind it is approximated.

import type { RealPart } from "../../formats/formula/real-parts.js";
import type { Formula } from "../../formats/formula/syntax.js";
import { largest, total } from "../../math/lists.js";
import type { Interval, Rational } from "../../math/rational.js";

/** Bounds are doubles, and this covers their roundings. */
export const SLACK = 1 + 2 ** -30;

/** The error is at most `settled`, plus each part's last place times its gain. */
export interface ErrorBound {
  /** What has come through a format, and no finer approximation would remove. */
  readonly settled: number;
  readonly gains: ReadonlyMap<RealPart, number>;
}

export const NO_ERROR: ErrorBound = { settled: 0, gains: new Map() };

export const isExact = ({ settled, gains }: ErrorBound): boolean => settled === 0 && gains.size === 0;

export function toDouble({ numerator, denominator }: Rational): number {
  const dropped = BigInt(Math.max(denominator.toString(2).length - 500, 0));
  return Number(numerator >> dropped) / Number(denominator >> dropped);
}

export function scaledError({ settled, gains }: ErrorBound, factor: number): ErrorBound {
  if (factor === 0 && Number.isFinite(settled)) return NO_ERROR;
  if (factor === 0) return { settled, gains: new Map() };
  return {
    settled: settled && settled * factor,
    gains: new Map([...gains].map(([part, gain]) => [part, gain * factor])),
  };
}

export function joinedErrors(errors: readonly ErrorBound[], join: (values: number[]) => number = total): ErrorBound {
  const parts = new Set(errors.flatMap(({ gains }) => [...gains.keys()]));
  return {
    settled: join(errors.map(({ settled }) => settled)),
    gains: new Map([...parts].map((part) => [part, join(errors.map(({ gains }) => gains.get(part) ?? 0))])),
  };
}

/** A computed operand: its range, its error, and that error as a number. */
export interface Operand {
  readonly range: Interval;
  readonly error: ErrorBound;
  readonly most: number;
}

/** Of the computed value and of the true one. An error without a bound passes on by itself, and sets no precision. */
const sizeOf = ({ range: { low, high }, most }: Operand): number =>
  Math.max(-toDouble(low), toDouble(high)) + (Number.isFinite(most) ? most : 0);

/** The error of an exact operation on inexact operands. A step, such as a comparison's, has no bound. */
export function errorAfter(node: Formula, operands: readonly Operand[]): ErrorBound {
  const errors = operands.map(({ error }) => error);
  if (errors.every(isExact)) return NO_ERROR;
  const [a, b] = operands;
  const unbounded = scaledError(joinedErrors(errors), Number.POSITIVE_INFINITY);
  switch (node.kind === "operation" ? node.operator : node.kind === "call" && node.name) {
    case "+":
    case "-":
    case "negate":
    case "abs":
      return joinedErrors(errors);
    case "min":
    case "max":
    case "clamp":
      return joinedErrors(errors, largest);
    case "?":
      return isExact(a.error) ? joinedErrors(errors, largest) : unbounded;
    case "*":
      return joinedErrors([scaledError(a.error, sizeOf({ ...b, most: 0 })), scaledError(b.error, sizeOf(a))]);
    case "/": {
      const least = Math.abs(toDouble(b.range.low)) - b.most;
      if (!(least > 0)) return unbounded;
      return joinedErrors([scaledError(a.error, 1 / least), scaledError(b.error, sizeOf(a) / least / least)]);
    }
    case "**": {
      const exponent = Number(b.range.low.floor());
      if (!isExact(b.error) || exponent < 0) return unbounded;
      let slope = exponent;
      for (let power = 1; power < exponent; power++) slope *= sizeOf(a);
      return scaledError(a.error, slope);
    }
    default:
      return unbounded;
  }
}
