// Division and square roots in plain operators, for proofs: both as they are done on paper.

import type { RootShape } from "../../blocks/recurrence/root-plan.js";
import { operandBits, resultBits } from "../../blocks/recurrence/root-plan.js";
import { range } from "../../math/lists.js";
import type { Signals } from "../../netlist/index.js";
import {
  and,
  anySet,
  concat,
  HIGH,
  isZero,
  LOW,
  less,
  mux,
  not,
  resize,
  type Signal,
  subtract,
  xor,
  zeroExtend,
  zeros,
} from "../../netlist/index.js";
import type { LongDivision } from "../../unit/specification.js";
import { afterLongSteps, resultsAre } from "../../unit/specification.js";
import type { Specification } from "../../unit/unit.js";
import { signedness } from "./div-signs.js";

const negatedWhen = (negate: Signal, word: Signal): Signal => mux(negate, subtract(zeros(word.width), word), word);

/** The division of the operands' magnitudes, after `count` of its steps. */
export function statedDivision(
  { a, b }: Signals,
  isSigned: Signal,
  count = a.width,
): LongDivision & { dividend: Signal; divisor: Signal } {
  const [dividend, divisor] = [a, b].map((word) => negatedWhen(and(isSigned, word.msb), word));
  return { dividend, divisor, ...afterLongSteps({ remainder: zeros(a.width), quotient: dividend }, divisor, count) };
}

export function divisionSpecification(signed: boolean): Specification {
  return resultsAre((inputs) => {
    const [{ a, b }, isSigned] = [inputs, signedness(inputs, signed)];
    const { quotient, remainder } = statedDivision(inputs, isSigned);
    return {
      q: negatedWhen(and(isSigned, xor(a.msb, b.msb), anySet(b)), quotient),
      r: negatedWhen(and(isSigned, a.msb), remainder),
    };
  });
}

/** The first `count` bits of a fraction's square root, and what is left of the pairs of bits that were brought down. */
export function longRoot(fraction: Signal, count: number): { root: Signal; remainder: Signal } {
  const pairs = concat(fraction, zeros(2 * count))
    .bits()
    .reverse();
  const { root, remainder } = range(count).reduce(
    (before, step) => {
      const extended = concat(before.remainder, pairs[2 * step], pairs[2 * step + 1]);
      const trial = concat(before.root, LOW, HIGH);
      const fits = not(less(extended, trial));
      // A remainder is at most twice the root.
      return {
        root: concat(before.root, fits),
        remainder: resize(mux(fits, subtract(extended, trial), extended), step + 2),
      };
    },
    { root: LOW, remainder: LOW },
  );
  return { root: resize(root, count), remainder };
}

export function statedSquareRoot(shape: RootShape, resultWidth: number, { x }: Signals): Signals {
  const { root, remainder } = longRoot(zeroExtend(x, operandBits(shape)), resultBits(shape));
  return { y: resize(root, resultWidth), exact: isZero(remainder) };
}
