// The digit selection circuit of a proved table.

import { widthFor } from "../../math/bits.js";
import { range } from "../../math/lists.js";
import { proved } from "../../math/selection/proof.js";
import { type Cell, digitFor, type SelectionTable, thresholdsAt } from "../../math/selection/table.js";
import {
  add,
  and,
  concat,
  constant,
  fromBits,
  HIGH,
  LOW,
  mux,
  not,
  type Signal,
  shiftUp,
  zeros,
} from "../../netlist/index.js";
import { type CarrySave, fullAdder } from "../integer/bit-heap.js";
import type { Digit } from "../redundant/on-the-fly.js";
import { truthTable } from "../truth-table.js";

/** While the condition holds, the step is this one. If no condition holds, it is J or later. */
export type EarlySteps = readonly (readonly [condition: Signal, step: number])[];

export interface Selector {
  /** The table in words, for the comment above the circuit. */
  meaning: string;
  /** The integer bits, with the sign, that the unshifted residual must have. */
  integerBits: number;
  /** The bits of a normalised operand that selection looks at, if any. */
  cellOf(operand: Signal): Signal | undefined;
  /** The next digit, from an unshifted residual with `fraction` fraction bits. */
  select(residual: CarrySave, fraction: number, cell: Signal | undefined, early?: EarlySteps): Digit;
}

export interface Selection {
  table: SelectionTable;
  selector: Selector;
}

/** Up to this many inputs, the whole table becomes two-level logic. */
const MOST_TABLE_INPUTS = 10;

/** The first `count` bits after the binary point. */
export function leadingBits(fraction: Signal, count: number): Signal {
  const padded = concat(fraction, zeros(count));
  return padded.slice(padded.width - 1, fraction.width);
}

function tableInWords({ recurrence, d, t, J, cells }: SelectionTable): string {
  const { maxDigit, firstStep } = recurrence;
  const operand = (index: number): string =>
    d === 0 ? "any operand" : `operand ${index}/${2 ** d} to ${index + 1}/${2 ** d}`;
  return [
    `Selects the next digit, from ${-maxDigit} to ${maxDigit}: the greatest whose threshold the shifted residual's estimate reaches.`,
    `The thresholds of the digits ${1 - maxDigit} to ${maxDigit}, in units of 1/${2 ** t}${J > firstStep ? `, from step ${J} on` : ""}:`,
    ...cells.map(({ index, thresholds }) => `  ${operand(index)}: ${thresholds.at(-1)?.join(", ")}`),
  ].join("\n");
}

/** `guardBits` more bits of both words go into the estimate's adder, and are dropped from its sum. */
export function selectorFor(table: SelectionTable, guardBits = 0): Selector {
  const { recurrence, d, t, J, integerBits, cells } = proved(table);
  const [digitBits, magnitudeBits] = [Math.log2(recurrence.radix), widthFor(recurrence.maxDigit)];
  // A leading bit that is always 1 tells nothing.
  const cellBits = d - Number(2 * cells[0].index >= 2 ** d);
  const cellAt = (code: number): Cell | undefined => cells.find(({ index }) => index % 2 ** cellBits === code);
  const estimateBits = integerBits + t;
  const cellOf = (operand: Signal): Signal | undefined =>
    cellBits === 0 ? undefined : leadingBits(operand, d).slice(cellBits - 1, 0);
  const topOf = (word: Signal, fraction: number, above: number, below: number): Signal =>
    word.slice(fraction - digitBits + integerBits + above - 1, fraction - digitBits - t - below);

  if (J === recurrence.firstStep && estimateBits + cellBits <= MOST_TABLE_INPUTS) {
    const logic = truthTable(cellBits + estimateBits, 2 * magnitudeBits, (input) => {
      const cell = cellAt(input >> estimateBits);
      const digit = cell && digitFor(cell.thresholds[0], Number(BigInt.asIntN(estimateBits, BigInt(input))));
      return digit && (digit > 0 ? digit : -digit << magnitudeBits);
    });
    return {
      meaning: tableInWords(table),
      integerBits: integerBits - digitBits,
      cellOf,
      select(residual, fraction, cell) {
        const [sum, carry] = residual.map((word) => topOf(word, fraction, 0, guardBits));
        const estimate = add(sum, carry)
          .slice(sum.width - 1, guardBits)
          .named("estimate");
        const [plus, minus] = logic(cell ? concat(cell, estimate) : estimate).split(magnitudeBits);
        return { plus: plus.named("digit_plus"), minus: minus.named("digit_minus") };
      },
    };
  }

  // Otherwise the cell looks up its thresholds, and each is subtracted from the estimate, which takes one more bit.
  const lookups = range(J + 1).map((step) =>
    step < recurrence.firstStep
      ? []
      : range(2 * recurrence.maxDigit).map((place): ((cell?: Signal) => Signal) => {
          const entry = (cell?: Cell): number | undefined => cell && thresholdsAt(table, cell, step)[place];
          const logic = truthTable(cellBits, estimateBits + 1, (code) => entry(cellAt(code)));
          return (cell) => (cell ? logic(cell) : constant(estimateBits + 1, entry(cells[0]) ?? 0));
        }),
  );
  return {
    meaning: tableInWords(table),
    integerBits: integerBits + 1 - digitBits,
    cellOf,
    select(residual, fraction, cell, early = []) {
      const [sum, carry] = residual.map((word) => topOf(word, fraction, 1, 0));
      const reached = lookups[J].map((late, place) => {
        const threshold = early
          .filter(([, step]) => step < J)
          .reduce((other, [condition, step]) => mux(condition, lookups[step][place](cell), other), late(cell));
        const rows = fullAdder(sum, carry, not(threshold.named(`threshold${place}`)));
        return not(add(rows.sum, shiftUp(rows.carry, HIGH)).msb).named(`reaches${place}`);
      });
      const is = (digit: number): Signal =>
        and(reached[digit + recurrence.maxDigit - 1] ?? HIGH, not(reached[digit + recurrence.maxDigit] ?? LOW));
      const side = (sign: number): Signal => fromBits(range(recurrence.maxDigit).map((less) => is(sign * (less + 1))));
      return { plus: side(1).named("digit_plus"), minus: side(-1).named("digit_minus") };
    },
  };
}
