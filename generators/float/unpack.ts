// The unpacker, on a word that may hold two lanes.

import type { FloatClass } from "../../blocks/float/exceptions.js";
import { biasedExponent, classOf, UNPACK_PURPOSE } from "../../blocks/float/unpack.js";
import { block } from "../../netlist/draft.js";
import type { Signal } from "../../netlist/graph.js";
import { allSet, and, not, or } from "../../netlist/logic.js";
import { fromBits } from "../../netlist/signal.js";
import { resize } from "../../netlist/wiring.js";
import type { LaneBits, Lanes, SplitWord, View } from "./lanes.js";

export interface Operand extends FloatClass {
  /** Biased, for each lane. */
  exponents: Signal[];
  /** With the hidden bit. */
  significand: SplitWord;
}

/** Whether all bits of each lane's field are 1. The upper lane's field is the top of the whole one, so they share gates. */
function everyBit({ views, half }: Lanes, fieldOf: (view: View) => Signal): LaneBits {
  const [whole, upper, lower] = views.map(fieldOf);
  if (!half) return allSet(whole);
  const rest = allSet(resize(whole, whole.width - upper.width));
  return fromBits([and(allSet(upper), or(half, rest)), allSet(lower)]);
}

export function unpack(lanes: Lanes, name: string, port: Signal): Operand {
  return block(`unpack_${name}`, UNPACK_PURPOSE, () => {
    const word = lanes.port(port);
    const fieldOf = (view: View): Signal => word.in(view).slice(view.format.width - 2, view.format.fractionBits);
    const fields = lanes.numbers(fieldOf);
    const exponentIsZero = everyBit(lanes, (view) => not(fieldOf(view))).named(`${name}_subnormal`);
    const exponentIsOnes = everyBit(lanes, fieldOf);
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
