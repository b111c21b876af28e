// Frames of samples as beats on the ports, and the sequences that verification sends.

import type { FloatFormat } from "../../../formats/binary-float.js";
import { BINARY16, round } from "../../../formats/binary-float.js";
import { extremeFloats } from "../../../formats/binary-float-text.js";
import type { FixedFormat } from "../../../formats/fixed-point.js";
import { integerOf } from "../../../formats/integers.js";
import type { Row } from "../../../formats/number-format.js";
import { bitField, mask } from "../../../math/bits.js";
import { chunks, range } from "../../../math/lists.js";
import type { Random } from "../../../math/random.js";
import type { PartFormat } from "../../../models/fft.js";
import { type Complex, inBitReversedOrder, isFixed, roundedTransform, sqnrOf } from "../../../models/fft.js";
import type { Sequence, Trial } from "../../../unit/unit.js";
import { formatOf } from "../../float-options.js";
import { type FftOptions, resultWidth, sizesOf } from "./plan.js";

export interface Frame {
  format: PartFormat;
  inverse: boolean;
  /** The samples of each transform: one, or in half mode the upper and then the lower. */
  channels: readonly (readonly Complex[])[];
}

export function partFormatOf(options: FftOptions, half = false): PartFormat {
  if (options.fixed) return { width: options.width, signed: true, fractionBits: 0 };
  return half ? BINARY16 : formatOf(options);
}

/** `width` is that of a real or an imaginary part, which the channels share. */
function packed({ lanes }: FftOptions, channels: Frame["channels"], width: number): bigint[] {
  const size = width / channels.length;
  const append = (word: bigint, part: bigint): bigint => (word << BigInt(size)) | BigInt.asUintN(size, part);
  return chunks(range(channels[0].length), lanes).map((positions) =>
    positions
      .reverse()
      .flatMap((position) => [0, 1].flatMap((part) => channels.map((samples) => samples[position][part])))
      .reduce(append, 0n),
  );
}

export function beatsOf(options: FftOptions, frame: Frame): Row[] {
  const log2n = BigInt(Math.log2(frame.channels[0].length));
  const modes = {
    log2n,
    inverse: BigInt(frame.inverse),
    ...(options.dual && { half: BigInt(frame.channels.length > 1) }),
  };
  return packed(options, frame.channels, options.width).map((x) => ({ x, ...modes }) as Row);
}

/** Between the order of the outputs and natural order, either way. */
function reordered<T>({ order }: FftOptions, items: readonly T[]): readonly T[] {
  return order === "natural" ? items : inBitReversedOrder(items);
}

/** Each channel's spectrum in natural order, from the beats that answer `frame`. */
export function spectraIn(options: FftOptions, { format, channels }: Frame, beats: readonly Row[]): Complex[][] {
  const [width, { lanes }] = [resultWidth(options), options];
  const size = width / channels.length;
  return channels.map((_, channel) => {
    const low = width - (channel + 1) * size;
    const part = (y: bigint, place: number): bigint =>
      integerOf(bitField(y, place * width + low, size), size, isFixed(format));
    const values = beats.flatMap(({ y }) =>
      range(lanes).map((lane): Complex => [part(y, 2 * lane + 1), part(y, 2 * lane)]),
    );
    return [...reordered(options, values)];
  });
}

export function trialsOf(options: FftOptions, frame: Frame): Trial[] {
  const { format, inverse } = frame;
  const channels = frame.channels.map((samples) => reordered(options, roundedTransform(format, samples, inverse)));
  const results = packed(options, channels, resultWidth(options));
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
export function leastSqnr(format: PartFormat, log2n: number): number {
  if (isFixed(format)) return 6 * format.width - 10;
  return (format.width === 16 ? 60 : 135) - 10 * Math.log10(Math.max(1, log2n / 11));
}

/** Full scale, in step with one bin. No frame makes a larger result. */
function squareWave({ width }: FixedFormat, random: Random, log2n: number): Complex[] {
  const bin = random.pick([0, 2 ** (log2n - 3), 2 ** (log2n - 1), random.between(1, 2 ** log2n - 1)]);
  const end = (value: number): bigint => (value > 1e-9 ? ~mask(width - 1) : mask(width - 1));
  const phase = random.pick([0, Math.PI / 4, Math.PI]);
  return range(2 ** log2n).map((time) => {
    const angle = phase + (2 * Math.PI * bin * time) / 2 ** log2n;
    return [end(Math.cos(angle)), end(Math.sin(angle))];
  });
}

/** Mostly noise, whose accuracy is checked too; else the extremes of the format. */
function randomFrame(options: FftOptions, random: Random, log2n: number): Frame & { isNoise: boolean } {
  const half = options.dual && random.chance(0.5);
  const format = partFormatOf(options, half);
  const isNoise = random.chance(0.7);
  if (isFixed(format)) {
    const part = (): bigint => BigInt.asIntN(format.width, random.bits(format.width));
    const samples = isNoise
      ? range(2 ** log2n).map((): Complex => [part(), part()])
      : squareWave(format, random, log2n);
    return { format, inverse: random.chance(0.5), channels: [samples], isNoise };
  }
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
