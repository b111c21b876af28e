// The last-in, first-out memory in which a GCD's steps wait to be replayed.
import {
  add,
  addressWidth,
  bundle,
  dataRegister,
  memory,
  mux,
  type Signal,
  subtract,
  type Variable,
  when,
} from "../../netlist/index.js";

export interface StackControl {
  clear: Signal;
  push: Signal;
  pop: Signal;
}

/** The count of records on a stack of `depth`. */
export function stackHeight(depth: number): Variable {
  return dataRegister("steps", addressWidth(depth + 1));
}

/** Returns the top record. The read is registered, to suit block RAM, so one idle clock must follow the last push. */
export function operationStack<Field extends string>(
  depth: number,
  height: Variable,
  { clear, push, pop }: StackControl,
  record: Record<Field, Signal>,
): Record<Field, Signal> {
  const remaining = mux(pop, subtract(height, 1), height).named("steps_remaining");
  height.set(mux(push, add(height, 1), remaining));
  when(clear, () => height.set(0));
  const { word, unpack } = bundle(record);
  // Record i is at address i. Address 0 is spare, so that reading an empty stack stays in range.
  const [top] = memory("operation_stack", {
    depth: depth + 1,
    write: { enable: push, address: add(height, 1), data: word },
    reads: [{ address: remaining }],
    registeredRead: true,
  });
  return unpack(top);
}
