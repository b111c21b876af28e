// Finds the parts of a fixed-point formula that no exact arithmetic gives: functions of one value, and constants like pi.

import { ELEMENTARY } from "../../math/approximation/series.js";
import { CONSTANT_NAMES } from "./spellings.js";
import type { Formula } from "./syntax.js";
import { foldFormula } from "./syntax.js";

export const REAL_FUNCTIONS = [...ELEMENTARY.keys()].filter((name) => name !== "abs");

/** A call whose `body` is to be approximated. A constant has no operand. */
export type RealPart = Formula & { kind: "call"; body: Formula };

export const isRealPart = (node: Formula): node is RealPart => node.kind === "call" && node.body !== undefined;

interface Part {
  /** Equal for equal trees. */
  readonly id: number;
  /** The one value that this depends on, and the same tree with x for it. */
  readonly variable?: { readonly id: number; readonly formula: Formula };
  readonly body: Formula;
  /** Whether only an approximation can give it. */
  readonly isReal: boolean;
  /** Otherwise, the tree with its real parts marked. */
  readonly plain: Formula;
}

const headOf = (node: Formula): string =>
  node.kind === "number" ? `${node.value}` : node.kind === "operation" ? node.operator : node.name;

function isRealStep(node: Formula): boolean {
  if (node.kind === "call") return REAL_FUNCTIONS.includes(node.name);
  if (node.kind !== "operation" || node.operator !== "**") return false;
  const exponent = headOf(node.operands[1]) === "negate" ? node.operands[1].operands[0] : node.operands[1];
  return exponent.kind === "number" && exponent.value.floor() !== exponent.value.ceil();
}

function closed({ variable, body, isReal, plain }: Part): Formula {
  return isReal
    ? { kind: "call", name: "function", at: body.at, operands: variable ? [variable.formula] : [], body }
    : plain;
}

/**
 * Each real part is as large as it can be while it depends on one value, so `1/(1 + exp(-x))` is one function. `e` is no
 * constant here, since it is more often an input that has not been declared.
 */
export function withRealParts(root: Formula, isDeclared: (name: string) => boolean): Formula {
  const ids = new Map<string, number>();
  const top = foldFormula<Part>(root, (node, operands) => {
    const key = `${node.kind} ${headOf(node)} ${operands.map(({ id }) => id)}`;
    const id = ids.get(key) ?? ids.size;
    ids.set(key, id);
    const plain = { ...node, operands: operands.map(closed) };
    const isConstant = node.kind === "name" && CONSTANT_NAMES.get(node.name) === "pi" && !isDeclared(node.name);
    if (node.kind === "number" || isConstant) return { id, body: node, isReal: isConstant, plain };
    const variables = operands.flatMap(({ variable }) => variable ?? []);
    const [variable] = variables;
    const hasCall = operands.some((each) => each.isReal && each.variable);
    const mayJoin =
      node.kind === "operation" ? ["+", "-", "*", "/", "**", "negate"] : hasCall ? ["abs", "min", "max", "clamp"] : [];
    if ((isRealStep(node) || mayJoin.includes(headOf(node))) && variables.every((each) => each.id === variable.id)) {
      const isReal = isRealStep(node) || (variable ? hasCall : operands.some((each) => each.isReal));
      return { id, variable, body: { ...node, operands: operands.map(({ body }) => body) }, isReal, plain };
    }
    return {
      id,
      variable: { id, formula: plain },
      body: { kind: "name", name: "x", at: node.at, operands: [] },
      isReal: false,
      plain,
    };
  });
  return closed(top);
}

/** A real part's body, with `operand` for x. */
export function bodyText(body: Formula, operand: string): string {
  const bare = (text: string, binding: number): { text: string; binding: number } => ({ text, binding });
  return foldFormula<ReturnType<typeof bare>>(body, (node, operands) => {
    if (node.kind === "number") return bare(headOf(node), node.value.reduced().denominator === 1n ? 4 : 1);
    if (node.kind === "name") return bare(node.name === "x" ? operand : node.name, 4);
    const within = (index: number, least: number): string =>
      operands[index].binding < least ? `(${operands[index].text})` : operands[index].text;
    if (node.kind === "call") {
      const texts = operands.map(({ text }) => (text === operand && text.startsWith("(") ? text.slice(1, -1) : text));
      return bare(`${node.name}(${texts.join(", ")})`, 4);
    }
    if (node.operator === "negate") return bare(`-${within(0, 3)}`, 2);
    if (node.operator === "**") return bare(`${within(0, 4)}**${within(1, 4)}`, 3);
    if (node.operator === "*" || node.operator === "/") return bare(within(0, 1) + node.operator + within(1, 2), 1);
    return bare(`${within(0, 0)} ${node.operator} ${within(1, 1)}`, 0);
  }).text;
}
