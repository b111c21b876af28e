// The controller of a core that goes through a fixed series of phases.
import { widthFor } from "../../math/bits.js";
import { largest } from "../../math/lists.js";
import {
  and,
  constant,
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
}

function asSignal(clocks: number | Signal | undefined): Signal | undefined {
  return typeof clocks === "number" ? constant(widthFor(clocks), clocks) : clocks;
}

/** One flip-flop for each phase, in the order given, and one timer for all. A phase without a length is left out. */
export function phases<Name extends string>(
  start: Signal,
  lengths: Record<Name, PhaseLength | undefined>,
): Phases<Name> {
  const present = Object.entries<PhaseLength | undefined>(lengths).flatMap(([name, length]) =>
    length ? [{ name, clocks: asSignal(length.clocks), until: length.until ?? LOW }] : [],
  );
  const timerWidth = largest(present.map(({ clocks }) => clocks?.width ?? 1));
  const timer = dataRegister("clocks_left", timerWidth);
  const busy = controlRegister("busy");
  const begin = and(start, not(busy)).named("starting");
  timer.set(gated(busy, subtract(timer, 1)));

  const never = (): Record<string, Signal> => Object.fromEntries(Object.keys(lengths).map((name) => [name, LOW]));
  const [during, ending] = [never(), never()];
  let entering = begin;
  for (const { name, clocks, until } of present) {
    const active = controlRegister(`in_${name}`);
    if (clocks) when(entering, () => timer.set(zeroExtend(clocks, timerWidth)));
    during[name] = active;
    ending[name] = and(active, or(until, clocks ? equal(timer, 1) : LOW)).named(`${name}_ends`);
    active.set(or(entering, and(active, not(ending[name]))));
    entering = ending[name];
  }
  busy.set(or(begin, and(busy, not(entering))));
  return { begin, busy, during, ending, finishing: entering };
}
