// Cuts a run's stimuli into scripts: each a calm episode, some that a reset interrupts, and one with gaps and stalls.

import { range, take } from "../math/lists.js";
import type { Random } from "../math/random.js";
import type { Core } from "../unit/core.js";
import { inputsOfResults } from "../unit/rate.js";
import type { Sequence, SequenceModel, Trial } from "../unit/unit.js";
import { refuseOption, UsageError } from "../unit/usage-error.js";
import type { Harness } from "./harness.js";
import type { Episode, Script } from "./plan.js";
import type { TrialList } from "./trials.js";
import { exhaustiveTrials, mixedTrials } from "./trials.js";

/** How many random vectors; or every input; or just these. */
export type Stimuli = number | "exhaustive" | TrialList;

export interface EpisodeSource {
  /** An estimate, for progress and for sharing the work. */
  beats: number;
  /** The episodes of the next script, of about `beats` beats; none at the end. */
  next(beats: number): Episode[];
}

const BEATS_PER_INTERRUPTION = 12;
const MOST_INTERRUPTIONS = 32;

function tagger({ core }: Harness, random: Random): (trials: Trial[]) => Trial[] {
  const width = core.common.tagWidth;
  const withTag = ({ inputs, expected, origin }: Trial): Trial => {
    const { isOvertaken } = core.contract;
    const tag =
      inputs.in_tag ?? (isOvertaken ? (random.bits(width) & ~1n) | BigInt(isOvertaken(inputs)) : random.bits(width));
    return { inputs: { ...inputs, in_tag: tag }, expected: { out_tag: tag, ...expected }, origin };
  };
  return (trials) => (width > 0 ? trials.map(withTag) : trials);
}

/** Independent trials at full rate, after one reset. */
export function calmScript(harness: Harness, trials: Trial[], random: Random): Script {
  const episodes: Episode[] = [{ trials: tagger(harness, random)(trials), pace: "calm", independent: true }];
  return { episodes, plan: harness.plan(episodes, random) };
}

/** Gives each result of a sequence to the trial that completes it. What a trial expects itself counts first. */
export function withResults(
  { contract, unit }: Core,
  { trials, results, verdict }: Sequence,
): Pick<Episode, "trials" | "deliveries" | "verdict"> {
  if (!results && !contract.rate) return { trials, verdict };
  const owners = inputsOfResults(contract, trials);
  if (results && results.length !== owners.length)
    throw new UsageError(
      `the model of ${unit.name} gives ${results.length} results for ${trials.length} inputs, where its contract's rate says ${owners.length}.`,
    );
  const deliveries = owners.map((owner, index) => ({
    ...trials[owner],
    expected: { ...results?.[index], ...trials[owner].expected },
  }));
  return contract.rate ? { trials, deliveries, verdict } : { trials: deliveries, verdict };
}

/** A user's own beats, with the model's results where they leave some out. */
export function answered({ answer }: SequenceModel, trials: Trial[]): Sequence {
  return { trials, results: answer?.(trials.map(({ inputs }) => inputs)) };
}

export function episodeSource(harness: Harness, stimuli: Stimuli, random: Random, inOrder = false): EpisodeSource {
  const mayReorder = !inOrder && typeof stimuli === "number";
  const { contract, unit } = harness.core;
  const { model } = contract;
  const tagged = tagger(harness, random);
  const episode = (pace: Episode["pace"], sequence: ReturnType<typeof withResults>): Episode[] =>
    sequence.trials.length > 0
      ? [{ ...sequence, trials: tagged(sequence.trials), pace, independent: !("sequence" in model), mayReorder }]
      : [];

  if (!("sequence" in model)) {
    const { atMost, trials } =
      stimuli === "exhaustive"
        ? exhaustiveTrials(contract, model)
        : typeof stimuli === "number"
          ? { atMost: stimuli, trials: mixedTrials(contract, model, random) }
          : { atMost: stimuli.count, trials: stimuli.trials() };
    let left = atMost;
    return {
      beats: atMost,
      next(beats) {
        const all = take(trials, Math.min(beats, left));
        const calm = Math.min(all.length, Math.max(2, Math.ceil(all.length / 3)));
        left -= all.length;
        const interruptions = Math.min(MOST_INTERRUPTIONS, Math.ceil((all.length - calm) / BEATS_PER_INTERRUPTION));
        // What a reset leaves behind may show only in the next operation, so one runs to its end after each.
        const rough = all.slice(calm);
        const sequels = rough.splice(0, Math.max(0, interruptions - 1));
        return [
          ...episode("calm", { trials: all.slice(0, calm) }),
          ...range(interruptions).flatMap((index) => [
            ...episode("interrupted", { trials: all.slice(0, random.between(1, Math.min(harness.capacity, calm))) }),
            ...episode("calm", { trials: sequels.slice(index, index + 1) }),
          ]),
          ...episode("rough", { trials: rough }),
        ];
      },
    };
  }

  if (stimuli === "exhaustive")
    refuseOption("exhaustive", `the beats of ${unit.name} depend on each other; use --vectors N.`);
  let left = typeof stimuli === "number" ? stimuli : stimuli.count;
  return {
    beats: left,
    next(beats) {
      if (left <= 0) return [];
      const size = Math.ceil(Math.min(beats, left) / 2);
      const [calm, rough] = [0, 1].map(() =>
        withResults(
          harness.core,
          typeof stimuli === "number" ? model.sequence(random, size) : answered(model, [...stimuli.trials()]),
        ),
      );
      if (calm.trials.length === 0) return [];
      left -= calm.trials.length + rough.trials.length;
      const cutOff = calm.trials.slice(0, random.between(1, Math.min(calm.trials.length, harness.capacity + 8)));
      return [
        ...episode("calm", calm),
        ...episode("interrupted", { trials: cutOff, deliveries: calm.deliveries }),
        ...episode("rough", rough).map((each) => ({ ...each, isRepeat: typeof stimuli !== "number" })),
      ];
    },
  };
}
