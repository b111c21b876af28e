// Tells a file's headers, titles and comments from its rows of data, so that no row of numbers is dropped.

import type { TableRow } from "../../formats/csv.js";
import { commentCells, looksLikeNumber, RowError } from "../../formats/csv.js";
import { FormatError } from "../../formats/number-format.js";
import type { Ports } from "../../unit/circuit.js";
import type { Port } from "../../unit/unit.js";
import type { Columns } from "./headings.js";
import { columnsOf, portNamedBy } from "./headings.js";

export interface Layout {
  ports: Ports;
  /** The inputs that have neither a default nor a value from the command line. */
  needed: readonly Port[];
  /** The headings of a file that has no header. */
  headings?: readonly string[];
  /** The headings of columns to pass over. */
  skip?: readonly string[];
  hex: boolean;
}

export interface DataRow {
  line: number;
  cells: readonly string[];
  columns: Columns;
}

const isHexWord = (cell: string): boolean => /^[\da-f_]+$/i.test(cell);

/** A title may have a number in it, as `seed,5` has; a row of data is mostly numbers. */
function isRowOfNumbers(cells: readonly string[]): boolean {
  const words = cells
    .flatMap((cell) => (looksLikeNumber(cell.split(/\s/)[0]) ? cell.split(/[\s;|]+/) : cell))
    .filter(Boolean);
  const numbers = words.filter(looksLikeNumber).length;
  const isMostly = numbers > 1 && 2 * numbers >= words.length;
  return isMostly || numbers === words.length || (words.length > 1 && words.every(isHexWord));
}

class Sections {
  private readonly all: readonly Port[];
  private columns?: Columns;
  private headerLine?: number;
  private isHeaderCommented = false;
  /** A comment that names the inputs. It is a header if the row after it fits. */
  private commented?: { line: number; cells: string[] };
  /** Text that is a title if a header follows, and else a faulty row. */
  private text?: TableRow;
  private hasData = false;

  constructor(private readonly layout: Layout) {
    this.all = [...layout.ports.inputs, ...layout.ports.outputs];
    if (layout.headings) this.start(undefined, layout.headings);
  }

  *read(rows: Iterable<TableRow>): Generator<DataRow> {
    for (const row of rows) {
      if (row.isComment && !this.isNumbered(row)) this.noteComment(row);
      else if (this.isHeader(row)) this.start(row.line, row.cells);
      else if (!this.isData(row)) this.noteText(row);
      else {
        const columns = this.columnsFor(row);
        if (this.text) yield* this.faultyText(columns);
        this.hasData = true;
        yield { ...row, columns };
      }
    }
    if (!this.columns) this.refuseHeaderless(undefined);
    if (this.text) yield* this.faultyText(this.columns);
    if (!this.hasData)
      throw new RowError(
        undefined,
        `there is no vector${this.headerLine ? ` below the header in row ${this.headerLine}` : ""}`,
      );
  }

  private portsIn(cells: readonly string[]): Port[] {
    return cells.flatMap((cell) => portNamedBy(cell, this.all) ?? []);
  }

  private namesInputs(cells: readonly string[]): boolean {
    const named = this.portsIn(cells);
    return named.length > 0 && this.layout.needed.every((port) => named.includes(port));
  }

  private start(line: number | undefined, headings: readonly string[], isCommented = false): void {
    try {
      this.columns = columnsOf(headings, this.layout.ports, this.layout.skip);
    } catch (error) {
      throw error instanceof FormatError ? new RowError(line, error.message) : error;
    }
    const missing = this.layout.needed.find((port) => !this.columns?.of.has(port));
    const names = this.all.map(({ name }) => name).join(", ");
    if (missing) throw new RowError(line, `there is no column for the input ${missing.name}; the ports are ${names}`);
    [this.headerLine, this.isHeaderCommented] = [line, isCommented];
    [this.commented, this.text] = [undefined, undefined];
  }

  /** `#12` in a column of labels is no comment. */
  private isNumbered({ cells }: TableRow): boolean {
    const isLabelled = this.columns !== undefined && ![...this.columns.of.values()].includes(0);
    return isLabelled && cells.length > 1 && /^# ?\d+$/.test(cells[0]);
  }

  private noteComment(row: TableRow): void {
    if (this.columns && !this.isHeaderCommented) return;
    const cells = commentCells(row);
    if (this.namesInputs(cells)) this.commented = { line: row.line, cells };
  }

  private hasOperands(cells: readonly string[]): boolean {
    for (const column of this.columns?.of.values() ?? []) if (looksLikeNumber(cells[column] ?? "")) return true;
    return false;
  }

  /** In hexadecimal, `a,b` is a row of data as soon as there is a header. */
  private isHeader({ cells }: TableRow): boolean {
    if (this.columns && (this.hasOperands(cells) || (this.layout.hex && cells.every(isHexWord)))) return false;
    return this.namesInputs(cells);
  }

  private isData({ cells }: TableRow): boolean {
    if (!this.columns)
      return isRowOfNumbers(cells) && !(this.portsIn(cells).length > 0 && !cells.some(looksLikeNumber));
    if (this.hasOperands(cells) || isRowOfNumbers(cells) || (this.layout.hex && cells.every(isHexWord))) return true;
    // A user's format may be written in words, so text that fills the columns is data, unless it heads them.
    const mayHead = (this.layout.headings !== undefined && !this.hasData) || this.portsIn(cells).length > 0;
    return cells.length === this.columns.count && !mayHead;
  }

  private noteText(row: TableRow): void {
    if (this.layout.headings && !this.hasData) return;
    if (this.columns) this.text ??= row;
    else if (this.portsIn(row.cells).length > this.portsIn(this.text?.cells ?? []).length) this.text = row;
  }

  private columnsFor({ line, cells }: TableRow): Columns {
    const { commented } = this;
    if (
      commented &&
      (commented.cells.length === cells.length || this.portsIn(commented.cells).length === commented.cells.length)
    )
      this.start(commented.line, commented.cells, true);
    this.commented = undefined;
    if (this.columns?.unknown) throw new RowError(this.headerLine, this.columns.unknown.message);
    return this.columns ?? this.refuseHeaderless(line);
  }

  /** Text that no header followed: a header that lacks an input, or else a row whose cells will be refused. */
  private *faultyText(columns: Columns): Generator<DataRow> {
    const row = this.text as TableRow;
    this.text = undefined;
    if (this.portsIn(row.cells).length > 0) this.start(row.line, row.cells);
    yield { ...row, columns };
  }

  private refuseHeaderless(line: number | undefined): never {
    if (this.text) this.start(this.text.line, this.text.cells);
    const names = this.all.map(({ name }) => name).join(",");
    const fault = line === undefined ? "no row names the ports" : "this is data, but no row names the ports above it";
    throw new RowError(
      line,
      `${fault}; add a header such as ${names}, or pass --columns ${names}, with --hex if the values are bare hexadecimal`,
    );
  }
}

/** Each row of data with the columns of the header above it. A second header starts a new table. */
export function dataRows(rows: Iterable<TableRow>, layout: Layout): Generator<DataRow> {
  return new Sections(layout).read(rows);
}
