// Where the inputs of a verification come from: examples, corners and constrained random draws, or every combination.

import { extremeWords, type Row } from "../formats/number-format.js";
import { range } from "../math/lists.js";
import type { Random } from "../math/random.js";
import type { Contract, OperationModel, Port, Trial } from "../unit/unit.js";
import { refuseOption } from "../unit/usage-error.js";
import { rowOf } from "./rows.js";

const MOST_EXTREME_ROWS = 125;
const MOST_REJECTED_DRAWS = 10_000;
const MOST_EXHAUSTIVE_BITS = 26;

function* combinations(ports: readonly Port[], values: readonly (readonly bigint[])[]): Generator<Row> {
  const place = ports.map(() => 0);
  for (let moved = 0; moved >= 0; ) {
    let index = 0;
    yield rowOf(ports, () => values[index][place[index++]]);
    moved = place.findIndex((position, port) => position + 1 < values[port].length);
    if (moved >= 0) place.fill(0, 0, moved)[moved]++;
  }
}

function countOf(values: readonly (readonly bigint[])[]): number {
  return values.reduce((count, list) => count * list.length, 1);
}

function extremeRows(ports: readonly Port[], random: Random): Row[] {
  const values = ports.map(({ width, format }) =>
    [...new Set(format?.extremes?.(width) ?? extremeWords(width))].filter(
      (bits) => format?.holds?.(bits, width) ?? true,
    ),
  );
  if (countOf(values) === 0) return [];
  if (countOf(values) <= MOST_EXTREME_ROWS) return [...combinations(ports, values)];
  // Too many to cross: first every port at the same extreme, then a sample.
  return range(MOST_EXTREME_ROWS).map((row) => {
    let index = 0;
    return rowOf(ports, () => {
      const list = values[index++];
      return row < list.length ? list[row] : random.pick(list);
    });
  });
}

export function drawRow(ports: readonly Port[], model: OperationModel, random: Random): Row {
  for (let attempt = 0; attempt < MOST_REJECTED_DRAWS; attempt++) {
    const drawn = model.draw?.(random);
    const row = rowOf(
      ports,
      ({ name, width, format }) => drawn?.[name] ?? format?.draw?.(random, width) ?? random.word(width),
    );
    if (model.refuse?.(row) === undefined) return row;
  }
  throw new RangeError("the model refuses nearly all random inputs, so it needs a `draw` of its own");
}

export function trialFor(model: OperationModel, inputs: Row): Trial {
  return { inputs, expected: model.expect?.(inputs) ?? {} };
}

/** Trials that the user gave. They can be gone through more than once, and need not all be in memory. */
export interface TrialList {
  count: number;
  trials(): IterableIterator<Trial>;
}

/** The trial, with the model's results for the outputs that it leaves out. */
export function withModelResults(model: Contract["model"], trial: Trial): Trial {
  if ("sequence" in model) return trial;
  const given = Object.entries(trial.expected).filter(([, value]) => value !== undefined);
  return { ...trial, expected: { ...model.expect?.(trial.inputs), ...Object.fromEntries(given) } };
}

/** Endless. Corners alternate with random inputs, so that a short run sees both. */
export function* mixedTrials({ inputs }: Contract, model: OperationModel, random: Random): Generator<Trial> {
  yield* model.examples ?? [];
  for (const corner of [...(model.corners?.() ?? []), ...extremeRows(inputs, random)]) {
    if (model.refuse?.(corner) !== undefined) continue;
    yield trialFor(model, corner);
    yield trialFor(model, drawRow(inputs, model, random));
  }
  for (;;) yield trialFor(model, drawRow(inputs, model, random));
}

/** Every legal input. `atMost` also counts those that the model refuses. */
export function exhaustiveTrials(
  { inputs }: Contract,
  model: OperationModel,
): { atMost: number; trials: Generator<Trial> } {
  const refuse = (): never =>
    refuseOption(
      "exhaustive",
      `this core has more than 2^${MOST_EXHAUSTIVE_BITS} inputs; use a smaller --width, or --vectors N.`,
    );
  const bits = inputs.reduce((sum, port) => sum + (port.format?.holds ? port.width / 2 : port.width), 0);
  if (bits > MOST_EXHAUSTIVE_BITS || inputs.some((port) => port.width > 24)) refuse();
  const values = inputs.map(({ width, format }) =>
    range(2 ** width)
      .map(BigInt)
      .filter((code) => format?.holds?.(code, width) ?? true),
  );
  if (countOf(values) > 2 ** MOST_EXHAUSTIVE_BITS) refuse();
  function* trials(): Generator<Trial> {
    for (const row of combinations(inputs, values)) if (model.refuse?.(row) === undefined) yield trialFor(model, row);
  }
  return { atMost: countOf(values), trials: trials() };
}
