// The Bezout pair of the lowest-digit-first GCD. Replaying the steps gives R*a + S*b = g * 2^e; then 2^e is divided out.
import {
  and,
  block,
  concat,
  constant,
  mux,
  not,
  or,
  type Signal,
  when,
  xnor,
  zeroExtend,
} from "../../netlist/index.js";
import {
  type BorrowSave,
  binaryValue,
  carryFreeAdd,
  chosen,
  digitRegister,
  fitted,
  fromBinary,
  movedDown,
  movedUp,
  resized,
  topDigit,
  zeroDigits,
} from "./digits.js";
import { type Factor, LSD_VARIANTS, type LsdVariant, movedBy, multiplied, type Step } from "./lsd-steps.js";

/** A step shifts by at most twice what it takes from the sizes, so e is below this. And |R| + |S| <= 2^e. */
export function exponentBound(width: number): number {
  return 4 * width;
}

export interface CofactorControl {
  /** The operands' digits, while `loading`. */
  a: BorrowSave;
  b: BorrowSave;
  loading: Signal;
  replaying: Signal;
  step: Step;
  dividing: Signal;
  /** Divide by 4, not by 2. */
  byFour: Signal;
  /** One clock, between dividing and giving. */
  settling: Signal;
  giving: Signal;
}

/** The t among 0, 1, -1 and 2 for which S + t*a can be divided, with a odd. */
function correctionFor(s: BorrowSave, a: BorrowSave, byFour: Signal): Factor {
  const [odd, second] = binaryValue(s, 2).bits();
  return {
    negative: and(odd, xnor(second, binaryValue(a, 2).msb)).named("t_negative"),
    scale: concat(and(byFour, second, not(odd)), odd).named("t_scale"),
  };
}

/** Returns the digits of u and v, width + 1 of each, while `giving`. */
export function cofactors(
  width: number,
  variant: LsdVariant,
  control: CofactorControl,
): { u: BorrowSave; v: BorrowSave } {
  return block("cofactors", "Replays the recorded steps to build u and v, and gives their digits.", () => {
    const { replaying, step, byFour } = control;
    const { multiples, shifts } = LSD_VARIANTS[variant];
    const digits = exponentBound(width) + 1;
    const [r, s] = [digitRegister("r", digits), digitRegister("s", digits)];
    // The copies of the operands have a digit to spare, since the results leave through them.
    const [savedA, savedB] = [digitRegister("saved_a", width + 1), digitRegister("saved_b", width + 1)];
    const wide = (word: BorrowSave): BorrowSave => resized(word, digits + 3);
    const [a, b] = [savedA, savedB].map((saved) => wide(resized(saved, width)));

    const t = correctionFor(s, a, byFour);
    const factor = {
      negative: mux(replaying, step.negative, not(t.negative)),
      scale: mux(replaying, zeroExtend(step.scale, 2), t.scale),
    };
    const raised = movedBy(step.p, shifts, (places) => movedUp(wide(r), places));
    const addend = multiplied(factor, Math.max(multiples.length, 2), chosen(replaying, wide(s), b));
    const sumR = carryFreeAdd("r_adder", chosen(replaying, raised, wide(r)), addend).sum;
    const sumS = carryFreeAdd("s_adder", wide(s), multiplied(t, 2, a)).sum;
    const divided = (sum: BorrowSave): BorrowSave =>
      fitted(chosen(byFour, movedDown(sum, 2), movedDown(sum, 1)), digits);

    r.set(fromBinary(constant(digits, 1)));
    s.set(zeroDigits(digits));
    when(replaying, () => {
      r.set(chosen(step.exchange, s, fitted(sumR, digits)));
      s.set(chosen(step.exchange, fitted(sumR, digits), s));
    });
    when(control.dividing, () => {
      r.set(divided(sumR));
      s.set(divided(sumS));
    });
    for (const [saved, entering, result] of [[savedA, control.a, r] as const, [savedB, control.b, s] as const]) {
      when(or(control.loading, control.giving), () => saved.set(movedUp(saved, entering)));
      when(control.settling, () => saved.set(fitted(result, width + 1)));
    }
    return { u: topDigit(savedA), v: topDigit(savedB) };
  });
}
