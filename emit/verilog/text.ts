import { bitField, mask } from "../../math/bits.js";
import { range } from "../../math/lists.js";

const LINE_WIDTH = 120;
const LONGEST_COMMENT = 110;
const WIDEST_LITERAL = 256;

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

/** Breaks text at spaces into lines of at most `width` characters, where its words allow. */
export function wrapWords(text: string, width: number): string[] {
  const lines: string[] = [];
  let start = 0;
  while (text.length - start > width) {
    const before = text.lastIndexOf(" ", start + width);
    const end = before > start ? before : text.indexOf(" ", start + width);
    if (end < 0) break;
    lines.push(text.slice(start, end));
    start = end + 1;
  }
  return [...lines, text.slice(start)];
}

/** Indents a line of a module's body, and continues it on further lines if it is long. */
export function bodyLine(line: string): string {
  if (line.length + 2 <= LINE_WIDTH || line.startsWith("//")) return `  ${line}`;
  const code = line.trimStart();
  const indent = " ".repeat(2 + line.length - code.length);
  return indent + wrapWords(code, Math.max(LINE_WIDTH - indent.length - 4, 40)).join(`\n${indent}    `);
}

export function indented(lines: readonly string[]): string[] {
  return lines.map((line) => `  ${line}`);
}

/** Any text as the lines of a `//` comment. Nothing in it can end the comment or start a tool's directive. */
export function commentLines(text: string, width = LINE_WIDTH - 4): string[] {
  return wrapWords(text.replace(/[^\p{L}\p{M}\p{N}\p{P}\p{S} ]/gu, " "), width).map((line) =>
    /^\s*(verilator|synopsys|synthesis|pragma)/i.test(line) ? `. ${line}` : line,
  );
}

/** A comment, whose lines are short enough for any body. A line end in the text starts a new line. */
export function comment(text: string): string[] {
  return text
    .split("\n")
    .flatMap((paragraph) => commentLines(paragraph, LONGEST_COMMENT))
    .map((line) => `// ${line}`.trimEnd());
}
