// An integer divider around the SRT step: normalise, iterate, add up the residual, correct, and shift back.
import { phases, phasesLatency } from "../../blocks/control/phases.js";
import { Fixed } from "../../blocks/fixed/fixed.js";
import { leadingZeros } from "../../blocks/integer/leading-zeros.js";
import { negatedIf } from "../../blocks/integer/negate.js";
import type { Selector } from "../../blocks/recurrence/selector.js";
import { selectorFor } from "../../blocks/recurrence/selector.js";
import type { DivisionState, SrtScheme } from "../../blocks/recurrence/srt-step.js";
import { divisionStep, divisionTable, hasTwoRows } from "../../blocks/recurrence/srt-step.js";
import { wholeTimes } from "../../blocks/recurrence/whole-times.js";
import { widthFor } from "../../math/bits.js";
import { mapValues, range } from "../../math/lists.js";
import {
  add,
  and,
  block,
  dataRegister,
  gated,
  mux,
  not,
  or,
  registered,
  resize,
  reverse,
  type Signal,
  type Signals,
  selectOneHot,
  shiftLeft,
  shiftRight,
  subtract,
  type Variable,
  zeroExtend,
  zeros,
} from "../../netlist/index.js";
import { constant, LOW } from "../../netlist/signal.js";
import { wire } from "../../netlist/state.js";
import type { FeedForwardDesign, IterativeDesign } from "../../unit/unit.js";
import { stepsPerClock } from "../../unit/unroll.js";
import type { DividerOptions } from "./div-signs.js";
import { heldSigns, magnitudes, signedness, signedQuotient } from "./div-signs.js";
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
class Datapath {
  /** The residual's fraction bits: at least those that selection reads. */
  readonly size: number;
  private readonly selector: Selector;

  constructor(
    private readonly scheme: SrtScheme,
    private readonly width: number,
    private readonly steps: number,
  ) {
    this.size = Math.max(width, Math.log2(scheme.radix) + scheme.t + scheme.guardBits);
    this.selector = selectorFor(divisionTable(scheme), scheme.guardBits);
  }

  /** A divisor of zero is not shifted, so that the whole dividend ends up as the remainder. */
  distance(divisor: Signal): Signal {
    return block("zero_counter", "Counts the divisor's leading zeros, which is how far both operands move up.", () => {
      const { count, isZero } = leadingZeros(zeroExtend(divisor, this.size));
      return gated(not(isZero), resize(count, widthFor(this.size - 1))).named("shift");
    });
  }

  /** `shifted` is the dividend, moved up as far as the divisor. */
  initial(shifted: Signal): DivisionState {
    const { scheme, size, width } = this;
    const [low, high] = [this.steps * Math.log2(scheme.radix), size + this.selector.integerBits];
    const whole = resize(shifted, high + low);
    const [first, noDigit] = [resize(whole, low), zeros(widthFor(scheme.maxDigit))];
    const second = hasTwoRows(scheme) ? zeros(width) : first;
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
      const skipped = wholeTimes(idleBits, bitsPerClock).atMost(BigInt(clocks - 1));
      const shift = Fixed.of(distance).plus(skipped.times(bitsPerClock));
      return { clocks: skipped.word().named("skipped_clocks"), shift: shift.word().named("dividend_shift") };
    });
  }

  iterate(state: DivisionState, divisor: Signal, count: number): DivisionState {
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
    return (hasTwoRows(this.scheme) ? subtract(first, second, isOver) : mux(isOver, second, first)).named("quotient");
  }
}

function unrolled(path: Datapath, steps: number, isSigned: Signal, { a, b }: Signals): Signals {
  const { dividend, divisor: magnitude, signs } = magnitudes(a, b, isSigned);
  const distance = path.distance(magnitude);
  const divisor = shiftLeft(zeroExtend(magnitude, path.size), distance).named("divisor");
  const state = path.iterate(path.initial(path.shiftedDividend(dividend, distance)), divisor, steps);
  return block(
    "correction",
    "Adds up the residual, corrects a quotient that went one too far, and restores the scale and signs.",
    () => {
      const residual = add(state.sum, state.carry).named("residual");
      const restored = add(resize(residual, path.size), gated(residual.msb, divisor)).named("restored");
      return {
        q: signedQuotient(signs, path.quotient(state, residual.msb)).named("signed_quotient"),
        r: negatedIf(signs.negativeRemainder, resize(shiftRight(restored, distance), a.width)).named("remainder"),
      };
    },
  );
}

type Choices = (readonly [phase: Signal, word: Signal])[];

const HOLDS: Record<keyof DivisionState, string> = {
  sum: "The residual, as the sum of this word and the next.",
  carry: "After the last step, the divisor if it must be added back.",
  first: "The dividend leaves at the top as the quotient, or its positive digits, come in below.",
  second: "The quotient's negative digits, or else the quotient less one.",
  plus: "The digit to apply next, if it is positive.",
  minus: "Its magnitude, if it is negative.",
};

function scheduleOf<Clocks>(
  clocks: Clocks,
): Record<"normalising" | "stepping" | "summing" | "correcting" | "finishing", { clocks: Clocks | 1 }> {
  const once = { clocks: 1 } as const;
  return { normalising: once, stepping: { clocks }, summing: once, correcting: once, finishing: once };
}

function sequential(
  path: Datapath,
  { clocks, perClock, earlyExit }: Pace,
  isSigned: Signal,
  { start, a, b }: Signals,
): Signals {
  const signed = isSigned !== LOW;
  const operands = magnitudes(a, b, isSigned);
  const stepClocks = earlyExit ? wire("step_clocks", widthFor(clocks)) : undefined;
  const { begin: load, during, busy, done } = phases(start, scheduleOf(stepClocks ?? clocks));
  const { normalising, stepping, summing, correcting, finishing } = during;
  const signs = heldSigns(operands.signs, load);
  const distance = registered("distance", path.distance(operands.divisor), { enable: load });
  const divisor = dataRegister("divisor", path.size).explained(
    "The divisor; at the end, the remainder with its bits in reverse.",
  );
  const state = mapValues({ ...path.initial(zeros(1)) }, ({ width }, name) =>
    dataRegister(name, width).explained(HOLDS[name]),
  );
  const { sum, carry, first, second, plus, minus } = state;

  // One shifter normalises the divisor and, on its bits in reverse, moves the remainder back.
  const shifted = shiftLeft(divisor, distance).named("shifted");
  const remainderIn = (word: Signal): Signal => resize(reverse(word), a.width);
  let dividendShift = distance;
  if (stepClocks) {
    const skipped = path.skippedClocks(operands.dividend, load, distance, { clocks, perClock });
    stepClocks.drive(subtract(constant(stepClocks.width, clocks), resize(skipped.clocks, stepClocks.width)));
    dividendShift = skipped.shift;
  }
  const initial = path.initial(path.shiftedDividend(resize(first, a.width), dividendShift, earlyExit));
  // One adder sums the residual's words, and then adds the divisor back if the sum was negative.
  const total = add(sum, carry).named("total");
  const next = path.iterate(state, divisor, perClock);
  const assign = (register: Variable, choices: Choices, holds = true): void => {
    const resized = choices.map(([phase, word]) => [phase, zeroExtend(word, register.width)] as const);
    const kept = holds ? [[not(or(...choices.map(([phase]) => phase))), register] as const] : [];
    register.set(selectOneHot([...kept, ...resized]));
  };
  assign(divisor, [
    [load, operands.divisor],
    [or(normalising, finishing).named("shifting"), shifted],
    [correcting, reverse(resize(total, path.size))],
  ]);
  const quotient = path.quotient(state, sum.msb);
  const quotientSteps: Choices = signed
    ? [
        [correcting, quotient],
        [finishing, signedQuotient(signs, resize(first, a.width))],
      ]
    : [[correcting, signedQuotient(signs, quotient)]];
  assign(first, [[load, operands.dividend], [normalising, initial.first], [stepping, next.first], ...quotientSteps]);
  assign(second, [
    [normalising, initial.second],
    [stepping, next.second],
  ]);
  // A signed remainder ends up in `sum`, which must then hold it.
  const remainderSteps: Choices = signed ? [[finishing, negatedIf(signs.negativeRemainder, remainderIn(shifted))]] : [];
  assign(sum, [[normalising, initial.sum], [summing, total], ...remainderSteps, [stepping, next.sum]], signed);
  assign(
    carry,
    [
      [and(summing, total.msb), divisor],
      [stepping, next.carry],
    ],
    false,
  );
  plus.set(gated(stepping, next.plus));
  minus.set(gated(stepping, next.minus));
  return { busy, done, q: resize(first, a.width), r: signed ? resize(sum, a.width) : remainderIn(divisor) };
}

export function srtDivider(
  scheme: SrtScheme,
  { width, signed, unroll, earlyExit }: DividerOptions,
): FeedForwardDesign | IterativeDesign {
  const steps = divisionSteps(scheme, width);
  const perClock = stepsPerClock(unroll, steps);
  if (perClock === undefined)
    return {
      kind: "feed-forward",
      circuit: (inputs) => unrolled(new Datapath(scheme, width, steps), steps, signedness(inputs, signed), inputs),
    };
  const clocks = Math.ceil(steps / perClock);
  const [min, max] = [earlyExit ? 1 : clocks, clocks].map((count) => phasesLatency(scheduleOf(count)));
  return {
    kind: "iterative",
    latency: { min, max },
    circuit: (inputs) =>
      sequential(
        new Datapath(scheme, width, clocks * perClock),
        { clocks, perClock, earlyExit },
        signedness(inputs, signed),
        inputs,
      ),
  };
}
