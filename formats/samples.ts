// A table of complex samples, as text: real and imaginary columns, or numbers such as (1+0j).

import type { TableRow } from "./csv.js";
import { commentCells, linesOf, looksLikeNumber, openTable, withDecimalPoint } from "./csv.js";
import { FormatError } from "./number-format.js";

/** With two signals, the upper transform's and then the lower one's. */
export const SAMPLE_COLUMNS = ["real", "imag", "real2", "imag2"];

export interface Sample {
  line: number;
  /** In the order of `SAMPLE_COLUMNS`. A part that the file leaves out is "0". */
  parts: string[];
}

const REAL = String.raw`(?:[\d.]+(?:e[+-]?\d+)?|inf|nan)`;
const COMPLEX = new RegExp(String.raw`^\(?(?:([+-]?${REAL})(?=[+-]))?\+?([+-]?${REAL})[ij]\)?$`, "i");

/** Which of `SAMPLE_COLUMNS` a heading such as `Re(x)`, `imag part` or `q2` names, or -1. */
function partNamedBy(heading: string): number {
  const name = heading.toLowerCase();
  const isReal = /(^|[^a-z])(re|real)([^a-z]|$)|^i[12]?$/.test(name);
  const isImaginary = /(^|[^a-z])(im|imag|imaginary)([^a-z]|$)|^q[12]?$/.test(name);
  return isReal === isImaginary ? -1 : Number(isImaginary) + (name.endsWith("2") ? 2 : 0);
}

/** The header, if there is one, and the rows below it. Titles above it are passed over. */
function headedRows(all: readonly TableRow[]): { header?: string[]; rows: TableRow[] } {
  const plain = all.filter((row) => !row.isComment);
  // pandas leaves its index without a name, and numbers the columns that have none.
  const isPandasHeader = ({ cells }: TableRow): boolean =>
    cells[0] === "" && cells.slice(1).every((cell, column) => cell === `${column}`);
  const first = plain.findIndex(
    (row, index) => looksLikeNumber(row.cells.find(Boolean) ?? "") && !(index === 0 && isPandasHeader(row)),
  );
  if (first < 0) return { rows: [] };
  const rows = plain.slice(first);
  const dropped = plain
    .slice(0, first)
    .find(({ cells }) => cells.filter(looksLikeNumber).length > 1 && cells[0] !== "");
  if (dropped) throw new FormatError(`line ${dropped.line}: ${JSON.stringify(dropped.cells[0])} is no number`);
  if (first > 0 && !looksLikeTitle(plain[first - 1], rows[0])) return { header: plain[first - 1].cells, rows };
  const comment = all.findLast((row) => row.isComment && row.line < rows[0].line);
  const words = comment ? commentCells(comment) : [];
  const namesColumns = words.some((word) => partNamedBy(word) >= 0 || /^(t|time|n|index|seconds)$/i.test(word));
  return { header: namesColumns && words.length === rows[0].cells.length ? words : undefined, rows };
}

function looksLikeTitle({ cells }: TableRow, below: TableRow): boolean {
  return cells.length === 1 && partNamedBy(cells[0]) < 0 && /\s/.test(cells[0]) && below.cells.length > 1;
}

/** A column of 0,7071 would be read as 7071j. One point, sign or space shows that the commas part cells. */
function refuseDecimalCommas(text: string, rows: readonly TableRow[]): void {
  const lines = linesOf(text);
  const mayBeOneNumber = ({ line }: TableRow): boolean => /^[+-]?\d+(,\d+(e[+-]?\d+)?)?$/i.test(lines[line - 1].trim());
  const differing = rows.find(({ cells }) => cells.length === 2 && Number(cells[1]) !== 0);
  if (!differing || !rows.every(mayBeOneNumber)) return;
  throw new FormatError(
    `line ${differing.line}: ${differing.cells.join(",")} is ambiguous: it may be one number with a decimal comma, or a real and an imaginary part; write decimal points, or add the header real,imag`,
  );
}

/** The samples of one signal, or of two side by side. */
export function readSamples(text: string, signals: 1 | 2): Sample[] {
  const { delimiter, rows: all } = openTable(linesOf(text));
  const { header, rows } = headedRows([...all]);
  const wanted = SAMPLE_COLUMNS.slice(0, 2 * signals);
  const named = SAMPLE_COLUMNS.map((_, part) => header?.findIndex((heading) => partNamedBy(heading) === part) ?? -1);
  if (named.slice(wanted.length).some((column) => column >= 0))
    throw new FormatError("a second transform needs half=1");
  const byName = named.some((column) => column >= 0);
  const skipped = Number(header?.[0] === "");
  const isComplex = rows.some(({ cells }) => cells.some((cell) => COMPLEX.test(cell)));
  const unnamed = header?.slice(skipped).filter((heading) => !/^\d$/.test(heading)) ?? [];
  if (!byName && unnamed.length > (isComplex ? signals : 1)) {
    throw new FormatError(
      `the columns ${unnamed.join(", ")} are ambiguous, as they need not be a real and an imaginary part; head the samples ${wanted.join(", ")}, and other columns are passed over`,
    );
  }
  if (delimiter === "," && (header?.length ?? 1) === 1) refuseDecimalCommas(text, rows);

  return rows.map(({ line, cells }) => {
    const refuse = (reason: string): never => {
      throw new FormatError(`line ${line}: ${reason}`);
    };
    if (header && header.length > 1 && cells.length > header.length)
      refuse(`it has ${cells.length} columns, but the header has ${header.length}`);
    const chosen = byName ? named.slice(0, wanted.length).map((column) => cells[column] ?? "") : cells.slice(skipped);
    if (chosen[0] === "" && (!byName || named[0] >= 0)) refuse("the real part is empty");
    const parts = chosen.flatMap((cell) => {
      const [, real = "0", imaginary] = COMPLEX.exec(cell) ?? [];
      const number = withDecimalPoint(cell, "") || "0";
      return imaginary ? [real, imaginary] : !isComplex ? [number] : cell === "" ? [] : [number, "0"];
    });
    if (parts.length > wanted.length || (byName && header?.length === 1 && cells.length > 1))
      refuse(`it has ${cells.length} columns; give just ${wanted.join(", ")}, or name them so in a heading`);
    return { line, parts: wanted.map((_, part) => parts[part] ?? "0") };
  });
}
