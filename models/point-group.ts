import type { Point } from "../math/binary-curves.js";

/** The points of an elliptic curve. The point at infinity is `undefined`. */
export abstract class PointGroup {
  abstract contains(point: Point): boolean;
  abstract sum(p: Point | undefined, q: Point | undefined): Point | undefined;

  multiple(k: bigint, point: Point): Point | undefined {
    if (k === 0n) return undefined;
    const half = this.multiple(k / 2n, point);
    return this.sum(this.sum(half, half), k % 2n === 1n ? point : undefined);
  }
}
