// Formulas as trees, and mistakes in them as a line with a caret. What a formula means is left to each unit.

import { parse } from "#formula-parser";
import { Rational } from "../../math/rational.js";
import { decimalValue } from "../fixed-point.js";
import { FormatError } from "../number-format.js";
import { FUNCTION_SYNONYMS, spellingHint } from "./spellings.js";

export const LONGEST_FORMULA = 100_000;
export const DEEPEST_NESTING = 256;
const SHOWN_AROUND_CARET = 50;

type Comparison = "<" | "<=" | ">" | ">=" | "==" | "!=";
/** `select` has a value, and the numbers of its highest and lowest bit. */
type OnWholeNumbers = "<<" | ">>" | "&" | "|" | "%" | "select";
type Logical = "&&" | "||" | "!" | "?";
export type Operator = "+" | "-" | "*" | "/" | "**" | "^" | "negate" | Comparison | OnWholeNumbers | Logical;

/** `at` is an offset into the text. */
export type Formula = { readonly at: number; readonly operands: readonly Formula[] } & (
  | { readonly kind: "number"; readonly value: Rational }
  | { readonly kind: "name"; readonly name: string }
  /** A `body` is a real function of x, which stands for the operand. */
  | { readonly kind: "call"; readonly name: string; readonly body?: Formula }
  | { readonly kind: "operation"; readonly operator: Operator }
);

export interface Token {
  readonly text: string;
  readonly at: number;
}

export interface Statement {
  readonly name: Token;
  readonly format?: Token;
  readonly formula: Formula;
  /** As it was written. */
  readonly source: string;
}

export interface Declaration {
  readonly name: Token;
  readonly format: Token;
}

const OPERATORS_BY_NAME = new Map<string, Operator>([
  ["pow", "**"],
  ["mod", "%"],
]);

/** The least and the most arguments of each function that does not take just one. */
const ARGUMENTS = new Map([
  ["min", [2, Infinity]],
  ["max", [2, Infinity]],
  ["clamp", [3, 3]],
  ["fma", [3, 3]],
]);

interface ParseFailure {
  expected: { type: string; text?: string; description?: string }[];
  location: { start: { offset: number } };
}

function expectation({ expected }: ParseFailure): string {
  const words = expected.flatMap(({ type, text, description = "space" }) => {
    if (type === "literal") return `"${text}"`;
    if (type === "end") return "the end";
    return description === "space" ? [] : description;
  });
  return [...new Set(words)].sort().join(" or ");
}

/** A user's text, which can be parsed and pointed into. Every refusal is a `FormatError`. */
export class FormulaText {
  readonly text: string;

  constructor(text: string) {
    if (text.length > LONGEST_FORMULA)
      throw new FormatError(`this text has ${text.length} characters, and the limit is ${LONGEST_FORMULA}.`);
    this.text = text.replace(/\r\n?/g, "\n").replaceAll("\u2212", "-").trimEnd();
  }

  formula(): Formula {
    return this.parsed("LoneFormula") as Formula;
  }

  /** `name = formula` or `name:format = formula`, parted by semicolons or line ends. */
  statements(): Statement[] {
    return this.parsed("Statements") as Statement[];
  }

  /** `name:format`, parted by commas. */
  declarations(): Declaration[] {
    return this.parsed("Declarations") as Declaration[];
  }

  refuse(at: number, cause: string): never {
    const before = this.text.slice(0, at).split("\n");
    const [left, [right]] = [before[before.length - 1], this.text.slice(at).split("\n", 1)];
    const lead = left.length > SHOWN_AROUND_CARET ? `...${left.slice(-SHOWN_AROUND_CARET)}` : left;
    const rest = right.length > SHOWN_AROUND_CARET ? `${right.slice(0, SHOWN_AROUND_CARET)}...` : right;
    const shown = (lead + rest).replace(/[\p{Cc}\p{Cf}]/gu, " ");
    throw new FormatError(
      `line ${before.length}, column ${left.length + 1}: ${cause}.\n  ${shown}\n  ${" ".repeat(lead.length)}^`,
    );
  }

  checkArguments({ name, at, operands: { length } }: Formula & { kind: "call" }): void {
    const [least, most] = ARGUMENTS.get(name) ?? [1, 1];
    if (length < least || length > most)
      this.refuse(
        at,
        `${name} takes ${most > least ? "at least " : ""}${least} argument${least > 1 ? "s" : ""}, not ${length}`,
      );
  }

  /** Runs `work`, and points any `FormatError` of it at this place. */
  blaming<T>(at: number, work: () => T): T {
    try {
      return work();
    } catch (error) {
      if (error instanceof FormatError) this.refuse(at, error.message);
      throw error;
    }
  }

  private parsed(startRule: string): unknown {
    const refuse = (at: number, cause: string): never => this.refuse(at, cause);
    const numberOf = (text: string, at: number): Rational =>
      /^0[xb]/i.test(text)
        ? new Rational(BigInt(text))
        : (decimalValue(text) ?? refuse(at, "this exponent is too large"));
    const callOf = ({ text, at }: Token, operands: Formula[]): Formula => {
      const name = FUNCTION_SYNONYMS.get(text) ?? text;
      if (name === "hypot" && operands.length === 2) {
        const two: Formula = { kind: "number", value: new Rational(2n), at, operands: [] };
        const squares = operands.map(
          (each): Formula => ({ kind: "operation", operator: "**", at, operands: [each, two] }),
        );
        return {
          kind: "call",
          name: "sqrt",
          at,
          operands: [{ kind: "operation", operator: "+", at, operands: squares }],
        };
      }
      const operator = name === "hypot" ? "+" : OPERATORS_BY_NAME.get(name);
      if (!operator) return { kind: "call", name, at, operands };
      if (operands.length !== 2) refuse(at, `${text} takes 2 arguments, not ${operands.length}`);
      return { kind: "operation", operator, at, operands };
    };
    try {
      return parse(this.text, { startRule, deepest: DEEPEST_NESTING, refuse, numberOf, callOf });
    } catch (error) {
      if (!(error instanceof SyntaxError && "expected" in error)) throw error;
      const failure = error as unknown as ParseFailure;
      const at = failure.location.start.offset;
      const hint = spellingHint(this.text, at);
      if (hint) refuse(at, hint);
      const [found] = /^(\w{1,20}|<<|>>|.)/su.exec(this.text.slice(at)) ?? [];
      return refuse(
        at,
        `expected ${expectation(failure)}, ${found ? `not ${JSON.stringify(found)}` : "but the text ends"}`,
      );
    }
  }
}

/** Text that has been parsed, on one line and without its comments. */
export function onOneLine(source: string): string {
  return source.replace(/#.*/g, "").replace(/\s+/g, " ").trim();
}

/** Visits each node after its operands, from left to right. A long sum is a deep tree, so this does not recurse. */
export function foldFormula<T>(root: Formula, visit: (node: Formula, operands: T[]) => T): T {
  const [waiting, order, results]: [Formula[], Formula[], T[]] = [[root], [], []];
  for (let node = waiting.pop(); node; node = waiting.pop()) {
    order.push(node);
    for (const operand of node.operands) waiting.push(operand);
  }
  for (const node of order.reverse()) results.push(visit(node, results.splice(results.length - node.operands.length)));
  return results[0];
}
