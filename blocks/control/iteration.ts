// Small controllers that many clocked units share.

import { widthFor } from "../../math/bits.js";
import { range } from "../../math/lists.js";
import {
  and,
  controlRegister,
  dataRegister,
  isZero,
  not,
  or,
  registered,
  type Signal,
  shiftUp,
  subtract,
  when,
  wire,
} from "../../netlist/index.js";
import type { RegisterOptions } from "../../netlist/state.js";
import { phases } from "./phases.js";

export interface Countdown {
  /** 1 for the given number of clocks, from the clock after `start`. */
  running: Signal;
  /** 1 on the last of them. */
  last: Signal;
}

/** A timer that may be started again at any time, on its last clock too. */
export function countdown(name: string, start: Signal, clocks: number): Countdown {
  const running = controlRegister(`${name}_running`);
  if (clocks === 1) {
    running.set(start);
    return { running, last: running };
  }
  const left = dataRegister(`${name}_left`, widthFor(clocks - 1));
  const last = and(running, isZero(left)).named(`${name}_last`);
  running.set(or(start, and(running, not(last))));
  when(running, () => left.set(subtract(left, 1)));
  when(start, () => left.set(clocks - 1));
  return { running, last };
}

/** The control signals of a core that takes a fixed number of clocks. */
export interface IterationControl {
  /** 1 on the clock that captures the operands. */
  load: Signal;
  /** 1 on each of the steps that follow. */
  busy: Signal;
  last: Signal;
  done: Signal;
}

/** The start/busy/done protocol for one load and a fixed number of steps. Latency and interval are `steps` + 1. */
export function iterationControl(start: Signal, steps: number): IterationControl {
  const { begin, busy, finishing, done } = phases(start, { step: { clocks: steps } });
  return { load: begin, busy, last: finishing, done };
}

/** `value`, `clocks` clocks later, through one shift register. */
export function delayLine(name: string, value: Signal, clocks: number, options: RegisterOptions = {}): Signal {
  if (clocks === 0) return value;
  if (value.width > 1)
    return range(clocks).reduce((word, age) => registered(`${name}_d${age + 1}`, word, options), value);
  const line = wire(`${name}_next`, clocks);
  const held = registered(name, line, { ...options, reset: options.reset ? -1 : options.reset });
  line.drive(shiftUp(held, value));
  return held.msb;
}
