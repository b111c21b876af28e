// The words of a root recurrence: their first values, their live bits, and the result that they end in.

import { bitAt, mask } from "../../math/bits.js";
import { range } from "../../math/lists.js";
import type { SelectionTable } from "../../math/selection/table.js";
import {
  block,
  concat,
  constant,
  fromBits,
  less,
  mux,
  not,
  resize,
  type Signal,
  shiftUp,
  zeroExtend,
  zeros,
} from "../../netlist/index.js";
import { gated } from "../../netlist/logic.js";
import { HIGH, LOW } from "../../netlist/signal.js";
import { ones } from "../../netlist/wiring.js";
import type { Digit } from "../redundant/on-the-fly.js";
import { exactBits, type RootShape } from "./root-plan.js";
import type { Dividing } from "./root-step.js";
import { type RootState, rootStep } from "./root-step.js";
import { type EarlySteps, leadingBits, type Selection, type Selector } from "./selector.js";

/** Applies a function to the same word of each state. */
export function mapWords(states: readonly RootState[], change: (words: Signal[], name: string) => Signal): RootState {
  const each = (name: string, pick: (state: RootState) => Signal): Signal => change(states.map(pick), name);
  const rowName = (words: readonly Signal[], row: number): string => (words.length > 1 ? ["_sum", "_carry"][row] : "");
  return {
    residual: [each("residual_sum", (s) => s.residual[0]), each("residual_carry", (s) => s.residual[1])],
    terms: states[0].terms.map((words, term) =>
      words.map((_, row) => each(`term${term}${rowName(words, row)}`, (s) => s.terms[term][row])),
    ),
    result: each("result", (s) => s.result),
    resultLess: each("result_less", (s) => s.resultLess),
  };
}

/** A division on a square root's datapath. With `selector`, it is one of two operations, and has its own table. */
export interface Division extends Dividing {
  selector?: Selector;
}

export class RootDatapath {
  readonly selector: Selector;
  /** The fraction bits of the result, once all steps are done. */
  readonly resultFraction: number;
  readonly table: SelectionTable;
  private readonly digitBits: number;
  private readonly firstStep: number;
  /** The fraction bits of every word, and all its bits. */
  readonly fraction: number;
  readonly width: number;

  constructor(
    private readonly shape: RootShape,
    { table, selector }: Selection,
    private readonly steps: number,
  ) {
    this.table = table;
    this.selector = selector;
    this.digitBits = Math.log2(shape.radix);
    this.firstStep = table.recurrence.firstStep;
    this.resultFraction = (this.firstStep + steps) * this.digitBits;
    this.fraction = this.fractionFor(this.firstStep + steps);
    // Every term is below 2, and needs a bit above that when it is scaled down.
    this.width = this.fraction + Math.max(2, this.selector.integerBits);
  }

  private fractionFor(digits: number): number {
    return Math.max(exactBits(this.shape, digits), this.digitBits + this.table.t);
  }

  /** The columns that truncation takes off words with this many fraction bits. */
  private cutAt(fraction: number): number {
    return Math.max(0, fraction - (this.shape.keptBits ?? fraction));
  }

  /** The state for Z = z / r^firstStep, where z is 1 or 2. */
  private startingAt(operand: Signal, z: bigint): RootState {
    const { digitBits, firstStep, fraction, width } = this;
    const { degree, reciprocal } = this.shape;
    const [scale, logZ] = [firstStep * digitBits, Math.log2(Number(z)) - firstStep * digitBits];
    const power = (exponent: number): bigint => 1n << BigInt(fraction + exponent);
    const word = (value: bigint): Signal => constant(width, BigInt.asUintN(width, value));
    const scaled = (bits: Signal, exponent: number): Signal => shiftUp(bits, fraction - operand.width + exponent);
    const x = zeroExtend(operand, width);
    const [lowest, ...higher] = range(degree).map((term) => {
      const exponent = term * logZ - (degree - 1 - term) * (scale + digitBits);
      return reciprocal ? scaled(x, exponent) : word(power(exponent));
    });
    const terms = [[lowest], ...higher.map((term, index) => (reciprocal || index > 0 ? [term, zeros(width)] : []))];
    const top = scale + degree * logZ;
    if (!reciprocal)
      return { residual: [scaled(x, scale), word(-power(top))], terms, result: higher[0], resultLess: zeros(width) };
    const [result, resultLess] = [z, z - 1n].map((value) => constant(this.resultFraction + 2, value));
    return {
      residual: [scaled(not(x), top), word(power(scale) + power(top - operand.width))],
      terms,
      result,
      resultLess,
    };
  }

  initial(operand: Signal): RootState {
    const [lowest, ...others] = this.table.recurrence.starts;
    return others.reduce(
      (below, { low, z }) => {
        const { numerator, denominator } = low.reduced();
        const isBelow = less(leadingBits(operand, Math.log2(Number(denominator))), numerator).named("starts_higher");
        return mapWords([below, this.startingAt(operand, z)], ([ifBelow, ifNot]) => mux(isBelow, ifBelow, ifNot));
      },
      this.startingAt(operand, lowest.z),
    );
  }

  /**
   * For dividend / (2 divisor), both from 1/2 up to 1 and two bits shorter than the shape's operand. The digits -2..2
   * reach only 2/3, so there the quotient starts at 1 if the dividend is clearly the greater.
   */
  initialQuotient(dividend: Signal, divisor: Signal): RootState {
    const { fraction, width } = this;
    const placed = (word: Signal, signed = false): Signal =>
      shiftUp(resize(word, width, signed), fraction - dividend.width - 2);
    const [x, d] = [dividend, divisor].map((word) => leadingBits(word, 3).slice(1, 0));
    const fromOne = this.shape.radix === 2 ? LOW : less(d, x).named("starts_at_one");
    const unit = (power: number): Signal => constant(width, 1n << BigInt(fraction + power));
    // A root at radix 2 starts from its first digit. So must a quotient on its datapath: that digit can always be 1.
    if (this.firstStep === 1)
      return {
        residual: [concat(LOW, dividend, HIGH), concat(HIGH, not(divisor), HIGH)].map((word) =>
          shiftUp(placed(word, true), 1),
        ) as [Signal, Signal],
        terms: [[unit(-2)], []],
        result: unit(-1),
        resultLess: zeros(width),
      };
    return {
      residual: [placed(concat(dividend, fromOne)), gated(fromOne, placed(concat(HIGH, not(divisor), ones(2)), true))],
      terms: [[unit(-this.digitBits)], []],
      result: gated(fromOne, unit(0)),
      resultLess: zeros(width),
    };
  }

  /** The columns of a word that can ever matter and be 1. The position marker visits few of them. */
  liveColumns(name: string, width: number): number[] {
    const { degree, reciprocal } = this.shape;
    const columnAt = (digits: number, term: number): number =>
      this.fraction - (degree - 1 - term) * digits * this.digitBits;
    let live = mask(width);
    if (name === "term0" && reciprocal) live = mask(columnAt(this.firstStep + 1, 0));
    else if (name === "term0")
      live = range(this.steps).reduce((all, step) => all | (1n << BigInt(columnAt(this.firstStep + step + 1, 0))), 0n);
    else if (name.startsWith("result") && !reciprocal)
      live = mask(columnAt(this.firstStep + 1, 1) + 1) & ~mask(this.resultColumn());
    else if (!name.startsWith("result")) live &= ~mask(this.cutAt(this.fraction));
    return range(width).filter((column) => bitAt(live, column));
  }

  /** A whole word, from the register that holds its live columns. */
  inColumns(name: string, register: Signal, width = this.width): Signal {
    const bits = new Map(this.liveColumns(name, width).map((column, place) => [column, register.bit(place)]));
    return fromBits(range(width).map((column) => bits.get(column) ?? LOW));
  }

  /** Where the last digit ends up. */
  private resultColumn(): number {
    const { degree, reciprocal } = this.shape;
    return reciprocal ? 0 : this.fraction - this.resultFraction - (degree - 2) * (this.resultFraction + this.digitBits);
  }

  /** One of the result's words after the last step, with `resultFraction` fraction bits. */
  resultIn(word: Signal): Signal {
    const low = this.resultColumn();
    return resize(word.slice(word.width - 1, low), this.resultFraction + (this.shape.reciprocal ? 2 : 0));
  }

  step(state: RootState, cell: Signal | undefined, early: EarlySteps, division?: Division): RootState {
    const { width } = state.residual[0];
    const fraction = this.fraction - (this.width - width);
    const selected = (name: string, selector: Selector, own?: Signal): Digit =>
      block(name, selector.meaning, () => selector.select(state.residual, fraction, own, early));
    let digit = selected("selector", this.selector, cell);
    const cut = this.cutAt(fraction);
    if (!division) return rootStep(this.shape, state, digit, cut);
    const { active, divisor, selector } = division;
    if (selector) {
      const other = selected("quotient_selector", selector, selector.cellOf(divisor));
      digit = { plus: mux(active, other.plus, digit.plus), minus: mux(active, other.minus, digit.minus) };
    }
    return rootStep(this.shape, state, digit, cut, {
      active,
      divisor: zeroExtend(leadingBits(divisor, fraction), width),
    });
  }

  /** Step j of an array, which leaves out the columns that are still zero. */
  arrayStep(
    state: RootState,
    cell: Signal | undefined,
    early: EarlySteps,
    step: number,
    division?: Division,
  ): RootState {
    const unused = Math.max(0, this.fraction - this.fractionFor(step + 2));
    const isAligned = (name: string): boolean => unused > 0 && !(this.shape.reciprocal && name.startsWith("result"));
    const cut = mapWords([state], ([word], name) => (isAligned(name) ? word.slice(word.width - 1, unused) : word));
    return mapWords([this.step(cut, cell, early, division)], ([word], name) =>
      isAligned(name) ? concat(word, zeros(unused)) : word,
    );
  }
}
