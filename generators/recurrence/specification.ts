// Division and square roots in plain operators, for proofs: both as they are done on paper.

import type { RootShape } from "../../blocks/recurrence/root-plan.js";
import { operandBits, resultBits } from "../../blocks/recurrence/root-plan.js";
import type { Signals } from "../../netlist/index.js";
import {
  and,
  anySet,
  isZero,
  mux,
  resize,
  type Signal,
  subtract,
  xor,
  zeroExtend,
  zeros,
} from "../../netlist/index.js";
import type { LongDivision } from "../../unit/specification.js";
import { afterLongSteps, longRoot, resultsAre } from "../../unit/specification.js";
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

export function statedSquareRoot(shape: RootShape, resultWidth: number, { x }: Signals): Signals {
  const { root, remainder } = longRoot(zeroExtend(x, operandBits(shape)), resultBits(shape));
  return { y: resize(root, resultWidth), exact: isZero(remainder) };
}
