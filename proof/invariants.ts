// Proves an operation of many clocks one clock at a time, by the invariant that its generator hints at.

import { fromBits } from "../netlist/index.js";
import type { Bits } from "../sim/builtin/word-gates.js";
import { anyBit } from "../sim/builtin/word-gates.js";
import type { Invariant } from "../unit/unit.js";
import { withFreed } from "./aig.js";
import type { Words } from "./blast.js";
import { blastLogic } from "./blast.js";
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
): number[] | undefined {
  const { clocks } = invariant;
  const isKnown = (words?: Words): boolean =>
    Object.entries(invariant.registers).every(
      ([name, width]) => words?.[name]?.length === width && words[name].every((bit) => bit >= 0),
    );
  if (!clocks.every((clock) => isKnown(registers[clock - 1]))) return undefined;
  const statements = clocks.map((clock) => {
    const { outputs } = blastLogic(aig, [registers[clock - 1], operands], (state, given) => {
      const { holds, about } = invariant.at(clock, state, given);
      return { holds: fromBits(holds), about: fromBits(about) };
    });
    return outputs;
  });
  // Every step is stated on the same inputs, so that steps which are alike are one goal.
  const inputs: number[] = [];
  const follows = ({ holds, about }: Words, failures: Bits): number[] => {
    const [held, ...freed] = withFreed(
      aig,
      [
        anyBit(
          aig,
          holds.map((bit) => bit ^ 1),
        ) ^ 1,
        ...failures,
      ],
      about,
      inputs,
    );
    return freed.map((failure) => aig.and(held, failure));
  };
  const failuresOf = ({ holds }: Words): number[] => holds.map((bit) => bit ^ 1);
  return [
    ...failuresOf(statements[0]).map((failure) => aig.and(assumed, failure)),
    ...statements.flatMap((statement, index) =>
      follows(statement, index + 1 < clocks.length ? failuresOf(statements[index + 1]) : [goal]),
    ),
  ];
}
