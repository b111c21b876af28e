// A root circuit around its recurrence: normalise, iterate, take the floor by the residual's sign, and shift back.
import { phases, phasesLatency } from "../../blocks/control/phases.js";
import { leadingZeros } from "../../blocks/integer/leading-zeros.js";
import { barrelLeft, barrelRight } from "../../blocks/integer/shifters.js";
import { mapWords, RootDatapath } from "../../blocks/recurrence/root-datapath.js";
import type { RootShape } from "../../blocks/recurrence/root-plan.js";
import { mostZeroGroups, operandBits, resultBits, rootSteps } from "../../blocks/recurrence/root-plan.js";
import type { RootState } from "../../blocks/recurrence/root-step.js";
import { sumsToZero } from "../../blocks/recurrence/root-step.js";
import type { Selection } from "../../blocks/recurrence/selector.js";
import { widthFor } from "../../math/bits.js";
import { range } from "../../math/lists.js";
import type { SelectionTable } from "../../math/selection/table.js";
import {
  add,
  and,
  anySet,
  block,
  constant,
  dataRegister,
  fromBits,
  gated,
  HIGH,
  LOW,
  mux,
  not,
  or,
  registered,
  repeat,
  resize,
  reverse,
  type Signal,
  type Signals,
  shiftUp,
  subtract,
  when,
  zeroExtend,
} from "../../netlist/index.js";
import type { FeedForwardDesign, IterativeDesign } from "../../unit/unit.js";
import { stepsPerClock } from "../../unit/unroll.js";

export interface RootCircuit extends RootShape {
  resultWidth: number;
  selection(): Selection;
}

/** The operand's leading groups of Q zeros. */
interface Scale {
  groups: Signal;
  isZero: Signal;
}

function scaleOf(shape: RootShape, x: Signal): Scale {
  if (shape.normalized) return { groups: LOW, isZero: LOW };
  return block("zero_counter", "Counts the operand's leading groups of zeros.", () => {
    // The groups are cut from the top, so that a short one is the lowest.
    const groups = reverse(zeroExtend(x, operandBits(shape))).split(shape.degree);
    const { count, isZero } = leadingZeros(fromBits(groups.map(anySet).reverse()));
    return { groups: resize(count, widthFor(mostZeroGroups(shape))).named("zero_groups"), isZero };
  });
}

function normalised(shape: RootShape, x: Signal, { groups }: Scale): Signal {
  const whole = zeroExtend(x, operandBits(shape));
  return shape.normalized
    ? x
    : block("normaliser", "Moves the operand up by whole groups, into the recurrence's range.", () =>
        barrelLeft(whole, groups, shape.degree),
      );
}

function isNegative({ residual: [sum, carry] }: RootState): Signal {
  return block("sign_detector", "Tells whether the last residual is negative, and so the root one too large.", () =>
    add(sum, carry).msb.named("residual_is_negative"),
  );
}

/** The outputs, from the last state, its residual's sign, and whether a residual has been zero. */
function finished(
  shape: RootCircuit,
  path: RootDatapath,
  state: RootState,
  { groups, isZero }: Scale,
  ending: { negative: Signal; vanished: Signal },
): { y: Signal; exact: Signal } {
  const { reciprocal, normalized, resultWidth } = shape;
  return block("denormaliser", "Moves the result back to the operand's scale, and tells whether it is exact.", () => {
    const floor = mux(ending.negative, path.resultIn(state.resultLess), path.resultIn(state.result)).named("floor");
    const surplus = path.resultFraction - resultBits(shape);
    const wide = resize(floor, Math.max(floor.width, surplus + resultWidth));
    const kept = wide.slice(wide.width - 1, surplus);
    const distance = reciprocal ? subtract(constant(groups.width, mostZeroGroups(shape)), groups) : groups;
    const { shifted, sticky } = normalized ? { shifted: kept, sticky: LOW } : barrelRight(kept, distance);
    const isWhole = and(ending.vanished, not(or(sticky, surplus > 0 ? anySet(wide.slice(surplus - 1, 0)) : LOW)));
    const y = resize(shifted, resultWidth);
    return {
      y: (reciprocal ? or(y, repeat(isZero, resultWidth)) : gated(not(isZero), y)).named("root"),
      exact: (reciprocal ? and(isWhole, not(isZero)) : or(isWhole, isZero)).named("is_exact"),
    };
  });
}

/** At radix 2 a residual of zero may be left again, for digits that end one unit high; so each one is looked at. */
function zeroIn(table: SelectionTable, states: readonly RootState[]): Signal {
  const watched = table.recurrence.showsExactness ? states : states.slice(-1);
  return or(...watched.map(({ residual }) => sumsToZero(residual)));
}

function unrolled(shape: RootCircuit, steps: number, { x }: Signals): Signals {
  const selection = shape.selection();
  const { table } = selection;
  const path = new RootDatapath(shape, selection, steps);
  const scale = scaleOf(shape, x);
  const operand = normalised(shape, x, scale);
  const cell = path.selector.cellOf(operand);
  const states = [path.initial(operand)];
  for (const index of range(steps)) {
    const step = table.recurrence.firstStep + index;
    states.push(
      block(`step${step}`, "One step of the recurrence: selects a digit of the root, and applies it.", () =>
        path.arrayStep(states[index], cell, [[HIGH, step]], step),
      ),
    );
  }
  const last = states[steps];
  return finished(shape, path, last, scale, { negative: isNegative(last), vanished: zeroIn(table, states) });
}

/** Registers for the live columns of the state. */
function stateRegisters(path: RootDatapath, like: RootState): { state: RootState; set(value: RootState): void } {
  const setters = new Map<string, (word: Signal) => void>();
  const state = mapWords([like], ([{ width }], name) => {
    const columns = path.liveColumns(name, width);
    const register = dataRegister(name, columns.length);
    const placeOf = new Map(columns.map((column, place) => [column, register.bit(place)]));
    const isWhole = columns.length === width;
    setters.set(name, (word) => register.set(isWhole ? word : fromBits(columns.map((column) => word.bit(column)))));
    return fromBits(range(width).map((column) => placeOf.get(column) ?? LOW));
  });
  const set = (value: RootState): void => {
    mapWords([value], ([word], name) => {
      setters.get(name)?.(word);
      return word;
    });
  };
  return { state, set };
}

type Schedule = Record<"normalising" | "settling" | "finishing", { clocks: 1 } | undefined> & {
  stepping: { clocks: number };
};

function sequential(shape: RootCircuit, schedule: Schedule, perClock: number, { start, x }: Signals): Signals {
  const selection = shape.selection();
  const { table } = selection;
  const { firstStep, showsExactness } = table.recurrence;
  const path = new RootDatapath(shape, selection, schedule.stepping.clocks * perClock);
  const { begin: load, during, busy, done } = phases(start, schedule);
  const { normalising, stepping, settling, finishing } = during;

  // Behind a normaliser, one register holds the operand at first and the result at last.
  const held = shape.normalized ? undefined : dataRegister("held", Math.max(shape.width, shape.resultWidth));
  let scale = scaleOf(shape, x);
  if (held) {
    when(load, () => held.set(zeroExtend(x, held.width)));
    const enable = load;
    scale = {
      groups: registered("groups", scale.groups, { enable }),
      isZero: registered("zero", scale.isZero, { enable }),
    };
  }
  const operand = normalised(shape, held ? resize(held, shape.width) : x, scale);
  const beginning = held ? normalising : load;
  const initial = path.initial(operand);
  const leading = path.selector.cellOf(operand);
  const cell = leading && registered("operand_cell", leading, { enable: beginning });

  const earlyClocks = Math.ceil((table.J - firstStep) / perClock);
  const early = earlyClocks > 0 ? dataRegister("early_clock", earlyClocks) : undefined;
  early?.set(shiftUp(gated(not(beginning), early), beginning));
  const registers = stateRegisters(path, initial);
  const states = [registers.state];
  for (const index of range(perClock)) {
    const steps = (early?.bits() ?? []).map((flag, clock) => [flag, firstStep + clock * perClock + index] as const);
    states.push(
      block(`step${index}`, "One step of the recurrence: selects a digit of the root, and applies it.", () =>
        path.step(states[index], cell, steps),
      ),
    );
  }
  when(beginning, () => registers.set(initial));
  when(stepping, () => registers.set(states[perClock]));

  const vanished = dataRegister("vanished", 1);
  const isZeroNow = zeroIn(table, [registers.state]);
  when(beginning, () => vanished.set(0));
  when(settling, () => vanished.set(showsExactness ? or(vanished, isZeroNow) : isZeroNow));
  if (showsExactness) when(stepping, () => vanished.set(or(vanished, isZeroNow, zeroIn(table, states.slice(1, -1)))));
  const negative = registered("negative", isNegative(registers.state), { enable: settling });
  const { y, exact } = finished(shape, path, registers.state, scale, { negative, vanished });
  if (!held) return { busy, done, y, exact };
  when(finishing, () => held.set(zeroExtend(y, held.width)));
  return { busy, done, y: resize(held, y.width), exact: registered("held_exact", exact, { enable: finishing }) };
}

export function rootCircuit(shape: RootCircuit, unroll: string | undefined): FeedForwardDesign | IterativeDesign {
  const steps = rootSteps(shape);
  const perClock = stepsPerClock(unroll, steps);
  if (perClock === undefined) return { kind: "feed-forward", circuit: (inputs) => unrolled(shape, steps, inputs) };
  const clocks = Math.ceil(steps / perClock);
  const scaling = shape.normalized ? undefined : ({ clocks: 1 } as const);
  const schedule: Schedule = {
    normalising: scaling,
    stepping: { clocks },
    settling: { clocks: 1 },
    finishing: scaling,
  };
  return {
    kind: "iterative",
    latency: phasesLatency(schedule),
    circuit: (inputs) => sequential(shape, schedule, perClock, inputs),
  };
}
