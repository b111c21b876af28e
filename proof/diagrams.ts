// Decides goals by decision diagrams. They suit what SAT finds hard: several adders in a row, on words that line up.

import { DecisionDiagrams, NEVER, TooManyNodes } from "../math/decision-diagrams.js";
import { groupBy, largest, range } from "../math/lists.js";
import type { Bits } from "../netlist/word-gates.js";
import { type Aig, NODE, TRUE } from "./aig.js";

const MOST_NODES = 1 << 23;
/** A gate with this many readers steers a whole word. */
const WIDE_FAN_OUT = 12;

/** The nodes of words of like weight, interleaved from the top, as a diagram's variables should be. */
export function interleaved(words: readonly Bits[]): number[] {
  const places = range(largest(words.map(({ length }) => length))).reverse();
  return places.flatMap((place) => words.flatMap((bits) => (bits[place] > TRUE ? bits[place] >> 1 : [])));
}

/**
 * Whether the goal is never 1; false also if the diagrams grow too large. A gate that steers a word would bring all
 * that it depends on into every bit. So it becomes a variable at the top, and is tied to its logic only at the end.
 */
export function isImpossibleByDiagrams(
  aig: Aig,
  goal: number,
  order: readonly number[],
  wideFanOut = WIDE_FAN_OUT,
): boolean {
  const cone = aig.cone([goal]);
  const readers = groupBy(
    cone.flatMap((node) => aig.operands[node]),
    (literal) => literal >> 1,
  );
  const isInput = (node: number): boolean => aig.kinds[node] === NODE.INPUT;
  const steering = new Set(cone.filter((node) => !isInput(node) && (readers.get(node)?.length ?? 0) >= wideFanOut));
  const ordered = new Set(order);
  const levels = [...steering, ...cone.filter((node) => isInput(node) && !ordered.has(node)), ...ordered];
  const levelOf = new Map(levels.map((node, level) => [node, level]));
  const diagrams = new DecisionDiagrams(MOST_NODES);
  const built = new Map([[0, NEVER]]);
  const edgeOf = (literal: number): number => (built.get(literal >> 1) ?? NEVER) ^ (literal & 1);
  const ties: number[] = [];
  try {
    for (const node of cone.filter((each) => each > 0)) {
      const [kind, [a, b, c]] = [aig.kinds[node], aig.operands[node].map(edgeOf)];
      const variable = (): number => diagrams.variable(levelOf.get(node) ?? 0);
      const logic = (): number =>
        kind === NODE.AND ? diagrams.and(a, b) : kind === NODE.XOR ? diagrams.xor(a, b) : diagrams.choice(a, b, c);
      built.set(node, kind === NODE.INPUT || steering.has(node) ? variable() : logic());
      if (steering.has(node)) ties.push(diagrams.xor(variable(), logic()) ^ 1);
    }
    return [edgeOf(goal), ...ties].reduce((all, edge) => diagrams.and(all, edge)) === NEVER;
  } catch (error) {
    if (error instanceof TooManyNodes) return false;
    throw error;
  }
}
