// `digitloom run` for the FFT: samples from a CSV file, the spectrum as CSV.

import type { FloatFormat } from "../../../formats/binary-float.js";
import { BINARY16 } from "../../../formats/binary-float.js";
import { floatText, parseFloatText } from "../../../formats/binary-float-text.js";
import { readTable, type TableRow, writeTable } from "../../../formats/csv.js";
import { FormatError } from "../../../formats/number-format.js";
import { chunks, range } from "../../../math/lists.js";
import type { Complex } from "../../../models/fft.js";
import type { RunAnswer, RunSession } from "../../../unit/unit.js";
import { quoted, refuseStrayInputs, UsageError } from "../../../unit/usage-error.js";
import { formatOf } from "../contract.js";
import { beatsOf, type Frame, spectraIn } from "./frames.js";
import { type FftOptions, sizesOf } from "./plan.js";

/** In half mode, the upper transform's and then the lower one's. */
const COLUMNS = ["real", "imag", "real2", "imag2"];
const HEADINGS = [/^(re|real|i)1?$/, /^(im|imag|imaginary|q)1?$/, /^(re|real|i)2$/, /^(im|imag|imaginary|q)2$/];

type Values = Readonly<Record<string, string>>;

function choice(values: Values, name: string, allowed: readonly number[]): number | undefined {
  if (values[name] === undefined) return undefined;
  const chosen = allowed.find((value) => `${value}` === values[name].trim());
  if (chosen === undefined)
    throw new UsageError(`${name}: expected one of ${allowed.join(", ")}, got ${quoted(values[name])}.`);
  return chosen;
}

function numberIn(format: FloatFormat, cell: string): bigint {
  return parseFloatText(format, cell.replace(/^([+-]?\d+),(?=\d)/, "$1."));
}

function isNumber(cell: string): boolean {
  return /^[+-]?([\d.]|(inf|infinity|s?nan)$)|^'/i.test(cell);
}

/** Each row's parts, in the order of `COLUMNS`. A heading says where they are; a part left out is zero. */
function samplesIn(table: readonly TableRow[], format: FloatFormat, parts: number): bigint[][] {
  const heading = table[0]?.cells.some(isNumber) ? undefined : table[0];
  const named = HEADINGS.map((pattern) => heading?.cells.findIndex((cell) => pattern.test(cell.toLowerCase())) ?? -1);
  const byName = named[0] >= 0;
  if (named.slice(parts).some((column) => column >= 0)) throw new FormatError("a second transform needs half=1");
  return table.slice(heading ? 1 : 0).map(({ line, cells }) => {
    try {
      if (cells.length > (byName && heading ? heading.cells.length : parts)) {
        const wanted = COLUMNS.slice(0, parts).join(", ");
        throw new FormatError(`it has ${cells.length} columns; give just ${wanted}, or name them so in a heading`);
      }
      return range(parts).map((part) => {
        const cell = cells[byName ? named[part] : part] ?? "";
        return part > 0 && cell === "" ? 0n : numberIn(format, cell);
      });
    } catch (error) {
      throw error instanceof FormatError ? new FormatError(`line ${line}: ${error.message}`) : error;
    }
  });
}

function framesIn(options: FftOptions, values: Values, session: RunSession): Frame[] {
  refuseStrayInputs(values, ["x", "log2n", "inverse", ...(options.dual ? ["half"] : [])]);
  if (!values.x) throw new UsageError("x: the samples come from a CSV file with a row real,imag for each; add x=FILE.");
  const sizes = sizesOf(options.points);
  const log2n = choice(values, "log2n", sizes);
  const [inverse, half] = ["inverse", "half"].map((name) => choice(values, name, [0, 1]) === 1);
  const format = half ? BINARY16 : formatOf(options);
  try {
    const rows = samplesIn(readTable(session.readText(values.x)), format, half ? 4 : 2);
    const size = 2 ** (log2n ?? sizes.find((size) => 2 ** size === rows.length) ?? Math.log2(options.points));
    if (rows.length === 0 || rows.length % size !== 0) {
      const wanted = (log2n === undefined ? sizes : [log2n]).map((size) => 2 ** size).join(", ");
      throw new FormatError(
        `${rows.length} samples are no whole frame of ${wanted}${log2n === undefined ? "; for several frames, add log2n=N" : ""}`,
      );
    }
    return chunks(rows, size).map((frame) => ({
      format,
      inverse,
      channels: (half ? [0, 2] : [0]).map((at) => frame.map((parts): Complex => [parts[at], parts[at + 1]])),
    }));
  } catch (error) {
    throw error instanceof FormatError ? new UsageError(`x: ${values.x}: ${error.message}.`) : error;
  }
}

export async function runFrames(options: FftOptions, values: Values, session: RunSession): Promise<RunAnswer> {
  const frames = framesIn(options, values, session);
  const answers = await session.exchange(frames.flatMap((frame) => beatsOf(options, frame)));
  const rows = chunks(answers, answers.length / frames.length).flatMap((beats, index) => {
    const frame = frames[index];
    const spectra = spectraIn(
      options,
      frame,
      beats.map(({ outputs }) => outputs),
    );
    return spectra[0].map((_, bin) => [
      bin,
      ...spectra.flatMap((spectrum) => spectrum[bin].map((part) => floatText(frame.format, part))),
    ]);
  });
  return {
    outputs: {},
    clocks: answers[answers.length - 1].deliveredAt - answers[0].acceptedAt,
    text: writeTable([["bin", ...COLUMNS.slice(0, 2 * frames[0].channels.length)], ...rows]),
  };
}
