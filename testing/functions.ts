import { expect } from "vitest";
import { coreFor } from "../flow/request.js";
import { toNumber } from "../formats/binary-float.js";
import { parseFormatWord } from "../formats/format-words.js";
import { integerOf } from "../formats/integers.js";
import { range, take } from "../math/lists.js";
import { Random } from "../math/random.js";
import { wordRange } from "../math/range.js";
import { Evaluator } from "../netlist/evaluate.js";
import { exhaustiveTrials, mixedTrials } from "../testbench/trials.js";

/** Every word, or `count` of them if they are more. */
export function wordsOf(width, count) {
  const random = new Random(width);
  if (2 ** width <= count) return range(2 ** width).map(BigInt);
  return range(count).map((index) => (index % 2 ? random.word(width) : random.bits(width)));
}

/** A `function` core's netlist beside JavaScript's own mathematics, which shares nothing with the generator. */
export function expectFaithful(options, f, count = 1024) {
  const evaluator = new Evaluator(coreFor({ unit: "function", ...options }).circuit.module);
  const [source, goal] = [options.inFormat, options.outFormat].map(parseFormatWord);
  const [low, high] = options.domain?.split(",").map(Number) ?? [-Infinity, Infinity];
  const { min, max } = wordRange(goal);
  const errors = wordsOf(source.width, count).flatMap((word) => {
    const x = Number(integerOf(word, source.width, source.signed)) / 2 ** source.fractionBits;
    if (x < low || x > high) return [];
    const wanted = Math.min(Math.max(f(x) * 2 ** goal.fractionBits, Number(min)), Number(max));
    return [{ x, error: Number(integerOf(evaluator.step({ x: word }).y, goal.width, goal.signed)) - wanted }];
  });
  expect(errors.length).toBeGreaterThan(0);
  expect(errors.filter(({ error }) => !(Math.abs(error) < 1)).slice(0, 3)).toEqual([]);
}

/** The same for floats, on every `step`-th code: no number lies between the result and the true value. */
export function expectFaithfulFloat(options, f, step = 1) {
  const evaluator = new Evaluator(coreFor({ unit: "function", ...options }).circuit.module);
  const [source, goal] = [options.inFormat, options.outFormat].map(parseFormatWord);
  const [low, high] = options.domain?.split(",").map(Number) ?? [];
  const sizeOf = (code) => (code >= goal.infinity ? Infinity : toNumber(goal, code));
  const faults = range(2 ** source.width / step).flatMap((index) => {
    const x = toNumber(source, BigInt(index * step));
    if (options.domain && !(x >= low && x <= high)) return [];
    const [wanted, { y }] = [f(x), evaluator.step({ x: BigInt(index * step) })];
    const [code, size] = [y % goal.signBit, Math.abs(wanted)];
    const hasSign =
      y >= goal.signBit === (wanted < 0 || Object.is(wanted, -0)) || (y === goal.nan && !goal.hasInfinity);
    const isNear = (code === 0n || sizeOf(code - 1n) < size) && (code === goal.infinity || size < sizeOf(code + 1n));
    const isRight = Number.isNaN(wanted) ? y === goal.nan : code <= goal.infinity && hasSign && isNear;
    return isRight ? [] : [{ x, wanted, y: toNumber(goal, y) }];
  });
  expect(faults.slice(0, 3)).toEqual([]);
}

/** A core's netlist beside its relation: on every input, or on `vectors` hard ones. */
export function expectAccepted(request, vectors) {
  const { contract, circuit } = coreFor(request);
  const evaluator = new Evaluator(circuit.module);
  const { model } = contract;
  const trials = vectors
    ? take(mixedTrials(contract, model, new Random(vectors)), vectors)
    : exhaustiveTrials(contract, model).trials;
  for (const { inputs } of trials) {
    const actual = evaluator.step(inputs);
    if (!model.relation.holds(inputs, actual))
      expect({ request, inputs, ...actual }).toEqual({ request, inputs, ...model.relation.accepted(inputs) });
  }
}
