// The group of an elliptic curve y^2 + xy = x^3 + ax^2 + b over GF(2^m), by chords and tangents.

import type { BinaryCurve, Point } from "../math/binary-curves.js";
import { polyInverse, polyMultiply, polyReducer } from "../math/gf2.js";
import { PointGroup } from "./point-group.js";

export class CurveGroup extends PointGroup {
  private readonly reduce: (value: bigint) => bigint;

  constructor(private readonly curve: BinaryCurve) {
    super();
    this.reduce = polyReducer(curve.modulus);
  }

  contains({ x, y }: Point): boolean {
    return this.times(y, y ^ x) === (this.times(this.times(x, x), x ^ this.curve.a) ^ this.curve.b);
  }

  sum(p: Point | undefined, q: Point | undefined): Point | undefined {
    if (!p || !q) return p ?? q;
    if (p.x === q.x && q.y === (p.x ^ p.y)) return undefined;
    const slope = p.x === q.x ? p.x ^ this.over(p.y, p.x) : this.over(p.y ^ q.y, p.x ^ q.x);
    const x = this.times(slope, slope) ^ slope ^ p.x ^ q.x ^ this.curve.a;
    return { x, y: this.times(slope, p.x ^ x) ^ x ^ p.y };
  }

  private times(a: bigint, b: bigint): bigint {
    return this.reduce(polyMultiply(a, b));
  }

  private over(a: bigint, b: bigint): bigint {
    return this.times(a, polyInverse(b, this.curve.modulus) ?? 0n);
  }
}
