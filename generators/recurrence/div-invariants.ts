// What the dividers' registers hold between their steps, in terms of long division. These are hints for `prove`.

import type { SrtScheme } from "../../blocks/recurrence/srt-step.js";
import { onePositions, widthFor } from "../../math/bits.js";
import { range } from "../../math/lists.js";
import type { Signals, Term } from "../../netlist/index.js";
import {
  add,
  and,
  anySet,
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
  shiftDown,
  shiftLeft,
  subtract,
  sumOf,
  wordTerm,
  xnor,
  zeroExtend,
} from "../../netlist/index.js";
import { afterLongSteps } from "../../unit/specification.js";
import type { Invariant } from "../../unit/unit.js";
import { signedness } from "./div-signs.js";
import { statedDivision } from "./specification.js";
import { Datapath, divisionSteps } from "./srt-datapath.js";

const isRemainder = (remainder: Signal, divisor: Signal): Signal => or(isZero(divisor), less(remainder, divisor));

function longWitnesses(operands: Signals, signed: boolean, steps: number): Signals {
  const { remainder, quotient } = statedDivision(operands, signedness(operands, signed), steps);
  return { long_remainder: remainder, long_quotient: quotient };
}

const divisorOf = (operands: Signals, signed: boolean): Signal =>
  statedDivision(operands, signedness(operands, signed), 0).divisor;

/** Its registers are those of long division. */
export function restoringInvariant(width: number, signed: boolean, perClock: number): Invariant | undefined {
  if (width % perClock !== 0) return undefined;
  return {
    registers: { remainder: width, quotient: width },
    clocks: range(width / perClock).map((done) => done + 2),
    witnesses: (clock, _, operands) => longWitnesses(operands, signed, (clock - 1) * perClock),
    holds: (clock, { remainder, quotient, long_remainder, long_quotient }, operands) => ({
      aligned: [],
      others: [
        and(equal(remainder, long_remainder), equal(quotient, long_quotient)),
        isRemainder(remainder, divisorOf(operands, signed)),
        isZero(shiftDown(remainder, (clock - 1) * perClock)),
      ],
    }),
    groups: [],
  };
}

/** The divisor has moved up until its top bit is 1, unless it is zero. */
function isNormalised({ divisor, distance }: Signals, given: Signal): Signal {
  const width = divisor.width + 2 ** distance.width;
  const hasMoved = equal(zeroExtend(divisor, width), shiftLeft(zeroExtend(given, width), distance));
  return and(hasMoved, mux(isZero(given), isZero(distance), divisor.msb));
}

/** With `left` bits still to bring down, long division of the normalised operands is the specified one, moved up. */
function isMovedUp(words: Signals, left: number): Signal {
  const [normal, long] = ["normal", "long"].map((name) => {
    const [remainder, bits] = [words[`${name}_remainder`], words[`${name}_quotient`].bits()];
    const digits = bits.splice(0, bits.length - left);
    return { undivided: fromBits([...bits, remainder]), digits };
  });
  // Above the specified digits there are zeros, or ones if the divisor is zero.
  const sameDigits = normal.digits.map((digit, index) => xnor(digit, long.digits[index] ?? isZero(words.divisor)));
  const moved = shiftLeft(zeroExtend(long.undivided, normal.undivided.width), words.distance);
  return and(equal(normal.undivided, moved), ...sameDigits);
}

/** The residual is long division's remainder, or else that less the divisor, with a quotient that is one greater. */
function isLongDivision(
  { leastResidual }: SrtScheme,
  { sum, carry, quotient, divisor, normal_remainder, normal_quotient }: Signals,
): Signal {
  const [residual, size] = [add(sum, carry), divisor.width];
  const isOver = and(residual.msb, anySet(divisor));
  const restored = add(residual, zeroExtend(gated(isOver, divisor), residual.width));
  const isTooLow = leastResidual
    ? and(isOver, less(residual, constant(residual.width, leastResidual.floor(size))))
    : LOW;
  return and(
    equal(resize(restored, size), normal_remainder),
    or(isZero(divisor), isZero(restored.slice(residual.width - 1, size))),
    not(isTooLow),
    equal(subtract(quotient, 0, isOver), normal_quotient),
  );
}

/** Digits that stop short of the radix reach only their share of the divisor. The dividend's other bits count too. */
function isWithinReach(
  { radix, maxDigit }: SrtScheme,
  { sum, carry, quotient, divisor }: Signals,
  left: number,
): Signal {
  if (maxDigit === radix - 1) return HIGH;
  const residual = fromBits([...quotient.bits().slice(quotient.width - left), add(sum, carry)]);
  const times = (factor: number, term: Term): Term[] =>
    onePositions(BigInt(factor)).map((place) => ({ ...term, shift: place + (term.shift ?? 0) }));
  const margins = [false, true].map((negative) =>
    sumOf(residual.width + 3, [
      ...times(maxDigit, wordTerm(divisor, false, left)),
      ...times(radix - 1, { ...wordTerm(residual, true), negative }),
    ]),
  );
  return or(isZero(divisor), not(or(...margins.map(({ msb }) => msb))));
}

/** For the divider that takes one step a clock. */
export function srtInvariant(scheme: SrtScheme, width: number, signed: boolean): Invariant | undefined {
  const [steps, digitBits] = [divisionSteps(scheme, width), Math.log2(scheme.radix)];
  const { size, residualWidth } = new Datapath(scheme, width, steps);
  const length = steps * digitBits;
  // The first clock normalises, and the second takes the first step.
  const bitsLeftAt = (clock: number): number => length - (clock - 2) * digitBits;
  return {
    registers: {
      sum: residualWidth,
      carry: residualWidth,
      quotient: length,
      divisor: size,
      distance: widthFor(size - 1),
      by_zero: 1,
    },
    clocks: range(steps + 3).filter((clock) => clock > 2 && bitsLeftAt(clock) <= width),
    witnesses(clock, { divisor, distance }, operands) {
      const { dividend } = statedDivision(operands, signedness(operands, signed), 0);
      const moved = shiftLeft(zeroExtend(dividend, size + length), distance);
      const start = { remainder: moved.slice(size + length - 1, length), quotient: resize(moved, length) };
      const { remainder, quotient } = afterLongSteps(start, divisor, length - bitsLeftAt(clock));
      return {
        normal_remainder: remainder,
        normal_quotient: quotient,
        ...longWitnesses(operands, signed, width - bitsLeftAt(clock)),
      };
    },
    holds(clock, words, operands) {
      const [given, left, { divisor, normal_remainder, normal_quotient }] = [
        divisorOf(operands, signed),
        bitsLeftAt(clock),
        words,
      ];
      // The quotient's first digit is 0, so one more never carries into the dividend's bits.
      const hasRoom = not(normal_quotient.bit(length - left - 1));
      return {
        aligned: [
          mux(words.by_zero, isZero(divisor), and(divisor.msb, hasRoom, less(normal_remainder, divisor))),
          and(isLongDivision(scheme, words), isWithinReach(scheme, words, left)),
        ],
        others: [and(isNormalised(words, given), isRemainder(words.long_remainder, given), isMovedUp(words, left))],
      };
    },
    groups: [
      ["divisor", "sum", "carry", "normal_remainder"],
      ["quotient", "normal_quotient"],
    ],
    cases: "distance",
  };
}
