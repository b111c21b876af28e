// Whole numbers, shifted by a distance that varies and is never negative.

import { mux } from "../../netlist/logic.js";
import { shiftLeft, shiftRight } from "../../netlist/operators.js";
import { signExtend } from "../../netlist/wiring.js";
import { Fixed } from "./fixed.js";

/** Nothing is lost: the result is as wide as the longest shift needs. */
export function shiftedUp(value: Fixed, distance: Fixed): Fixed {
  return Fixed.of(shiftLeft(value.word(value.width + Number(distance.max)), distance.word()), value);
}

/** Rounds down. */
export function shiftedDown(value: Fixed, distance: Fixed): Fixed {
  if (!value.signed) return Fixed.of(shiftRight(value.word(), distance.word()));
  const { width } = value;
  const levels = distance.word().bits();
  const shifted = levels.reduceRight((word, bit, level) => {
    const moved = signExtend(word.slice(width - 1, Math.min(2 ** level, width - 1)), width);
    return mux(bit, moved, word).labelled({ base: "shifted", provisional: true });
  }, value.word());
  return Fixed.of(shifted, value);
}
