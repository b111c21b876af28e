// What a test bench is told: how the core is connected, and the steps to play into it.

import type { Row } from "../formats/number-format.js";
import type { Bounds } from "../unit/circuit.js";
import type { ResetStyle } from "../unit/reset.js";
import type { Port } from "../unit/unit.js";

/** A step's flags. It takes at most one `UNTIL_` and one `SINK_`. */
export const STEP = {
  RESET: 1,
  /** Raises the protocol's one control input: `en`, `start`, `in_first` or `in_valid`. */
  STROBE: 2,
  /** A four-state simulator drives X in place of the step's data. */
  UNKNOWN: 4,
  /** The outputs are read in this clock. Only for protocols without a handshake. */
  SAMPLE: 8,
  UNTIL_ACCEPTED: 16,
  UNTIL_DRAINED: 32,
  UNTIL_OFFERED: 48,
  SINK_RANDOM: 64,
  /** Takes a result only once nothing has moved for a while, so that every buffer fills. */
  SINK_BLOCKED: 128,
  SINK_NEVER: 192,
  /** With `RESET`: the input `flush` is raised in place of the reset. */
  FLUSH: 256,
} as const;

/** Seeds the xorshift generator that decides a random sink's `out_ready`. */
export const DICE_SEED = 0x2545f491;

/**
 * A reset is also pulsed between the clock's edges. An asynchronous one must take such a pulse, so a reset step with an
 * even number has no other. A synchronous one must ignore it, and gets one in every so many clocks.
 */
export const GLITCH_PERIOD = 16;

export interface Step {
  flags: number;
  /** How long a step without an `UNTIL_` lasts; with `UNTIL_ACCEPTED`, how many results its input has. */
  clocks: number;
  data: Row;
}

export interface BenchShape {
  /** The module that is driven. */
  device: string;
  handshake: "none" | "iterative" | "stream";
  clocked: boolean;
  reset?: ResetStyle;
  strobe?: string;
  flush?: boolean;
  /** The ports other than those above and the handshake's. */
  inputs: readonly Port[];
  outputs: readonly Port[];
  latency: Bounds;
  /** The most clocks that a step waits without a result. */
  patience: number;
  /** How long a blocked sink refuses. */
  stall: number;
}
