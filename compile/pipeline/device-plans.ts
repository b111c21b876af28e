// Pipelines on a device. The same sum can be built small or shallow, so several ways are planned, and the best is cut.

import { largest, leastBy } from "../../math/lists.js";
import type { Module } from "../../netlist/graph.js";
import { DSP_COST } from "../../targets/target.js";
import { DEFAULT_STYLE } from "../lower/device-sums.js";
import { lower, lowerInStyle } from "../lower/lower.js";
import { isLargeTable } from "../timing/device-bits.js";
import { longestDelay } from "../timing/paths.js";
import type { PipelineOptions } from "./cut.js";
import { pipeline } from "./cut.js";
import {
  longestCarryChain,
  SHORTEST_CHAIN,
  splitCarryChains,
  splitSubtracters,
  withIdleAdders,
} from "./split-operators.js";
import { StagePlanner } from "./stages.js";

export type PipelineForPeriod = { module: Module; stages: number } | { leastPeriod: number };

/** Synthesis rebuilds the multiplexers of a longer chain of rows as a tree, which no longer shares the adders' LUTs. */
const CHAINED_ROWS = [4, 2, 3];
const CHAINED_DSPS = [4, 1, 2, 16];
/** Carry chains are split no further once one takes less than this share of a stage. */
const SHORT_ENOUGH = 0.45;
/** All of a DSP block's registers are tried for periods of less than this many multipliers' delays. */
const INNER_REGISTERS_PAY = 2;
/** In LUTs, so that a core of none is still judged by its speed. */
const LEAST_AREA = 16;
/** A plan is timed before it is cut, and its stages then pack a little differently; these periods around the wanted one are tried. */
const TRIED_PERIODS = [1.12, 1.06, 1, 0.94, 0.88, 0.8, 0];

function areaOf({ packing, module }: StagePlanner): number {
  const hardBlocks =
    module.nodes.filter(({ op }) => op.kind === "multiply").length + (packing?.graph.rams.size ?? 0) / 4;
  return LEAST_AREA + (packing?.cover.luts ?? 0) + DSP_COST * hardBlocks;
}

/** The ways to build a circuit. `periodOf` says what period one would have, which bounds the splitting of its chains. */
function plansFor(source: Module, periodOf: (plan: StagePlanner) => number): StagePlanner[] {
  const { target, nodes } = source;
  const { fabric, dsp, delays } = target;
  const hasProducts = nodes.some(
    ({ op, args }) => op.kind === "multiply" || (op.kind === "sum" && args.length > op.terms.length),
  );
  const ramChoices = nodes.some((node) => fabric && isLargeTable(node, fabric)) ? [true, false] : [false];
  const chainedChoices = !hasProducts ? [DEFAULT_STYLE.chained] : dsp ? CHAINED_DSPS : CHAINED_ROWS;
  const sizes = new Set<string>();
  return chainedChoices.flatMap((chained) => {
    const whole = lowerInStyle(source, target, { ...DEFAULT_STYLE, chained });
    const size = `${whole.nodes.length} ${largest(whole.nodes.map(({ arrival }) => arrival))}`;
    if (sizes.has(size)) return [];
    sizes.add(size);
    const plans: StagePlanner[] = [];
    const longest = longestCarryChain(whole);
    for (let pieces = 1; ; pieces += Math.ceil(pieces / 3)) {
      const longestChain = Math.max(Math.ceil(longest / pieces), SHORTEST_CHAIN);
      const module =
        pieces === 1
          ? whole
          : splitCarryChains(lowerInStyle(source, target, { chained, longestChain }), longestChain + 1);
      const split = splitSubtracters(module);
      const added = ramChoices.map((inRam) => new StagePlanner(split, { rams: inRam }));
      if (dsp?.adder && hasProducts && Math.min(...added.map(periodOf)) < INNER_REGISTERS_PAY * delays.multiplier) {
        const deep = withIdleAdders(split);
        added.push(...ramChoices.map((inRam) => new StagePlanner(deep, { rams: inRam, dsps: true })));
      }
      plans.push(...added);
      const ripple = delays.carryChainPerBit * longestChain;
      const isShort =
        ripple < delays.carryChainEntry / 2 ||
        ripple + delays.carryChainEntry < SHORT_ENOUGH * Math.min(...added.map(periodOf));
      if (isShort || longestChain === SHORTEST_CHAIN) return plans;
    }
  });
}

/** The pipeline with the least area times period. */
export function pipelinedOnDevice(source: Module, options: PipelineOptions): Module {
  const { stages, registerOutputs = true } = options;
  if (stages === 0) return pipeline(lower(source), options);
  const periodOf = (plan: StagePlanner): number =>
    stages === 1 && !registerOutputs && plan.packing?.graph.awaited.size
      ? Number.POSITIVE_INFINITY
      : plan.periodFor(stages);
  // Splitting a chain gains nothing without a cut.
  const plans = plansFor(source, stages === 1 ? () => Number.POSITIVE_INFINITY : periodOf);
  const best = leastBy(plans, (plan) => areaOf(plan) * (periodOf(plan) + source.target.delays.register));
  return pipeline(best.module, options, best);
}

/** The smallest of the pipelines with the fewest stages that meet `period`, each timed again as it is cut. */
export function deviceForPeriod(
  source: Module,
  period: number,
  mostStages: number,
  options: Omit<PipelineOptions, "stages">,
): PipelineForPeriod {
  const trials = plansFor(source, ({ leastPeriod }) => Math.max(0.8 * period, leastPeriod)).flatMap((plan) => {
    const counts = TRIED_PERIODS.map((share) =>
      Math.min(plan.stagesFor(Math.max(share * period, plan.leastPeriod)), mostStages),
    );
    return [...new Set(counts)].map((stages) => ({
      plan,
      stages,
      area: areaOf(plan),
      planned: plan.periodFor(stages),
    }));
  });
  const near = TRIED_PERIODS[0] * Math.max(period, Math.min(...trials.map(({ planned }) => planned)));
  let leastPeriod = Number.POSITIVE_INFINITY;
  for (const { plan, stages } of trials
    .filter(({ planned }) => planned <= near)
    .sort((x, y) => x.stages - y.stages || x.area - y.area)) {
    const module = pipeline(plan.module, { ...options, stages }, plan);
    const reached = longestDelay(module);
    if (reached <= period) return { module, stages };
    leastPeriod = Math.min(leastPeriod, reached);
  }
  return { leastPeriod };
}
