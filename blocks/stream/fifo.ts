import { widthFor } from "../../math/bits.js";
import {
  add,
  addressWidth,
  anySet,
  bundle,
  concat,
  constant,
  controlRegister,
  equal,
  HIGH,
  memory,
  mux,
  not,
  repeat,
  type Signal,
  type Signals,
  when,
  xor,
  zeros,
} from "../../netlist/index.js";

export interface Occupancy {
  any: Signal;
  /** Fewer than the capacity. */
  room: Signal;
}

/** Counts what has come in and not yet gone out. */
export function occupancy(name: string, capacity: number, enters: Signal, leaves: Signal): Occupancy {
  const count = controlRegister(name, widthFor(capacity));
  const plusOrMinusOne = count.width === 1 ? HIGH : concat(repeat(leaves, count.width - 1), HIGH);
  when(xor(enters, leaves), () => count.set(add(count, plusOrMinusOne)));
  return { any: anySet(count), room: not(equal(count, constant(count.width, capacity))) };
}

function ringPointer(name: string, depth: number, advance: Signal): Signal {
  const pointer = controlRegister(name, addressWidth(depth));
  when(advance, () => pointer.set(mux(equal(pointer, depth - 1), zeros(pointer.width), add(pointer, 1))));
  return pointer;
}

/** The store of a queue: returns its oldest entry. The caller keeps it from running over or dry. */
export function queue(name: string, depth: number, push: Signal, entry: Signals, pop: Signal): Signals {
  const { word, unpack } = bundle(entry);
  const size = Math.max(depth, 2);
  const [oldest] = memory(name, {
    depth: size,
    write: { enable: push, address: ringPointer(`${name}_tail`, size, push), data: word },
    reads: [{ address: ringPointer(`${name}_head`, size, pop) }],
  });
  return unpack(oldest);
}
