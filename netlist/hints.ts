// What a generator tells a prover about its arithmetic. Hints add no logic, and a prover checks them before it uses them.

import { currentDraft } from "./draft.js";
import type { Hint, Signal, Term } from "./graph.js";

/** Declares what the rows add up to, and returns them. */
export function hintSum<Rows extends readonly Signal[]>(rows: Rows, terms: readonly Term[], offset = 0n): Rows {
  currentDraft().hints.push({ rows, terms, offset });
  return rows;
}

/** Marks bits that have a weight in a tree's sum, such as a counter's outputs. Algebra passes from one to the next. */
export function weighed(bits: Signal): Signal {
  if (bits.owner) bits.isWeighed = true;
  return bits;
}

export function wordsIn(hint: Hint): Signal[] {
  return "state" in hint
    ? [...hint.operands, ...hint.results, ...hint.others]
    : [...hint.rows, ...hint.terms.flatMap(({ factors }) => factors.map(({ word }) => word))];
}

export function withWords(hint: Hint, change: (word: Signal) => Signal): Hint {
  if ("state" in hint) {
    const [operands, results, others] = [hint.operands, hint.results, hint.others].map((words) => words.map(change));
    return { ...hint, operands, results, others };
  }
  const { rows, terms, offset } = hint;
  const changed = terms.map((term): Term => {
    const [first, second] = term.factors.map((factor) => ({ ...factor, word: change(factor.word) }));
    return { ...term, factors: second ? [first, second] : [first] };
  });
  return { rows: rows.map(change), terms: changed, offset };
}

const isLogic = ({ op, args }: Signal): boolean =>
  args.length > 0 && (op.kind === "instance" ? !op.module.clocked : op.kind !== "register");

/**
 * A hint may speak of logic that no output reads. This visits such nodes below its words, each after its arguments,
 * and tells whether they all rest on nodes that are `known`.
 */
export function visitUnread(hint: Hint, known: (node: Signal) => boolean, visit: (node: Signal) => void): boolean {
  const [stack, opened] = [wordsIn(hint), new Set<Signal>()];
  const isMissing = (node: Signal): boolean => node.owner !== undefined && !known(node);
  while (stack.length > 0) {
    const node = stack[stack.length - 1];
    const missing = isMissing(node) ? node.args.filter(isMissing) : undefined;
    if (missing && (!isLogic(node) || (missing.length > 0 && opened.has(node)))) return false;
    if (missing?.length) {
      opened.add(node);
      for (const arg of missing) stack.push(arg);
    } else {
      if (missing) visit(node);
      stack.pop();
    }
  }
  return true;
}
