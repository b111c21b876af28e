import { bitAt } from "../../math/bits.js";
import { range } from "../../math/lists.js";
import {
  and,
  block,
  constant,
  controlRegister,
  fromBits,
  or,
  type Signal,
  type Signals,
  shiftDown,
  shiftUp,
} from "../../netlist/index.js";
import type { Field } from "./field.js";

/**
 * Fixed bits on a serial lane, one slot a clock from `first`, and zeros after. A slot lists its lowest bit first.
 * A token runs away from the output while the bits that it releases run back, so no wire is long and no gate is wide.
 */
export function constantLane(name: string, first: Signal, slots: readonly (readonly boolean[])[]): Signal {
  return block(name, "Sends a constant's bits along a serial lane, one slot a clock.", () => {
    const length = Math.ceil(slots.length / 2);
    const away = controlRegister("token", length);
    away.set(shiftUp(away, first));
    const wires = slots[0].map((_, bit) => {
      const bitOf = (slot: number): Signal => constant(1, slots[slot]?.[bit] ?? false);
      const everyOtherFrom = (slot: number): Signal => fromBits(range(length).map((place) => bitOf(slot + 2 * place)));
      const back = controlRegister(`returning${bit}`, length);
      back.set(or(and(away, everyOtherFrom(2)), and(shiftDown(away, 1), everyOtherFrom(3)), shiftDown(back, 1)));
      return or(and(first, bitOf(0)), and(away.bit(0), bitOf(1)), back.bit(0));
    });
    return fromBits(wires).named(name);
  });
}

/** The field's polynomial without its leading term, highest digit first: the input `g`, or made from `in_first`. */
export function polynomialLane({ degree, modulus }: Field, { in_first, g }: Signals, digit = 1): Signal {
  if (modulus === undefined) return g;
  const slots = range(Math.ceil(degree / digit)).map((slot) =>
    range(digit).map((bit) => bitAt(modulus, degree - (slot + 1) * digit + bit)),
  );
  return constantLane("polynomial", in_first, slots);
}
