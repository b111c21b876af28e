import { mapValues } from "../../math/lists.js";
import { and, controlRegister, mux, not, or, registered, type Signal, type Signals } from "../../netlist/index.js";

export interface SkidBuffer {
  /** Whether a result offered in this clock is taken. It comes from a register, never from `out_ready`. */
  ready: Signal;
  /** Returns `out_valid` and the result ports. */
  offer(valid: Signal, results: Signals, outReady: Signal): Signals;
}

/**
 * Passes results straight through, and catches the one that a stall leaves in flight. `registersReady` is for a `ready`
 * that enables many flip-flops: on an FPGA without low-active enables, synthesis would give each its own inverter.
 */
export function skidBuffer({ registersReady = false } = {}): SkidBuffer {
  const full = controlRegister("skid_full");
  const ownReady = registersReady ? controlRegister("skid_ready", 1, 1) : undefined;
  const ready = ownReady ?? not(full).named("skid_ready");
  return {
    ready,
    offer(valid, results, outReady) {
      const outValid = or(full, valid);
      full.set(and(outValid, not(outReady)));
      ownReady?.set(or(not(outValid), outReady));
      const enable = and(ready, valid).named("skid_loads");
      const presented = mapValues(results, (result, name) =>
        mux(full, registered(`skid_${name}`, result, { enable }), result),
      );
      return { out_valid: outValid, ...presented };
    },
  };
}
