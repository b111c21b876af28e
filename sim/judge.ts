// Compares what a core answered with its model.

import type { Row } from "../formats/number-format.js";
import type { Harness } from "../testbench/harness.js";
import type { Answer, Episode, Reading } from "../testbench/plan.js";
import { deliveriesOf } from "../testbench/plan.js";
import { showRow } from "../testbench/rows.js";
import { relationOf, type Trial } from "../unit/unit.js";

/** What went wrong. Values are text, each in its port's format. */
export interface Failure {
  message: string;
  clock?: number;
  inputs?: Record<string, string>;
  expected?: Record<string, string>;
  actual?: Record<string, string>;
}

export function faultIn(
  { core, ports }: Harness,
  { inputs, expected }: Trial,
  outputs: Partial<Row>,
): string | undefined {
  for (const { name, width, format } of ports.outputs) {
    const bits = outputs[name];
    if (bits === undefined) return `${name} has unknown (X) bits`;
    const wanted = expected[name];
    if (wanted !== undefined && wanted !== bits && !format?.equals?.(wanted, bits, width)) return `${name} is wrong`;
    if (format?.holds?.(bits, width) === false) return `${name} is no legal ${format.name} code`;
  }
  const relation = relationOf(core.contract);
  return relation && !relation.holds(inputs, outputs as Row)
    ? `the results break the rule ${relation.statement}`
    : undefined;
}

function failureIn(harness: Harness, episode: Episode, answers: readonly Answer[]): Failure | undefined {
  const { inputs, outputs } = harness.ports;
  const relation = relationOf(harness.core.contract);
  for (let index = 0; index < answers.length; index++) {
    const [trial, answer] = [deliveriesOf(episode)[index], answers[index]];
    const message = faultIn(harness, trial, answer.outputs);
    if (message === undefined) continue;
    const shown = {
      inputs: showRow(inputs, trial.inputs),
      expected: {
        ...(relation && (relation.wanted?.(trial.inputs) ?? { rule: relation.statement })),
        ...showRow(outputs, trial.expected),
      },
      actual: showRow(outputs, answer.outputs),
    };
    return { message: trial.origin ? `${trial.origin}: ${message}` : message, clock: answer.deliveredAt, ...shown };
  }
  const message =
    answers.length === deliveriesOf(episode).length
      ? episode.verdict?.(answers.map((answer) => answer.outputs as Row))
      : undefined;
  return message === undefined ? undefined : { message };
}

export function judge(
  harness: Harness,
  episodes: readonly Episode[],
  { answers, breach }: Reading,
): Failure | undefined {
  for (const [index, episode] of episodes.entries()) {
    const failure = failureIn(harness, episode, answers[index]);
    if (failure) return failure;
  }
  if (breach) return { ...breach, inputs: breach.inputs && showRow(harness.ports.inputs, breach.inputs) };
  const isShort = episodes.some(
    (episode, index) => episode.pace !== "interrupted" && answers[index].length < deliveriesOf(episode).length,
  );
  return isShort ? { message: "the simulation ended before every input was answered" } : undefined;
}
