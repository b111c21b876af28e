// The sizes of a root circuit. The operand is x = X 2^E with X in [2^-Q, 1), and E - F a multiple of Q.
import { ratio } from "../../math/rational.js";
import type { Root } from "../../math/roots.js";
import { type Recurrence, recurrenceFor } from "../../math/selection/recurrence.js";

export interface RootShape extends Root {
  width: number;
  normalized: boolean;
  radix: number;
  /** Cuts the residual and the running terms to this many fraction bits. Without it they are exact. */
  keptBits?: number;
}

export function rootRecurrence({ degree, reciprocal, radix }: RootShape): Recurrence {
  return recurrenceFor(ratio(reciprocal ? -1 : 1, degree), ratio(0), radix, radix / 2) as Recurrence;
}

/** The fraction bits of X: E for the largest operands. */
export function operandBits({ width, frac, degree }: RootShape): number {
  return frac + degree * Math.ceil((width - frac) / degree);
}

/** The most groups of Q zeros that the normaliser takes off. */
export function mostZeroGroups(shape: RootShape): number {
  return shape.normalized ? 0 : Math.floor((operandBits(shape) - 1) / shape.degree);
}

/** The fraction bits of f(X) that the largest result keeps; below 1 if it keeps none. */
export function resultBits(shape: RootShape): number {
  const { frac, degree, reciprocal } = shape;
  const scale = (operandBits(shape) - frac) / degree;
  return reciprocal ? frac - scale + mostZeroGroups(shape) : frac + scale;
}

export function rootSteps(shape: RootShape): number {
  return Math.max(1, Math.ceil(resultBits(shape) / Math.log2(shape.radix)) - rootRecurrence(shape).firstStep);
}

/** The fraction bits that hold the residual and every term exactly, up to the given number of result digits. */
export function exactBits(shape: RootShape, digits: number): number {
  const { degree, reciprocal, radix } = shape;
  const bits = (degree - 1) * digits * Math.log2(radix);
  // A root's result is kept scaled like the other terms, and so moves on once more with its last digit.
  return reciprocal ? operandBits(shape) + bits : Math.max(operandBits(shape), bits + (degree - 2) * Math.log2(radix));
}
