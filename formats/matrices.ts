// Vectors on one port, and matrices in CSV files.
import { bitField, hex } from "../math/bits.js";
import { range } from "../math/lists.js";
import { linesOf, looksLikeNumber, openTable, type TableRow, withDecimalPoint } from "./csv.js";
import { portOfFormat, type WordFormat } from "./format-words.js";
import { FormatError, type NumberFormat, unsigned } from "./number-format.js";

/** Element 0 has the lowest bits. */
export function packed(elements: readonly bigint[], width: number): bigint {
  return elements.reduceRight((word, element) => (word << BigInt(width)) | element, 0n);
}

export function unpacked(word: bigint, width: number, count: number): bigint[] {
  return range(count).map((index) => bitField(word, index * width, width));
}

/** The width and the text format of a port of `count` elements. As text, it is its bits, or its elements between spaces. */
export function vectorPort(element: WordFormat, count: number): { width: number; format: NumberFormat } {
  const { width, format } = portOfFormat(element);
  const parse: NumberFormat["parse"] = (text, whole, context) => {
    const words = text.trim().split(/\s+/);
    if (words.length === count)
      return packed(
        words.map((word) => format.parse(word, width, context)),
        width,
      );
    if (words.length === 1 && /^0[xb]/i.test(words[0])) return unsigned.parse(text, whole, context);
    throw new FormatError(
      `${JSON.stringify(text)} is not ${count} elements; write them between spaces, or give all the bits after 0x`,
    );
  };
  const details = { ...format.details, element: format.name, elements: count };
  return {
    width: count * width,
    format: { name: `${count} x ${element.word}`, details, parse, show: (bits) => hex(bits) },
  };
}

const countsColumns = ({ cells }: Pick<TableRow, "cells">): boolean =>
  cells.every((cell, column) => cell === `${column}`);

export interface Matrix {
  readonly rows: readonly TableRow[];
  /** The first row is 0, 1, 2, ..., as pandas heads columns that have no names. */
  readonly mayHaveHeader: boolean;
}

const isValue = (cell: string): boolean =>
  looksLikeNumber(cell) && /\d|^[+-]?(nan|inf)/i.test(cell) && !/^[a-f]\d+$/i.test(cell);

/** Comments, titles, headings in words, empty columns, and pandas's index under an empty heading are passed over. */
export function readMatrix(text: string): Matrix {
  const { delimiter, rows: all } = openTable(linesOf(text));
  const lines = [...all].filter(({ isComment }) => !isComment);
  const isFilled = (column: number): boolean => lines.some(({ cells }) => cells[column]);
  const filled = lines.map((row) => ({ ...row, cells: row.cells.filter((_, column) => isFilled(column)) }));
  const start = filled.findIndex(({ cells }) => cells[0] !== "" && cells.some(isValue));
  if (start < 0) throw new FormatError("it has no numbers; write a row of the matrix on each line");
  const heading = filled[start - 1]?.cells;
  const hasIndex = heading?.[0] === "";
  if (hasIndex && heading.some(isValue) && !countsColumns({ cells: heading.slice(1) }))
    throw new FormatError(`line ${filled[start - 1].line} has an empty cell`);
  const rows = filled.slice(start).map((row) => ({
    ...row,
    cells: row.cells.slice(Number(hasIndex)).map((cell) => withDecimalPoint(cell, delimiter)),
  }));
  const columns = rows[0].cells.length;
  const ragged = rows.find(({ cells }) => cells.length !== columns || cells.includes(""));
  if (ragged)
    throw new FormatError(
      `line ${ragged.line} has ${ragged.cells.filter(Boolean).length} numbers, where the matrix has ${columns} columns`,
    );
  return { rows, mayHaveHeader: !heading && rows.length > 1 && countsColumns(rows[0]) };
}
