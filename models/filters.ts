// Filters by their definitions, on whole numbers.
import { range } from "../math/lists.js";

export interface Resampling {
  readonly interpolate: number;
  readonly decimate: number;
  readonly channels: number;
}

/**
 * Puts zeros between the samples of each channel, filters, and keeps every `decimate`-th result, from the first.
 * `tapAt` is given the number of the input that completes the result.
 */
export function upFilterDown(
  samples: readonly bigint[],
  tapCount: number,
  tapAt: (tap: number, input: number) => bigint,
  { interpolate, decimate, channels }: Resampling,
): bigint[] {
  return samples.flatMap((_, input) =>
    range(interpolate).flatMap((phase) => {
      if ((Math.floor(input / channels) * interpolate + phase) % decimate !== 0) return [];
      let sum = 0n;
      for (let [tap, at] = [phase, input]; tap < tapCount && at >= 0; tap += interpolate, at -= channels)
        sum += tapAt(tap, input) * samples[at];
      return sum;
    }),
  );
}

/** `order` runs of `length` ones, convolved. */
export function boxcarTaps(length: number, order: number): bigint[] {
  let taps = [1n];
  for (const _ of range(order)) {
    const [before, sums] = [taps, [] as bigint[]];
    for (const index of range(before.length + length - 1))
      sums.push((sums.at(-1) ?? 0n) + (before[index] ?? 0n) - (before[index - length] ?? 0n));
    taps = sums;
  }
  return taps;
}
