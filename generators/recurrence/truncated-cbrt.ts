// The cube root on a residual and a square of about n bits, where exact ones have 2n. The result is within one unit.
//
// Takagi and Minami's bound has no slack for truncation. So the operand is raised by a quarter unit, which raises the
// root by 1/12 to 1/3 of one, and a further digit is made and dropped. The result then stays within one unit as long as
// truncation moves the root by less than 1/12 of one.

import { phases, phasesLatency } from "../../blocks/control/phases.js";
import { RootDatapath } from "../../blocks/recurrence/root-datapath.js";
import type { RootShape } from "../../blocks/recurrence/root-plan.js";
import type { RootState } from "../../blocks/recurrence/root-step.js";
import type { LastStep } from "../../blocks/recurrence/root-steps.js";
import { clockedSteps, unrolledSteps } from "../../blocks/recurrence/root-steps.js";
import type { Selection } from "../../blocks/recurrence/selector.js";
import { leadingBits } from "../../blocks/recurrence/selector.js";
import type { Signals } from "../../netlist/index.js";
import { concat, constant, registered, type Signal } from "../../netlist/index.js";
import type { FeedForwardDesign, IterativeDesign } from "../../unit/unit.js";
import { stepsPerClock } from "../../unit/unroll.js";

/**
 * With F fraction bits, nothing is cut before step F/2, and step j's error weighs 2^-j of the operand. In all that is
 * below 2^(4 - 3F/2), and 4/3 of it in the root. From F = 16 on, that is small enough for F = n + 2.
 */
const LEAST_KEPT_BITS = 16;
const QUARTER_BITS = 2;

export function truncatedCubeRoot(
  shape: RootShape,
  selection: () => Selection,
  unroll: string | undefined,
): FeedForwardDesign | IterativeDesign {
  const { width } = shape;
  const bits = width + QUARTER_BITS;
  const inner = { ...shape, width: bits, frac: bits, keptBits: Math.max(bits, LEAST_KEPT_BITS) };
  // The first of the n + 1 digits is part of the initial state.
  const perClock = stepsPerClock(unroll, width);
  const clocks = Math.ceil(width / (perClock ?? 1));
  const begun = (x: Signal): { path: RootDatapath; initial: RootState; cell?: Signal } => {
    const path = new RootDatapath(inner, selection(), clocks * (perClock ?? 1));
    const raised = concat(x, constant(QUARTER_BITS, 1)).named("raised");
    return { path, initial: path.initial(raised), cell: path.selector.cellOf(raised) };
  };
  const rootIn = (path: RootDatapath, { state }: LastStep): Signal =>
    leadingBits(path.resultIn(state.result), width).named("root");
  if (perClock === undefined) {
    const circuit = ({ x }: Signals): Signals => {
      const { path, initial, cell } = begun(x);
      return { y: rootIn(path, unrolledSteps(path, width, initial, cell)) };
    };
    return { kind: "feed-forward", circuit };
  }
  const schedule = { stepping: { clocks } };
  return {
    kind: "iterative",
    latency: phasesLatency(schedule),
    circuit({ start, x }) {
      const { begin: beginning, during, busy, done } = phases(start, schedule);
      const { path, initial, cell } = begun(x);
      const held = cell && registered("operand_cell", cell, { enable: beginning });
      const last = clockedSteps(path, { beginning, stepping: during.stepping, perClock }, initial, held);
      return { busy, done, y: rootIn(path, last) };
    },
  };
}
