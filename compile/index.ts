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

export interface CompileRequest extends Omit<PipelineOptions, "registerOutputs" | "longestPeriod"> {
  /** A feed-forward design is one pipeline. A clocked one may have some in it, from `pipelineOf`. */
  kind: "feed-forward" | "iterative" | "clocked";
  /** In place of `stages`. */
  deadline?: Deadline;
}

/** No number of stages mends a slow cell beside the pipeline, so that is looked for first. */
function checkCells(source: Module, placed: (cell: Module) => Module, deadline: Deadline): void {
  const cells = cellsIn(source).filter(({ pipeline, memory }) => !pipeline && !memory);
  const delays = new Map(cells.map((cell) => [cell, longestDelay(lower(placed(cell)))]));
  const [slowest, delay] = leastBy([[source, 0], ...delays] as const, ([, each]) => -each);
  if (delay > deadline.period) deadline.refuse(delay, `Its ${slowest.name} sets that limit.`);
}

function withPipelines(source: Module, request: CompileRequest): Compiled {
  const controls = { enable: true, tracksValid: true, tagWidth: 0 };
  let ranks = 0;
  const placed: (module: Module) => Module = oncePerModule((module) => {
    if (!module.pipeline)
      return cellsIn(module).some((cell) => placed(cell) !== cell) ? rebuild(module, { cell: placed }) : module;
    const { logic, stages, registerOutputs } = module.pipeline;
    if (stages !== undefined)
      return { ...inStages(logic, { ...controls, stages, registerOutputs }).module, isCompiled: true };
    if (request.deadline) checkCells(source, placed, request.deadline);
    const result = inStages(logic, { ...request, ...controls }, request.deadline);
    ranks = result.ranks;
    return { ...result.module, isCompiled: true };
  });
  return { module: lower(placed(source)), ranks };
}

export function compile(source: Module, request: CompileRequest): Compiled {
  const enabled = request.kind === "iterative" ? heldWhileIdle(source) : source;
  const { module, ranks } =
    request.kind === "feed-forward" ? inStages(enabled, request, request.deadline) : withPipelines(enabled, request);
  return { module: { ...module, isCompiled: true }, ranks };
}
