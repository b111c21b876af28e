// What the specifications of several families share.

import { range } from "../math/lists.js";
import {
  and,
  concat,
  equal,
  LOW,
  less,
  mux,
  not,
  resize,
  type Signal,
  type Signals,
  shiftUp,
  subtract,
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
