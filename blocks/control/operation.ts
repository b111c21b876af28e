// The start/busy/done protocol, which every iterative core's controller is built on.

import type { Signal } from "../../netlist/graph.js";
import { and, not, or } from "../../netlist/logic.js";
import { controlRegister, registered } from "../../netlist/state.js";

export interface OperationControl {
  /** 1 on the clock that takes `start`, and so captures the operands. */
  load: Signal;
  /** 1 from the clock after that to the last one. */
  busy: Signal;
  /** Says which clock is the last, once. Returns `done`, which is 1 in the clock after it. */
  endsWith(last: Signal): Signal;
}

/** The `start`, `busy` and `done` handshake, around a controller of your own. */
export function operationControl(start: Signal): OperationControl {
  const busy = controlRegister("busy");
  const load = and(start, not(busy)).named("load");
  return {
    load,
    busy,
    endsWith(last) {
      busy.set(or(load, and(busy, not(last))));
      return registered("done", last, { reset: 0 });
    },
  };
}
