// The unpacker, on a word that may hold two lanes.

import type { FloatClass } from "../../blocks/float/exceptions.js";
import { biasedExponent, classOf, UNPACK_PURPOSE } from "../../blocks/float/unpack.js";
import { block } from "../../netlist/draft.js";
import { allSet, isZero, not } from "../../netlist/logic.js";
import { fromBits, type Signal } from "../../netlist/signal.js";
import type { Lanes, SplitWord, View } from "./lanes.js";

export interface Operand extends FloatClass {
  /** Biased, for each lane. */
  exponents: Signal[];
  /** With the hidden bit. */
  significand: SplitWord;
}

export function unpack(lanes: Lanes, name: string, port: Signal): Operand {
  return block(`unpack_${name}`, UNPACK_PURPOSE, () => {
    const word = lanes.port(port);
    const fieldOf = (view: View): Signal => word.in(view).slice(view.format.width - 2, view.format.fractionBits);
    const fields = lanes.numbers(fieldOf);
    const exponentIsZero = fromBits(fields.map(isZero)).named(`${name}_subnormal`);
    const exponentIsOnes = lanes.bits((view) => allSet(fieldOf(view)));
    const fraction = word.rewired((bits, { format }) => bits.slice(format.fractionBits - 1, 0));
    return {
      ...classOf(
        { negative: word.top, exponentIsZero, exponentIsOnes, anyFraction: fraction.any(), quietBit: fraction.top },
        name,
      ),
      exponents: fields.map((field, lane) =>
        biasedExponent(field, exponentIsZero.bit(lane)).named(`${name}_exponent${lane}`),
      ),
      significand: fraction.under(not(exponentIsZero)).named(`${name}_significand`),
    };
  });
}
