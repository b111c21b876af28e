// What the registers of a divider and a square root hold, in terms of the methods on paper. These are hints for `prove`.

import { mapWords, type RootDatapath } from "../../blocks/recurrence/root-datapath.js";
import type { FloatFormat } from "../../formats/binary-float.js";
import { range } from "../../math/lists.js";
import {
  add,
  and,
  anySet,
  concat,
  constant,
  equal,
  fromBits,
  gated,
  HIGH,
  isZero,
  LOW,
  less,
  mux,
  not,
  or,
  resize,
  type Signal,
  type Signals,
  select,
  shiftDown,
  shiftUp,
  subtract,
  sumOf,
  wordTerm,
  xnor,
  zeroExtend,
  zeros,
} from "../../netlist/index.js";
import { longRoot } from "../../unit/specification.js";
import type { Invariant, InvariantStatements } from "../../unit/unit.js";
import { longQuotient, normalised, quotientBits, radicandOf } from "./specification/recurrences.js";
import { statedFloat } from "./specification/rounding.js";

export interface Course {
  format: FloatFormat;
  path: RootDatapath;
  /** The clock in which the registers hold the initial state. */
  firstClock: number;
  clocks: number;
  bitsPerClock: number;
}

function stateRegisters(path: RootDatapath): Invariant["registers"] {
  const { width, table } = path;
  const result = path.liveColumns("result", width).length;
  return {
    residual_sum: width,
    residual_carry: width,
    result,
    result_less: result,
    ...(table.recurrence.showsExactness && { was_zero: 1 }),
  };
}

/** The residual as one word, and the result that its sign chooses. */
function settled(path: RootDatapath, words: Signals): Record<"residual" | "floor" | "isExact", Signal> {
  const residual = add(words.residual_sum, words.residual_carry);
  return {
    residual,
    floor: path.inColumns("result", mux(residual.msb, words.result_less, words.result)),
    isExact: or(words.was_zero ?? LOW, isZero(residual)),
  };
}

/** The residual is long division's remainder, or else that less the divisor, with a quotient that is one greater. */
export function quotientInvariant({ format, path, firstClock, clocks, bitsPerClock }: Course): Invariant | undefined {
  const [{ precision }, { fraction, width }] = [format, path];
  const bitsAt = (clock: number): number => (clock - firstClock) * bitsPerClock;
  const watched = range(firstClock + clocks + 1).filter(
    (clock) => bitsAt(clock) >= 2 && bitsAt(clock) <= quotientBits(precision),
  );
  if (watched.length === 0) return undefined;
  const placed = (word: Signal, bits: number): Signal => shiftUp(zeroExtend(word, width), fraction - bits);
  const digitBits = Math.min(2, bitsPerClock);
  const lastDigit = (register: Signal, clock: number): Signal =>
    resize(shiftDown(path.inColumns("result", register), fraction - bitsAt(clock)), digitBits);
  return {
    registers: { ...stateRegisters(path), divisor: precision - Number(format.flushes) },
    clocks: watched,
    witnesses(clock, registers, { a, b }) {
      const [x, y] = [a, b].map((word) => normalised(statedFloat(format, word)).significand);
      const { remainder, quotient } = longQuotient(x, y, bitsAt(clock));
      return {
        long_divisor: placed(y, precision),
        long_remainder: placed(remainder, precision),
        own_divisor: placed(concat(HIGH, resize(registers.divisor, precision - 1)), precision),
        long_digit: resize(quotient, digitBits),
        own_digits: fromBits([registers.result, registers.result_less].map((word) => lastDigit(word, clock))),
        long_quotient: placed(resize(quotient, bitsAt(clock)), bitsAt(clock)),
        own_result: path.inColumns("result", registers.result),
        own_less: path.inColumns("result", registers.result_less),
      };
    },
    holds(clock, words) {
      const { long_divisor: divisor, long_remainder, long_quotient, own_divisor, own_result, own_less } = words;
      const { residual, floor, isExact } = settled(path, words);
      const unit = 1n << BigInt(fraction - bitsAt(clock));
      // The digits -2..2 of radix 4 reach two thirds of the divisor.
      const margins = [false, true].map((negative) =>
        sumOf(width + 2, [
          wordTerm(divisor, false, 1),
          ...[0, 1].map((shift) => ({ ...wordTerm(residual, true, shift), negative })),
        ]),
      );
      return {
        aligned: [
          and(equal(own_divisor, divisor), less(long_remainder, divisor)),
          equal(add(residual, gated(residual.msb, divisor)), long_remainder),
          path.table.recurrence.radix === 4 ? not(or(...margins.map(({ msb }) => msb))) : HIGH,
          equal(select(residual.msb, words.own_digits.split(digitBits)), words.long_digit),
        ],
        // Only these differ from clock to clock.
        others: [
          xnor(isExact, isZero(long_remainder)),
          and(isZero(and(own_result, constant(width, unit - 1n))), equal(subtract(own_result, unit), own_less)),
          and(equal(floor, long_quotient), anySet(shiftDown(long_quotient, fraction - 2))),
        ],
      };
    },
    groups: [["long_divisor", "own_divisor", "residual_sum", "residual_carry", "long_remainder"]],
  };
}

/** Between the first state and the last, the recurrence sees only the radicand, and every value of that is tried. */
export function rootInvariant({ format, path, firstClock, clocks }: Course): Invariant {
  const size = format.precision + 1;
  const cellWidth = path.selector.cellOf(zeros(size))?.width ?? 0;
  return {
    registers: { ...stateRegisters(path), ...(cellWidth > 0 && { held_cell: cellWidth }) },
    clocks: [firstClock, firstClock + clocks],
    witnesses(clock, _, { a }): Signals {
      const number = statedFloat(format, a);
      const [radicand, is_number] = [radicandOf(number), anySet(number.significand)];
      if (clock === firstClock) return { radicand, is_number };
      const { root, remainder } = longRoot(radicand, size);
      return { radicand, long_root: root, long_remainder: remainder, is_number };
    },
    holds(clock, words) {
      const { radicand, long_root, long_remainder, held_cell, was_zero = LOW } = words;
      const hasCell = held_cell ? equal(held_cell, path.selector.cellOf(radicand) ?? LOW) : HIGH;
      const unlessZero = (...all: Signal[]): InvariantStatements => ({
        aligned: [],
        others: [or(not(words.is_number), and(hasCell, ...all))],
      });
      if (clock > firstClock) {
        const { floor, isExact } = settled(path, words);
        const bits = floor.bits();
        const [further, root] = [bits.slice(0, path.fraction - size), bits.slice(path.fraction - size)];
        const isRoot = equal(fromBits(root), resize(long_root, root.length));
        const isWhole = and(isExact, not(or(...further)));
        return unlessZero(isRoot, long_root.msb, xnor(isWhole, isZero(long_remainder)));
      }
      const statements = [anySet(shiftDown(radicand, size - 2)), not(was_zero)];
      mapWords([path.initial(radicand)], ([word], name) => {
        if (words[name]) statements.push(equal(path.inColumns(name, words[name]), word));
        return word;
      });
      return unlessZero(...statements);
    },
    groups: [],
    cases: "is_number",
    keepsLastWitnesses: true,
    byExhaustion: true,
  };
}
