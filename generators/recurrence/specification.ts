// Integer division in plain operators, for proofs: long division of the magnitudes.

import type { Signals } from "../../netlist/index.js";
import { and, anySet, mux, type Signal, subtract, xor, zeros } from "../../netlist/index.js";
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
