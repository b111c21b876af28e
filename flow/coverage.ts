// How good vectors are: the share of the gates' stuck-at faults that they expose. And vectors that expose them all.

import { take } from "../math/lists.js";
import { Random } from "../math/random.js";
import { decideSurvivors, type Survivors } from "../proof/faults/survivors.js";
import { compacted } from "../sim/faults/compaction.js";
import type { Fault } from "../sim/faults/fault-list.js";
import { type FaultSimulation, faultSimulationOf } from "../sim/faults/fault-simulation.js";
import { defaultVectors } from "../sim/verify.js";
import { calmScript } from "../testbench/episodes.js";
import type { Harness } from "../testbench/harness.js";
import type { Script } from "../testbench/plan.js";
import { showRow } from "../testbench/rows.js";
import { benchScript } from "../testbench/self-check.js";
import { mixedTrials } from "../testbench/trials.js";
import type { Core } from "../unit/core.js";
import type { OperationModel, Trial } from "../unit/unit.js";
import { refuseOption } from "../unit/usage-error.js";

/** Random vectors are far cheaper than SAT, so several default runs of them come first. */
const RUNS_BEFORE_SAT = 4;

/** Counts of single stuck-at faults, with equivalent ones as one. `faults` is the sum of the four that follow it. */
export interface Coverage {
  /** `exposed`, as a fraction of the faults that are not known to be redundant. */
  share: number;
  faults: number;
  exposed: number;
  /** Shown to change no result. */
  redundant: number;
  /** Hidden from these vectors, but not from others. */
  missed: number;
  undecided: number;
  /** So many of the redundant faults were shown harmless only for `clocks` clocks after a reset. */
  bounded?: { faults: number; clocks: number };
  /** So many others were shown harmless only for the results of the first operation after a reset. */
  firstOperation?: number;
  /** How many faults the core has, if only a random sample of them was simulated. */
  sampledFrom?: number;
  /** Operands for the missed faults, each value in its port's format. */
  missing: Record<string, string>[];
}

function coverageOf(
  harness: Harness,
  simulation: FaultSimulation,
  hidden: readonly Fault[],
  survivors: Survivors,
): Coverage {
  const { bounded, firstOperation = [] } = survivors;
  const faults = simulation.faults.length;
  const exposed = faults - hidden.length;
  const harmless = new Set([...survivors.redundant, ...(bounded?.faults ?? []), ...firstOperation]);
  const redundant = hidden.filter((fault) => harmless.has(fault)).length;
  const missed = hidden.filter((fault) => survivors.missed.has(fault));
  const tests = missed.flatMap((fault) => survivors.missed.get(fault) ?? []);
  return {
    share: faults === redundant ? 1 : exposed / (faults - redundant),
    faults,
    exposed,
    redundant,
    missed: missed.length,
    undecided: hidden.length - redundant - missed.length,
    bounded: bounded?.faults.length ? { faults: bounded.faults.length, clocks: bounded.clocks } : undefined,
    firstOperation: firstOperation.length || undefined,
    sampledFrom: simulation.population,
    missing: [...new Set(tests)].map(({ inputs }) => showRow(harness.ports.inputs, inputs)),
  };
}

async function hiddenFrom(simulation: FaultSimulation, script: Script, faults: Fault[]): Promise<Fault[]> {
  const exposed = await simulation.exposedBy(script, faults);
  return faults.filter((fault) => !exposed.has(fault));
}

export interface CoverageMeter {
  /** Takes each script of a run that the core has passed. */
  add(script: Script): Promise<void>;
  result(): Promise<Coverage>;
}

/** `seconds` limits the reading of the Verilog, and SAT as a whole. */
export function coverageMeter(harness: Harness, sources: readonly string[], seconds?: number): CoverageMeter {
  let tally: Promise<{ simulation: FaultSimulation; hidden: Fault[] }> | undefined;
  const current = (): NonNullable<typeof tally> =>
    tally ??
    faultSimulationOf(harness, sources, seconds).then((simulation) => ({ simulation, hidden: simulation.faults }));
  return {
    async add(script) {
      tally = current().then(async ({ simulation, hidden }) => ({
        simulation,
        hidden: await hiddenFrom(simulation, script, hidden),
      }));
      await tally;
    },
    async result() {
      const { simulation, hidden } = await current();
      return coverageOf(harness, simulation, hidden, await decideSurvivors(harness, simulation, hidden, seconds));
    },
  };
}

/** Vectors can be chosen only where each stands alone. */
export function independentModel({ contract: { model }, unit }: Core): OperationModel {
  if ("sequence" in model)
    refuseOption("coverage", `the beats of ${unit.name} depend on each other; use --vectors instead.`);
  return model;
}

/** A bench's script that exposes every fault for which a vector is found, filled up to `least` vectors with the usual ones. */
export async function coveringScript(
  harness: Harness,
  verilog: string,
  least = 1,
): Promise<{ script: Script; coverage: Coverage }> {
  const { contract } = harness.core;
  const model = independentModel(harness.core);
  const simulation = await faultSimulationOf(harness, [verilog]);
  const { faults, logic } = simulation;
  const random = new Random(1);
  const usual = mixedTrials(contract, model, random);
  const examples = take(usual, model.examples?.length ?? 0);
  const pool = [...examples, ...take(usual, RUNS_BEFORE_SAT * defaultVectors(harness))];
  const exposed = await simulation.exposedBy(calmScript(harness, pool, random), faults);
  const hidden = faults.filter((fault) => !exposed.has(fault));
  const survivors = await decideSurvivors(harness, simulation, hidden);
  for (const [fault, trial] of exposed) survivors.missed.set(fault, trial);

  // In reverse, the vectors that were found last expose most of what the early ones did.
  const useful = [...new Set(survivors.missed.values())].filter((trial) => trial !== undefined);
  const backwards = async (trials: Trial[]): Promise<Trial[]> => {
    const first = await simulation.exposedBy(calmScript(harness, trials, random), [...survivors.missed.keys()]);
    return [...survivors.missed].flatMap(([fault, trial]) => first.get(fault) ?? trial ?? []);
  };
  const covering = logic
    ? compacted(logic, [...new Set([...useful, ...pool.slice(0, defaultVectors(harness))])], faults)
    : await backwards(useful.toSorted((a, b) => pool.lastIndexOf(b) - pool.lastIndexOf(a)));
  const trials = [...new Set([...examples, ...covering])];
  const all = [...trials, ...take(usual, least - trials.length)];
  const script = benchScript(harness, { count: all.length, trials: () => all.values() });
  return { script, coverage: coverageOf(harness, simulation, await hiddenFrom(simulation, script, faults), survivors) };
}

/** Rounded down, so that 100% means all. */
export const percentOf = (share: number): string => `${(Math.floor(10_000 * share) / 100).toFixed(2)}%`;

export function coverageLines(coverage: Coverage): string[] {
  const { share, faults, exposed, redundant, missed, undecided, bounded, firstOperation, sampledFrom, missing } =
    coverage;
  const [example] = missing.map((row) => Object.entries(row).map(([name, value]) => `${name} = ${value}`));
  const details = [
    `${sampledFrom ? `a random ${faults} of ${sampledFrom}` : faults} stuck-at faults: ${exposed} exposed, ${missed} missed, ${undecided} undecided, ${redundant} redundant`,
    bounded &&
      `${bounded.faults} of the redundant ones are shown harmless only for one operation after a reset from any state, and whatever follows it within ${bounded.clocks} clocks`,
    firstOperation &&
      `${firstOperation} of the redundant ones are shown harmless only for the results of the first operation after a reset from any state`,
    example && `a missed fault shows on ${example.join(", ")}`,
  ];
  return [
    `${percentOf(share)} of the faults that are not redundant are exposed`,
    ...details.flatMap((line) => (line ? [`  ${line}`] : [])),
  ];
}
