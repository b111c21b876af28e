// What every divider has around its unsigned core: signs, and division by zero.
import { add, and, anySet, invertedIf, LOW, not, or, repeat, type Signal, xor } from "../../netlist/index.js";

export function negatedIf(negate: Signal, word: Signal): Signal {
  return add(invertedIf(negate, word), 0, negate);
}

export interface Signs {
  byZero: Signal;
  negativeQuotient: Signal;
  negativeRemainder: Signal;
}

export function magnitudes(a: Signal, b: Signal, signed: boolean): { dividend: Signal; divisor: Signal; signs: Signs } {
  const [signOfA, signOfB] = [a, b].map((word) => (signed ? word.msb : LOW));
  const byZero = not(anySet(b));
  return {
    dividend: negatedIf(signOfA, a).named("a_magnitude"),
    divisor: negatedIf(signOfB, b).named("b_magnitude"),
    signs: { byZero, negativeQuotient: and(xor(signOfA, signOfB), not(byZero)), negativeRemainder: signOfA },
  };
}

export function signedQuotient({ byZero, negativeQuotient }: Signs, magnitude: Signal): Signal {
  return or(negatedIf(negativeQuotient, magnitude), repeat(byZero, magnitude.width));
}
