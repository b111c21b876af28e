// Keeps a run from passing when it has compared nothing, or less than it seems to.

import type { Row } from "../formats/number-format.js";
import type { Harness } from "../testbench/harness.js";
import { type Answer, deliveriesOf, type Episode } from "../testbench/plan.js";
import type { TrialList } from "../testbench/trials.js";
import { withModelResults } from "../testbench/trials.js";
import type { Port, Trial } from "../unit/unit.js";
import { relationOf } from "../unit/unit.js";
import { didYouMean, quoted, UsageError } from "../unit/usage-error.js";

/** `row`, noting in `seen` each name that is read from it. */
export function watched<T extends object>(row: T, seen: Set<string>): T {
  return new Proxy(row, {
    get(target, name) {
      seen.add(String(name));
      return Reflect.get(target, name);
    },
  });
}

function refuseStrayKey(row: object, ports: readonly Port[], kind: string, source: string): void {
  for (const key in row) {
    if (ports.some(({ name }) => name === key)) continue;
    const names = ports.map(({ name }) => name);
    const hint = didYouMean(key, names) || ` The ${kind}s: ${names.join(", ")}.`;
    throw new UsageError(`${source} has the key ${quoted(key)}, which is no ${kind}.${hint}`);
  }
}

/** Refuses a result under a name that is no port: it would never be compared. */
export function checkExpected({ core, ports }: Harness, { expected, origin }: Trial): void {
  refuseStrayKey(expected, ports.outputs, "output", `a result of ${origin ?? `the model of ${core.unit.name}`}`);
}

/** The user's trials, checked, with defaults for the inputs and the model's results for the outputs that they leave out. */
export function ownTrials({ core, ports }: Harness, given: readonly Trial[]): TrialList {
  const { model } = core.contract;
  const trials = given.map(({ inputs, expected = {}, origin }, index): Trial => {
    const source = origin ?? `trial ${index + 1}`;
    refuseStrayKey(inputs, ports.inputs, "input", source);
    refuseStrayKey(expected, ports.outputs, "output", source);
    if (core.contract.rate && Object.keys(expected).length > 0)
      throw new UsageError(
        `${source} expects a result, but this core changes the rate, so a row has none of its own; give inputs alone.`,
      );
    const whole = { ...inputs };
    for (const { name, default: fallback } of core.contract.inputs) {
      if ((whole[name] ?? fallback) === undefined)
        throw new UsageError(`${source} has no value for the input ${name}.`);
      whole[name] ??= fallback as bigint;
    }
    const trial = { inputs: whole, expected, origin };
    return "sequence" in model || model.refuse?.(whole) !== undefined ? trial : withModelResults(model, trial);
  });
  return { count: trials.length, trials: () => trials.values() };
}

/** The outputs that a run has compared with something: an expected value, a relation, or a sequence's verdict. */
export class Comparisons {
  private readonly compared = new Set<string>();

  constructor(private readonly harness: Harness) {}

  /** For an episode whose results were all found right. */
  add(episode: Episode, answers: readonly Answer[]): void {
    const relation = relationOf(this.harness.core.contract);
    const outputsOf = (answer: Answer): Row => watched(answer.outputs as Row, this.compared);
    for (const [index, answer] of answers.entries()) {
      if (this.unchecked().length === 0) return;
      const { inputs, expected } = deliveriesOf(episode)[index];
      for (const name in expected) if (expected[name] !== undefined) this.compared.add(name);
      relation?.holds(inputs, outputsOf(answer));
    }
    episode.verdict?.(answers.map(outputsOf));
  }

  /** Throws unless there was a vector, and every output was compared. */
  checkComplete(vectors: number): void {
    const { name } = this.harness.core.unit;
    if (vectors === 0) throw new UsageError(`the model of ${name} gave no vector, so nothing was checked.`);
    const unchecked = this.unchecked();
    if (unchecked.length === 0) return;
    throw new UsageError(
      `no vector checked the output${unchecked.length > 1 ? "s" : ""} ${unchecked.join(", ")}: neither the model of ${name} nor the vectors say what to expect.`,
    );
  }

  private unchecked(): string[] {
    const { outputs } = this.harness.core.contract;
    const isAnyCompared = outputs.some(({ name }) => this.compared.has(name));
    return outputs.flatMap(({ name, conditional }) =>
      this.compared.has(name) || (conditional && isAnyCompared) ? [] : name,
    );
  }
}
