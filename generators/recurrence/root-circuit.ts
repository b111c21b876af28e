// A root circuit around its recurrence: normalise, iterate, take the floor by the residual's sign, and shift back.

import { phases, phasesLatency } from "../../blocks/control/phases.js";
import { leadingZeros } from "../../blocks/integer/leading-zeros.js";
import { barrelLeft, barrelRight } from "../../blocks/integer/shifters.js";
import { RootDatapath } from "../../blocks/recurrence/root-datapath.js";
import type { RootShape } from "../../blocks/recurrence/root-plan.js";
import { mostZeroGroups, operandBits, resultBits, rootSteps } from "../../blocks/recurrence/root-plan.js";
import type { RootState } from "../../blocks/recurrence/root-step.js";
import { clockedSteps, unrolledSteps } from "../../blocks/recurrence/root-steps.js";
import type { Selection } from "../../blocks/recurrence/selector.js";
import { widthFor } from "../../math/bits.js";
import { mapValues } from "../../math/lists.js";
import {
  and,
  anySet,
  block,
  constant,
  dataRegister,
  fromBits,
  gated,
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
  subtract,
  when,
  zeroExtend,
} from "../../netlist/index.js";
import type { FeedForwardDesign, IterativeDesign } from "../../unit/unit.js";
import { stepsPerClock } from "../../unit/unroll.js";
import { squareRootInvariant } from "./root-invariant.js";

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

function unrolled(shape: RootCircuit, steps: number, { x }: Signals): Signals {
  const path = new RootDatapath(shape, shape.selection(), steps);
  const scale = scaleOf(shape, x);
  const operand = normalised(shape, x, scale);
  const { state, ...ending } = unrolledSteps(path, steps, path.initial(operand), path.selector.cellOf(operand));
  return finished(shape, path, state, scale, ending);
}

type Schedule = Record<"normalising" | "settling" | "finishing", { clocks: 1 } | undefined> & {
  stepping: { clocks: number };
};

function sequential(shape: RootCircuit, schedule: Schedule, perClock: number, { start, x }: Signals): Signals {
  const path = new RootDatapath(shape, shape.selection(), schedule.stepping.clocks * perClock);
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

  const { state, ...last } = clockedSteps(path, { beginning, stepping, perClock }, initial, cell);
  const ending = mapValues(last, (bit, name) => registered(name, bit, { enable: settling }));
  const { y, exact } = finished(shape, path, state, scale, ending);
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
    invariant: () =>
      shape.degree === 2 && !shape.reciprocal
        ? squareRootInvariant(shape, new RootDatapath(shape, shape.selection(), clocks * perClock), clocks, perClock)
        : undefined,
    circuit: (inputs) => sequential(shape, schedule, perClock, inputs),
  };
}
