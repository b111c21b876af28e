// The inputs and statements of `expr`, read and checked for all that does not depend on their arithmetic.

import type { WordFormat } from "../../formats/format-words.js";
import { parseFormatWord } from "../../formats/format-words.js";
import { realFunction } from "../../formats/formula/real-function.js";
import { REAL_FUNCTIONS, withRealParts } from "../../formats/formula/real-parts.js";
import type { Formula, Token } from "../../formats/formula/syntax.js";
import { FormulaText, foldFormula, onOneLine } from "../../formats/formula/syntax.js";
import { ratio } from "../../math/rational.js";
import { CPP_WORDS, nameFault } from "../../netlist/names.js";
import { closestWord } from "../../unit/spelling.js";
import { quoted } from "../../unit/usage-error.js";
import { earlierIn, withEarlierNames } from "./feedback.js";

export const MOST_STATEMENTS = 1024;
export const MOST_INPUTS = 1024;
const LONGEST_NAME = 64;
const CONTROL_PORTS = ["en", "flush", "in_valid", "in_ready", "in_tag", "out_valid", "out_ready", "out_tag"];

const FUNCTIONS: Record<WordFormat["kind"], string[]> = {
  fixed: ["abs", "sign", "floor", "ceil", "trunc", "round", "min", "max", "clamp", ...REAL_FUNCTIONS],
  float: ["abs", "sqrt", "fma"],
};
const FLOAT_OPERATORS = ["+", "-", "*", "/", "negate"];

export interface Assignment {
  readonly name: string;
  readonly at: number;
  readonly format?: WordFormat;
  readonly formula: Formula;
  /** On one line. */
  readonly source: string;
  readonly isOutput: boolean;
}

export interface Program {
  readonly text: FormulaText;
  readonly inputs: ReadonlyMap<string, WordFormat>;
  readonly assignments: readonly Assignment[];
  /** For each name that `prev` reads: how many inputs back. */
  readonly depths: ReadonlyMap<string, number>;
  /** That of every value, if the inputs are floating point. */
  readonly float?: WordFormat & { kind: "float" };
}

function faultOf(name: string): string | undefined {
  if (name.length > LONGEST_NAME) return `is longer than ${LONGEST_NAME} characters`;
  if (CONTROL_PORTS.includes(name)) return "is reserved for a control port";
  if (CPP_WORDS.has(name)) return "is a keyword of C++, which Verilator refuses";
  // A comment that starts with one of these is a directive, and the formula stands in comments.
  if (/^(verilator|synopsys|synthesis$|pragma$)/i.test(name) || name in Object.prototype) return "is reserved";
  return nameFault(name);
}

function checkNewName(text: FormulaText, { text: name, at }: Token, isTaken: boolean): void {
  const fault = isTaken ? "has a value already" : faultOf(name);
  if (fault) text.refuse(at, `${quoted(name)} ${fault}; choose another name`);
}

function formatAt(text: FormulaText, token: Token): WordFormat {
  return text.blaming(token.at, () => parseFormatWord(token.text));
}

export function readInputs(source: string): Map<string, WordFormat> {
  const [text, inputs] = [new FormulaText(source), new Map<string, WordFormat>()];
  for (const { name, format: token } of text.declarations()) {
    if (inputs.size === MOST_INPUTS) text.refuse(name.at, `there may be ${MOST_INPUTS} inputs at most`);
    checkNewName(text, name, inputs.has(name.text));
    const format = formatAt(text, token);
    const [first = format] = inputs.values();
    if ((first.kind === "float" || format.kind === "float") && first.word !== format.word)
      text.refuse(
        token.at,
        `the inputs are all fixed point or all of one floating-point format, and the first is ${first.word}`,
      );
    if (format.kind === "float" && !format.hasInfinity)
      text.refuse(token.at, `${format.word} has no IEEE 754 arithmetic; convert it to f16 first`);
    inputs.set(name.text, format);
  }
  return inputs;
}

function checkOperation(text: FormulaText, node: Formula, kind: WordFormat["kind"]): void {
  const arithmetic = kind === "fixed" ? "fixed point" : "floating point";
  if (node.kind === "operation") {
    if (node.operator === "^")
      text.refuse(node.at, "^ is a power in MATLAB and an exclusive or in C; write a**2, or (a | b) - (a & b)");
    if (kind === "float" && !FLOAT_OPERATORS.includes(node.operator))
      text.refuse(node.at, `${arithmetic} has no "${node.operator === "select" ? "[]" : node.operator}", only + - * /`);
  }
  if (node.kind !== "call") return;
  if (node.body) return void realFunction(text, node.body);
  if (!FUNCTIONS[kind].includes(node.name))
    text.refuse(node.at, `${arithmetic} has no function ${quoted(node.name)}, only ${FUNCTIONS[kind].join(", ")}`);
  text.checkArguments(node);
}

/** The bits of a name with a format are those of its word, as in Verilog, so the select is of its last places. */
function onWords(text: FormulaText, node: Formula, formats: ReadonlyMap<string, WordFormat | undefined>): Formula {
  if (node.kind !== "operation" || node.operator !== "select") return node;
  const [value, ...ends] = node.operands;
  const [high, low] = ends.map((end) => (end.kind === "number" ? end.value.floor() : 0n));
  if (high < low) text.refuse(node.at, `the higher bit comes first, and both ends count, as in [${low}:${high}]`);
  const format = value.kind === "name" ? formats.get(earlierIn(value.name)?.of ?? value.name) : undefined;
  if (format?.kind !== "fixed") return node;
  if (high >= format.width) text.refuse(node.at, `${format.word} has the bits ${format.width - 1} to 0`);
  const scale: Formula = { kind: "number", value: ratio(2).power(format.fractionBits), at: node.at, operands: [] };
  return { ...node, operands: [{ ...node, operator: "*", operands: [value, scale] }, ...ends] };
}

export function readProgram(inputs: ReadonlyMap<string, WordFormat>, source: string): Program {
  const text = new FormulaText(source);
  const statements = text.statements();
  if (statements.length === 0) text.refuse(0, "there is no statement; write one like y = a*b + c");
  if (statements.length > MOST_STATEMENTS)
    text.refuse(statements[MOST_STATEMENTS].name.at, `there may be ${MOST_STATEMENTS} statements at most`);
  const [first] = inputs.values();
  const [known, read] = [new Set(inputs.keys()), new Set<string>()];
  const declared = statements.map(({ name, format }) => [name.text, format && formatAt(text, format)] as const);
  const [formats, depths] = [
    new Map<string, WordFormat | undefined>([...declared, ...inputs]),
    new Map<string, number>(),
  ];
  const refuseUnknown = (name: string, at: number): never => {
    if (statements.some((later) => later.name.text === name))
      text.refuse(at, `${quoted(name)} is read before it has a value; for that of the last input, write prev(${name})`);
    const close = closestWord(name, [...known]);
    return text.refuse(
      at,
      `${quoted(name)} is an unknown name; declare it among the inputs${close && name.length > 1 ? `, or write ${close}` : ""}`,
    );
  };
  const checked = statements.map(({ name, format: token, formula: typed, source: written }) => {
    checkNewName(text, name, known.has(name.text));
    const format = token && formatAt(text, token);
    if (token && format && (first.kind === "float" ? format.word !== first.word : format.kind === "float"))
      text.refuse(token.at, `every value is ${first.kind === "float" ? first.word : "fixed point"}, as the inputs are`);
    const named = withEarlierNames(text, typed, (name) => formats.has(name), depths);
    const formula = foldFormula<Formula>(
      first.kind === "fixed" ? withRealParts(named, (name) => formats.has(name)) : named,
      (node, operands) => {
        checkOperation(text, node, first.kind);
        if (node.kind === "name" && !earlierIn(node.name))
          read.add(known.has(node.name) ? node.name : refuseUnknown(node.name, node.at));
        return onWords(text, { ...node, operands }, formats);
      },
    );
    known.add(name.text);
    return { name: name.text, at: name.at, format, formula, source: onOneLine(written) };
  });
  const assignments = checked.map((each) => ({ ...each, isOutput: !read.has(each.name) }));
  return { text, inputs, assignments, depths, float: first.kind === "float" ? first : undefined };
}
