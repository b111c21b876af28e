// One unit's golden model inside another's.

import type { Row } from "../formats/number-format.js";
import { hex } from "../math/bits.js";
import { range } from "../math/lists.js";
import { configure } from "./configure.js";
import type { InputsOf, OptionsFor, OutputsOf } from "./define.js";
import type { OptionValues } from "./options.js";
import type { AnyUnit, Port, Relation, SequenceModel } from "./unit.js";
import { didYouMean, UsageError } from "./usage-error.js";

/** A unit's model as a function. A port with a default may be left out. */
export type ModelFunction<Known> = (inputs: { [Name in InputsOf<Known>]?: bigint }) => Record<OutputsOf<Known>, bigint>;

/** See `modelOf`, which also takes a name from the catalogue. */
export function unitModel<Known extends AnyUnit>(unit: Known, options: OptionsFor<Known>): ModelFunction<Known> {
  const { contract } = configure(unit, options as OptionValues);
  const { model } = contract;
  if ("sequence" in model)
    throw new UsageError(`the results of ${unit.name} depend on earlier inputs, so its model is no function.`);
  if (!model.expect)
    throw new UsageError(`${unit.name} has many right answers, so its model is a relation and no function.`);
  const names = contract.inputs.map(({ name }) => name);
  const refuse = (reason: string): never => {
    throw new UsageError(`the model of ${unit.name} ${reason}`);
  };
  const expect = (given: Partial<Row>): Partial<Row> => {
    const stray = Object.keys(given).find((name) => !names.includes(name));
    if (stray) refuse(`has no input ${stray}.${didYouMean(stray, names)}`);
    const inputs = contract.inputs.map(({ name, width, default: fallback }) => {
      const value = BigInt(given[name] ?? fallback ?? refuse(`needs a value for ${name}.`));
      const bits = BigInt.asUintN(width, value);
      if (bits !== value && BigInt.asIntN(width, value) !== value)
        refuse(`is given ${value} for ${name}, which has ${width} bits.`);
      return [name, bits];
    });
    const row = Object.fromEntries(inputs);
    const refusal = model.refuse?.(row);
    return refusal === undefined ? (model.expect?.(row) ?? {}) : refuse(`refuses its inputs: ${refusal}.`);
  };
  return expect as ModelFunction<Known>;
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
  const answer = (rows: readonly Row[]): Partial<Row>[] => {
    const empty = Object.fromEntries(inputs.map(({ name }) => [name, 0n]));
    return rows.map((_, now) => expect(range(depth + 1).map((age) => rows[now - age] ?? empty)));
  };
  return {
    answer,
    sequence(random, beats) {
      const draw = ({ width, format }: Port): bigint => format?.draw?.(random, width) ?? random.word(width);
      const rows = range(Math.max(beats, depth + 2)).map(() =>
        Object.fromEntries(inputs.map((port) => [port.name, draw(port)])),
      );
      return { trials: answer(rows).map((expected, index) => ({ inputs: rows[index], expected })) };
    },
  };
}
