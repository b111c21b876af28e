// All the steps of a root recurrence: as an array, or in a loop around registers.

import { range } from "../../math/lists.js";
import type { SelectionTable } from "../../math/selection/table.js";
import { block } from "../../netlist/draft.js";
import type { Signal } from "../../netlist/graph.js";
import { gated, not, or } from "../../netlist/logic.js";
import { add } from "../../netlist/operators.js";
import { fromBits, HIGH } from "../../netlist/signal.js";
import { dataRegister, when } from "../../netlist/state.js";
import { shiftUp } from "../../netlist/wiring.js";
import type { Division } from "./root-datapath.js";
import { mapWords, type RootDatapath } from "./root-datapath.js";
import type { RootState } from "./root-step.js";
import { sumsToZero } from "./root-step.js";

const STEP_PURPOSE = "One step of the recurrence: selects a digit of the result, and applies it.";

export interface LastStep {
  state: RootState;
  /** The residual is negative, and so the result one too large. */
  negative: Signal;
  /** The result is exact. */
  vanished: Signal;
}

function isNegative({ residual: [sum, carry] }: RootState): Signal {
  return block("sign_detector", "Tells whether the last residual is negative, and so the result one too large.", () =>
    add(sum, carry).msb.named("residual_is_negative"),
  );
}

/** At radix 2 a residual of zero may be left again, for digits that end one unit high; so each one is looked at. */
function zeroIn(table: SelectionTable, states: readonly RootState[]): Signal {
  const watched = table.recurrence.showsExactness ? states : states.slice(-1);
  return or(...watched.map(({ residual }) => sumsToZero(residual)));
}

export function unrolledSteps(
  path: RootDatapath,
  steps: number,
  initial: RootState,
  cell?: Signal,
  division?: Division,
): LastStep {
  const states = [initial];
  for (const index of range(steps)) {
    const step = path.table.recurrence.firstStep + index;
    states.push(
      block(`step${step}`, STEP_PURPOSE, () => path.arrayStep(states[index], cell, [[HIGH, step]], step, division)),
    );
  }
  return { state: states[steps], negative: isNegative(states[steps]), vanished: zeroIn(path.table, states) };
}

/** Registers for the live columns of the state. */
function stateRegisters(path: RootDatapath, like: RootState): { state: RootState; set(value: RootState): void } {
  const setters = new Map<string, (word: Signal) => void>();
  const state = mapWords([like], ([{ width }], name) => {
    const columns = path.liveColumns(name, width);
    const register = dataRegister(name, columns.length);
    const isWhole = columns.length === width;
    setters.set(name, (word) => register.set(isWhole ? word : fromBits(columns.map((column) => word.bit(column)))));
    return path.inColumns(name, register, width);
  });
  const set = (value: RootState): void => {
    mapWords([value], ([word], name) => {
      setters.get(name)?.(word);
      return word;
    });
  };
  return { state, set };
}

export interface Stepping {
  /** The clock that takes the initial state. The steps follow at once. */
  beginning: Signal;
  stepping: Signal;
  perClock: number;
}

/** What it returns holds from the clock after the last step until the next beginning. */
export function clockedSteps(
  path: RootDatapath,
  { beginning, stepping, perClock }: Stepping,
  initial: RootState,
  cell?: Signal,
  division?: Division,
): LastStep {
  const { table } = path;
  const { firstStep, showsExactness } = table.recurrence;
  const earlyClocks = Math.ceil((table.J - firstStep) / perClock);
  const early = earlyClocks > 0 ? dataRegister("early_clock", earlyClocks) : undefined;
  early?.set(shiftUp(gated(not(beginning), early), beginning));
  const { state, set } = stateRegisters(path, initial);
  const states = [state];
  for (const index of range(perClock)) {
    const steps = (early?.bits() ?? []).map((flag, clock) => [flag, firstStep + clock * perClock + index] as const);
    states.push(block(`step${index}`, STEP_PURPOSE, () => path.step(states[index], cell, steps, division)));
  }
  when(beginning, () => set(initial));
  when(stepping, () => set(states[perClock]));

  const last = { state, negative: isNegative(state), vanished: zeroIn(table, [state]) };
  if (!showsExactness) return last;
  const earlier = dataRegister("was_zero", 1);
  const vanished = or(earlier, last.vanished);
  when(beginning, () => earlier.set(0));
  when(stepping, () => earlier.set(or(vanished, zeroIn(table, states.slice(1, -1)))));
  return { ...last, vanished };
}
