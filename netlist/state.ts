// Registers, forward references, and the `when` statements that assign them.

import { widthFor } from "../math/bits.js";
import { currentDraft, fail } from "./draft.js";
import type { Op, Signal } from "./graph.js";
import { cases, checkSameWidth, checkSingleBit, mux } from "./logic.js";
import { equal } from "./operators.js";
import { checkOwner, constant, HIGH, namedConstant, SignalNode, sharedNode } from "./signal.js";

type Assignments = Map<Signal, Signal>;

/** A signal that is assigned by statements: of the `set`s whose conditions hold, the last one wins. */
export class Variable extends SignalNode {
  constructor(op: Op, name: string, width: number) {
    super(op, width);
    this.named(name);
  }

  /** Its value, while every `when` around the call holds. A later `set` wins. */
  set(value: Signal | bigint | number): void {
    const signal = typeof value === "object" ? value : constant(this.width, value);
    checkSameWidth("an assignment", this, signal);
    currentDraft().assignments.at(-1)?.set(this, signal);
  }
}

/** A signal that may be read before its one driver is built. */
export class Wire extends SignalNode {
  /** Connects its one driver. */
  drive(value: Signal): void {
    checkSameWidth("a wire's driver", this, value);
    if (this.args.length > 0) fail(`${this} has two drivers`);
    this.args.push(value);
  }
}

/** A signal that can be read now, and given its driver later with `drive`. */
export function wire(name: string, width: number): Wire {
  return new Wire({ kind: "wire" }, width).named(name);
}

/** A combinational signal that is `fallback` wherever no `set` applies. */
export function variable(name: string, fallback: Signal): Variable {
  const target = new Variable({ kind: "wire" }, name, fallback.width);
  currentDraft().assignments[0].set(target, fallback);
  return target;
}

/** A register that reset leaves alone. It holds its value wherever no `set` applies. */
export function dataRegister(name: string, width: number): Variable {
  return new Variable({ kind: "register" }, name, width);
}

/** A register that reset sets to `reset`. It holds its value wherever no `set` applies. */
export function controlRegister(name: string, width = 1, reset: Signal | bigint | number = 0): Variable {
  const start = typeof reset === "object" ? reset : constant(width, reset);
  if (start.value === undefined || start.width !== width) fail(`${name} must be reset to a constant of ${width} bits`);
  return new Variable({ kind: "register", reset: start.value, resetName: start.name }, name, width);
}

export interface RegisterOptions {
  enable?: Signal;
  /** Makes it a control register. */
  reset?: bigint | number;
  /** Its rank in a pipeline, which heads it in the Verilog. */
  rank?: number;
}

/** `value`, one clock later. No enclosing `when` applies. */
export function registered(name: string, value: Signal, { enable, reset, rank }: RegisterOptions = {}): Signal {
  const start = reset === undefined ? undefined : constant(value.width, reset).value;
  checkOwner(value);
  if (enable) checkSingleBit("a register's enable", enable);
  const args = enable && enable.value !== 1n ? [value, enable] : [value];
  return new SignalNode({ kind: "register", reset: start, rank }, value.width, args).named(name);
}

export interface DelayOptions {
  /** Only the inputs for which this is 1 count. */
  when?: Signal;
  /** What it gives until there have been enough inputs; 0 by default. */
  initial?: bigint | number;
}

/**
 * `value` as it was `count` inputs ago, and 0 until there have been so many since reset. For feedback, delay a `wire`,
 * and drive it later. A design that has no other state can still be pipelined and shared. In a clocked design, every
 * clock counts as an input.
 */
export function delay(value: Signal, count = 1, options?: DelayOptions): Signal {
  return historyOf(value, count, options)[count];
}

/** `value`, and its `delay` by 1 to `count`. */
export function historyOf(value: Signal, count: number, { when = HIGH, initial = 0 }: DelayOptions = {}): Signal[] {
  checkOwner(value);
  checkSingleBit("a delay's condition", when);
  const [reset, enable] = [constant(value.width, initial).value, when.value === 1n ? [] : [when]];
  if (!Number.isInteger(count) || count < 0) fail(`a delay is a whole number of inputs from 0 up, not ${count}`);
  const name = value.name ?? "history";
  const history = [value];
  for (let age = 1; age <= count; age++) {
    const op = { kind: "register", reset, history: true } as const;
    const earlier = sharedNode(op, value.width, [history[age - 1], ...enable], `${reset}`);
    history.push(earlier.named(`${name}_ago${age}`));
  }
  return history;
}

/** Runs `build` as if no `when` or state were open. */
export function unconditionally<T>(build: () => T): T {
  const { assignments } = currentDraft();
  const open = assignments.splice(1);
  try {
    return build();
  } finally {
    assignments.push(...open);
  }
}

/** Brings a bit from another clock domain through two flip-flops, marked so that tools keep them together. */
export function synchronized(name: string, bit: Signal): Signal {
  checkSingleBit("a synchroniser's input", bit);
  const op = { kind: "register", reset: 0n, synchronizer: true } as const;
  return [`${name}_meta`, name].reduce<Signal>((input, stage) => new SignalNode(op, 1, [input]).named(stage), bit);
}

function assignedSoFar(target: Signal): Signal {
  return (
    currentDraft()
      .assignments.findLast((frame) => frame.has(target))
      ?.get(target) ?? target
  );
}

/** Runs each branch aside, then assigns every target that any of them set. */
function branch(bodies: readonly (() => void)[], merge: (values: Signal[], before: Signal) => Signal): void {
  const { assignments } = currentDraft();
  const frames = bodies.map((body) => {
    const frame: Assignments = new Map();
    assignments.push(frame);
    body();
    assignments.pop();
    return frame;
  });
  for (const target of new Set(frames.flatMap((frame) => [...frame.keys()]))) {
    const before = assignedSoFar(target);
    const values = frames.map((frame) => frame.get(target) ?? before);
    assignments.at(-1)?.set(target, merge(values, before));
  }
}

/** The `set`s in `body` apply while `condition` is 1, and those in `otherwise` while it is 0. */
export function when(condition: Signal, body: () => void, otherwise: () => void = () => {}): void {
  checkSingleBit("a condition", condition);
  branch([body, otherwise], ([ifOne, ifZero]) => mux(condition, ifOne, ifZero));
}

/** The `set`s of the arm whose key equals `selector` apply. It comes out as a `case`. */
export function match(selector: Signal, arms: readonly (readonly [key: Signal | number, body: () => void])[]): void {
  branch(
    arms.map(([, body]) => body),
    (values, before) =>
      cases(
        selector,
        arms.map(([key], index) => [key, values[index]]),
        before,
      ),
  );
}

/** A state register, and the means to test and change it. */
export interface StateMachine<State extends string> {
  /** 1 while the machine is in one of these states. */
  is(state: State): Signal;
  /** A `set` of the next state. */
  goTo(state: State): void;
  /** What happens in each state. May be called more than once, for a controller in several parts. */
  on(arms: Partial<Record<State, () => void>>): void;
}

/** A state register with named states, which reset sends to the first. */
export function stateMachine<const State extends string>(name: string, states: readonly State[]): StateMachine<State> {
  const width = widthFor(states.length - 1);
  const codes = new Map(
    states.map((state, code) => [state, namedConstant(`${name}_${state}`.toUpperCase(), width, code)]),
  );
  const register = controlRegister(name, width, codes.get(states[0]));
  const codeOf = (state: string): Signal => codes.get(state as State) ?? fail(`${name} has no state "${state}"`);
  return {
    is: (state) => equal(register, codeOf(state)).named(`${name}_is_${state}`),
    goTo: (state) => register.set(codeOf(state)),
    on: (arms) =>
      match(
        register,
        Object.entries(arms as Record<string, () => void>).map(([state, body]) => [codeOf(state), body]),
      ),
  };
}
