// Models: a unit's as a function, and the makers of golden ones.

import type { Row } from "../formats/number-format.js";
import { hex } from "../math/bits.js";
import { range } from "../math/lists.js";
import type { Random } from "../math/random.js";
import { behaviourOf } from "./behaviour.js";
import { configure } from "./configure.js";
import type { InputsOf, OptionsFor, OutputsOf } from "./define.js";
import type { OptionValues } from "./options.js";
import { Stepper } from "./stepper.js";
import type { AnyUnit, Port, Relation, SequenceModel } from "./unit.js";
import { didYouMean, UsageError } from "./usage-error.js";

type Inputs<Known> = { [Name in InputsOf<Known>]?: bigint };
type Outputs<Known> = Record<OutputsOf<Known>, bigint>;

/** A unit's model, as a function from a beat to its one result. A port with a default may be left out. */
export interface ModelFunction<Known> {
  (inputs: Inputs<Known>): Outputs<Known>;
  /** The results that a beat completes, where that may be none or several. */
  step(inputs: Inputs<Known>): Outputs<Known>[];
  /** Forgets the earlier beats. */
  reset(): void;
}

/** See `modelOf`, which also takes a name from the catalogue. */
export function unitModel<Known extends AnyUnit>(unit: Known, options: OptionsFor<Known>): ModelFunction<Known> {
  const configuration = configure(unit, options as OptionValues);
  const { model, inputs, outputs } = configuration.contract;
  const names = inputs.map(({ name }) => name);
  const refuse = (reason: string): never => {
    throw new UsageError(`the model of ${unit.name} ${reason}`);
  };
  const rowOf = (given: Partial<Row>): Row => {
    const stray = Object.keys(given).find((name) => !names.includes(name));
    if (stray) refuse(`has no input ${stray}.${didYouMean(stray, names)}`);
    const entries = inputs.map(({ name, width, default: fallback }) => {
      const value = BigInt(given[name] ?? fallback ?? refuse(`needs a value for ${name}.`));
      const bits = BigInt.asUintN(width, value);
      if (bits !== value && BigInt.asIntN(width, value) !== value)
        refuse(`is given ${value} for ${name}, which has ${width} bits.`);
      return [name, bits];
    });
    return Object.fromEntries(entries);
  };

  let stepper: Stepper | undefined;
  const stepCircuit = (row: Row): Row[] => {
    stepper ??= new Stepper(behaviourOf(configuration));
    return stepper.step(row).map(({ out_tag: _, ...result }) => result);
  };
  // The golden model answers wherever it allows only one answer, and the circuit elsewhere.
  const step = (given: Partial<Row>): Row[] => {
    const row = rowOf(given);
    if ("sequence" in model) return stepCircuit(row);
    const refusal = model.refuse?.(row);
    if (refusal !== undefined) refuse(`refuses its inputs: ${refusal}.`);
    const golden = model.expect?.(row) ?? {};
    const settled = outputs.filter(({ name, format }) => golden[name] !== undefined && !format?.equals);
    if (settled.length === outputs.length) return [golden as Row];
    return [
      { ...stepCircuit(row)[0], ...Object.fromEntries(settled.map(({ name }) => [name, golden[name] as bigint])) },
    ];
  };
  const resultOf = (given: Partial<Row>): Row => {
    const results = step(given);
    return results.length === 1
      ? results[0]
      : refuse(`gives ${results.length} results for this beat; call its \`step\`.`);
  };
  const reset = (): void => {
    stepper = undefined;
  };
  return Object.assign(resultOf, { step, reset }) as ModelFunction<Known>;
}

/** The relation of results that may each be any of a few words. */
export function oneOfRelation(statement: string, accepted: NonNullable<Relation["accepted"]>): Relation {
  return {
    statement,
    accepted,
    holds: (inputs, outputs) =>
      Object.entries(accepted(inputs)).every(([name, words]) => words?.includes(outputs[name]) ?? true),
    wanted: (inputs) =>
      Object.fromEntries(
        Object.entries(accepted(inputs)).map(([name, words]) => [name, words?.map(hex).join(" or ") ?? "anything"]),
      ),
  };
}

/**
 * The model of a unit that keeps a history with `delay`. `expect` gets this input and the `depth` before it, the newest
 * first; those from before reset are all zeros.
 */
export function historyModel(
  inputs: readonly Port[],
  depth: number,
  expect: (rows: readonly Row[]) => Partial<Row>,
): SequenceModel {
  const empty = Object.fromEntries(inputs.map(({ name }) => [name, 0n]));
  const answer = (rows: readonly Row[]): Partial<Row>[] =>
    rows.map((_, now) => expect(range(depth + 1).map((age) => rows[now - age] ?? empty)));
  return streamModel(inputs, answer, { leastInputs: depth + 2 });
}

export interface StreamModelSettings {
  /** So that every run gets past the start, such as a filter's length. */
  leastInputs?: number;
  /** Inputs in place of random ones. */
  draw?(random: Random, count: number): Row[];
}

/** The model of a unit with feedback or a change of rate. `answer` gives all the results of some inputs after a reset. */
export function streamModel(
  inputs: readonly Port[],
  answer: (rows: readonly Row[]) => Partial<Row>[],
  { leastInputs = 1, draw }: StreamModelSettings = {},
): SequenceModel {
  return {
    answer,
    sequence(random, beats) {
      const count = Math.max(beats, leastInputs);
      const word = ({ width, format }: Port): bigint => format?.draw?.(random, width) ?? random.word(width);
      const rows =
        draw?.(random, count) ??
        range(count).map(() => Object.fromEntries(inputs.map((port) => [port.name, word(port)])));
      return { trials: rows.map((row) => ({ inputs: row, expected: {} })), results: answer(rows) };
    },
  };
}
