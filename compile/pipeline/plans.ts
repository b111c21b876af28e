// From a combinational circuit to a pipelined one for a target: lower, split what is too slow for a stage, cut.

import { leastBy, range } from "../../math/lists.js";
import { isInWords } from "../../netlist/in-words.js";
import type { Module } from "../../netlist/index.js";
import { cellsIn } from "../../netlist/module.js";
import { lower } from "../lower/lower.js";
import type { Compiled, Deadline } from "../request.js";
import { longestDelay } from "../timing/paths.js";
import { type PipelineOptions, pipeline } from "./cut.js";
import type { PipelineForPeriod } from "./device-plans.js";
import { deviceForPeriod, pipelinedOnDevice } from "./device-plans.js";
import { SlowLoopError, withLoopsAsCells, withShortLoops } from "./loops.js";
import { longestCarryChain, splitCarryChains, splitMultipliers } from "./split-operators.js";
import { StagePlanner } from "./stages.js";

export const MOST_STAGES = 256;
const MOST_PIECES = 8;
/** A further split has to earn its longer carry path. */
const WORTHWHILE_GAIN = 0.03;

/** The lowered module, then (for an FPGA) versions with ever smaller operators. */
function candidates(source: Module, stages: number): Module[] {
  const module = lower(source);
  if (module.target.arithmetic === "gates" || stages < 2) return [module];
  const tiled = splitMultipliers(module, longestDelay(module) / stages);
  const longest = longestCarryChain(tiled);
  const pieces = new Set([...range(Math.min(stages, MOST_PIECES) - 1).map((index) => index + 2), stages]);
  return [module, tiled, ...[...pieces].map((count) => splitCarryChains(tiled, Math.ceil(longest / count)))];
}

export function pipelined(source: Module, options: PipelineOptions): Module {
  if (isInWords()) return pipeline(source, options);
  if (source.target.fabric) return pipelinedOnDevice(source, options);
  const versions = candidates(source, options.stages);
  if (versions.length === 1) return pipeline(versions[0], options);
  const cost = (module: Module): number =>
    new StagePlanner(module).periodFor(options.stages) * (1 + WORTHWHILE_GAIN * versions.indexOf(module));
  return pipeline(leastBy(versions, cost), options);
}

/** The pipeline with the fewest stages that meets `period`, else the least period possible. */
export function pipelinedForPeriod(
  source: Module,
  { period, ...options }: Omit<PipelineOptions, "stages"> & { period: number },
): PipelineForPeriod {
  if (source.target.fabric) return deviceForPeriod(source, period, MOST_STAGES, options);
  const plans = candidates(source, MOST_STAGES).map((module) => ({ module, planner: new StagePlanner(module) }));
  const stagesOf = ({ planner }: (typeof plans)[number]): number =>
    period < planner.leastPeriod ? Number.POSITIVE_INFINITY : planner.stagesFor(period);
  const best = leastBy(plans, stagesOf);
  const stages = stagesOf(best);
  if (stages > MOST_STAGES)
    return { leastPeriod: Math.min(...plans.map(({ planner }) => planner.periodFor(MOST_STAGES))) };
  return { module: pipeline(best.module, { ...options, stages, longestPeriod: period }), stages };
}

function checkLoops(logic: Module, { period }: Deadline): void {
  for (const loop of cellsIn(logic).filter(({ clocked }) => clocked)) {
    const delay = longestDelay(lower(loop));
    if (delay > period) throw new SlowLoopError(loop.nodes, delay);
  }
}

/** The pipeline with the stages that the options give, or with the fewest that meet a deadline. */
export function inStages(source: Module, options: PipelineOptions, deadline?: Deadline): Compiled {
  const logic = withLoopsAsCells(deadline || options.stages > 1 ? withShortLoops(source) : source);
  if (deadline) checkLoops(logic, deadline);
  const result = deadline
    ? pipelinedForPeriod(logic, { ...options, period: deadline.period })
    : { module: pipelined(logic, options), stages: options.stages };
  if ("module" in result) return { module: result.module, ranks: result.stages + Number(options.registerInputs ?? 0) };
  return (deadline as Deadline).refuse(result.leastPeriod);
}
