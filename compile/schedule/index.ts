// Shares a feed-forward design's operators over the clocks between two inputs:
//
//   cells and products -> tasks on operators -> a timetable -> a machine that follows it
import { withTarget } from "../../netlist/draft.js";
import type { Module, Signal } from "../../netlist/graph.js";
import { lower } from "../lower/lower.js";
import { SlowLoopError } from "../pipeline/loops.js";
import { inStages } from "../pipeline/plans.js";
import type { Compiled, Deadline, Schedule } from "../request.js";
import { longestDelay } from "../timing/paths.js";
import { withSharedCellsOnly } from "./cells.js";
import { machineFor } from "./machine.js";
import type { Pipeliner } from "./operators.js";
import { type Sharing, workOf } from "./tasks.js";
import { Timetable } from "./timetable.js";

export interface ScheduleRequest {
  /** 2 or more. */
  interval: number;
  /** Of each shared operator, which has one at least. */
  stages: number;
  deadline?: Deadline;
  /** The operators that earlier tries at the same design have planned. */
  planned: Map<string, Compiled>;
}

/** Equal for modules that are built alike, names and all. */
function signatureOf({ name, nodes, outputs }: Module): string {
  const reference = ({ id, width, value }: Signal): unknown => (value === undefined ? id : [width, value]);
  const parts = [
    name,
    nodes.map((node) => [node.op, node.width, node.name, node.args.map(reference)]),
    outputs.map((port) => [port.name, reference(port.signal)]),
  ];
  return JSON.stringify(parts, (key, value) =>
    typeof value === "bigint"
      ? `${value}`
      : key === "module"
        ? signatureOf(value)
        : key === "keys"
          ? value.map(reference)
          : value,
  );
}

/** Operators are planned alone. Where what surrounds them then misses the clock, they get these shares of it. */
const SHARES_OF_PERIOD = [1, 0.85, 0.7];

/** From the most sharing to the least: a loop may close only if its operators have clocks to spare. */
function sharings(interval: number): Sharing[] {
  const turns = [...new Set([1, 3 / 4, 1 / 2, 1 / 4].map((share) => Math.ceil(share * interval)))];
  return [...turns.map((count) => ({ turns: count, inLoops: true })), { turns: interval, inLoops: false }];
}

function machineOf(
  logic: Module,
  { interval, stages, deadline, planned }: ScheduleRequest,
): { module: Module; schedule: Schedule } {
  const pipelined: Pipeliner = (operator, isShared) => {
    const options = { stages: isShared ? Math.max(stages, 1) : 1, enable: true, tracksValid: true };
    const key = `${options.stages} ${deadline?.period} ${signatureOf(operator)}`;
    if (!planned.has(key)) planned.set(key, inStages(operator, options, deadline));
    const { module, ranks } = planned.get(key) as Compiled;
    return { module: { ...module, isCompiled: true }, ranks };
  };
  let slow: SlowLoopError | undefined;
  for (const sharing of sharings(interval)) {
    const work = workOf(logic, sharing, pipelined);
    const timetable = new Timetable(interval, work.sources, work.order);
    if (timetable.isComplete) return machineFor(work, timetable, stages - 1);
    slow = new SlowLoopError(timetable.late.flatMap(({ histories }) => work.loops.get(histories[0]) ?? []));
  }
  throw slow;
}

/** The design as a stream that takes an input every `interval` clocks. */
export function scheduled(source: Module, request: ScheduleRequest): { module: Module; schedule: Schedule } {
  const { deadline } = request;
  const logic = withSharedCellsOnly(source);
  let least = Number.POSITIVE_INFINITY;
  for (const share of SHARES_OF_PERIOD) {
    const tighter = deadline && {
      period: share * deadline.period,
      refuse: (period: number) => deadline.refuse(share < 1 ? least : period),
    };
    const { module: machine, schedule } = withTarget(source.target, () =>
      machineOf(logic, { ...request, deadline: tighter }),
    );
    const module = { ...lower(machine), isCompiled: true };
    if (!deadline || longestDelay(module) <= deadline.period) return { module, schedule };
    least = Math.min(least, longestDelay(module));
  }
  return (deadline as Deadline).refuse(least);
}
