// Simulates a core's Verilog against its model, in batches on every core of the machine.

import type { Step } from "../emit/bench-script.js";
import { range } from "../math/lists.js";
import { Random } from "../math/random.js";
import { episodeSource, type Stimuli } from "../testbench/episodes.js";
import type { Harness } from "../testbench/harness.js";
import type { Answer, Script } from "../testbench/plan.js";
import { deliveriesOf } from "../testbench/plan.js";
import { ToolError } from "../tools/process.js";
import { onEveryCore } from "../tools/threads.js";
import type { Bounds } from "../unit/circuit.js";
import { Comparisons, checkExpected } from "./comparisons.js";
import { type Failure, judge } from "./judge.js";
import type { Simulation, Simulator } from "./simulators/simulator.js";
import type { ModelCheck, Models } from "./software-models.js";

export interface Verification {
  simulator: Simulator;
  /** The Verilog that is checked. */
  sources: readonly string[];
  stimuli: Stimuli;
  seed: number;
  seconds?: number;
  withWaveform?: boolean;
  /** These must give the RTL's very bits. */
  models?: Models;
  onProgress?(done: number, total: number): void;
  /** Is given each script, while none has failed. */
  onScript?(script: Script): Promise<void>;
}

export interface Measured extends Bounds {
  mean: number;
}

export interface Findings {
  /** How many results were found right. */
  vectors: number;
  /** As simulated at full rate. */
  latency?: Measured;
  interval?: Measured;
  failure?: Failure;
  /** Of the script that failed, else of the first. */
  waveform?: string;
}

const DEFAULT_WORK = 2e7;
const [FEWEST_DEFAULT_VECTORS, MOST_DEFAULT_VECTORS] = [8, 1000];
const SECONDS_PER_BATCH = 3;
const MOST_BEATS_PER_BATCH = 16_384;

/** As many vectors as Icarus runs in some seconds. */
export function defaultVectors(harness: Harness): number {
  return Math.max(
    FEWEST_DEFAULT_VECTORS,
    Math.min(MOST_DEFAULT_VECTORS, Math.round(DEFAULT_WORK / harness.workPerBeat)),
  );
}

/** It does not depend on the machine, so that a seed gives the same run everywhere. */
function beatsPerScript({ workPerBeat, capacity }: Harness, { lanes, speed }: Simulator, beats: number): number {
  const affordable = Math.min((SECONDS_PER_BATCH * speed) / workPerBeat, MOST_BEATS_PER_BATCH / lanes);
  const batches = beats * workPerBeat > speed * lanes * 0.2 ? 2 : 1;
  return Math.ceil(Math.max(Math.min(affordable, beats / lanes / batches), 2 * (capacity + 2)));
}

class Tally {
  private count = 0;
  private sum = 0;
  private min = Number.POSITIVE_INFINITY;
  private max = 0;

  add(value: number): void {
    this.count++;
    this.sum += value;
    this.min = Math.min(this.min, value);
    this.max = Math.max(this.max, value);
  }

  get measured(): Measured | undefined {
    return this.count === 0 ? undefined : { min: this.min, max: this.max, mean: this.sum / this.count };
  }
}

export async function simulateAgainstModel(harness: Harness, verification: Verification): Promise<Findings> {
  const { simulator, stimuli, seed, seconds, withWaveform, onProgress } = verification;
  const random = new Random(seed);
  const source = episodeSource(harness, stimuli, random);
  const beats = beatsPerScript(harness, simulator, source.beats);
  const [latency, interval] = [new Tally(), new Tally()];
  const time = (answers: readonly Answer[]): void =>
    answers.forEach(({ acceptedAt, deliveredAt, input }, index) => {
      latency.add(deliveredAt - acceptedAt);
      const before = answers[index - 1];
      const inputs = before && (input ?? index) - (before.input ?? index - 1);
      if (inputs) interval.add((acceptedAt - before.acceptedAt) / inputs);
    });
  let models: ModelCheck | undefined;
  const comparisons = new Comparisons(harness);
  let vectors = 0;
  let scriptCount = 0;
  let shown: { order: number; steps: Step[]; failure?: Failure } | undefined;

  const nextBatch = (simulation: Simulation): Promise<void> | undefined => {
    if (shown?.failure) return undefined;
    const scripts = range(simulator.lanes)
      .map(() => source.next(beats))
      .filter((episodes) => episodes.length > 0)
      .map((episodes) => ({ episodes, plan: harness.plan(episodes, random), order: scriptCount++ }));
    if (scripts.length === 0) return undefined;
    for (const episode of scripts.flatMap(({ episodes }) => episodes))
      for (const trial of deliveriesOf(episode)) checkExpected(harness, trial);
    shown ??= { order: 0, steps: scripts[0].plan.steps };
    return simulation.play(scripts.map(({ plan }) => plan.steps)).then(async (traces) => {
      const readings = scripts.map(({ plan }, lane) => plan.read(traces[lane]));
      const faults = scripts.map(({ episodes }, lane) => judge(harness, episodes, readings[lane]));
      if (!faults.some(Boolean)) {
        const all = scripts.flatMap(({ episodes }) => episodes);
        faults[0] = await models?.compare(
          all,
          readings.flatMap(({ answers }) => answers),
        );
      }
      scripts.forEach(({ episodes, plan, order }, lane) => {
        const [reading, failure] = [readings[lane], faults[lane]];
        if (failure && !(shown?.failure && shown.order < order)) shown = { order, steps: plan.steps, failure };
        episodes.forEach((episode, index) => {
          if (episode.pace === "calm") time(reading.answers[index]);
          if (episode.pace === "interrupted" || failure) return;
          if (!episode.isRepeat) vectors += episode.trials.length;
          comparisons.add(episode, reading.answers[index]);
        });
      });
      for (const script of scripts) if (!shown?.failure) await verification.onScript?.(script);
      onProgress?.(vectors, Math.max(vectors, source.beats));
    });
  };

  let simulation: Simulation | undefined;
  try {
    const { fixture, shape } = harness;
    models = await verification.models?.compile();
    const compiled = await simulator.compile({ sources: verification.sources, fixture, shape, seconds, withWaveform });
    simulation = compiled;
    await onEveryCore(() => nextBatch(compiled));
    if (!shown?.failure) comparisons.checkComplete(vectors);
    const waveform = withWaveform && shown ? await compiled.waveform(shown.steps) : undefined;
    return { vectors, latency: latency.measured, interval: interval.measured, failure: shown?.failure, waveform };
  } catch (error) {
    if (error instanceof ToolError) return { vectors, failure: { message: error.message } };
    throw error;
  } finally {
    simulation?.close();
    models?.close();
  }
}
