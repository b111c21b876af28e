// Division by a constant as a multiplication and a shift.

import { bitLength } from "./bits.js";
import { floorDivide } from "./rational.js";

/** (multiplier * n + addend) / divisor, with a positive divisor. */
export interface AffineRatio {
  readonly multiplier: bigint;
  readonly addend: bigint;
  readonly divisor: bigint;
}

/** (multiplier * n + addend) / 2^shift. */
export interface Reciprocal {
  readonly multiplier: bigint;
  readonly addend: bigint;
  readonly shift: number;
  /** The ratio is whole exactly when this many bits below the point are 0. */
  readonly tellingBits: number;
}

/**
 * The shortest stand-in with the same floor for every n from `min` to `max`. The ratio moves in steps of 1 / divisor, so
 * an excess that is never negative and less than one step cannot reach the next whole number. The excess is linear in n,
 * so to bound it at the two ends proves it for all. With `tellsWhole`, it also stays below the `tellingBits`.
 */
export function reciprocalFor(ratio: AffineRatio, min: bigint, max: bigint, tellsWhole: boolean): Reciprocal {
  const { divisor } = ratio;
  const tellingBits = bitLength(divisor - 1n);
  const steps = tellsWhole ? 1n << BigInt(tellingBits) : divisor;
  for (let shift = tellsWhole ? tellingBits : 0; ; shift++) {
    const one = 1n << BigInt(shift);
    const multiplier = floorDivide(2n * ratio.multiplier * one + divisor, 2n * divisor);
    // In units of 1 / (divisor * 2^shift), before the addend.
    const ends = [min, max].map((n) => multiplier * n * divisor - (ratio.multiplier * n + ratio.addend) * one);
    const [least, most] = ends[0] < ends[1] ? ends : ends.reverse();
    const addend = -floorDivide(least, divisor);
    if ((most + addend * divisor) * steps < divisor * one) return { multiplier, addend, shift, tellingBits };
  }
}
