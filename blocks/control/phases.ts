// The controller of a core that goes through a fixed series of phases.

import { widthFor } from "../../math/bits.js";
import { largest, total } from "../../math/lists.js";
import {
  and,
  controlRegister,
  dataRegister,
  equal,
  gated,
  LOW,
  not,
  or,
  type Signal,
  subtract,
  when,
  zeroExtend,
} from "../../netlist/index.js";
import { HIGH } from "../../netlist/signal.js";
import { operationControl } from "./operation.js";

/** A phase ends after `clocks` (at least 1, and read on entry) or in the clock of `until`, whichever comes first. */
export interface PhaseLength {
  clocks?: number | Signal;
  until?: Signal;
}

export interface Phases<Name extends string> {
  /** The clock in which `start` is taken. The first phase follows it. */
  begin: Signal;
  busy: Signal;
  during: Record<Name, Signal>;
  /** Each phase's last clock. */
  ending: Record<Name, Signal>;
  /** The last clock of the last phase. */
  finishing: Signal;
  /** The clock after that. */
  done: Signal;
}

/** The clocks from `start` to `done`, for phases of fixed lengths. */
export function phasesLatency(lengths: Record<string, { clocks: number } | undefined>): number {
  return 1 + total(Object.values(lengths).map((length) => length?.clocks ?? 0));
}

/** One flip-flop for each phase, in the order given, and one timer for all. A phase without a length is left out. */
export function phases<Name extends string>(
  start: Signal,
  lengths: Record<Name, PhaseLength | undefined>,
): Phases<Name> {
  const present = Object.entries<PhaseLength | undefined>(lengths).flatMap(([name, length]) =>
    length ? [{ name, ...length }] : [],
  );
  const { load: begin, busy, endsWith } = operationControl(start);
  // The timer ends a phase at 1, so a length of 2^width is loaded as 0.
  const widthOf = (clocks: number | Signal = 1): number =>
    typeof clocks === "number" ? widthFor(clocks - 1) : clocks.width;
  const timer = dataRegister("clocks_left", largest(present.map(({ clocks }) => widthOf(clocks))));
  timer.set(gated(busy, subtract(timer, 1).named("one_clock_less")));

  const never = (): Record<string, Signal> => Object.fromEntries(Object.keys(lengths).map((name) => [name, LOW]));
  const [during, ending] = [never(), never()];
  let entering = begin;
  for (const { name, clocks, until = LOW } of present) {
    const active = present.length > 1 ? controlRegister(`in_${name}`) : undefined;
    if (clocks !== undefined && clocks !== 1) {
      when(entering, () =>
        timer.set(typeof clocks === "number" ? clocks % 2 ** timer.width : zeroExtend(clocks, timer.width)),
      );
    }
    const isUp = clocks === undefined ? LOW : clocks === 1 ? HIGH : equal(timer, 1);
    during[name] = active ?? busy;
    ending[name] = and(during[name], or(until, isUp)).named(`${name}_ends`);
    active?.set(or(entering, and(active, not(ending[name]))));
    entering = ending[name];
  }
  return { begin, busy, during, ending, finishing: entering, done: endsWith(entering) };
}
