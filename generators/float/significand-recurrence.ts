// A quotient or root of floats, unrounded: the exponent's part, and the significands' digit recurrence.

import { chooseFixed } from "../../blocks/fixed/choose.js";
import { Fixed } from "../../blocks/fixed/fixed.js";
import { dividedBy } from "../../blocks/fixed/rounding.js";
import type { UnroundedFloat } from "../../blocks/float/round.js";
import { barrelLeft } from "../../blocks/integer/shifters.js";
import type { Division } from "../../blocks/recurrence/root-datapath.js";
import { mapWords, RootDatapath } from "../../blocks/recurrence/root-datapath.js";
import type { RootShape } from "../../blocks/recurrence/root-plan.js";
import { exactBits, rootRecurrence } from "../../blocks/recurrence/root-plan.js";
import type { RootState } from "../../blocks/recurrence/root-step.js";
import type { LastStep } from "../../blocks/recurrence/root-steps.js";
import { selectionFor } from "../../blocks/recurrence/selections.js";
import type { Selection, Selector } from "../../blocks/recurrence/selector.js";
import { largest } from "../../math/lists.js";
import { ratio } from "../../math/rational.js";
import type { RootKind } from "../../math/roots.js";
import { SQUARE_ROOT } from "../../math/roots.js";
import type { Recurrence } from "../../math/selection/recurrence.js";
import { recurrenceFor } from "../../math/selection/recurrence.js";
import { block } from "../../netlist/draft.js";
import type { Signal } from "../../netlist/graph.js";
import { mux, not } from "../../netlist/logic.js";
import { add } from "../../netlist/operators.js";
import { HIGH } from "../../netlist/signal.js";
import { concat, resize, zeroExtend } from "../../netlist/wiring.js";

export interface RecurrenceKind {
  radix: number;
  /** The root that it takes, if any. */
  root?: RootKind;
  /** Whether it divides. A square root can share its datapath with a division. */
  quotient?: boolean;
}

export interface RecurrenceShape extends RecurrenceKind {
  precision: number;
}

/** The operands, with their leading ones on top. */
export interface NormalOperands {
  /** Of the radicand, or the dividend's less the divisor's. */
  exponent: Fixed;
  significand: Signal;
  divisor?: Signal;
  /** Which operation this is. */
  divides: Signal;
}

export type RecurrenceResult = Pick<UnroundedFloat, "significand" | "exponent" | "normalised" | "leadingZeros"> & {
  sticky: Signal;
};

function rootShapeOf({ precision, radix, root = SQUARE_ROOT, quotient }: RecurrenceShape): RootShape {
  const width = precision + (quotient ? 2 : root.degree - 1);
  return { ...root, radix, width, frac: width, normalized: true };
}

/** The steps that give one bit more than the precision, from the leading one on. */
export function stepsFor(shape: RecurrenceShape): number {
  const { precision, radix, root, quotient } = shape;
  const known = root ? rootRecurrence(rootShapeOf(shape)).firstStep : 0;
  if (quotient) return Math.ceil((precision + 2) / Math.log2(radix)) - known;
  const bits = root?.reciprocal ? precision : precision + 1;
  return Math.max(1, Math.ceil(bits / Math.log2(radix)) - known);
}

/** About the bits that one step updates. */
export function stepBits(shape: RecurrenceShape): number {
  const own = rootShapeOf(shape);
  return own.degree * exactBits(own, stepsFor(shape));
}

function quotientSelection(radix: number): Selection {
  const recurrence = recurrenceFor(ratio(-1), ratio(1), radix, radix / 2) as Recurrence;
  // At radix 2 the usual table can pass by a residual of zero, and so hide that a quotient is exact.
  return selectionFor({ ...recurrence, showsExactness: radix === 2 });
}

/** exponent = degree * whole + rest, with the rest from 0 up. */
function splitExponent(exponent: Fixed, degree: number): { whole: Fixed; rest: Signal } {
  const offset = Math.ceil(-Number(exponent.min) / degree);
  const positive = exponent.plus(degree * offset);
  const whole = dividedBy(positive, BigInt(degree), 0, "down");
  // For a degree of 3, subtracting 3 * whole is adding it, modulo 4.
  const rest = degree === 2 ? positive.word(1) : add(positive.word(2), whole.word(2));
  return { whole: whole.minus(offset), rest: rest.named("exponent_rest") };
}

export class SignificandRecurrence {
  readonly path: RootDatapath;
  private readonly quotientSelector?: Selector;

  constructor(
    private readonly shape: RecurrenceShape,
    steps: number,
  ) {
    const own = rootShapeOf(shape);
    const selections = [
      ...(shape.root ? [selectionFor(rootRecurrence(own))] : []),
      ...(shape.quotient ? [quotientSelection(shape.radix)] : []),
    ];
    const [{ table, selector }, second] = selections;
    const integerBits = largest(selections.map((each) => each.selector.integerBits));
    const showsExactness = selections.some((each) => each.table.recurrence.showsExactness);
    const shared = second ? { ...table, recurrence: { ...table.recurrence, showsExactness } } : table;
    this.path = new RootDatapath(own, { table: shared, selector: { ...selector, integerBits } }, steps);
    this.quotientSelector = second?.selector;
  }

  /** The first state, what a root's digit selection sees of the radicand, and the exponent of the result's top bit. */
  begin({ exponent, significand, divisor, divides }: NormalOperands): {
    state: RootState;
    cell?: Signal;
    exponent: Fixed;
  } {
    const { path } = this;
    const { root } = this.shape;
    const quotient = divisor && path.initialQuotient(significand, divisor);
    if (!root) return { state: quotient as RootState, exponent };
    const { whole, radicand } = block(
      "exponent_split",
      "Divides the exponent by the root's degree, and moves the rest into the significand.",
      () => {
        const { whole, rest } = splitExponent(exponent, root.degree);
        const wide = zeroExtend(significand, significand.width + root.degree - 1);
        return { whole, radicand: barrelLeft(wide, rest).named("radicand") };
      },
    );
    const own = {
      state: path.initial(radicand),
      cell: path.selector.cellOf(radicand),
      exponent: root.reciprocal ? whole.negated() : whole,
    };
    if (!quotient) return own;
    return {
      state: mapWords([quotient, own.state], ([ifDivides, ifNot], name) =>
        mux(divides, ifDivides, ifNot).named(`first_${name}`),
      ),
      cell: own.cell,
      exponent: chooseFixed(divides, exponent, whole, "top_exponent"),
    };
  }

  /** The last two arguments of `unrolledSteps` and `clockedSteps`. */
  guidance(
    cell: Signal | undefined,
    { divisor, divides }: Pick<NormalOperands, "divisor" | "divides">,
  ): [Signal | undefined, Division?] {
    if (!divisor) return [cell];
    return [
      this.shape.root ? cell : this.path.selector.cellOf(divisor),
      { active: divides, divisor, selector: this.quotientSelector },
    ];
  }

  result({ state, negative, vanished }: LastStep, exponent: Fixed): RecurrenceResult {
    const { path } = this;
    const floor = mux(negative, path.resultIn(state.resultLess), path.resultIn(state.result)).named("floor");
    const value = { exponent, sticky: not(vanished).named("remainder_left") };
    if (this.shape.quotient || this.shape.root?.reciprocal)
      return { ...value, significand: floor, leadingZeros: Fixed.constant(0) };
    return { ...value, significand: concat(HIGH, resize(floor, floor.width - 1)), normalised: true };
  }
}
