// CORDIC: turning a vector by the angles whose tangents are powers of two, with shifts and additions.

import * as real from "../../math/approximation/enclosure.js";
import { ratio } from "../../math/rational.js";
import { add, invertedIf, not, resize, type Signal } from "../../netlist/index.js";

export interface Vector {
  x: Signal;
  y: Signal;
}

/** atan(2^-step), in units of 2^-bits turns. */
export function stepAngle(step: number, bits: number): bigint {
  const angle = real.arctangent(real.enclosing(ratio(2).power(-step)));
  return real.nearestUnits(real.over(angle, real.pi()), bits - 1);
}

/** What undoes the lengthening by these steps. */
export function inverseGain(steps: readonly number[]): real.Enclosure {
  const square = steps.reduce((product, step) => product.times(ratio(4).power(-step).plus(ratio(1))), ratio(1));
  return real.over(real.whole(1), real.squareRoot(real.enclosing(square)));
}

/**
 * One step, in two's complement. Each coordinate errs by at most one unit, as the shifted word is floored and negated by
 * its complement. `yWidth` is for a y that is known to shrink.
 */
export function turned({ x, y }: Vector, step: number, clockwise: Signal, yWidth = y.width): Vector {
  const part = (word: Signal, width: number): Signal =>
    resize(word.slice(word.width - 1, Math.min(step, word.width - 1)), width, true);
  return {
    x: add(x, invertedIf(not(clockwise), part(y, x.width)).named(`x${step}_change`)).named(`x${step}`),
    y: add(resize(y, yWidth, true), invertedIf(clockwise, part(x, yWidth)).named(`y${step}_change`)).named(`y${step}`),
  };
}
