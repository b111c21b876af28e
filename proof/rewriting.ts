// Backward rewriting: each gate in a polynomial is replaced by its own polynomial, until only inputs are left.

import { type Aig, NODE } from "./aig.js";
import type { Monomial } from "./polynomial.js";
import { constantTerm, literalTerms, type Polynomial, productOf } from "./polynomial.js";

/** A fault in a tree makes the terms multiply without end. A right tree has about as many as it has gates. */
const MOST_TERMS_PER_GATE = 6;

function gateTerms(aig: Aig, node: number): Monomial[] {
  const [a, b, c] = aig.operands[node].map((literal) => literalTerms(literal));
  const scaled = (factor: bigint, terms: Monomial[]): Monomial[] => productOf([constantTerm(factor)], terms);
  if (aig.kinds[node] === NODE.AND) return productOf(a, b);
  if (aig.kinds[node] === NODE.XOR) return [...a, ...b, ...scaled(-2n, productOf(a, b))];
  return [...productOf(a, b), ...c, ...scaled(-1n, productOf(a, c))];
}

/**
 * Changes the polynomial, but not its value, until it is 0, has no gates left, or has grown too large.
 * A gate is replaced once all its readers have been. Bits with a weight wait
 * longest, so that each counter's nonlinear terms have cancelled before the counters above it are opened.
 * In a product by a constant, counters share their inner gates. If `isEager`, those do not wait for their other readers.
 */
export function rewriteGates(aig: Aig, polynomial: Polynomial, stops: ReadonlySet<number>, isEager = false): void {
  const isLeaf = (node: number): boolean => aig.kinds[node] === NODE.INPUT || stops.has(node);
  const gates = aig
    .cone(
      polynomial.variables().map((node) => 2 * node),
      isLeaf,
    )
    .filter((node) => !isLeaf(node));
  const readers = new Map(gates.map((node) => [node, 0]));
  const count = (node: number, change: number): number[] =>
    aig.operands[node].flatMap((literal) => {
      const left = readers.get(literal >> 1);
      if (left !== undefined) readers.set(literal >> 1, left + change);
      return left === -change ? [literal >> 1] : [];
    });
  for (const node of gates) count(node, 1);
  const mostTerms = MOST_TERMS_PER_GATE * (gates.length + polynomial.size);
  const [inner, weighed]: number[][] = [[], []];
  const makeReady = (node: number): number => (aig.weighed.has(node) ? weighed : inner).push(node);
  for (const node of gates) if (readers.get(node) === 0) makeReady(node);
  const open = (node: number): void => {
    const waiting = [node];
    for (let next = waiting.pop(); next !== undefined && polynomial.size <= mostTerms; next = waiting.pop()) {
      if (!polynomial.has(next)) continue;
      polynomial.substitute(next, gateTerms(aig, next));
      const operands = isEager ? aig.operands[next].map((literal) => literal >> 1) : [];
      waiting.push(...operands.filter((operand) => !isLeaf(operand) && !aig.weighed.has(operand)));
    }
  };
  for (let opened = 0; polynomial.size > 0 && polynomial.size <= mostTerms; ) {
    const node = inner.pop() ?? weighed[opened++];
    if (node === undefined) break;
    open(node);
    for (const ready of count(node, -1)) makeReady(ready);
  }
}
