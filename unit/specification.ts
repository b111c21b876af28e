// What the specifications of several families share.

import { range } from "../math/lists.js";
import {
  and,
  concat,
  equal,
  HIGH,
  LOW,
  less,
  mux,
  not,
  resize,
  type Signal,
  type Signals,
  shiftUp,
  subtract,
  zeros,
} from "../netlist/index.js";
import type { Specification } from "./unit.js";

/** The specification of a unit whose results are a function of its operands, given in plain operators. */
export function resultsAre(stated: (inputs: Signals) => Signals): Specification {
  return {
    holds: (inputs, outputs) =>
      and(...Object.entries(stated(inputs)).map(([name, wanted]) => equal(outputs[name], wanted))),
  };
}

export interface LongDivision {
  remainder: Signal;
  /** The dividend's bits leave at the top as the quotient's come in below. */
  quotient: Signal;
}

/** Brings down `count` bits, and subtracts the divisor wherever it fits. Zero always fits. */
export function afterLongSteps(start: LongDivision, divisor: Signal, count: number): LongDivision {
  return range(count).reduce(({ remainder, quotient }) => {
    const extended = concat(remainder, quotient.msb);
    const fits = not(less(extended, concat(LOW, divisor)));
    const kept = resize(extended, divisor.width);
    return { remainder: mux(fits, subtract(kept, divisor), kept), quotient: shiftUp(quotient, fits) };
  }, start);
}

/** The first `count` bits of a fraction's square root, and what is left of the pairs of bits that were brought down. */
export function longRoot(fraction: Signal, count: number): { root: Signal; remainder: Signal } {
  const pairs = concat(fraction, zeros(2 * count))
    .bits()
    .reverse();
  const { root, remainder } = range(count).reduce(
    (before, step) => {
      const extended = concat(before.remainder, pairs[2 * step], pairs[2 * step + 1]);
      const trial = concat(before.root, LOW, HIGH);
      const fits = not(less(extended, trial));
      // A remainder is at most twice the root.
      return {
        root: concat(before.root, fits),
        remainder: resize(mux(fits, subtract(extended, trial), extended), step + 2),
      };
    },
    { root: LOW, remainder: LOW },
  );
  return { root: resize(root, count), remainder };
}
