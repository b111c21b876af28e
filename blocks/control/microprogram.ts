// A controller written as a list of named steps, with jumps and subroutines.
import { widthFor } from "../../math/bits.js";
import { range } from "../../math/lists.js";
import { fail } from "../../netlist/draft.js";
import {
  controlRegister,
  dataRegister,
  LOW,
  match,
  namedConstant,
  type Signal,
  variable,
  when,
} from "../../netlist/index.js";

/** What happens in each clock, by name. Unless a step says otherwise, the one written after it comes next. */
export type Steps = Record<string, () => void>;

/** For use inside a step. As with any `set`, the last one that applies wins, but a `call` or `leave` cannot be undone. */
export interface Flow {
  goTo(step: string): void;
  /** Repeats this step. */
  stay(): void;
  /** Goes to a subroutine, whose `leave` comes back to `resume`; by default to the step after this one. */
  call(step: string, resume?: string): void;
  leave(): void;
}

/** Builds the sequencer for the routines. Reset sends it to the first step; calls may nest `depth` deep. */
export function microprogram(name: string, depth: number, routines: (flow: Flow) => readonly Steps[]): void {
  const codes = new Map<string, Signal>();
  const codeOf = (step: string): Signal => codes.get(step) ?? fail(`${name} has no step "${step}"`);
  let [current, following] = ["", ""];
  const steps = routines({
    goTo: (step) => counter.set(codeOf(step)),
    stay: () => counter.set(codeOf(current)),
    call: (step, resume = following) => {
      counter.set(codeOf(step));
      link.set(codeOf(resume));
      calling.set(1);
    },
    leave: () => {
      counter.set(stack[0]);
      leaving.set(1);
    },
  }).flatMap((routine) => Object.entries(routine));

  const width = widthFor(steps.length - 1);
  for (const [code, [step]] of steps.entries()) {
    if (codes.has(step)) fail(`${name} has two steps named "${step}"`);
    codes.set(step, namedConstant(`${name}_${step}`.toUpperCase(), width, code));
  }
  const counter = controlRegister(name, width, codeOf(steps[0][0]));
  const stack = range(depth).map((level) => dataRegister(`${name}_return${level}`, width));
  const link = variable(`${name}_link`, codeOf(steps[0][0]));
  const [calling, leaving] = ["calls", "returns"].map((verb) => variable(`${name}_${verb}`, LOW));

  counter.set(codeOf(steps[0][0]));
  match(
    counter,
    steps.map(([step, body], index) => [
      codeOf(step),
      () => {
        [current, following] = [step, steps[(index + 1) % steps.length][0]];
        counter.set(codeOf(following));
        body();
      },
    ]),
  );
  for (const [level, entry] of stack.entries()) {
    when(calling, () => entry.set(stack[level - 1] ?? link));
    when(leaving, () => entry.set(stack[level + 1] ?? entry));
  }
}
