// What every divider has around its unsigned core: signs, and division by zero.

import { negatedIf } from "../../blocks/integer/negate.js";
import type { Signals } from "../../netlist/graph.js";
import { and, anySet, not, or, repeat, type Signal, xor } from "../../netlist/index.js";
import { constant } from "../../netlist/signal.js";
import { registered } from "../../netlist/state.js";

export interface Signs {
  byZero: Signal;
  negativeQuotient: Signal;
  negativeRemainder: Signal;
}

/** Unsigned, two's complement, or as the input `is_signed` says. */
export function signedness({ is_signed }: Signals, signed: boolean): Signal {
  return is_signed ?? constant(1, signed);
}

export function magnitudes(
  a: Signal,
  b: Signal,
  isSigned: Signal,
): { dividend: Signal; divisor: Signal; signs: Signs } {
  const [signOfA, signOfB] = [a, b].map((word) => and(isSigned, word.msb));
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

/** The signs, from the clock after `load`. */
export function heldSigns({ byZero, negativeQuotient, negativeRemainder }: Signs, load: Signal): Signs {
  const held = (value: Signal, name: string): Signal =>
    value.value === undefined ? registered(name, value, { enable: load }) : value;
  return {
    byZero: held(byZero, "by_zero"),
    negativeQuotient: held(negativeQuotient, "negative_quotient"),
    negativeRemainder: held(negativeRemainder, "negative_remainder"),
  };
}

export interface DividerOptions {
  width: number;
  signed: boolean;
  runtimeSign: boolean;
  earlyExit: boolean;
  unroll?: string;
}
