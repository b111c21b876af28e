// What the dividers' registers hold between their steps, in terms of long division. These are hints for `prove`.

import type { SrtScheme } from "../../blocks/recurrence/srt-step.js";
import { widthFor } from "../../math/bits.js";
import { range } from "../../math/lists.js";
import {
  add,
  allSet,
  and,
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
  shiftLeft,
  shiftUp,
  subtract,
  zeroExtend,
} from "../../netlist/index.js";
import type { LongDivision } from "../../unit/specification.js";
import { afterLongSteps } from "../../unit/specification.js";
import type { Invariant } from "../../unit/unit.js";
import { signedness } from "./div-signs.js";
import { statedDivision } from "./specification.js";
import { Datapath, divisionSteps } from "./srt-datapath.js";

/** Its registers are those of long division. */
export function restoringInvariant(width: number, signed: boolean, perClock: number): Invariant | undefined {
  if (width % perClock !== 0) return undefined;
  return {
    registers: { remainder: width, quotient: width },
    clocks: range(width / perClock).map((done) => done + 2),
    at(clock, { remainder, quotient }, operands) {
      const long = statedDivision(operands, signedness(operands, signed), (clock - 1) * perClock);
      return {
        holds: [
          and(equal(remainder, long.remainder), equal(quotient, long.quotient)),
          isRemainder(long.remainder, long.divisor),
        ],
        about: [long.remainder, long.quotient, remainder, quotient],
      };
    },
  };
}

const isRemainder = (remainder: Signal, divisor: Signal): Signal => or(isZero(divisor), less(remainder, divisor));

/** The bounds that the selection table keeps, beyond the divisor itself. */
function isWithinBounds({ leastResidual }: SrtScheme, residual: Signal, size: number): Signal {
  if (!leastResidual) return HIGH;
  return or(not(residual.msb), not(less(residual, constant(residual.width, leastResidual.floor(size)))));
}

/**
 * The residual is long division's remainder on the normalised operands, or that less the divisor with a quotient one
 * greater. That long division is the specified one, moved up by the distance.
 */
export function srtInvariant(scheme: SrtScheme, width: number, signed: boolean): Invariant | undefined {
  if (scheme.maxDigit < scheme.radix - 1) return undefined;
  const [steps, digitBits] = [divisionSteps(scheme, width), Math.log2(scheme.radix)];
  const { size, residualWidth } = new Datapath(scheme, width, steps);
  const length = steps * digitBits;
  // The first two clocks normalise, and take the first step.
  const bitsLeftAt = (clock: number): number => length - (clock - 2) * digitBits;
  return {
    registers: {
      sum: residualWidth,
      carry: residualWidth,
      quotient: length,
      divisor: size,
      distance: widthFor(size - 1),
    },
    clocks: range(steps + 3).filter((clock) => clock > 2 && bitsLeftAt(clock) <= width),
    at(clock, { sum, carry, quotient, divisor, distance }, operands) {
      const left = bitsLeftAt(clock);
      const long = statedDivision(operands, signedness(operands, signed), width - left);
      const raised = (word: Signal, to: number): Signal => shiftLeft(zeroExtend(word, to), distance);
      const dividend = raised(long.dividend, size + length);
      const start = { remainder: dividend.slice(size + length - 1, length), quotient: resize(dividend, length) };
      const normal = afterLongSteps(start, divisor, length - left);
      const undivided = (state: LongDivision): Signal =>
        concat(state.remainder, state.quotient).slice(
          state.remainder.width + state.quotient.width - 1,
          state.quotient.width - left,
        );
      const digits = (state: LongDivision): Signal =>
        resize(fromBits([...state.quotient.bits().slice(0, state.quotient.width - left), LOW]), length);

      const byZero = isZero(long.divisor);
      const residual = add(sum, carry);
      const isOver = and(residual.msb, not(byZero));
      const restored = add(residual, zeroExtend(gated(isOver, divisor), residualWidth));
      return {
        holds: [
          and(
            equal(zeroExtend(divisor, 3 * size), raised(long.divisor, 3 * size)),
            mux(byZero, isZero(distance), divisor.msb),
          ),
          and(isRemainder(long.remainder, long.divisor), isRemainder(normal.remainder, divisor)),
          and(
            equal(undivided(normal), raised(undivided(long), size + left)),
            mux(byZero, allSet(resize(normal.quotient, length - left)), equal(digits(normal), digits(long))),
            or(not(byZero), allSet(or(long.quotient, shiftUp(ones(width), width - left)))),
          ),
          and(
            equal(resize(restored, size), normal.remainder),
            or(byZero, and(isZero(restored.slice(residualWidth - 1, size)), isWithinBounds(scheme, residual, size))),
            equal(subtract(quotient, 0, isOver), normal.quotient),
          ),
        ],
        about: [
          sum,
          carry,
          quotient,
          divisor,
          distance,
          normal.remainder,
          normal.quotient,
          long.remainder,
          long.quotient,
        ],
      };
    },
  };
}
