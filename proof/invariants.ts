// Proves an operation of many clocks one clock at a time, by the invariant that its generator hints at.

import { mapValues } from "../math/lists.js";
import { fromBits, HIGH, not } from "../netlist/index.js";
import { anyBit } from "../netlist/word-gates.js";
import type { Invariant } from "../unit/unit.js";
import { FALSE, freeing, independent, TRUE } from "./aig.js";
import type { Words } from "./blast.js";
import { blastLogic } from "./blast.js";
import { casesOf } from "./cases.js";
import { interleaved, isImpossibleByDiagrams } from "./diagrams.js";
import type { Operation } from "./operation.js";

/**
 * Goals that are all impossible only if `goal` is: the first statement fails; one holds, of free words, and the next
 * fails; the last holds, and so does the goal. Undefined if the Verilog lacks a register that the invariant is about.
 */
export function inductionGoals(
  { aig, operands, registers }: Operation,
  invariant: Invariant,
  assumed: number,
  goal: number,
  checkTime?: () => void,
): Record<"first" | "steps" | "last", number[]> | undefined {
  const { clocks } = invariant;
  const isKnown = (words?: Words): boolean =>
    Object.entries(invariant.registers).every(
      ([name, width]) => words?.[name]?.length === width && words[name].every((bit) => bit >= 0),
    );
  if (!clocks.every((clock) => isKnown(registers[clock - 1]))) return undefined;
  const wordsAt = (clock: number, earlier?: Words): Words => ({
    ...registers[clock - 1],
    ...blastLogic(aig, [registers[clock - 1], operands, earlier ?? {}], (state, given, before) =>
      invariant.witnesses(clock, state, given, earlier && before),
    ).outputs,
  });
  const failuresAt = (clock: number, words: Words, given: Words): Words =>
    blastLogic(aig, [words, given], (own, inputs) => {
      const { aligned, others = [] } = invariant.holds(clock, own, inputs);
      return mapValues({ aligned, others }, (statements) => not(fromBits([HIGH, ...statements])));
    }).outputs;
  const states: Words[] = [];
  for (const clock of clocks) states.push(wordsAt(clock, states.at(-1)));
  // Every clock's words are freed to the same inputs, so that like steps make one goal.
  const [inputs, shown] = [[] as number[], new Map<number, boolean>()];
  const goals = states.map((state, index) => {
    const keeps = invariant.keepsLastWitnesses && index === clocks.length - 1;
    // A bit of several words takes its input from the first. A witness comes first, as it may follow a moving digit.
    const own = registers[clocks[index] - 1];
    const witnesses = keeps ? [] : Object.keys(state).flatMap((name) => (name in own ? [] : state[name]));
    const bits = [...witnesses, ...Object.values(own).flat()];
    const standIns = freeing(aig, invariant.groups.length > 0 ? bits : independent(aig, bits), inputs);
    const freed = (words: Words): Words => mapValues(words, (bits) => aig.substituted(bits, standIns));
    const [now, next, given] = [freed(state), states[index + 1], freed(operands)];
    const before = failuresAt(clocks[index], now, given);
    const aligned = anyBit(aig, before.aligned) ^ 1;
    const held = aig.and(aligned, anyBit(aig, before.others) ^ 1);
    const inCases = (failure: number): number[] =>
      casesOf(aig, aig.and(held, failure), now[invariant.cases ?? ""] ?? []);
    if (!next) return inCases(aig.substituted([goal], standIns)[0]);
    const after = failuresAt(clocks[index + 1], freed(next), given);
    const order = invariant.groups.flatMap((group) => interleaved(group.map((name) => now[name])));
    const open = after.aligned.filter((failure) => {
      checkTime?.();
      const [step = FALSE] = casesOf(aig, aig.and(aligned, failure), []);
      if (order.length > 0 && !shown.has(step)) shown.set(step, isImpossibleByDiagrams(aig, step, order));
      return !shown.get(step);
    });
    const isAligned = order.length > 0 ? anyBit(aig, after.aligned) ^ 1 : TRUE;
    return [
      ...open.map((failure) => aig.and(aligned, failure)),
      ...after.others.flatMap((failure) => inCases(invariant.cases ? failure : aig.and(isAligned, failure))),
    ];
  });
  const first = Object.values(failuresAt(clocks[0], states[0], operands)).flat();
  const last = goals.pop() ?? [];
  return { first: first.map((failure) => aig.and(assumed, failure)), steps: goals.flat(), last };
}
