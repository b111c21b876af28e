// Frames of samples as beats on the ports, and the sequences that verification sends.

import type { FloatFormat } from "../../../formats/binary-float.js";
import { BINARY16, round } from "../../../formats/binary-float.js";
import { extremeFloats } from "../../../formats/binary-float-text.js";
import type { Row } from "../../../formats/number-format.js";
import { bitField } from "../../../math/bits.js";
import { chunks, range } from "../../../math/lists.js";
import type { Random } from "../../../math/random.js";
import { type Complex, inBitReversedOrder, roundedTransform, sqnrOf } from "../../../models/fft.js";
import type { Sequence, Trial } from "../../../unit/unit.js";
import { formatOf } from "../contract.js";
import { type FftOptions, sizesOf } from "./plan.js";

export interface Frame {
  format: FloatFormat;
  inverse: boolean;
  /** The samples of each transform: one, or in half mode the upper and then the lower. */
  channels: readonly (readonly Complex[])[];
}

function packed({ lanes }: FftOptions, { format, channels }: Frame): bigint[] {
  const append = (word: bigint, bits: bigint): bigint => (word << BigInt(format.width)) | bits;
  return chunks(range(channels[0].length), lanes).map((positions) =>
    positions
      .reverse()
      .flatMap((position) => [0, 1].flatMap((part) => channels.map((samples) => samples[position][part])))
      .reduce(append),
  );
}

export function beatsOf(options: FftOptions, frame: Frame): Row[] {
  const log2n = BigInt(Math.log2(frame.channels[0].length));
  const modes = {
    log2n,
    inverse: BigInt(frame.inverse),
    ...(options.dual && { half: BigInt(frame.channels.length > 1) }),
  };
  return packed(options, frame).map((x) => ({ x, ...modes }) as Row);
}

/** Between the order of the outputs and natural order, either way. */
function reordered<T>({ order }: FftOptions, items: readonly T[]): readonly T[] {
  return order === "natural" ? items : inBitReversedOrder(items);
}

/** Each channel's spectrum in natural order, from the beats that answer `frame`. */
export function spectraIn(options: FftOptions, { format, channels }: Frame, beats: readonly Row[]): Complex[][] {
  const { width, lanes } = options;
  return channels.map((_, channel) => {
    const low = width - (channel + 1) * format.width;
    const part = (y: bigint, place: number): bigint => bitField(y, place * width + low, format.width);
    const values = beats.flatMap(({ y }) =>
      range(lanes).map((lane): Complex => [part(y, 2 * lane + 1), part(y, 2 * lane)]),
    );
    return [...reordered(options, values)];
  });
}

export function trialsOf(options: FftOptions, frame: Frame): Trial[] {
  const { format, inverse } = frame;
  const channels = frame.channels.map((samples) => reordered(options, roundedTransform(format, samples, inverse)));
  const results = packed(options, { ...frame, channels });
  return beatsOf(options, frame).map((inputs, beat) => ({
    inputs,
    expected: { y: results[beat], last: BigInt(beat === results.length - 1) },
  }));
}

/** Uniform between -2^scale and 2^scale. */
export function noise(format: FloatFormat, random: Random, scale = 0): bigint {
  const value = { negative: random.chance(0.5), significand: random.bits(40) | 1n, exponent: scale - 40 };
  return round(format, value, "ties-to-even").bits;
}

/** In dB, on unit-scale noise. The noise grows with the number of sub-stages, which tells beyond 2048 points. */
export function leastSqnr({ width }: FloatFormat, log2n: number): number {
  return (width === 16 ? 60 : 135) - 10 * Math.log10(Math.max(1, log2n / 11));
}

/** Mostly noise, whose accuracy is checked too; else subnormal, overflowing or special values. */
function randomFrame(options: FftOptions, random: Random, log2n: number): Frame & { isNoise: boolean } {
  const half = options.dual && random.chance(0.5);
  const format = half ? BINARY16 : formatOf(options);
  const isNoise = random.chance(0.7);
  const extremes = extremeFloats(format);
  const draw = isNoise
    ? (): bigint => noise(format, random)
    : random.pick([
        (): bigint => noise(format, random, -format.bias),
        (): bigint => noise(format, random, format.bias + 1 - (log2n >> 1)),
        (): bigint => random.pick(random.chance(1 / 2 ** log2n) ? extremes : [0n, format.signBit]),
      ]);
  const channels = range(half ? 2 : 1).map(() => range(2 ** log2n).map((): Complex => [draw(), draw()]));
  return { format, inverse: random.chance(0.5), channels, isNoise };
}

/** Starts with the largest frame that fits; then the size stays or changes at random. */
export function randomFrames(options: FftOptions, random: Random, beats: number): Sequence {
  const sizes = sizesOf(options.points);
  const trials: Trial[] = [];
  const checks: ((results: readonly Row[]) => string | undefined)[] = [];
  let log2n = Math.log2(options.points);
  do {
    const fitting = sizes.filter((size) => size === sizes[0] || 2 ** size <= (beats - trials.length) * options.lanes);
    log2n = trials.length === 0 || random.chance(0.4) ? Math.min(log2n, Math.max(...fitting)) : random.pick(fitting);
    const frame = randomFrame(options, random, log2n);
    const [start, least] = [trials.length, leastSqnr(frame.format, log2n)];
    for (const trial of trialsOf(options, frame)) trials.push(trial);
    const end = trials.length;
    if (!frame.isNoise) continue;
    checks.push((results) => {
      const ratios = spectraIn(options, frame, results.slice(start, end)).map((spectrum, channel) =>
        sqnrOf(frame.format, frame.channels[channel], spectrum, frame.inverse),
      );
      const worst = Math.min(...ratios);
      if (worst >= least) return undefined;
      return `the frame from beat ${start} has an SQNR of ${worst.toFixed(1)} dB, less than ${least.toFixed(1)}`;
    });
  } while (trials.length < beats);
  return { trials, verdict: (results) => checks.map((check) => check(results)).find(Boolean) };
}
