// Cascaded integrators and combs: a filter whose taps are runs of ones convolved, with no multiplier.
import { formatFor } from "../../../blocks/datapath/words.js";
import { Fixed } from "../../../blocks/fixed/fixed.js";
import { roundFixed } from "../../../blocks/fixed/rounding.js";
import { type FixedFormat, fixedName } from "../../../formats/fixed-point.js";
import { integerOf } from "../../../formats/integers.js";
import type { Row } from "../../../formats/number-format.js";
import { tapText } from "../../../formats/taps.js";
import { range } from "../../../math/lists.js";
import { imageOf, type Range, widthOf, wordRange } from "../../../math/range.js";
import { ratio } from "../../../math/rational.js";
import { boxcarTaps, upFilterDown } from "../../../models/filters.js";
import { quantisedBits } from "../../../models/formula.js";
import {
  add,
  block,
  delay,
  gated,
  isZero,
  resize,
  type Signal,
  type Signals,
  subtract,
  wire,
} from "../../../netlist/index.js";
import { defineUnit, type NamedContract } from "../../../unit/define.js";
import { streamModel } from "../../../unit/model.js";
import { integerOption } from "../../../unit/options.js";
import type { DatasheetSection, OptionsOf, SequenceModel } from "../../../unit/unit.js";
import { refuseOption } from "../../../unit/usage-error.js";
import { fixedFormatOf, fixedPort } from "../../shared-options.js";
import { formatOptions, quantisingOptions, quantisingRules, withFormatWords } from "../options.js";
import {
  checkChannels,
  decimationPhase,
  inputCounter,
  rateOf,
  rateOptions,
  rateRules,
  streamIfResampling,
} from "./rates.js";
import { gainOf, responseSection } from "./response.js";
import { hardSamples, runningOnSamples } from "./samples.js";

const options = {
  ...formatOptions,
  order: integerOption(1, 8, "how many integrators, and as many combs").default(3),
  ...rateOptions,
  delay: integerOption(1, 8, "each comb's delay, in samples at the low rate").default(1),
  shift: integerOption(0, 256, "divide the result by 2 to this power").default(0),
  ...quantisingOptions,
};
type Options = OptionsOf<typeof options>;

interface Cic {
  source: FixedFormat;
  result: FixedFormat;
  /** Of each run of ones. */
  length: number;
  gain: bigint;
  /** Of the exact result, in last places of 2^-point. */
  exact: Range;
  point: number;
}

function cicOf({ inFormat, outFormat, order, decimate, interpolate, delay: combDelay, shift }: Options): Cic {
  const [source, length] = [fixedFormatOf("inFormat", inFormat), decimate * interpolate * combDelay];
  const gain = BigInt(length) ** BigInt(order) / BigInt(interpolate);
  const [exact, point] = [imageOf(wordRange(source), (end) => end * gain), source.fractionBits + shift];
  return {
    source,
    length,
    gain,
    exact,
    point,
    result: outFormat === undefined ? formatFor(exact, point) : fixedFormatOf("outFormat", outFormat),
  };
}

/** They wrap, and so do the combs. That loses nothing, since the result itself fits. */
function integrators(x: Signal, { order, channels }: Options): Signal {
  return block("integrators", "Running sums, which wrap.", () =>
    range(order).reduce((input, stage) => {
      const sum = wire(`integral${stage + 1}`, x.width);
      sum.drive(add(delay(sum, channels), input));
      return sum;
    }, x),
  );
}

/** They move on only `when` a sample of the low rate passes. Each is a bit wider than the last, up to `width`. */
function combs(x: Signal, signed: boolean, width: number, when: Signal, given: Options): Signal {
  return block("combs", "Differences of samples at the low rate.", () =>
    range(given.order).reduce((input, stage) => {
      const words = [input, delay(input, given.delay * given.channels, { when })];
      const [now, before] = words.map((word) => resize(word, Math.min(input.width + 1, width), signed || stage > 0));
      return subtract(now, before).named(`difference${stage + 1}`);
    }, x),
  );
}

function cicCircuit(given: Options, x: Signal): Signals {
  const { source, result, exact, point } = cicOf(given);
  const width = widthOf(exact);
  const rounded = (sum: Signal): Signal => {
    const value = Fixed.of(sum, { signed: source.signed, fractionBits: point }).within(exact.min, exact.max);
    return roundFixed(value, result.fractionBits, given.rounding).fitted(result, given.overflow).word(result.width);
  };
  if (given.interpolate > 1) {
    const { count, isLast } = inputCounter("phase", given.interpolate);
    const differences = resize(combs(x, source.signed, width, isLast, given), width, true);
    return { y: rounded(integrators(gated(isZero(count).named("has_sample"), differences), given)) };
  }
  const out_kept = isZero(decimationPhase(given)).named("completes_result");
  const y = rounded(combs(integrators(resize(x, width, source.signed), given), source.signed, width, out_kept, given));
  return given.decimate > 1 ? { y, out_kept } : { y };
}

function cicModel(given: Options, { source, result, length, point }: Cic): SequenceModel {
  const answer = (rows: readonly Row[]): Row[] => {
    const [taps, samples] = [
      boxcarTaps(length, given.order),
      rows.map(({ x }) => integerOf(x, source.width, source.signed)),
    ];
    const sums = upFilterDown(samples, taps.length, (tap) => taps[tap], given);
    return sums.map((sum) => ({ y: quantisedBits(ratio(sum, 1n << BigInt(point)), result, given) }));
  };
  const signs = range((given.order * length) / given.interpolate + 1).map(() => true);
  return streamModel([], answer, {
    leastInputs: (signs.length + given.decimate) * given.channels,
    draw: (random, count) => hardSamples(random, count, source, signs, given.channels).map((x) => ({ x })),
  });
}

function responseOf({ order, shift, interpolate }: Options, { length, gain }: Cic): DatasheetSection {
  const ofOneRun = gainOf(range(length).map(() => ratio(1)));
  return responseSection({
    built: (frequency) => order * ofOneRun(frequency) - 20 * Math.log10(2) * shift,
    detail: length,
    worstGain: `${tapText(ratio(gain, 1n << BigInt(shift)))}${interpolate > 1 ? ", in each phase" : ""}`,
    samples: "sample at the high rate",
  });
}

export const cicUnit = defineUnit({
  name: "cic",
  summary: "cascaded integrator-comb filter: decimates or interpolates with no multiplier",
  options,
  presets: streamIfResampling,
  resolve(given) {
    if (given.decimate > 1 && given.interpolate > 1) refuseOption("interpolate", "give either it or --decimate.");
    if (given.decimate * given.interpolate * given.delay === 1)
      refuseOption("decimate", "cic needs it or --interpolate: a whole number from 2 up.");
    checkChannels(given, given.order * (1 + given.delay));
    return withFormatWords(given);
  },
  contract(given): NamedContract<"x", "y"> {
    const cic = cicOf(given);
    const { source, result, length } = cic;
    return {
      description: `A cascaded integrator-comb filter of order ${given.order}, from ${fixedName(source)} to ${fixedName(result)}.`,
      rules: [
        `y is that of the FIR filter whose taps are ${given.order} run${given.order > 1 ? "s" : ""} of ${length} ones convolved${given.shift > 0 ? `, over 2^${given.shift}` : ""}. Reset makes the earlier samples 0.`,
        ...rateRules(given),
        ...quantisingRules(given),
      ],
      sections: () => [responseOf(given, cic)],
      rate: rateOf(given),
      ...runningOnSamples({
        inputs: [fixedPort("x", source, "the newest sample")],
        outputs: [fixedPort("y", result, "the filtered sample")],
        model: cicModel(given, cic),
      }),
    };
  },
  design: (given) => ({
    kind: "feed-forward",
    steps: given.interpolate,
    circuit: ({ x }) => cicCircuit(given, x),
  }),
  sweep: [
    { inFormat: "s8", decimate: 4 },
    { inFormat: "u3", outFormat: "u6", order: 2, delay: 2, decimate: 3, shift: 2, channels: 2, stages: 3 },
    { inFormat: "s6", order: 2, interpolate: 3, target: "fpga", stages: 1 },
  ],
});
