// A counterexample is shown only once a simulator has seen the Verilog fail on it.

import type { Row } from "../formats/number-format.js";
import { mapValues, range } from "../math/lists.js";
import { ownTrials } from "../sim/comparisons.js";
import { chooseSimulator } from "../sim/simulators/choose.js";
import { defaultVectors, simulateAgainstModel } from "../sim/verify.js";
import { harnessFor } from "../testbench/harness.js";
import { rowOf, showRow } from "../testbench/rows.js";
import type { Core } from "../unit/core.js";
import type { Words } from "./blast.js";
import type { Operation } from "./operation.js";
import type { Outcome } from "./outcome.js";

export interface Counterexample {
  inputs: Row;
  /** Left out if no result comes in time. */
  results?: Row;
}

export function counterexampleIn(
  { operands, results, untimely }: Operation,
  read: (literal: number) => number,
): Counterexample {
  const valuesOf = (words: Words): Row =>
    mapValues(words, (bits) => bits.reduceRight((word, bit) => 2n * word + BigInt(read(bit)), 0n));
  return { inputs: valuesOf(operands), results: read(untimely) ? undefined : valuesOf(results) };
}

/** A fault may also need certain values in the registers or on idle inputs, which a simulator draws anew for each run. */
const RUNS = 32;

export async function replayed(
  core: Core,
  sources: readonly string[],
  { inputs, results }: Counterexample,
  seconds?: number,
): Promise<Outcome> {
  const { contract } = core;
  const harness = harnessFor(core);
  const trial = { inputs: rowOf(harness.ports.inputs, ({ name }) => inputs[name] ?? 0n), expected: {} };
  const { failure } = await simulateAgainstModel(harness, {
    simulator: chooseSimulator(undefined),
    sources,
    stimuli: ownTrials(
      harness,
      range(RUNS).map(() => trial),
    ),
    seed: 1,
    seconds,
  });
  const shown = {
    inputs: showRow(contract.inputs, inputs),
    ...(results && { actual: showRow(contract.outputs, results) }),
  };
  if (failure)
    return {
      verdict: "refuted",
      reason: results ? "a result is wrong" : "no result comes within the latency",
      ...shown,
    };
  return {
    verdict: "undecided",
    reason: "the claim fails for these operands, but in simulation the results are the model's",
    ...shown,
  };
}

/** For a claim that was not shown for all time: a run of `verify` may yet show that it fails. */
export async function refutedByRun(
  core: Core,
  sources: readonly string[],
  seconds?: number,
): Promise<Outcome | undefined> {
  const harness = harnessFor(core);
  const stimuli = defaultVectors(harness);
  const simulator = chooseSimulator(undefined);
  const { failure } = await simulateAgainstModel(harness, { simulator, sources, stimuli, seed: 1, seconds });
  // A tool's own failure has no clock.
  if (failure?.clock === undefined) return undefined;
  const { message, clock, inputs, actual } = failure;
  return { verdict: "refuted", reason: `in clock ${clock} of verify's run, ${message}`, inputs, actual };
}
