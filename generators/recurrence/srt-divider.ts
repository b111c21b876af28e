// An integer divider around the SRT step: normalise, iterate, add up the residual, correct, and shift back.
import { leadingZeros } from "../../blocks/integer/leading-zeros.js";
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
import type { FeedForwardDesign, IterativeDesign } from "../../unit/unit.js";
import { magnitudes, negatedIf, signedQuotient } from "./div-signs.js";
import { latencyOf, type Schedule, sequencer, stepsPerClock } from "./iteration.js";
import { type Selector, selectorFor } from "./selector.js";
import { type DivisionState, divisionStep, divisionTable, hasTwoRows, type SrtScheme } from "./srt-step.js";

/** Each step selects the digit of the next, so the first has the digit 0. A redundant digit set needs a spare bit. */
export function divisionSteps({ radix, maxDigit }: SrtScheme, width: number): number {
  return 1 + Math.ceil((width + Number(maxDigit < radix - 1)) / Math.log2(radix));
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
    return block("zero_counter", () => {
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

  shiftedDividend(dividend: Signal, distance: Signal): Signal {
    return shiftLeft(zeroExtend(dividend, this.width + this.size - 1), distance).named("shifted_dividend");
  }

  iterate(state: DivisionState, divisor: Signal, count: number): DivisionState {
    return range(count).reduce(
      (before, index) => block(`step${index}`, () => divisionStep(this.scheme, this.selector, before, divisor)),
      state,
    );
  }

  /** One less than the digits give, if they left a negative remainder. */
  quotient(state: DivisionState, isOver: Signal): Signal {
    const [first, second] = [state.first, state.second].map((word) => resize(word, this.width));
    return (hasTwoRows(this.scheme) ? subtract(first, second, isOver) : mux(isOver, second, first)).named("quotient");
  }
}

function unrolled(path: Datapath, steps: number, signed: boolean, { a, b }: Signals): Signals {
  const { dividend, divisor: magnitude, signs } = magnitudes(a, b, signed);
  const distance = path.distance(magnitude);
  const divisor = shiftLeft(zeroExtend(magnitude, path.size), distance).named("divisor");
  const state = path.iterate(path.initial(path.shiftedDividend(dividend, distance)), divisor, steps);
  return block("correction", () => {
    const residual = add(state.sum, state.carry).named("residual");
    const restored = add(resize(residual, path.size), gated(residual.msb, divisor)).named("restored");
    return {
      q: signedQuotient(signs, path.quotient(state, residual.msb)).named("signed_quotient"),
      r: negatedIf(signs.negativeRemainder, resize(shiftRight(restored, distance), a.width)).named("remainder"),
    };
  });
}

type Choices = (readonly [phase: Signal, word: Signal])[];
type Phase = "normalising" | "summing" | "correcting" | "finishing";

function sequential(
  path: Datapath,
  schedule: Schedule<Phase>,
  perClock: number,
  signed: boolean,
  { start, a, b }: Signals,
): Signals {
  const { load, normalising, stepping, summing, correcting, finishing, busy, done } = sequencer(start, schedule);
  const operands = magnitudes(a, b, signed);
  const held = (value: Signal, name: string): Signal =>
    value.value === undefined ? registered(name, value, { enable: load }) : value;
  const signs = {
    byZero: held(operands.signs.byZero, "by_zero"),
    negativeQuotient: held(operands.signs.negativeQuotient, "negative_quotient"),
    negativeRemainder: held(operands.signs.negativeRemainder, "negative_remainder"),
  };
  const distance = held(path.distance(operands.divisor), "distance");
  const divisor = dataRegister("divisor", path.size);
  const state = mapValues({ ...path.initial(zeros(1)) }, ({ width }, name) => dataRegister(name, width));
  const { sum, carry, first, second, plus, minus } = state;

  // One shifter normalises the divisor and, on its bits in reverse, moves the remainder back.
  const shifted = shiftLeft(divisor, distance).named("shifted");
  const remainderIn = (word: Signal): Signal => resize(reverse(word), a.width);
  const initial = path.initial(path.shiftedDividend(resize(first, a.width), distance));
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
    [or(normalising, finishing), shifted],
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
  { width, signed, unroll }: { width: number; signed: boolean; unroll?: string },
): FeedForwardDesign | IterativeDesign {
  const steps = divisionSteps(scheme, width);
  const perClock = stepsPerClock(unroll, steps);
  if (perClock === undefined)
    return {
      kind: "feed-forward",
      circuit: (inputs) => unrolled(new Datapath(scheme, width, steps), steps, signed, inputs),
    };
  const clocks = Math.ceil(steps / perClock);
  const schedule: Schedule<Phase> = { before: ["normalising"], clocks, after: ["summing", "correcting", "finishing"] };
  return {
    kind: "iterative",
    latency: latencyOf(schedule),
    circuit: (inputs) => sequential(new Datapath(scheme, width, clocks * perClock), schedule, perClock, signed, inputs),
  };
}
