// Splits a goal into cases, and simplifies each by what it says of its own inputs.

import { range } from "../math/lists.js";
import type { Bits } from "../netlist/word-gates.js";
import { type Aig, FALSE, NODE, replaceBit, TRUE } from "./aig.js";

/** The literals that are all 1 exactly when this one is. */
export function conjunctsOf(aig: Aig, goal: number): number[] {
  const parts = new Set([goal]);
  const isAnd = (literal: number): boolean => !(literal & 1) && aig.kinds[literal >> 1] === NODE.AND;
  for (const literal of parts) if (isAnd(literal)) for (const operand of aig.operands[literal >> 1]) parts.add(operand);
  return [...parts].filter((literal) => !isAnd(literal));
}

/** Where the goal needs an input to be a constant, or equal to another signal, that takes the input's place. */
function withEqualInputs(aig: Aig, goal: number): number {
  const standIns = new Map<number, number>();
  const isInput = (literal: number): boolean => aig.kinds[literal >> 1] === NODE.INPUT;
  for (const literal of conjunctsOf(aig, goal)) {
    const [early, late] = aig.operands[literal >> 1];
    if (isInput(literal)) replaceBit(standIns, literal, TRUE);
    else if (aig.kinds[literal >> 1] === NODE.XOR && (isInput(late) || isInput(early))) {
      const [input, other] = isInput(late) ? [late, early] : [early, late];
      replaceBit(standIns, input, other ^ 1 ^ (literal & 1));
    }
  }
  return aig.substituted([goal], standIns)[0];
}

/** A goal for each value of the inputs among these bits. If none is possible, neither is this one. */
export function casesOf(aig: Aig, goal: number, bits: Bits): number[] {
  if (goal === FALSE) return [];
  const inputs = bits.filter((bit) => bit > TRUE && aig.kinds[bit >> 1] === NODE.INPUT);
  return range(2 ** inputs.length).map((value) => {
    const fixed = new Map(inputs.map((bit, index) => [bit >> 1, (value >> index) & 1]));
    return withEqualInputs(aig, aig.substituted([goal], fixed)[0]);
  });
}
