import * as z from "zod";
import { formatName } from "../../../formats/binary-float-text.js";
import { type NumberFormat, unsigned } from "../../../formats/number-format.js";
import { hex } from "../../../math/bits.js";
import { range } from "../../../math/lists.js";
import type { NamedContract } from "../../../unit/define.js";
import { defineUnit } from "../../../unit/define.js";
import { choiceOption, flagOption, integerOption } from "../../../unit/options.js";
import type { StreamDesign } from "../../../unit/unit.js";
import { refuseOption } from "../../../unit/usage-error.js";
import { formatOf } from "../../float-options.js";
import { WEI_HUANG_YANG } from "../../papers.js";
import { dualOption, HALF_PORT } from "../contract.js";
import { randomFrames } from "./frames.js";
import { type FftOptions, latencyOf, resultWidth, sizesOf } from "./plan.js";
import { fftCircuit } from "./processor.js";
import { frameOperands, runFrames } from "./run.js";

const PAPER_STAGES = 3;
const MOST_FUSED_STAGES = 15;

function fftContract(options: FftOptions): NamedContract<"x" | "log2n" | "inverse" | "half", "y" | "last"> {
  const { width, dual, points, lanes, order } = options;
  const sizes = sizesOf(points);
  const span = (values: number[]): string => [...new Set([values[0], values.at(-1)])].join(" to ");
  const nameOf = (bits: number): string => (options.fixed ? `s${bits}` : formatName(formatOf(options)));
  const beatOf = (bits: number): { width: number; format: NumberFormat } => ({
    width: 2 * bits * lanes,
    format: { name: `complex ${nameOf(bits)}`, details: { lanes }, parse: unsigned.parse, show: hex },
  });
  const layout = `lane l from bit ${2 * width} * l upward, its real part above its imaginary part`;
  return {
    description: `An unscaled FFT of ${span(sizes.map((size) => 2 ** size))} points in ${nameOf(width)}${dual ? " or twice in binary16" : ""}, at ${lanes} sample${lanes > 1 ? "s" : ""} a clock.`,
    rules: options.fixed
      ? [
          `The parts of x are integers of ${width} bits and those of y of ${resultWidth(options)}, in two's complement. Nothing overflows.`,
          `Twiddle factors are rounded to ${width} fraction bits, and each product with one to the nearest integer, ties upward.`,
        ]
      : undefined,
    inputs: [
      { name: "x", ...beatOf(width), meaning: `samples in natural order: ${layout}` },
      { name: "log2n", width: 5, meaning: `log2 of the frame's points: ${span(sizes)}` },
      { name: "inverse", width: 1, meaning: "1: the inverse transform, with exp(+j...)", default: 0n },
      ...(dual ? [{ ...HALF_PORT, meaning: "1: each part holds two binary16 numbers, of two transforms" }] : []),
    ],
    outputs: [
      { name: "y", ...beatOf(resultWidth(options)), meaning: `the spectrum in ${order} order, laid out as x` },
      { name: "last", width: 1, meaning: "1 on a frame's last beat" },
    ],
    model: { sequence: (random, beats) => randomFrames(options, random, beats) },
    run: (values, session) => runFrames(options, values, session),
    runOperands: frameOperands(options),
  };
}

function fftDesign(options: FftOptions): StreamDesign {
  const latencies = sizesOf(options.points).map((log2n) => latencyOf(options, log2n));
  const longest = Math.max(...latencies);
  // A frame of another size waits until those before it have left.
  const longestWait = latencies.length > 1 ? longest : 0;
  return {
    kind: "stream",
    papers: [WEI_HUANG_YANG],
    departures: [
      "The last sub-stages always work across the lanes, since a 128-point frame on eight lanes is too short for the five delays of the paper's route.",
      "Each delay has a small store beside it, for the differences that are still in the pipelined butterflies when the next block begins.",
      "The inverse transform, natural output order, pauses and stalls are additions.",
      ...(options.fixed
        ? ["The paper has no fixed point; its pipeline is kept, with integer adders and multipliers."]
        : []),
    ],
    latency: { min: Math.min(...latencies), max: longest + longestWait },
    interval: { min: 1, max: 1 + longestWait },
    capacity: longest + 1,
    usesStages: true,
    circuit: (ports) => fftCircuit(options, ports),
  };
}

export const fftUnit = defineUnit({
  name: "fft",
  summary: "streaming FFT in floating or fixed point, whose size is chosen frame by frame",
  options: {
    width: integerOption(8, 32, "bits of each real or imaginary part; in floating point, 16 or 32"),
    fixed: flagOption("integer samples, which grow so that nothing overflows"),
    dual: dualOption,
    points: integerOption(16, 65536, "the largest frame, a power of two").default(2048),
    lanes: z.literal([1, 2, 4, 8]).default(8).describe("complex samples in a beat"),
    order: choiceOption(["natural", "bit-reversed"], "the order of the outputs; natural needs RAM for two frames"),
  },
  resolve(options) {
    const { width, dual, points, stages } = options;
    if (!Number.isInteger(Math.log2(points))) {
      const nearest = range(2).map((step) => 2 ** (Math.floor(Math.log2(points)) + step));
      refuseOption("points", `${points} is no power of two; use ${nearest.join(" or ")}.`);
    }
    if (!options.fixed && width !== 16 && width !== 32)
      refuseOption("width", `in floating point it is 16 or 32, not ${width}; for integers, add --fixed.`);
    if (dual && options.fixed) refuseOption("dual", "only floating point has two lanes; give either it or --fixed.");
    if (dual && width !== 32) refuseOption("dual", "only binary32 splits into two binary16 lanes; use --width 32.");
    if (stages > MOST_FUSED_STAGES)
      refuseOption(
        "stages",
        `for fft it counts the pipeline stages in each fused unit or multiplier; use at most ${MOST_FUSED_STAGES}.`,
      );
    if (options.registerInputs)
      refuseOption("registerInputs", "fft registers its inputs already; leave the option out.");
    return { ...options, stages: stages || PAPER_STAGES };
  },
  contract: fftContract,
  design: fftDesign,
  sweep: [
    { width: 16, points: 16, lanes: 2, target: "fpga" },
    { width: 16, points: 16, lanes: 1, order: "bit-reversed", target: "fpga", stages: 1 },
    { width: 9, fixed: true, points: 16, lanes: 2, target: "fpga" },
  ],
});
