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
  return block(name, () => {
    const length = Math.ceil(slots.length / 2);
    const away = controlRegister("token", length);
    const token = shiftUp(away, first).named("token_now");
    away.set(token);
    const wires = slots[0].map((_, bit) => {
      const pattern = (parity: number): Signal =>
        fromBits(range(length).map((place) => constant(1, slots[2 * place + parity]?.[bit] ?? false)));
      const back = controlRegister(`returning${bit}`, length);
      const released = or(or(and(token, pattern(0)), and(away, pattern(1))), back).named(`released${bit}`);
      back.set(shiftDown(released, 1));
      return released.bit(0);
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
