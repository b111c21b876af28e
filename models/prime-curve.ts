// The group of an elliptic curve y^2 = x^3 - 3x + b over GF(p), by chords and tangents.

import type { Point } from "../math/binary-curves.js";
import type { PrimeCurve } from "../math/prime-curves.js";
import { modularInverse, residueOf } from "../math/residues.js";
import { PointGroup } from "./point-group.js";

export class PrimeCurveGroup extends PointGroup {
  constructor(private readonly curve: PrimeCurve) {
    super();
  }

  contains({ x, y }: Point): boolean {
    const { modulus, b } = this.curve;
    return x < modulus && y < modulus && (y * y - (x ** 3n - 3n * x + b)) % modulus === 0n;
  }

  sum(p: Point | undefined, q: Point | undefined): Point | undefined {
    if (!p || !q) return p ?? q;
    const { modulus } = this.curve;
    if (p.x === q.x && (p.y + q.y) % modulus === 0n) return undefined;
    const [rise, run] = p.x === q.x ? [3n * p.x * p.x - 3n, 2n * p.y] : [q.y - p.y, q.x - p.x];
    const slope = rise * (modularInverse(residueOf(run, modulus), modulus) ?? 0n);
    const x = residueOf(slope * slope - p.x - q.x, modulus);
    return { x, y: residueOf(slope * (p.x - x) - p.y, modulus) };
  }
}
