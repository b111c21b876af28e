// Tables as people and spreadsheets save them.
import Papa from "papaparse";
import { FormatError } from "./number-format.js";

export interface TableRow {
  /** The line of the file on which the row starts, from 1. */
  line: number;
  /** Trimmed, and without empty cells at the end. */
  cells: string[];
}

// A comma may be a decimal mark in a file that has one of the others, so it comes last.
const DELIMITERS = ["\t", ";", "|", ","];

function split(text: string, delimiter: string): { rows: TableRow[]; badQuoteAt?: number } {
  const rows: TableRow[] = [];
  let line = 1;
  const { data, errors } = Papa.parse<string[]>(text, { delimiter, newline: "\n" });
  let badQuoteAt: number | undefined;
  for (const [index, raw] of data.entries()) {
    // An unclosed quote would silently swallow the rows after it.
    if (errors.some(({ row }) => row === index) && raw.join("").trim().includes("\n")) badQuoteAt ??= line;
    // A spreadsheet is made to keep text as it is by ="text".
    const cells = raw.map((cell) =>
      cell
        .trim()
        .replace(/^=?"(.*)"$/, "$1")
        .trim(),
    );
    const isComment = /^(#(?![A-Z#/])|\/\/)/.test(cells[0]) && cells[0] !== "#";
    if (!isComment && cells.some(Boolean)) rows.push({ line, cells: cells.slice(0, cells.findLastIndex(Boolean) + 1) });
    line += raw.join("").split("\n").length;
  }
  return { rows, badQuoteAt };
}

/** The rows that are neither empty nor comments (`# ...`). Any line ending and any common delimiter will do. */
export function readTable(text: string): TableRow[] {
  const plain = text
    .replace(/^\ufeff/, "")
    .replace(/\r\n?/g, "\n")
    .replace(/^sep=.$/im, "");
  if (/^PK\p{Cc}|\0/u.test(plain)) throw new FormatError("it is no text file; save the sheet as CSV");
  const readings = DELIMITERS.map((delimiter) => split(plain, delimiter));
  const splitRows = readings.map(({ rows }) => rows.filter(({ cells }) => cells.length > 1).length);
  const { rows, badQuoteAt } = readings[splitRows.indexOf(Math.max(...splitRows))];
  if (badQuoteAt !== undefined) throw new FormatError(`a quote in row ${badQuoteAt} is not closed`);
  return rows;
}

/** CSV in which no cell can be taken for a formula. Plain numbers, negative ones too, stay as they are. */
export function writeTable(rows: readonly (readonly (string | number | boolean | undefined)[])[]): string {
  const escapeFormulae = /^(?![+-]?\d[\d.]*(e[+-]?\d+)?$|-inf(inity)?$|-s?nan\d*$)[=+\-@\t\r]/i;
  return `${Papa.unparse(rows as unknown[][], { newline: "\n", escapeFormulae })}\n`;
}
