// Fixed-point roots and their reciprocals.

import { mask } from "../math/bits.js";
import { integerRoot } from "../math/rational.js";
import type { Root } from "../math/roots.js";

/** y^degree is at most this fraction, and (y + 1)^degree is above it. */
function radicandOf({ degree, reciprocal, frac }: Root, x: bigint): [numerator: bigint, denominator: bigint] {
  return reciprocal ? [1n << BigInt(frac * (degree + 1)), x] : [x << BigInt(frac * (degree - 1)), 1n];
}

/** x must not be 0 for a reciprocal. */
export function floorOfRoot(root: Root, x: bigint): bigint {
  const [numerator, denominator] = radicandOf(root, x);
  return integerRoot(numerator / denominator, root.degree);
}

/** The reciprocal of 0 is `width` ones. */
export function rootOf(root: Root, x: bigint, width: number): { y: bigint; exact: bigint } {
  if (root.reciprocal && x === 0n) return { y: mask(width), exact: 0n };
  const [numerator, denominator] = radicandOf(root, x);
  const y = floorOfRoot(root, x);
  return { y, exact: BigInt(y ** BigInt(root.degree) * denominator === numerator) };
}

/** The floor of the x whose root is y, which must not be 0 for a reciprocal. */
export function operandFor({ degree, reciprocal, frac }: Root, y: bigint): bigint {
  const power = y ** BigInt(degree);
  return reciprocal ? (1n << BigInt(frac * (degree + 1))) / power : power >> BigInt(frac * (degree - 1));
}
