// Tables as people, spreadsheets, numpy and pandas save them.

import Papa from "papaparse";
import { largest, take } from "../math/lists.js";
import { FormatError } from "./number-format.js";

export interface TableRow {
  /** The line of the file on which the row starts, from 1. */
  line: number;
  /** Trimmed, and without empty cells at the end. A comment's first cell keeps its `#` or `//`. */
  cells: string[];
  isComment: boolean;
}

/** Any run of white space. */
export const SPACES = " ";

export interface Table {
  delimiter: string;
  /** Read as they are asked for, and only once. Empty rows are left out. */
  rows: Iterable<TableRow>;
}

// A comma may be a decimal mark in a file that has one of the others, so it comes last.
const DELIMITERS = ["\t", ";", "|", ","];
const SAMPLE_LINES = 2000;
const MOST_LINES_IN_A_CELL = 1000;

/** Whether a cell is written like a number in any notation, bare hexadecimal included. */
export function looksLikeNumber(cell: string): boolean {
  return /^\(?[+\u2212-]?(([\d.,][\d_.,]*(e[+-]?\d+)?|inf(inity)?|[sq]?nan\d*)([+-].*[ij]|[ij])?|(0[xo]|\d*'s?[hbod])[\da-f_]+|[a-f_]*\d[\da-f_]*)\)?$/i.test(
    cell,
  );
}

/** A spreadsheet's `#N/A` and `####` are cells, and so is a column that is headed `#`. */
function isComment(line: string): boolean {
  return /^\s*"?(\/\/|#(?![A-Z#/]|"?[\t;|,]))/.test(line);
}

/** A spreadsheet is made to keep text as it is by ="text". */
function tidied(raw: readonly string[]): string[] {
  const cells = raw.map((cell) => (cell.includes('"') ? cell.trim().replace(/^=?"(.*)"$/, "$1") : cell).trim());
  return cells.slice(0, cells.findLastIndex(Boolean) + 1);
}

function* rowsIn(lines: Iterable<string>, delimiter: string): Generator<TableRow> {
  let line = 0;
  let open: string[] = [];
  const refuseOpenQuote = (): never => {
    throw new FormatError(`a quote in row ${line - open.length + 1} is not closed`);
  };
  for (const text of lines) {
    line++;
    const comment = open.length === 0 && isComment(text);
    let raw: string[];
    if (delimiter === SPACES) raw = (comment ? text : text.replace(/(\/\/|\s#\s).*/, "")).trim().split(/\s+/);
    else if (comment || (open.length === 0 && !text.includes('"'))) raw = text.split(delimiter);
    else {
      open.push(text);
      if (open.length > MOST_LINES_IN_A_CELL) refuseOpenQuote();
      const { data, errors } = Papa.parse<string[]>(open.join("\n"), { delimiter, newline: "\n" });
      if (errors.some(({ code }) => code === "MissingQuotes") && open.join("").split('"').length % 2 === 0) continue;
      raw = data.flat();
    }
    const cells = tidied(raw);
    if (cells.length > 0) yield { line: line - Math.max(open.length - 1, 0), cells, isComment: comment };
    open = [];
  }
  if (open.length > 0) refuseOpenQuote();
}

function delimiterOf(sample: readonly string[]): string {
  const lines = sample.filter((line) => !isComment(line)).map((line) => line.replace(/"[^"]*"/g, "0"));
  const counts = DELIMITERS.map(
    (delimiter) => lines.filter((line) => tidied(line.replace(/\s\/\/.*/, "").split(delimiter)).length > 1).length,
  );
  const most = largest(counts);
  const spaced = lines.filter((line) => {
    const words = line.trim().split(/\s+/);
    const isNumber = looksLikeNumber(words[0]) || words.every((word) => /^[\da-f]+$/i.test(word));
    return words.length > 1 && isNumber && !/[;|,]\s|\s[;|,]/.test(line.replace(/\/\/.*/, ""));
  });
  if (spaced.length > most) return SPACES;
  return most === 0 ? "," : DELIMITERS[counts.indexOf(most)];
}

/** Finds the delimiter from the first lines, and reads the rest lazily, so that a table may be of any length. */
export function openTable(source: Iterable<string>): Table {
  const lines = source[Symbol.iterator]();
  const sample = take(lines, SAMPLE_LINES).map((line) => line.replace(/^\ufeff/, "").replace(/^sep=.$/i, ""));
  if (/^PK\p{Cc}|\0/u.test(sample.join(""))) throw new FormatError("it is no text file; save the sheet as CSV");
  function* all(): Generator<string> {
    yield* sample;
    yield* { [Symbol.iterator]: () => lines };
  }
  const delimiter = delimiterOf(sample);
  return { delimiter, rows: rowsIn(all(), delimiter) };
}

export function linesOf(text: string): string[] {
  return text.split(/\r\n?|\n/);
}

/** The words of a comment, which may be a header: numpy writes it behind `#`, with whatever delimiter it was given. */
export function commentCells({ cells }: TableRow): string[] {
  const words = [cells[0].replace(/^(#|\/\/)\s*/, ""), ...cells.slice(1)].filter(Boolean);
  const text = words.join(" ");
  if (/[;|,]/.test(text)) return tidied(text.split(/[;|,]/));
  return words.length > 1 ? words : text.split(/\s+/);
}

/** Where commas do not part the cells, `1,5` is one and a half. */
export function withDecimalPoint(cell: string, delimiter: string): string {
  if (delimiter === "," || !cell.includes(",")) return cell;
  return cell.replace(/^([+\u2212-]?\d*),(\d+(e[+-]?\d+)?)$/i, "$1.$2");
}

/** CSV in which no cell can be taken for a formula. Plain numbers, negative ones too, stay as they are. */
export function writeTable(rows: readonly (readonly (string | number | boolean | undefined)[])[]): string {
  const escapeFormulae = /^(?![+-]?\d[\d.]*(e[+-]?\d+)?$|-inf(inity)?$|-s?nan\d*$)[=+\-@\t\r]/i;
  return `${Papa.unparse(rows as unknown[][], { newline: "\n", escapeFormulae })}\n`;
}

/** A fault at one line of the file, or in the file as a whole. */
export class RowError extends FormatError {
  constructor(
    readonly line: number | undefined,
    reason: string,
  ) {
    super(reason);
  }
}
