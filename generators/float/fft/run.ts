// `digitloom run` for the FFT: samples from a CSV file, the spectrum as CSV.

import type { FloatFormat } from "../../../formats/binary-float.js";
import { floatText, formatName, lossText, readFloat } from "../../../formats/binary-float-text.js";
import { writeTable } from "../../../formats/csv.js";
import type { FixedFormat } from "../../../formats/fixed-point.js";
import { decimalValue } from "../../../formats/fixed-point.js";
import { FormatError, refuseBitsOrExponent, twosComplement } from "../../../formats/number-format.js";
import type { Sample } from "../../../formats/samples.js";
import { readSamples, SAMPLE_COLUMNS } from "../../../formats/samples.js";
import { bitField } from "../../../math/bits.js";
import { chunks, range } from "../../../math/lists.js";
import type { Complex } from "../../../models/fft.js";
import { isFixed } from "../../../models/fft.js";
import type { RunAnswer, RunOperand, RunSession } from "../../../unit/unit.js";
import { quoted, refuseStrayInputs, UsageError } from "../../../unit/usage-error.js";
import { beatsOf, type Frame, partFormatOf, spectraIn } from "./frames.js";
import { type FftOptions, sizesOf } from "./plan.js";

type Values = Readonly<Record<string, string>>;

function choice(values: Values, name: string, allowed: readonly number[]): number | undefined {
  if (values[name] === undefined) return undefined;
  const chosen = allowed.find((value) => `${value}` === values[name].trim());
  if (chosen === undefined)
    throw new UsageError(`${name}: expected one of ${allowed.join(", ")}, got ${quoted(values[name])}.`);
  return chosen;
}

function readParts(samples: readonly Sample[], read: (text: string, line: number) => bigint): bigint[][] {
  return samples.map(({ line, parts }) => {
    try {
      return parts.map((text) => read(text, line));
    } catch (error) {
      throw error instanceof FormatError ? new FormatError(`line ${line}: ${error.message}`) : error;
    }
  });
}

/** A sample may vanish beside a normal one, as the 6e-17 of a sampled cosine does; but not the whole signal. */
function roundedSamples(samples: readonly Sample[], format: FloatFormat, remark: (text: string) => void): bigint[][] {
  const losses = new Map<string, string>();
  const rows = readParts(samples, (text, line) => {
    const { bits, lost } = readFloat(format, text);
    refuseBitsOrExponent(text, format.width);
    if (lost && !losses.has(lost)) losses.set(lost, `line ${line}: ${text} ${lossText(format, lost)}`);
    return bits;
  });
  const hasNormal = rows.flat().some((bits) => bitField(bits, format.fractionBits, format.exponentBits) > 0n);
  const refusal = losses.get("overflows") ?? (hasNormal ? undefined : losses.get("vanishes"));
  if (refusal) throw new FormatError(`${refusal}; scale the samples`);
  if (losses.size > 0) remark(`samples too small for ${formatName(format)} were taken as 0`);
  return rows;
}

/** Signed integers. A sample with a fraction is refused, since it was most likely not scaled. */
function wholeSamples(samples: readonly Sample[], { width }: FixedFormat): bigint[][] {
  return readParts(samples, (text) => {
    const value = decimalValue(text);
    if (value && value.floor() !== value.ceil())
      throw new FormatError(`${text} is no integer; scale the samples to ${width} bits, and round them`);
    refuseBitsOrExponent(text, width);
    return BigInt.asIntN(width, twosComplement.parse(value ? `${value.floor()}` : text, width));
  });
}

export function frameOperands({ points, dual }: FftOptions): RunOperand[] {
  const sizes = sizesOf(points);
  const squareWave = range(2 ** sizes[0]).map((index) => (index % 8 < 4 ? "1,0" : "-1,0"));
  return [
    { name: "x", meaning: "the samples, with a row real,imag for each", example: squareWave.join("\n"), isFile: true },
    { name: "log2n", meaning: `for several frames, the log2 of their size: ${sizes.join(", ")}`, example: "" },
    { name: "inverse", meaning: "1 for the inverse transform", example: "0" },
    ...(dual ? [{ name: "half", meaning: "1 for two channels of half the width, in four columns", example: "0" }] : []),
  ];
}

function framesIn(options: FftOptions, values: Values, session: RunSession, remark: (text: string) => void): Frame[] {
  refuseStrayInputs(values, ["x", "log2n", "inverse", ...(options.dual ? ["half"] : [])]);
  if (!values.x) throw new UsageError("x: the samples come from a CSV file with a row real,imag for each; add x=FILE.");
  const sizes = sizesOf(options.points);
  const log2n = choice(values, "log2n", sizes);
  const [inverse, half] = ["inverse", "half"].map((name) => choice(values, name, [0, 1]) === 1);
  const format = partFormatOf(options, half);
  try {
    const samples = readSamples(session.readText(values.x), half ? 2 : 1);
    const rows = isFixed(format) ? wholeSamples(samples, format) : roundedSamples(samples, format, remark);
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
  const remarks: string[] = [];
  const frames = framesIn(options, values, session, (text) => remarks.push(text));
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
      ...spectra.flatMap((spectrum) =>
        spectrum[bin].map((part) => (isFixed(frame.format) ? `${part}` : floatText(frame.format, part))),
      ),
    ]);
  });
  return {
    outputs: {},
    note: remarks[0],
    clocks: answers[answers.length - 1].deliveredAt - answers[0].acceptedAt,
    text: writeTable([["bin", ...SAMPLE_COLUMNS.slice(0, 2 * frames[0].channels.length)], ...rows]),
  };
}
