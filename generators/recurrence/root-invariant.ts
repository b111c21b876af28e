// What a square root's registers hold between its steps, in terms of the root as it is taken on paper. A hint for `prove`.

import type { RootDatapath } from "../../blocks/recurrence/root-datapath.js";
import type { RootShape } from "../../blocks/recurrence/root-plan.js";
import { mostZeroGroups, operandBits } from "../../blocks/recurrence/root-plan.js";
import { leadingBits } from "../../blocks/recurrence/selector.js";
import { widthFor } from "../../math/bits.js";
import { range } from "../../math/lists.js";
import type { Signals } from "../../netlist/index.js";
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
  ones,
  or,
  resize,
  type Signal,
  shiftDown,
  shiftLeft,
  shiftUp,
  subtract,
  sumOf,
  wordTerm,
  xnor,
  zeroExtend,
  zeros,
} from "../../netlist/index.js";
import { longRoot } from "../../unit/specification.js";
import type { Invariant } from "../../unit/unit.js";

/** Digit selection looks at the operand, and the root's first bits tie that to the residual's bounds. */
const knownBitsFor = (radix: number): number => (radix === 2 ? 4 : 10);

/** The root so far is within 2/3 of its last place, `unit`: 9W - 4u lies between -12Z and 12Z. */
function isWithinTwoThirds(residual: Signal, root: Signal, unit: bigint): Signal {
  const margin = (negative: boolean): Signal =>
    sumOf(
      residual.width + 5,
      [
        ...[3, 2].map((shift) => wordTerm(root, false, shift)),
        ...[3, 0].map((shift) => ({ ...wordTerm(residual, true, shift), negative })),
      ],
      { offset: (negative ? 4n : -4n) * unit },
    );
  return not(or(margin(true).msb, margin(false).msb));
}

export function squareRootInvariant(
  shape: RootShape,
  path: RootDatapath,
  clocks: number,
  perClock: number,
): Invariant | undefined {
  const { fraction, width, selector, table } = path;
  const { firstStep, showsExactness } = table.recurrence;
  const knownBits = knownBitsFor(shape.radix);
  const firstClock = shape.normalized ? 1 : 2;
  const bitsAt = (clock: number): number => (firstStep + (clock - firstClock) * perClock) * Math.log2(shape.radix);
  const watched = range(firstClock + clocks + 1).filter((clock) => clock > firstClock && bitsAt(clock) >= knownBits);
  if (watched.length === 0) return undefined;
  const [columns, size] = [path.liveColumns("result", width), operandBits(shape)];
  const cellWidth = selector.cellOf(zeros(size))?.width ?? 0;
  const leadingOf = (word: Signal): Signal => leadingBits(word, Math.max(2, table.d));
  const distanceOf = ({ groups = LOW }: Signals): Signal => concat(groups, LOW);
  return {
    registers: {
      residual_sum: width,
      residual_carry: width,
      result: columns.length,
      result_less: columns.length,
      ...(cellWidth > 0 && { operand_cell: cellWidth }),
      ...(showsExactness && { was_zero: 1 }),
      ...(!shape.normalized && { groups: widthFor(mostZeroGroups(shape)), zero: 1 }),
    },
    clocks: watched,
    witnesses(clock, registers, { x }) {
      const [operand, done] = [shiftLeft(zeroExtend(x, size), distanceOf(registers)), bitsAt(clock)];
      const { root, remainder } = longRoot(operand, done);
      const tail = operand.bits().slice(0, Math.max(0, size - 2 * done));
      const placed = (word: Signal, lowest: number): Signal => shiftUp(zeroExtend(word, width), lowest);
      const [result, resultLess] = [registers.result, registers.result_less].map((word) =>
        path.inColumns("result", word),
      );
      return {
        long_root: placed(root, fraction - done),
        long_residual: placed(fromBits([...tail, remainder]), fraction - done - tail.length),
        leading: leadingOf(operand),
        root: result,
        root_less: resultLess,
      };
    },
    holds(clock, words, { x }) {
      const {
        residual_sum,
        residual_carry,
        root,
        root_less,
        long_root,
        long_residual,
        leading,
        was_zero = LOW,
        zero = LOW,
      } = words;
      const done = bitsAt(clock);
      const unit = 1n << BigInt(fraction - done);
      const twicePlusUnit = (word: Signal): Signal => or(shiftUp(word, 1), constant(width, unit));
      const residual = add(residual_sum, residual_carry);
      const isOver = residual.msb;
      const [least, most] = [zeros, ones].map((fill) => longRoot(concat(leading, fill(2 * knownBits)), knownBits).root);
      const known = long_root.slice(fraction - 1, fraction - knownBits);
      const statements = [
        words.operand_cell ? equal(words.operand_cell, selector.cellOf(leading) ?? LOW) : HIGH,
        and(anySet(leadingBits(leading, 2)), not(less(known, least)), not(less(most, known))),
        and(isZero(and(root, constant(width, unit - 1n))), equal(subtract(root, unit), root_less)),
        equal(mux(isOver, root_less, root), long_root),
        equal(add(residual, gated(isOver, twicePlusUnit(root_less))), long_residual),
        less(long_residual, twicePlusUnit(long_root)),
        xnor(or(was_zero, isZero(residual)), isZero(long_residual)),
        shape.radix === 4 ? isWithinTwoThirds(residual, root, unit) : HIGH,
      ];
      const moved = shiftLeft(zeroExtend(x, 3 * size), distanceOf(words));
      const isNormalised = mux(zero, isZero(x), anySet(leadingBits(resize(moved, size), 2)));
      return {
        aligned: statements.map((statement) => or(zero, statement)),
        others: shape.normalized ? [] : [isZero(shiftDown(moved, size)), isNormalised],
      };
    },
    groups: [],
    cases: "groups",
    keepsLastWitnesses: true,
  };
}
