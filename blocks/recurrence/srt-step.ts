// One step of SRT division on a carry-save residual, in the three digit sets.

import { type Rational, ratio } from "../../math/rational.js";
import { type Recurrence, recurrenceFor } from "../../math/selection/recurrence.js";
import { Designer } from "../../math/selection/search.js";
import type { SelectionTable } from "../../math/selection/table.js";
import { block, equal, not, or, resize, type Signal, selectOneHot, shiftUp, zeroExtend } from "../../netlist/index.js";
import { type CarrySave, fullAdder } from "../integer/bit-heap.js";
import { converted, type Digit } from "../redundant/on-the-fly.js";
import type { Selector } from "./selector.js";

export interface SrtScheme {
  radix: number;
  maxDigit: number;
  d: number;
  t: number;
  guardBits: number;
  leastResidual?: Rational;
  /** Three times the divisor is at hand, so that one row takes a digit of 3. */
  hasTripler?: boolean;
}

// With one integer bit, an estimate near -1 would wrap around, so the table must keep the residual above -3/4.
const MOST_REDUNDANT = { radix: 4, maxDigit: 3, d: 3, t: 2, guardBits: 1, leastResidual: ratio(-3, 4) };

export const SRT_SCHEMES = {
  "srt4-max": MOST_REDUNDANT,
  "srt4-tripler": { ...MOST_REDUNDANT, hasTripler: true },
  srt4: { radix: 4, maxDigit: 2, d: 4, t: 4, guardBits: 0 },
  srt2: { radix: 2, maxDigit: 1, d: 0, t: 1, guardBits: 0 },
} satisfies Record<string, SrtScheme>;

export function divisionTable({ radix, maxDigit, d, t, leastResidual }: SrtScheme): SelectionTable {
  const recurrence = recurrenceFor(ratio(-1), ratio(1), radix, maxDigit) as Recurrence;
  return new Designer({ ...recurrence, leastResidual }).table(d, t) as SelectionTable;
}

/** With digits up to 3, the quotient's positive and negative digits are kept apart. */
export function hasSplitQuotient({ maxDigit }: SrtScheme): boolean {
  return maxDigit === 3;
}

export interface DivisionState extends Digit {
  sum: Signal;
  carry: Signal;
  /** The dividend's bits leave at the top as the quotient, or its positive digits, come in below. */
  first: Signal;
  /** The quotient's negative digits; or, converted on the fly, `first` less one. */
  second: Signal;
}

/** The divisor, and what else a step may need of it. */
export interface Divisor {
  value: Signal;
  /** For a scheme with a tripler. */
  triple?: Signal;
  /** The word whose leading bits select the next digit, if not `value`. */
  selectsBy?: Signal;
}

/** Each multiple of the divisor, with the flags that say that the digit is its factor, or the negative of that. */
function multiplesFor({ plus, minus }: Digit, { value, triple }: Divisor, width: number): (Digit & { word: Signal })[] {
  const shifted = plus.bits().map((_, place) => shiftUp(zeroExtend(value, width), place));
  if (!triple) return shifted.map((word, place) => ({ word, plus: plus.bit(place), minus: minus.bit(place) }));
  return [...shifted, resize(triple, width)].map((word, index) => ({
    word,
    plus: equal(plus, index + 1),
    minus: equal(minus, index + 1),
  }));
}

/** Shifts in dividend bits and subtracts the digit's multiple of the divisor. */
function row(name: string, [sum, carry]: CarrySave, entering: Signal, digit: Digit, divisor: Divisor): CarrySave {
  const multiple = selectOneHot(
    multiplesFor(digit, divisor, sum.width).flatMap(({ word, plus, minus }) => [
      [plus, not(word)] as const,
      [minus, word] as const,
    ]),
  ).named("multiple");
  const added = fullAdder(shiftUp(sum, entering), shiftUp(carry, entering.width), multiple);
  return [added.sum.named(`${name}_sum`), shiftUp(added.carry, or(...digit.plus.bits())).named(`${name}_carry`)];
}

/** Applies the state's digit, and selects the next. */
export function divisionStep(
  scheme: SrtScheme,
  selector: Selector,
  state: DivisionState,
  divisor: Divisor,
): DivisionState {
  const { plus, minus, first, second } = state;
  const entering = first.slice(first.width - 1, first.width - Math.log2(scheme.radix));
  let residual: CarrySave = [state.sum, state.carry];
  if (scheme.maxDigit === 3 && !scheme.hasTripler) {
    for (const place of [1, 0]) {
      const flags = { plus: plus.bit(place), minus: minus.bit(place) };
      residual = block(
        place ? "upper_row" : "lower_row",
        "Doubles the residual, and adds or subtracts the divisor as one bit of the digit says.",
        () => row(place ? "interim" : "next", residual, entering.bit(place), flags, divisor),
      );
    }
  } else {
    residual = block(
      "row",
      "Shifts the residual up, and subtracts the digit's multiple of the divisor, in carry-save form.",
      () => row("next", residual, entering, state, divisor),
    );
  }
  let quotient: Signal[];
  if (hasSplitQuotient(scheme)) {
    quotient = [shiftUp(first, plus).named("next_first"), shiftUp(second, minus).named("next_second")];
  } else {
    const pair = block(
      "converter",
      "Appends the digit to the quotient and to the quotient less one, with no carry.",
      () => converted({ result: first, resultLess: second }, state, shiftUp),
    );
    quotient = [pair.result, pair.resultLess];
  }
  const digit = block("selector", selector.meaning, () =>
    selector.select(residual, divisor.value.width, selector.cellOf(divisor.selectsBy ?? divisor.value)),
  );
  return { ...digit, sum: residual[0], carry: residual[1], first: quotient[0], second: quotient[1] };
}
