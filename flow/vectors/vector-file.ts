// The user's own vectors: a table with a column for each port.

import { looksLikeNumber, openTable, RowError, SPACES, withDecimalPoint } from "../../formats/csv.js";
import type { Row, TextContext } from "../../formats/number-format.js";
import { FormatError, parseBareHex, unsigned } from "../../formats/number-format.js";
import type { SuiteCase } from "../../formats/suite.js";
import { take } from "../../math/lists.js";
import type { Harness } from "../../testbench/harness.js";
import type { TrialList } from "../../testbench/trials.js";
import { withModelResults } from "../../testbench/trials.js";
import type { Ports } from "../../unit/circuit.js";
import type { Port, Trial } from "../../unit/unit.js";
import { quoted, refuseOption } from "../../unit/usage-error.js";
import { userLines } from "../user-files.js";
import { checkRadix, DecimalMarks } from "./doubtful-numbers.js";
import type { Columns } from "./headings.js";
import { columnsOf } from "./headings.js";
import { fieldsOfWord, withoutMemoryMarks } from "./hex-words.js";
import { impliedModes, modesFirst, parseOperands } from "./operands.js";
import type { DataRow, Layout } from "./sections.js";
import { dataRows } from "./sections.js";
import { SuiteReader, type TableSettings } from "./suite-reader.js";

/** Where the expected results came from. Each output of each row counts once. */
export interface ResultSources {
  fromFile: number;
  fromModel: number;
}

/** Each trial expects the file's results where it has them, and else the model's. */
export interface VectorFile extends TrialList {
  results: ResultSources;
  /** On columns that were passed over, and on values that may not mean what they seem to. */
  remarks: string[];
  /** The results that have a column, but no value in any row. */
  emptyResults: string[];
}

type Vector = SuiteCase;

/** Enough to pass a licence at the top of a suite's file. */
const LINES_TO_RECOGNISE = 200;

const listOf = (names?: string | readonly string[]): readonly string[] | undefined =>
  typeof names === "string" ? names.split(",").map((name) => name.trim()) : names;

class VectorReader {
  readonly remarks = new Set<string>();
  private readonly inputs: readonly Port[];
  private readonly fixed: Row;
  /** Those of `fixed` that the user gave, which are no defaults. */
  private readonly stated: Row;
  private readonly layout: Layout;
  /** The outputs that have a column. */
  readonly headed = new Set<string>();
  private readonly marks = new DecimalMarks();
  private delimiter = ",";

  constructor(
    private readonly ports: Ports,
    private readonly settings: TableSettings,
  ) {
    const { operands = {}, columns, hex = false } = settings;
    this.inputs = modesFirst(ports.inputs);
    this.fixed = parseOperands(ports.inputs, operands, this.remark);
    this.stated = Object.fromEntries(Object.keys(operands).map((name) => [name, this.fixed[name]]));
    const [headings, skip] = [listOf(columns), listOf(settings.skip)];
    this.layout = { ports, hex, headings, skip, needed: ports.inputs.filter(({ name }) => !(name in this.fixed)) };
    if (headings) this.checkHeadings(headings);
  }

  *read(lines: Iterable<string>): Generator<Vector> {
    const { delimiter, rows } = openTable(this.layout.hex ? withoutMemoryMarks(lines) : lines);
    this.delimiter = delimiter;
    let known: Columns | undefined;
    for (const row of dataRows(rows, this.layout)) {
      try {
        if (row.columns !== known) this.checkColumns(row.columns);
        known = row.columns;
        yield this.vectorIn(row);
      } catch (error) {
        throw error instanceof FormatError && !(error instanceof RowError)
          ? new RowError(row.line, error.message)
          : error;
      }
    }
    this.marks.checkSettled(delimiter);
  }

  private readonly remark = (text: string): void => void this.remarks.add(text);

  private checkHeadings(headings: readonly string[]): void {
    const names = [...this.ports.inputs, ...this.ports.outputs].map(({ name }) => name);
    try {
      const { passedOver, of, unknown } = columnsOf(headings, this.ports);
      const missing = this.layout.needed.find((port) => !of.has(port));
      const stray = unknown?.heading ?? passedOver[0];
      if (stray)
        throw new FormatError(`${quoted(stray)} is no port; use ${names.join(", ")}, or _ to pass a column over`);
      if (missing) throw new FormatError(`there is no column for the input ${missing.name}`);
    } catch (error) {
      if (!(error instanceof FormatError)) throw error;
      refuseOption("columns", `${error.message}.`);
    }
  }

  private checkColumns({ of, passedOver }: Columns): void {
    const twice = [...of.keys()].find(({ name }) => this.settings.operands?.[name] !== undefined);
    if (twice) throw new FormatError(`${twice.name} has a column, and is also given as an operand; keep one`);
    for (const port of this.ports.outputs) if (of.has(port)) this.headed.add(port.name);
    if (passedOver.length > 0)
      this.remark(`columns that are no ports were passed over: ${passedOver.map(quoted).join(", ")}`);
  }

  private cellsIn({ cells, columns }: DataRow): readonly string[] {
    const { hex, headings } = this.layout;
    if (
      hex &&
      cells.length === 1 &&
      columns.count > 1 &&
      this.delimiter !== ";" &&
      (headings || cells[0].includes("_"))
    )
      return fieldsOfWord(cells[0], columns);
    // Between spaces, nothing shows which cell is missing.
    if (cells.length > columns.count || (cells.length < columns.count && this.delimiter === SPACES)) {
      const hint =
        this.delimiter === "," && cells.length > columns.count
          ? "; if a comma is a decimal mark, part the cells with semicolons"
          : "";
      throw new FormatError(
        `it has ${cells.length} cells, but ${headings ? "--columns" : "the header"} has ${columns.count}${hint}`,
      );
    }
    return cells;
  }

  private vectorIn(row: DataRow): Vector {
    const { line, columns } = row;
    const cells = this.cellsIn(row);
    const stray = columns.unheaded.find((column) => cells[column]);
    if (stray !== undefined)
      throw new FormatError(
        `${quoted(cells[stray])} stands in a column without a heading; head it with a port, or with _ to pass it over`,
      );
    const [inputs, given]: Row[] = [{ ...this.fixed }, {}];
    const context = { modes: inputs, remark: this.remark, besidePrefixed: cells.some((cell) => cell.startsWith("0x")) };
    const forResults = { ...context, isResult: true };
    const bitsIn = (port: Port, text: string, textContext: TextContext): bigint => {
      try {
        if (text === "") throw new FormatError("the cell is empty, and this input needs a value");
        return this.parse(port, text, textContext, line);
      } catch (error) {
        throw error instanceof FormatError ? new RowError(line, `column ${port.name}: ${error.message}`) : error;
      }
    };
    const textOf = (port: Port): string => cells[columns.of.get(port) ?? -1] ?? "";
    const written = Object.fromEntries(this.inputs.map((port) => [port.name, textOf(port)]));
    Object.assign(inputs, impliedModes(this.inputs, written), this.stated);
    for (const port of this.inputs) {
      if (textOf(port) !== "" || !(port.name in inputs)) inputs[port.name] = bitsIn(port, textOf(port), context);
    }
    for (const port of this.ports.outputs) {
      const isLeftOpen = textOf(port) === "" || (this.layout.hex && /^x+$/i.test(textOf(port)));
      if (!isLeftOpen) given[port.name] = bitsIn(port, textOf(port), forResults);
    }
    for (const { port, column, heading } of columns.repeats) {
      if (!looksLikeNumber(cells[column] ?? "")) continue;
      const value = bitsIn(port, cells[column], forResults);
      given[port.name] ??= value;
      if (value !== given[port.name])
        throw new FormatError(
          `the result is ambiguous, as the columns ${port.name} and ${quoted(heading)} differ; keep one`,
        );
    }
    return { line, inputs, given };
  }

  private parse({ width, format = unsigned }: Port, text: string, context: TextContext, line?: number): bigint {
    if (this.layout.hex) {
      const bits = parseBareHex(text, width);
      if (format.holds?.(bits, width) === false) throw new FormatError(`${text} is no legal ${format.name} code`);
      return bits;
    }
    if (width === 1 && /^(true|false)$/i.test(text)) return format.parse(text.length === 4 ? "1" : "0", width, context);
    checkRadix(text, width, () => format.parse(text, width, context));
    if (this.delimiter === "," || format.takesCommas?.(context.modes ?? {})) return format.parse(text, width, context);
    this.marks.note(text, line);
    return format.parse(withDecimalPoint(text, this.delimiter), width, context);
  }
}

/** Checks the whole file at once, and then reads it again as its trials are asked for, so that it is never all in memory. */
export function readVectorFile(path: string, { ports, core }: Harness, settings: TableSettings = {}): VectorFile {
  const { model, suite } = core.contract;
  const lines = userLines("--from", path);
  const isSuite = suite?.recognises(take(lines()[Symbol.iterator](), LINES_TO_RECOGNISE));
  const reader = suite && isSuite ? new SuiteReader(suite, ports, settings) : new VectorReader(ports, settings);
  const results = { fromFile: 0, fromModel: 0 };
  const empty = new Set(ports.outputs.map(({ name }) => name));
  let count = 0;
  try {
    for (const { line, inputs, given } of reader.read(lines())) {
      const refusal = "sequence" in model ? undefined : model.refuse?.(inputs);
      if (refusal !== undefined) throw new RowError(line, refusal);
      if (core.contract.rate && Object.keys(given).length > 0)
        throw new RowError(
          line,
          "this core changes the rate, so a row has no result of its own; give the inputs alone",
        );
      count++;
      for (const name in given) empty.delete(name);
      results.fromFile += Object.keys(given).length;
    }
  } catch (error) {
    if (!(error instanceof FormatError)) throw error;
    const line = error instanceof RowError ? error.line : undefined;
    const place = line === undefined ? ":" : `, row ${line}${/^column \w+:/.test(error.message) ? "," : ":"}`;
    refuseOption("from", `${quoted(path)}${place} ${error.message}.`);
  }
  if (!("sequence" in model) || model.answer) results.fromModel = count * ports.outputs.length - results.fromFile;
  function* trials(): Generator<Trial> {
    for (const { line, inputs, given } of reader.read(lines()))
      yield withModelResults(model, { inputs, expected: given, origin: `row ${line} of ${path}` });
  }
  const emptyResults = [...empty].filter((name) => "headed" in reader && reader.headed.has(name));
  return { count, trials, results, remarks: [...reader.remarks], emptyResults };
}

export function sourcesText({ fromFile, fromModel }: ResultSources): string {
  return `${fromFile} result${fromFile === 1 ? "" : "s"} from the file, ${fromModel} from the model`;
}
