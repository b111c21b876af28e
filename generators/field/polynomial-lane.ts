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
  shiftDown,
  shiftUp,
} from "../../netlist/index.js";

/**
 * A fixed word as a serial lane: bit j of `slotBits` in the j-th clock from `first`, and zeros after.
 * A token runs away from the output while the bits that it releases run back, so no wire is long and no gate is wide.
 */
export function constantLane(name: string, first: Signal, slotBits: bigint, slots: number): Signal {
  return block(name, () => {
    const length = Math.ceil(slots / 2);
    const away = controlRegister("token", length);
    const back = controlRegister("returning", length);
    const pattern = (parity: number): Signal =>
      fromBits(range(length).map((place) => constant(1, bitAt(slotBits, 2 * place + parity))));
    const token = shiftUp(away, first).named("token_now");
    const released = or(or(and(token, pattern(0)), and(away, pattern(1))), back).named("released");
    away.set(token);
    back.set(shiftDown(released, 1));
    return released.bit(0).named(name);
  });
}
