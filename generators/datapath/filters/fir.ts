import { Datapath } from "../../../blocks/datapath/datapath.js";
import { formatFor } from "../../../blocks/datapath/words.js";
import { type FixedFormat, fixedName } from "../../../formats/fixed-point.js";
import { integerOf } from "../../../formats/integers.js";
import type { Row } from "../../../formats/number-format.js";
import { type Coefficients, readTaps, tapText } from "../../../formats/taps.js";
import { bitLength, magnitude, widthFor } from "../../../math/bits.js";
import { chunks, range } from "../../../math/lists.js";
import { spanOf } from "../../../math/range.js";
import { ratio } from "../../../math/rational.js";
import { upFilterDown } from "../../../models/filters.js";
import { quantisedBits } from "../../../models/formula.js";
import { defineUnit, type NamedContract } from "../../../unit/define.js";
import { streamModel } from "../../../unit/model.js";
import { flagOption, labelled, longTextOption, textOption } from "../../../unit/options.js";
import type { DatasheetSection, OptionsOf, Port, SequenceModel } from "../../../unit/unit.js";
import { readingOption, refuseOption } from "../../../unit/usage-error.js";
import { fixedFormatOf, fixedPort } from "../../shared-options.js";
import { formatOptions, quantisingOptions, quantisingRules, resultIn, withFormatWords } from "../options.js";
import { convolution, exactRange, type Fir, firCircuit } from "./fir-circuit.js";
import { checkChannels, rateOf, rateOptions, rateRules, streamIfResampling } from "./rates.js";
import { gainOf, responseSection } from "./response.js";
import { hardSamples, runningOnSamples } from "./samples.js";

const options = {
  ...formatOptions,
  taps: longTextOption("the coefficients, that of the newest sample first, such as 3,-0.5"),
  tapFormat: labelled("in", textOption("round the taps to this format; without it, they must be binary fractions")),
  ...quantisingOptions,
  ...rateOptions,
  reload: flagOption("add a write port for the taps, which --taps then starts from"),
};
type Options = OptionsOf<typeof options>;

const tapFormatOf = ({ tapFormat }: Options): FixedFormat | undefined =>
  tapFormat === undefined ? undefined : fixedFormatOf("tapFormat", tapFormat);

function tapsOf(given: Options): Coefficients {
  const format = tapFormatOf(given);
  return readingOption("taps", () => readTaps(given.taps, format));
}

function firOf(given: Options): Fir {
  const [{ built }, source] = [tapsOf(given), fixedFormatOf("inFormat", given.inFormat)];
  const reloaded = given.reload ? tapFormatOf(given) : undefined;
  const tapPoint = reloaded?.fractionBits ?? bitLength(built[0].denominator) - 1;
  const fir = {
    ...given,
    source,
    units: built.map((tap) => tap.floor(tapPoint)),
    tapPoint,
    reloaded,
    interval: given.interval ?? 1,
  };
  const path = new Datapath(given);
  const { format } = readingOption("taps", () => resultIn(path, convolution(path, fir), given.outFormat));
  const hasOwnRange = given.outFormat === undefined && (reloaded || given.interpolate > 1);
  return { ...fir, result: hasOwnRange ? formatFor(exactRange(fir), tapPoint + source.fractionBits) : format };
}

function writePorts({ reloaded, units }: Fir): Port[] {
  if (!reloaded) return [];
  const ports = [
    { name: "tap_write", width: 1, meaning: "1: this input also rewrites a tap" },
    { name: "tap_index", width: widthFor(units.length - 1), meaning: "which tap; past the last, none" },
    fixedPort("tap_value", reloaded, "its new value"),
  ];
  return ports.map((port) => ({ ...port, default: 0n }));
}

function firModel(fir: Fir): SequenceModel {
  const { source, units, reloaded, interpolate, decimate, channels } = fir;
  const answer = (rows: readonly Row[]): Row[] => {
    const before = [units];
    for (const { tap_write, tap_index, tap_value } of rows) {
      const [taps, index] = [before[before.length - 1], Number(tap_index)];
      before.push(
        reloaded && tap_write && index < taps.length
          ? taps.with(index, integerOf(tap_value, reloaded.width, reloaded.signed))
          : taps,
      );
    }
    const leadOf = (tap: number): number => (interpolate > 1 ? 0 : (tap % decimate) * channels);
    const samples = rows.map(({ x }) => integerOf(x, source.width, source.signed));
    const sums = upFilterDown(samples, units.length, (tap, input) => before[input - leadOf(tap)][tap], fir);
    return sums.map((sum) => ({
      y: quantisedBits(ratio(sum, 1n << BigInt(fir.tapPoint + source.fractionBits)), fir.result, fir),
    }));
  };
  const signs = units.filter((_, tap) => tap % interpolate === 0).map((tap) => tap > 0n);
  // The run that drives the sum to its end must close on an input that has a result.
  const whole = [...signs, ...range((decimate - ((signs.length - 1) % decimate)) % decimate).map(() => true)];
  return streamModel([], answer, {
    leastInputs: (whole.length + decimate) * channels,
    draw: (random, count) =>
      hardSamples(random, count, source, whole, channels).map((x) => ({
        x,
        ...Object.fromEntries(writePorts(fir).map(({ name, width }) => [name, random.word(width)])),
      })),
  });
}

function sectionsOf({ units, tapPoint, interpolate }: Fir, { given, built }: Coefficients): DatasheetSection[] {
  const sizes = range(interpolate).map((first) =>
    units.reduce((sum, tap, index) => sum + (index % interpolate === first ? magnitude(tap) : 0n), 0n),
  );
  const isRounded = given.some((tap, index) => tap.minus(built[index]).numerator !== 0n);
  return [
    {
      title: "Taps",
      text: "As they are built, from tap 0.",
      lines: chunks(built.map(tapText), 4).map((line) => line.join(", ")),
    },
    responseSection({
      built: gainOf(built),
      given: isRounded ? gainOf(given) : undefined,
      detail: built.length,
      worstGain: `${tapText(ratio(spanOf(sizes).max, 1n << BigInt(tapPoint)))}${interpolate > 1 ? ", in the phase where it is greatest" : ""}`,
      samples: interpolate > 1 ? "sample at the raised rate" : undefined,
    }),
  ];
}

function reloadRules({ reloaded, interpolate, decimate }: Fir): string[] {
  if (!reloaded) return [];
  const spread = `Tap k is read (k mod ${decimate}) samples before its result, so the next result after a write may still have the old value.`;
  return [
    "A written tap counts from the next input on. Reset brings back the taps of this datasheet.",
    ...(decimate > 1 && interpolate === 1 ? [spread] : []),
  ];
}

export const firUnit = defineUnit({
  name: "fir",
  summary: "fixed-point FIR filter, which may decimate or interpolate",
  options,
  presets: streamIfResampling,
  resolve(given) {
    const [format, { built, text }] = [tapFormatOf(given), tapsOf(given)];
    if (given.reload && !format)
      refuseOption("reload", "the write port needs the taps' format; give --tap-format, such as s16.15.");
    checkChannels(given, built.length);
    return { ...withFormatWords(given), tapFormat: format && fixedName(format), taps: text };
  },
  asBuilt: (given) => ({ taps: tapsOf(given).built.map(tapText).join(",") }),
  contract(given): NamedContract<"x" | "tap_write" | "tap_index" | "tap_value", "y"> {
    const fir = firOf(given);
    const { source, result, units } = fir;
    return {
      description: `An FIR filter of ${units.length} tap${units.length > 1 ? "s" : ""}, from ${fixedName(source)} to ${fixedName(result)}.`,
      rules: [
        "y is the sum of tap k times the k-th last accepted x; tap 0 takes the present one. Reset makes the earlier ones 0.",
        ...rateRules(given),
        ...reloadRules(fir),
        ...quantisingRules(given),
      ],
      sections: () => sectionsOf(fir, tapsOf(given)),
      rate: rateOf(given),
      ...runningOnSamples({
        inputs: [fixedPort("x", source, "the newest sample"), ...writePorts(fir)],
        outputs: [fixedPort("y", result, "the filtered sample")],
        model: firModel(fir),
      }),
    };
  },
  design: (given) => ({
    kind: "feed-forward",
    steps: Math.ceil(given.interpolate / given.decimate),
    circuit: (ports) => firCircuit(firOf(given), ports),
  }),
  sweep: [
    { inFormat: "s8", taps: "-3,0,19,32,19,0,-3" },
    { inFormat: "u6", outFormat: "s8", taps: "7,-11,0,1.5", rounding: "toward-zero", overflow: "wrap" },
    { inFormat: "s10.9", outFormat: "s10.9", taps: "0.1,0.45,0.7,-0.2", tapFormat: "s8.7", target: "fpga", stages: 2 },
    { inFormat: "s6", taps: "3,-11,21,45,21,-11,3", decimate: 2, channels: 3, interval: 4, flush: true },
    { inFormat: "s6", outFormat: "s8", taps: "1,3,-4,7,2,-1,5", interpolate: 3, decimate: 2, stages: 1 },
    { inFormat: "s5", taps: "3,-5,7", tapFormat: "s5", reload: true },
    {
      inFormat: "s8",
      taps: "11,-13,19,21,-23,27,29,37,43,37,29,27,-23,21,19,-13,11,5",
      device: "xilinx7",
      interval: 18,
    },
  ],
});
