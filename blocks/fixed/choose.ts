import { largest } from "../../math/lists.js";
import { greater, lesser, unionOf } from "../../math/range.js";
import type { Signal } from "../../netlist/index.js";
import { constant, mux } from "../../netlist/index.js";
import { Fixed } from "./fixed.js";

/** One of two values with the same point, in a range that covers both. */
export function chooseFixed(select: Signal, ifOne: Fixed, ifZero: Fixed, name = "chosen"): Fixed {
  const { min, max } = unionOf([ifOne, ifZero]);
  const signed = min < 0n;
  const width = largest([ifOne, ifZero].map((value) => value.width + Number(signed && !value.signed)));
  const word = mux(select, ifOne.word(width), ifZero.word(width)).labelled({ base: name, provisional: true });
  return Fixed.of(word, { signed, fractionBits: ifOne.fractionBits }).within(min, max);
}

/** Whether x < y. It is a constant where their ranges decide it. */
export function isLess(x: Fixed, y: Fixed | number): Signal {
  const difference = x.minus(y);
  return difference.signed && difference.max >= 0n ? difference.word().msb : constant(1, difference.signed);
}

export function lesserOf(x: Fixed, y: Fixed): Fixed {
  const chosen = chooseFixed(isLess(x, y), x, y);
  return chosen.within(chosen.min, lesser(x.max, y.max));
}

export function greaterOf(x: Fixed, y: Fixed): Fixed {
  const chosen = chooseFixed(isLess(x, y), y, x);
  return chosen.within(greater(x.min, y.min), chosen.max);
}
