// Spells the RTL tree in Verilog-2005.

import { bitField, mask } from "../math/bits.js";
import { range } from "../math/lists.js";
import type { Module } from "../netlist/graph.js";
import { type RtlOptions, rtlModules } from "./rtl/index.js";
import type { Attribute, Expression, Item, Net, Operator, Process, RtlModule, Statement } from "./rtl/tree.js";
import { spellingOf } from "./rtl/tree.js";
import { commentLines, wrapWords } from "./text.js";

const LINE_WIDTH = 120;
const LONGEST_COMMENT = 110;
const WIDEST_LITERAL = 256;

const SYMBOLS: Record<Operator, string> = {
  and: "&",
  or: "|",
  xor: "^",
  equal: "==",
  unequal: "!=",
  less: "<",
  add: "+",
  subtract: "-",
  multiply: "*",
  shiftLeft: "<<",
  shiftRight: ">>",
};
/** A row of one of these needs no brackets. */
const CHAINING = new Set<Operator>(["and", "or", "xor", "add", "subtract"]);

export function literal(width: number, value: bigint): string {
  if (width === 1) return `1'b${value}`;
  if (value < 256n) return `${width}'d${value}`;
  if (width <= WIDEST_LITERAL) return `${width}'h${value.toString(16)}`;
  if (value === mask(width)) return `{${width}{1'b1}}`;
  const pieces = range(Math.ceil(width / WIDEST_LITERAL)).map((index) => {
    const size = Math.min(WIDEST_LITERAL, width - index * WIDEST_LITERAL);
    return literal(size, bitField(value, index * WIDEST_LITERAL, size));
  });
  return `{${pieces.reverse().join(", ")}}`;
}

/** `[7:0] `, or nothing for one bit. */
export function rangeOf(width: number, first = 0): string {
  return width === 1 ? "" : `[${first + width - 1}:${first}] `;
}

/** Indents a line of a module's body, and continues it on further lines if it is long. */
export function bodyLine(line: string): string {
  if (line.length + 2 <= LINE_WIDTH || line.startsWith("//")) return `  ${line}`;
  const code = line.trimStart();
  const indent = " ".repeat(2 + line.length - code.length);
  return indent + wrapWords(code, Math.max(LINE_WIDTH - indent.length - 4, 40)).join(`\n${indent}    `);
}

export function comment(text?: string, mark = "//"): string[] {
  const lines = text ? text.split("\n").flatMap((paragraph) => commentLines(paragraph, LONGEST_COMMENT)) : [];
  return lines.map((line) => `${mark} ${line}`.trimEnd());
}

function attributesOf(attributes: readonly Attribute[] = []): string {
  if (attributes.length === 0) return "";
  const pairs = attributes.map(spellingOf).map(({ name, value }) => `${name} = "${value}"`);
  return `(* ${pairs.join(", ")} *) `;
}

function operand(of: Expression): string {
  return of.kind === "binary" || of.kind === "choice" || of.kind === "reduce" ? `(${expression(of)})` : expression(of);
}

function expression(of: Expression): string {
  switch (of.kind) {
    case "literal":
      return literal(of.width, of.value);
    case "constant":
      return of.constant.name;
    case "part": {
      const { name, width, first } = of.net;
      const low = first + of.low;
      return of.width === width ? name : of.width === 1 ? `${name}[${low}]` : `${name}[${low + of.width - 1}:${low}]`;
    }
    case "word":
      return `${of.net.name}[${expression(of.address)}]`;
    case "not":
      return of.of.kind === "not" ? `~(${expression(of.of)})` : `~${operand(of.of)}`;
    case "reduce":
      return SYMBOLS[of.gate] + (of.of.kind === "not" ? `(${expression(of.of)})` : operand(of.of));
    case "binary": {
      const { operator, left, right } = of;
      if (of.signed) return `$signed(${expression(left)}) ${SYMBOLS[operator]} $signed(${expression(right)})`;
      const chains = left.kind === "binary" && left.operator === operator && CHAINING.has(operator);
      return `${chains ? expression(left) : operand(left)} ${SYMBOLS[operator]} ${operand(right)}`;
    }
    case "choice":
      return `${operand(of.select)} ? ${operand(of.ifOne)} : ${(of.ifZero.kind === "choice" ? expression : operand)(of.ifZero)}`;
    case "concat":
      return `{${of.highestFirst.map(expression).join(", ")}}`;
    case "repeat":
      return `{${of.count}{${expression(of.of)}}}`;
  }
}

const indented = (lines: readonly string[]): string[] => lines.map((line) => `  ${line}`);

/** `becomes` is `<=` in a clocked process, and `=` in any other. */
function statements(body: readonly Statement[], becomes: string): string[] {
  /** On one line if the body is one assignment, else in a `begin` block. */
  const guarded = (head: string, inner: readonly Statement[]): string[] => {
    const lines = statements(inner, becomes);
    const isBrief = inner.length <= 1 && inner.every(({ kind }) => kind === "assign");
    return isBrief ? [`${head} ${lines[0] ?? ";"}`] : [`${head} begin`, ...indented(lines), "end"];
  };
  return body.flatMap((statement) => {
    if (statement.kind === "assign")
      return `${expression(statement.target)} ${becomes} ${expression(statement.value)};`;
    if (statement.kind === "case") {
      const arms = statement.arms.flatMap(({ keys, body }) => guarded(`${keys.map(expression).join(", ")}:`, body));
      return [
        `case (${expression(statement.selector)})`,
        ...indented([...arms, ...guarded("default:", statement.otherwise)]),
        "endcase",
      ];
    }
    const { test, ifOne, ifZero } = statement;
    const lines = guarded(`if (${test.kind === "not" ? `!${operand(test.of)}` : expression(test)})`, ifOne);
    if (ifZero.length === 0) return lines;
    const head = lines.at(-1) === "end" ? `${lines.pop()} else` : "else";
    if (ifZero.length > 1 || ifZero[0].kind !== "if") return [...lines, ...guarded(head, ifZero)];
    const [next, ...rest] = statements(ifZero, becomes);
    return [...lines, `${head} ${next}`, ...rest];
  });
}

function process({ clock, reset, attributes, body }: Process): string[] {
  const edge = reset?.asynchronous ? ` or ${reset.activeLow ? "negedge" : "posedge"} ${reset.net.name}` : "";
  const block = (inner: readonly Statement[]): string[] => indented(statements(inner, clock ? "<=" : "="));
  const lines = reset
    ? indented([
        `if (${reset.activeLow ? "!" : ""}${reset.net.name}) begin`,
        ...block(reset.body),
        "end else begin",
        ...block(body),
        "end",
      ])
    : block(body);
  return [
    `${attributesOf(attributes)}always @${clock ? `(posedge ${clock.name}${edge})` : "*"} begin`,
    ...lines,
    "end",
  ];
}

function declaration({ name, width, first, isVariable, attributes, depth }: Net, direction = ""): string {
  const words = depth === undefined ? "" : ` [0:${depth - 1}]`;
  return `${attributesOf(attributes)}${direction}${isVariable ? "reg" : "wire"} ${rangeOf(width, first)}${name}${words}`;
}

function item(of: Item): string | string[] {
  switch (of.kind) {
    case "constant": {
      const { name, width, value } = of.constant;
      return `localparam [${width - 1}:0] ${name} = ${literal(width, value)};`;
    }
    case "declaration":
      return `${declaration(of.net)};`;
    case "assignment":
      return `${of.declares ? declaration(of.net) : `assign ${of.net.name}`} = ${expression(of.value)};`;
    case "process":
      return process(of);
    case "instance": {
      const pins = of.module.ports.map(({ net }, index) => `.${net.name}(${expression(of.pins[index])})`);
      return `${of.module.name} ${of.name} (${pins.join(", ")});`;
    }
  }
}

export function verilogOf({ name, purpose, attributes, ports, paragraphs }: RtlModule): string {
  const textOf = (each: Item): string => {
    const code = item(each);
    const isOneLine = typeof code === "string" && !each.comment;
    return isOneLine ? bodyLine(code) : comment(each.comment).concat(code).map(bodyLine).join("\n");
  };
  return [
    ...comment(purpose),
    ...(attributes.length > 0 ? [attributesOf(attributes).trimEnd()] : []),
    `module ${name} (`,
    ports.map(({ net, direction }) => `  ${declaration(net, `${direction} `)}`).join(",\n"),
    ");",
    paragraphs.map((items) => items.map(textOf).join("\n")).join("\n\n"),
    "endmodule\n",
  ].join("\n");
}

export interface VerilogModule {
  name: string;
  text: string;
}

/** The top module first, then the modules below it. */
export function verilogModules(top: Module, options: RtlOptions): VerilogModule[] {
  return rtlModules(top, options).map((module) => ({ name: module.name, text: verilogOf(module) }));
}
