// What the SRT dividers share: the parts of their datapath, their phases and their registers.

import { Fixed } from "../../blocks/fixed/fixed.js";
import { dividedBy } from "../../blocks/fixed/rounding.js";
import { leadingZeros } from "../../blocks/integer/leading-zeros.js";
import type { Selector } from "../../blocks/recurrence/selector.js";
import { selectorFor } from "../../blocks/recurrence/selector.js";
import type { DivisionState, Divisor, SrtScheme } from "../../blocks/recurrence/srt-step.js";
import { divisionStep, divisionTable, hasSplitQuotient } from "../../blocks/recurrence/srt-step.js";
import { widthFor } from "../../math/bits.js";
import { range } from "../../math/lists.js";
import {
  add,
  block,
  gated,
  mux,
  not,
  or,
  registered,
  resize,
  type Signal,
  selectOneHot,
  shiftLeft,
  shiftUp,
  subtract,
  type Variable,
  zeroExtend,
  zeros,
} from "../../netlist/index.js";
import type { Pace } from "./iteration.js";

/** Digits that stop short of the radix need a spare bit above the quotient. */
function spareQuotientBits({ radix, maxDigit }: SrtScheme): number {
  return Number(maxDigit < radix - 1);
}

/** Each step selects the digit of the next, so the first has the digit 0. */
export function divisionSteps(scheme: SrtScheme, width: number): number {
  return 1 + Math.ceil((width + spareQuotientBits(scheme)) / Math.log2(scheme.radix));
}

/** The parts of a divider that takes `steps` steps. */
export class Datapath {
  /** The residual's fraction bits: at least those that selection reads. */
  readonly size: number;
  private readonly selector: Selector;

  constructor(
    readonly scheme: SrtScheme,
    private readonly width: number,
    private readonly steps: number,
  ) {
    this.size = Math.max(width, Math.log2(scheme.radix) + scheme.t + scheme.guardBits);
    this.selector = selectorFor(divisionTable(scheme), scheme.guardBits);
  }

  get residualWidth(): number {
    return this.size + this.selector.integerBits;
  }

  /** A divisor of zero is not shifted, so that the whole dividend ends up as the remainder. */
  distance(divisor: Signal): Signal {
    return block("zero_counter", "Counts the divisor's leading zeros, which is how far both operands move up.", () => {
      const { count, isZero } = leadingZeros(zeroExtend(divisor, this.size));
      const shift = resize(count, widthFor(this.size - 1));
      // The count of a zero may already be 0 in the bits that are kept.
      return (shift.width < count.width ? shift : gated(not(isZero), shift)).named("shift");
    });
  }

  /** `shifted` is the dividend, moved up as far as the divisor. */
  initial(shifted: Signal): DivisionState {
    const { scheme, width } = this;
    const [low, high] = [this.steps * Math.log2(scheme.radix), this.residualWidth];
    const whole = resize(shifted, high + low);
    const [first, noDigit] = [resize(whole, low), zeros(widthFor(scheme.maxDigit))];
    const second = hasSplitQuotient(scheme) ? zeros(width) : first;
    return { sum: whole.slice(high + low - 1, low), carry: zeros(high), first, second, plus: noDigit, minus: noDigit };
  }

  /** With `skips`, the distance takes in the steps that are left out. */
  shiftedDividend(dividend: Signal, distance: Signal, skips = false): Signal {
    const width = skips ? this.steps * Math.log2(this.scheme.radix) + this.size : this.width + this.size - 1;
    return shiftLeft(zeroExtend(dividend, width), distance).named("shifted_dividend");
  }

  /**
   * In the clock after `load`: the first clocks of steps, whose quotient digits would all be 0, and the dividend's shift
   * that stands for them. What is left must still cover the quotient, as all the steps cover a whole word.
   */
  skippedClocks(
    dividend: Signal,
    load: Signal,
    distance: Signal,
    { clocks, perClock }: Omit<Pace, "earlyExit">,
  ): { clocks: Signal; shift: Signal } {
    const { scheme, size, width } = this;
    const counted = block("dividend_zeros", "Counts the dividend's leading zeros.", () => leadingZeros(dividend).count);
    const zerosAbove = Fixed.of(registered("dividend_zeros", counted, { enable: load })).within(0n, BigInt(width));
    return block("early_exit", "Finds how many clocks of steps the quotient's length leaves out.", () => {
      const bitsPerClock = perClock * Math.log2(scheme.radix);
      const spareBits = (this.steps - 1) * Math.log2(scheme.radix) - spareQuotientBits(scheme);
      const quotientBits = Fixed.of(distance)
        .minus(zerosAbove)
        .plus(1 + width - size);
      const idleBits = quotientBits.negated().plus(spareBits).atLeast(0n);
      const skipped = dividedBy(idleBits, BigInt(bitsPerClock), 0, "down").atMost(BigInt(clocks - 1));
      const shift = Fixed.of(distance).plus(skipped.times(bitsPerClock));
      return { clocks: skipped.word().named("skipped_clocks"), shift: shift.word().named("dividend_shift") };
    });
  }

  /** Three times the divisor, if the scheme has a tripler. */
  tripled(divisor: Signal): Signal | undefined {
    if (!this.scheme.hasTripler) return undefined;
    return block("tripler", "Adds the divisor to its double.", () => {
      const once = zeroExtend(divisor, this.size + this.selector.integerBits);
      return add(once, shiftUp(once, 1)).named("tripled");
    });
  }

  iterate(state: DivisionState, divisor: Divisor, count: number): DivisionState {
    return range(count).reduce(
      (before, index) =>
        block(
          `step${index}`,
          "One step of the recurrence: applies the present quotient digit, and selects the next.",
          () => divisionStep(this.scheme, this.selector, before, divisor),
        ),
      state,
    );
  }

  /** One less than the digits give, if they left a negative remainder. */
  quotient(state: DivisionState, isOver: Signal): Signal {
    const [first, second] = [state.first, state.second].map((word) => resize(word, this.width));
    return (hasSplitQuotient(this.scheme) ? subtract(first, second, isOver) : mux(isOver, second, first)).named(
      "quotient",
    );
  }
}

export const HOLDS: Record<keyof DivisionState, string> = {
  sum: "The residual, as the sum of this word and the next.",
  carry: "After the last step, the divisor if it must be added back.",
  first: "The dividend leaves at the top as the quotient, or its positive digits, come in below.",
  second: "The quotient's negative digits, or else the quotient less one.",
  plus: "The digit to apply next, if it is positive.",
  minus: "Its magnitude, if it is negative.",
};

export function scheduleOf<Clocks>(
  clocks: Clocks,
): Record<"normalising" | "stepping" | "summing" | "correcting" | "finishing", { clocks: Clocks | 1 }> {
  const once = { clocks: 1 } as const;
  return { normalising: once, stepping: { clocks }, summing: once, correcting: once, finishing: once };
}

export type Choices = (readonly [phase: Signal, word: Signal])[];

/** Gives a register the word of the present phase. In any other it holds, or else is cleared. */
export function assign(register: Variable, choices: Choices, holds = true): void {
  const resized = choices.map(([phase, word]) => [phase, zeroExtend(word, register.width)] as const);
  const kept = holds ? [[not(or(...choices.map(([phase]) => phase))), register] as const] : [];
  register.set(selectOneHot([...kept, ...resized]));
}
