import { ascending, largest } from "../../math/lists.js";
import { mux } from "../../netlist/logic.js";
import type { Signal } from "../../netlist/signal.js";
import { Fixed } from "./fixed.js";

/** One of two values with the same point, in a range that covers both. */
export function chooseFixed(select: Signal, ifOne: Fixed, ifZero: Fixed): Fixed {
  const [min, , , max] = ascending([ifOne.min, ifOne.max, ifZero.min, ifZero.max]);
  const signed = min < 0n;
  const width = largest([ifOne, ifZero].map((value) => value.width + Number(signed && !value.signed)));
  const word = mux(select, ifOne.word(width), ifZero.word(width));
  return Fixed.of(word, { signed, fractionBits: ifOne.fractionBits }).within(min, max);
}
