// The user's own vectors: a table with a column for each port.

import { readTable, type TableRow } from "../formats/csv.js";
import { FormatError, type Row, unsigned } from "../formats/number-format.js";
import { hex } from "../math/bits.js";
import { leastBy } from "../math/lists.js";
import type { Harness } from "../sim/harness.js";
import { trialFor } from "../sim/trials.js";
import { closestWord } from "../unit/spelling.js";
import type { Port, Trial } from "../unit/unit.js";
import { didYouMean, quoted, refuseOption } from "../unit/usage-error.js";
import { readUserFile } from "./files.js";

export interface VectorFile {
  /** Each expects the file's results where it has them, and else the model's. */
  trials: Trial[];
  /** Says which columns are no ports, if there are any. */
  note?: string;
}

/** `Expected Y [7:0]` heads the port `y`. */
function portNameIn(heading: string): string {
  return heading
    .toLowerCase()
    .replace(/\s*\[\d+:\d+\]$/, "")
    .replace(/[\s-]+/g, "_")
    .replace(/^expected_|_expected$/, "");
}

function rowsOf(path: string): TableRow[] {
  try {
    return readTable(readUserFile("--from", path));
  } catch (error) {
    if (!(error instanceof FormatError)) throw error;
    return refuseOption("from", `cannot read ${quoted(path)}: ${error.message}.`);
  }
}

export function readVectorFile(path: string, { ports, core }: Harness): VectorFile {
  const refuse = (place: string, reason: string): never => refuseOption("from", `${quoted(path)}${place}: ${reason}`);
  const all = [...ports.inputs, ...ports.outputs];
  const names = all.map((port) => port.name.toLowerCase());
  const rows = rowsOf(path);
  const header = leastBy(
    rows,
    ({ cells }) => -new Set(cells.map(portNameIn).filter((name) => names.includes(name))).size,
  );
  const headings = header?.cells.map(portNameIn) ?? [];
  if (!headings.some((name) => names.includes(name)))
    refuse("", `no row names the ports; add a header such as ${names.join(",")}.`);

  const inHeader = `, row ${header.line}`;
  const columnOf = (port: Port): number => headings.indexOf(port.name.toLowerCase());
  const strays = header.cells.filter((cell, column) => cell !== "" && !names.includes(headings[column]));
  const twice = headings.find((name, column) => names.includes(name) && headings.indexOf(name) < column);
  if (twice) refuse(inHeader, `there are two columns for ${twice}; keep one.`);
  const missing = ports.inputs.find((port) => port.default === undefined && columnOf(port) < 0);
  if (missing) refuse(inHeader, `there is no column for the input ${missing.name}; the ports are ${names.join(", ")}.`);
  // A misspelt mode or result would otherwise be passed over, and the run would check less than it seems to.
  const absent = all.filter((port) => columnOf(port) < 0 && port.name.length > 2).map((port) => port.name);
  const misspelt = strays.find((cell) => closestWord(cell, absent));
  if (misspelt)
    refuse(inHeader, `column ${quoted(misspelt)} is no port.${didYouMean(misspelt, absent)} If not, rename it.`);

  const { model } = core.contract;
  const trialOf = ({ line, cells }: TableRow): Trial => {
    if (cells.length > headings.length)
      refuse(`, row ${line}`, `it has ${cells.length} cells, but the header has ${headings.length}.`);
    const cellOf = (port: Port, isInput: boolean): [string, bigint][] => {
      const [text, place] = [cells[columnOf(port)] ?? "", `, row ${line}, column ${port.name}`];
      if (text === "" && !isInput) return [];
      if (text === "")
        return [[port.name, port.default ?? refuse(place, "the cell is empty, and this input needs a value.")]];
      try {
        return [
          [
            port.name,
            (port.format ?? unsigned).parse(
              port.width === 1 ? ({ true: "1", false: "0" }[text.toLowerCase()] ?? text) : text,
              port.width,
            ),
          ],
        ];
      } catch (error) {
        if (!(error instanceof FormatError)) throw error;
        return refuse(place, `${error.message}.`);
      }
    };
    const inputs: Row = Object.fromEntries(ports.inputs.flatMap((port) => cellOf(port, true)));
    const given = Object.fromEntries(ports.outputs.flatMap((port) => cellOf(port, false)));
    const refusal = "sequence" in model ? undefined : model.refuse?.(inputs);
    if (refusal !== undefined) refuse(`, row ${line}`, `${refusal}.`);
    const modelled = "sequence" in model ? {} : trialFor(model, inputs).expected;
    return { inputs, expected: { ...modelled, ...given }, origin: `row ${line} of ${path}` };
  };
  const isRepeatedHeader = ({ cells }: TableRow): boolean => cells.map(portNameIn).join() === headings.join();
  const trials = rows.filter((row) => row.line > header.line && !isRepeatedHeader(row)).map(trialOf);
  if (trials.length === 0) refuse("", `there is no vector below the header in row ${header.line}.`);
  return {
    trials,
    note:
      strays.length > 0 ? `columns that are no ports were passed over: ${strays.map(quoted).join(", ")}` : undefined,
  };
}

/** Each port's value as it is shown, without its remark; or in hexadecimal, if that would not read back the same. */
export function cellsOf(ports: readonly Port[], row: Row): Record<string, string> {
  const cellOf = ({ name, width, format = unsigned }: Port): string => {
    const text = format.show(row[name], width).replace(/ \(.*\)$/, "");
    try {
      if (format.equals || format.parse(text, width) === row[name]) return text;
    } catch (error) {
      if (!(error instanceof FormatError)) throw error;
    }
    return hex(row[name]);
  };
  return Object.fromEntries(ports.map((port) => [port.name, cellOf(port)]));
}
