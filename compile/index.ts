// The line of passes from a generator's word-level graph to the netlist that is written out:
//
//   enable or schedule -> lower -> pipeline -> (the stream wrapper) -> flush -> gates
//
// `compile` takes a design as far as the wrapper. The last two act on the whole core, and only on request.

import { leastBy } from "../math/lists.js";
import type { Module } from "../netlist/graph.js";
import { cellsIn, oncePerModule } from "../netlist/module.js";
import { rebuild } from "../netlist/rebuild.js";
import { heldWhileIdle } from "./enable.js";
import { lower } from "./lower/lower.js";
import type { PipelineOptions } from "./pipeline/cut.js";
import { inStages } from "./pipeline/plans.js";
import type { Compiled, Deadline } from "./request.js";
import { longestDelay } from "./timing/paths.js";

interface SlowCell {
  name: string;
  delay: number;
}

export interface CompileRequest extends Omit<PipelineOptions, "registerOutputs" | "longestPeriod"> {
  /** A feed-forward design is one pipeline. A clocked one may have some in it, from `pipelineOf`. */
  kind: "feed-forward" | "iterative" | "clocked";
  /** In place of `stages`. */
  deadline?: Deadline;
  /** Another design is tried if this one is refused, so the refusal need not name the exact limit. */
  hasAlternative?: boolean;
}

/** No number of stages mends a slow cell beside the pipeline, so that is looked for first. */
function tooSlowCell(source: Module, placed: (cell: Module) => Module, deadline: Deadline): SlowCell | undefined {
  const cells = cellsIn(source).filter(({ pipeline, memory }) => !pipeline && !memory);
  const timed = cells.map((cell) => ({ name: cell.name, delay: longestDelay(lower(placed(cell))) }));
  const slow = timed.filter(({ delay }) => delay > deadline.period);
  return slow.length > 0 ? leastBy(slow, ({ delay }) => -delay) : undefined;
}

function withPipelines(source: Module, request: CompileRequest): Compiled {
  const { deadline } = request;
  let slow: SlowCell | undefined;
  const controls = { enable: true, tracksValid: true, tagWidth: 0 };
  let ranks = 0;
  const placed: (module: Module) => Module = oncePerModule((module) => {
    if (!module.pipeline)
      return cellsIn(module).some((cell) => placed(cell) !== cell) ? rebuild(module, { cell: placed }) : module;
    const { logic, stages, registerOutputs } = module.pipeline;
    if (stages !== undefined)
      return { ...inStages(logic, { ...controls, stages, registerOutputs }).module, isCompiled: true };
    slow ??= deadline && tooSlowCell(source, placed, deadline);
    if (slow && request.hasAlternative) deadline?.refuse(slow.delay);
    // The whole is still built, for the cell's clock, since the paths into the cell may be slower yet.
    const result = inStages(
      logic,
      { ...request, ...controls },
      deadline && { ...deadline, period: slow?.delay ?? deadline.period },
    );
    ranks = result.ranks;
    return { ...result.module, isCompiled: true };
  });
  const module = lower(placed(source));
  if (slow) deadline?.refuse(Math.max(slow.delay, longestDelay(module)), `Its ${slow.name} sets that limit.`);
  return { module, ranks };
}

export function compile(source: Module, request: CompileRequest): Compiled {
  const enabled = request.kind === "iterative" ? heldWhileIdle(source) : source;
  const { module, ranks } =
    request.kind === "feed-forward" ? inStages(enabled, request, request.deadline) : withPipelines(enabled, request);
  return { module: { ...module, isCompiled: true }, ranks };
}
