// A cascade of second-order sections in direct form I. Its circuit is that of a formula with `prev`.
import * as z from "zod";
import { buildResults } from "../../../blocks/datapath/circuit.js";
import { type FixedFormat, fixedName, fixedValue } from "../../../formats/fixed-point.js";
import type { Row } from "../../../formats/number-format.js";
import { type Coefficients, readSections, tapText } from "../../../formats/taps.js";
import { chunks, total } from "../../../math/lists.js";
import { type Rational, ratio } from "../../../math/rational.js";
import { keptName, quantisedBits } from "../../../models/formula.js";
import type { Signals } from "../../../netlist/graph.js";
import { defineUnit, type NamedContract } from "../../../unit/define.js";
import { streamModel } from "../../../unit/model.js";
import { labelled, longTextOption, textOption } from "../../../unit/options.js";
import type { DatasheetSection, OptionsOf, SequenceModel } from "../../../unit/unit.js";
import { readingOption, refuseOption } from "../../../unit/usage-error.js";
import { fixedFormatOf, fixedPort } from "../../shared-options.js";
import { withHistories } from "../feedback.js";
import { compileFixed } from "../fixed-formula.js";
import { formatOptions, quantisingOptions, quantisingRules } from "../options.js";
import { readInputs, readProgram } from "../program.js";
import { channelsOption, checkChannels, rateRules } from "./rates.js";
import { type Gain, gainOf, responseSection } from "./response.js";
import { hardSamples, runningOnSamples } from "./samples.js";

const options = {
  inFormat: formatOptions.inFormat,
  stateFormat: labelled(
    "via",
    z.string().describe("the format that each section's result is rounded to, such as s24.21"),
  ),
  outFormat: labelled("to", textOption("the result's format; by default that of the state")),
  sos: longTextOption("the second-order sections, as scipy has them: b0,b1,b2,1,a1,a2 for each"),
  tapFormat: labelled(
    "in",
    textOption("round the coefficients to this format; without it, they must be binary fractions"),
  ),
  channels: channelsOption,
  ...quantisingOptions,
};
type Options = OptionsOf<typeof options>;
type Section = readonly Rational[];

/** An impulse response is followed until it has stayed below this share of its sum for a while, or for this many samples. */
const [NEGLIGIBLE, LONGEST_RESPONSE] = [1e-12, 1 << 20];
const HARD_RUN = 24;

function formatsOf({
  inFormat,
  stateFormat,
  outFormat = stateFormat,
}: Options): Record<"source" | "state" | "result", FixedFormat> {
  return {
    source: fixedFormatOf("inFormat", inFormat),
    state: fixedFormatOf("stateFormat", stateFormat),
    result: fixedFormatOf("outFormat", outFormat),
  };
}

function coefficientsOf({ sos, tapFormat }: Options): Coefficients {
  const format = tapFormat === undefined ? undefined : fixedFormatOf("tapFormat", tapFormat);
  return readingOption("sos", () => readSections(sos, format));
}

/** Both poles lie inside the unit circle. */
function isStable([, , , one, a1, a2]: Section): boolean {
  return a2.isBelow(one) && [a1, a1.times(ratio(-1))].every((slope) => slope.isBelow(one.plus(a2)));
}

function checkSections({ given, built }: Coefficients): void {
  const before = chunks(given, 6);
  for (const [index, section] of chunks(built, 6).entries()) {
    const cause = isStable(before[index])
      ? " once it is rounded; give --tap-format more fraction bits"
      : "; a stable one has |a2| < 1 and |a1| < 1 + a2";
    if (!isStable(section))
      refuseOption("sos", `section ${index + 1} is unstable, with a pole on or outside the unit circle${cause}.`);
    if (section.slice(0, 3).every(({ numerator }) => numerator === 0n))
      refuseOption(
        "sos",
        `b0, b1 and b2 of section ${index + 1} are all 0 as they are built, so nothing passes; spread the gain over the sections.`,
      );
  }
}

function statementsOf(given: Options): string[] {
  const { state, result } = formatsOf(given);
  const sections = chunks(coefficientsOf(given).built, 6);
  const statements = sections.map(([b0, b1, b2, , a1, a2], index) => {
    const [x, y] = [index === 0 ? "x" : `section${index}`, `section${index + 1}`];
    const earlier = (name: string, age: number): string =>
      `prev(${name}${age * given.channels > 1 ? `, ${age * given.channels}` : ""})`;
    const weights = [b0, b1, b2, ...[a1, a2].map((a) => a.times(ratio(-1)))];
    const words = [x, earlier(x, 1), earlier(x, 2), earlier(y, 1), earlier(y, 2)];
    const terms = weights.flatMap((weight, term) =>
      weight.numerator === 0n ? [] : `${tapText(weight)}*${words[term]}`,
    );
    return `${y}:${fixedName(state)} = ${terms.join(" + ").replaceAll("+ -", "- ")}`;
  });
  return [...statements, `y:${fixedName(result)} = section${sections.length}`];
}

function iirCircuit(given: Options, ports: Signals): Signals {
  const program = readProgram(readInputs(`x:${given.inFormat}`), statementsOf(given).join(";"));
  const { results } = readingOption("sos", () => compileFixed(program, given));
  const { y } = withHistories(
    program,
    ports,
    (name) => results[keptName(name)].format.width,
    (operands) => buildResults(results, operands),
  );
  return { y };
}

/** From x to each section's result, in floating point. */
function impulseResponses(sections: readonly Section[], visit: (results: readonly number[]) => boolean): void {
  const filters = sections.map((section) => ({
    weights: section.map((value) => Number(value.floor(60)) / 2 ** 60),
    past: [0, 0, 0, 0],
  }));
  for (let [time, goesOn] = [0, true]; goesOn && time < LONGEST_RESPONSE; time++) {
    let x = Number(time === 0);
    goesOn = visit(
      filters.map((filter) => {
        const [[b0, b1, b2, , a1, a2], [x1, x2, y1, y2]] = [filter.weights, filter.past];
        const y = b0 * x + b1 * x1 + b2 * x2 - a1 * y1 - a2 * y2;
        [filter.past, x] = [[x, x1, y, y1], y];
        return y;
      }),
    );
  }
}

function worstGains(sections: readonly Section[]): string[] {
  const sums = sections.map(() => 0);
  let quiet = 0;
  impulseResponses(sections, (results) => {
    for (const [index, y] of results.entries()) sums[index] += Math.abs(y);
    quiet = results.every((y, index) => Math.abs(y) <= NEGLIGIBLE * sums[index]) ? quiet + 1 : 0;
    return quiet <= 2 * sections.length + 2;
  });
  return sums.map((sum) => `${quiet > 0 ? "" : "more than "}${Number(sum.toPrecision(5))}`);
}

function cascadeGain(coefficients: readonly Rational[]): Gain {
  const gains = chunks(coefficients, 3).map(gainOf);
  return (frequency) => total(gains.map((gain, index) => (index % 2 === 0 ? gain(frequency) : -gain(frequency))));
}

function datasheetSections({ given, built }: Coefficients): DatasheetSection[] {
  const sections = chunks(built, 6);
  const gains = worstGains(sections);
  const isRounded = given.some((value, index) => value.minus(built[index]).numerator !== 0n);
  const rows = sections.map((section, index) => [
    `${index + 1}`,
    ...section.toSpliced(3, 1).map(tapText),
    gains[index],
  ]);
  return [
    {
      title: "Sections",
      text: "As they are built. The worst-case gain is from x to the section's result: the state's format needs that much room, or some input overflows it.",
      table: [["Section", "b0", "b1", "b2", "a1", "a2", "Worst-case gain"], ...rows],
    },
    responseSection({
      built: cascadeGain(built),
      given: isRounded ? cascadeGain(given) : undefined,
      detail: 512,
      worstGain: gains[gains.length - 1],
    }),
  ];
}

function iirModel(given: Options): SequenceModel {
  const [{ source, state, result }, sections] = [formatsOf(given), chunks(coefficientsOf(given).built, 6)];
  const filtered = (xs: readonly Rational[], [b0, b1, b2, , a1, a2]: Section): Rational[] => {
    const ys: Rational[] = [];
    const ago = (values: readonly Rational[], now: number, age: number): Rational =>
      values[now - age * given.channels] ?? ratio(0);
    for (const [now, x] of xs.entries()) {
      const forward = b0
        .times(x)
        .plus(b1.times(ago(xs, now, 1)))
        .plus(b2.times(ago(xs, now, 2)));
      const exact = forward.minus(a1.times(ago(ys, now, 1))).minus(a2.times(ago(ys, now, 2)));
      ys.push(fixedValue(state, quantisedBits(exact, state, given)));
    }
    return ys;
  };
  const answer = (rows: readonly Row[]): Row[] =>
    sections
      .reduce(
        filtered,
        rows.map(({ x }) => fixedValue(source, x)),
      )
      .map((y) => ({ y: quantisedBits(y, result, given) }));
  const signs: boolean[] = [];
  impulseResponses(sections, (results) => signs.push(results[results.length - 1] > 0) < HARD_RUN);
  return streamModel([], answer, {
    leastInputs: (2 * sections.length + 2) * given.channels,
    draw: (random, count) => hardSamples(random, count, source, signs, given.channels).map((x) => ({ x })),
  });
}

export const iirUnit = defineUnit({
  name: "iir",
  summary: "fixed-point IIR filter: a cascade of second-order sections",
  options,
  resolve(given) {
    const [coefficients, { source, state, result }] = [coefficientsOf(given), formatsOf(given)];
    checkSections(coefficients);
    checkChannels(given, 2 + coefficients.built.length / 3);
    const [inFormat, stateFormat, outFormat] = [source, state, result].map(fixedName);
    const tapFormat = given.tapFormat && fixedName(fixedFormatOf("tapFormat", given.tapFormat));
    return { ...given, inFormat, stateFormat, outFormat, tapFormat, sos: coefficients.text };
  },
  asBuilt: (given) => ({ sos: coefficientsOf(given).built.map(tapText).join(",") }),
  contract(given): NamedContract<"x", "y"> {
    const [{ source, state, result }, coefficients] = [formatsOf(given), coefficientsOf(given)];
    const count = coefficients.built.length / 6;
    return {
      description: `An IIR filter of ${count} second-order section${count > 1 ? "s" : ""}, from ${fixedName(source)} to ${fixedName(result)}.`,
      rules: [
        `A section gives b0 x + b1 x' + b2 x'' - a1 y' - a2 y'', where a prime marks the sample before, in ${fixedName(state)}. That is the next section's x. Reset makes the earlier samples 0.`,
        ...rateRules({ ...given, decimate: 1, interpolate: 1 }),
        ...quantisingRules(given),
      ],
      sections: () => datasheetSections(coefficients),
      ...runningOnSamples({
        inputs: [fixedPort("x", source, "the newest sample")],
        outputs: [fixedPort("y", result, "the filtered sample")],
        model: iirModel(given),
      }),
    };
  },
  design: (given) => ({ kind: "feed-forward", circuit: (ports) => iirCircuit(given, ports) }),
  sweep: [
    { inFormat: "s8", stateFormat: "s12.2", sos: "0.25,0.5,0.25,1,-0.75,0.375" },
    {
      inFormat: "s6.5",
      stateFormat: "s10.8",
      outFormat: "s6.5",
      tapFormat: "s9.7",
      sos: "0.07,0.13,0.07,1,-1.1,0.35,0.09,0.17,0.09,1,-1.45,0.79",
      interval: 10,
      channels: 2,
    },
    {
      inFormat: "u5",
      stateFormat: "s8",
      sos: "1,0,-1,1,0.5,0",
      overflow: "wrap",
      rounding: "down",
      target: "fpga",
      stages: 2,
    },
  ],
});
