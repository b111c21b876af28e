// What the filters share about rates and channels: their options, and the counters that know an input's place.
import { widthFor } from "../../../math/bits.js";
import { range } from "../../../math/lists.js";
import type { Resampling } from "../../../models/filters.js";
import { add, delay, equal, gated, HIGH, LOW, not, type Signal, wire } from "../../../netlist/index.js";
import { type CommonInput, integerOption } from "../../../unit/options.js";
import { refuseOption } from "../../../unit/usage-error.js";

const [MOST_FACTOR, MOST_CHANNELS] = [1024, 256];
/** Of all delay lines together, in words. */
const MOST_STORED = 16_384;

export const channelsOption = integerOption(
  1,
  MOST_CHANNELS,
  "independent signals, whose samples come in turn",
).default(1);

export const rateOptions = {
  decimate: integerOption(1, MOST_FACTOR, "keep one result in so many, from the first").default(1),
  interpolate: integerOption(1, MOST_FACTOR, "put zeros between the samples, for so many results each").default(1),
  channels: channelsOption,
};

/** A filter that changes the rate has no interface but the stream. */
export function streamIfResampling(given: CommonInput): CommonInput {
  const { decimate = 1, interpolate = 1 } = given as Partial<Resampling>;
  return (decimate !== 1 || interpolate !== 1) && (given.interface ?? "native") === "native"
    ? { interface: "stream" }
    : {};
}

export function checkChannels(
  { channels, interpolate = 1 }: Partial<Resampling> & { channels: number },
  wordsPerChannel: number,
): void {
  if (channels > 1 && interpolate > 1)
    refuseOption("channels", "an interpolator has one channel; use a core for each.");
  if (channels * wordsPerChannel > MOST_STORED)
    refuseOption(
      "channels",
      `this filter would keep ${channels * wordsPerChannel} samples, and the limit is ${MOST_STORED}.`,
    );
}

/** For each input of one period, the places of its results among the `interpolate` that follow from it. */
export function phasesOfInputs({ interpolate, decimate }: Resampling): number[][] {
  const inputs: number[][] = [];
  do inputs.push(range(interpolate).filter((phase) => (inputs.length * interpolate + phase) % decimate === 0));
  while ((inputs.length * interpolate) % decimate !== 0);
  return inputs;
}

export function rateOf(given: Resampling): number[] | undefined {
  if (given.interpolate === 1 && given.decimate === 1) return undefined;
  return phasesOfInputs(given).flatMap(({ length }) => range(given.channels).map(() => length));
}

export function rateRules({ interpolate, decimate, channels }: Resampling): string[] {
  return [
    ...(interpolate > 1
      ? [`Each sample is followed by ${interpolate - 1} zero${interpolate > 2 ? "s" : ""} before it is filtered.`]
      : []),
    ...(decimate > 1 ? [`One result in ${decimate} is kept, from the first after a reset.`] : []),
    ...(channels > 1
      ? [
          `The inputs belong to ${channels} independent channels in turn, from channel 0 after a reset, and so do the results.`,
        ]
      : []),
  ];
}

export interface Counter {
  count: Signal;
  isLast: Signal;
}

/** Counts the inputs for which `when` is 1, from 0 to `length` - 1 and again. */
export function inputCounter(name: string, length: number, when = HIGH): Counter {
  if (length === 1) return { count: LOW, isLast: HIGH };
  const next = wire(name, widthFor(length - 1));
  const count = delay(next, 1, { when });
  const isLast = equal(count, length - 1).named(`is_last_${name}`);
  next.drive(length === 2 ** next.width ? add(count, 1) : gated(not(isLast), add(count, 1)));
  return { count, isLast };
}

/** A decimator's phase, which is 0 for the inputs that complete a result. It moves on after the last channel. */
export function decimationPhase({ decimate, channels }: Resampling): Signal {
  return inputCounter("phase", decimate, inputCounter("channel", channels).isLast).count;
}
