import { buildResults } from "../../blocks/datapath/circuit.js";
import type { Result } from "../../blocks/datapath/datapath.js";
import { Datapath } from "../../blocks/datapath/datapath.js";
import { ExactSum } from "../../blocks/datapath/exact-sum.js";
import type { FixedFormat } from "../../formats/fixed-point.js";
import { fixedName } from "../../formats/fixed-point.js";
import { integerOf } from "../../formats/integers.js";
import type { NumberFormat, Row } from "../../formats/number-format.js";
import { FormatError } from "../../formats/number-format.js";
import { readTaps, tapText } from "../../formats/taps.js";
import { chunks, range } from "../../math/lists.js";
import { wordRange } from "../../math/range.js";
import type { Rational } from "../../math/rational.js";
import { ratio } from "../../math/rational.js";
import { quantisedBits } from "../../models/formula.js";
import { historyOf } from "../../netlist/state.js";
import type { NamedContract } from "../../unit/define.js";
import { defineUnit } from "../../unit/define.js";
import { historyModel } from "../../unit/model.js";
import { labelled, longTextOption, textOption } from "../../unit/options.js";
import type { OptionsOf, Port, RunAnswer, RunSession, SequenceModel } from "../../unit/unit.js";
import { readingOption, refuseStrayInputs, UsageError } from "../../unit/usage-error.js";
import { fixedFormatOf, fixedPort } from "../shared-options.js";
import { formatOptions, quantisingOptions, quantisingRules, resultIn, withFormatWords } from "./options.js";
import { responseSection } from "./response.js";

const options = {
  ...formatOptions,
  taps: longTextOption("the coefficients, that of the newest sample first, such as 3,-0.5"),
  tapFormat: labelled("in", textOption("round the taps to this format; without it, they must be binary fractions")),
  ...quantisingOptions,
};
type Options = OptionsOf<typeof options>;

function tapsOf({ taps, tapFormat }: Options): Rational[] {
  const format = tapFormat === undefined ? undefined : fixedFormatOf("tapFormat", tapFormat);
  return readingOption("taps", () => readTaps(taps, format));
}

/** In direct form: one sum over the history of x, whose samples are the inputs x0, x1, ... */
function convolution(given: Options, taps: readonly Rational[]): Result {
  const [path, format] = [new Datapath(given), fixedFormatOf("inFormat", given.inFormat)];
  return readingOption("taps", () => {
    const sum = new ExactSum();
    for (const [age, tap] of taps.entries()) sum.accumulate(path.scaled(path.input(`x${age}`, format), tap));
    return resultIn(path, sum, given.outFormat);
  });
}

/** Random samples, after the two runs that drive the sum to its ends. */
function withWorstCases(model: SequenceModel, taps: readonly Rational[], format: FixedFormat): SequenceModel {
  const { min, max } = wordRange(format);
  return {
    ...model,
    sequence(random, beats) {
      const rows = range(Math.max(beats, taps.length + 1)).map(() => ({ x: random.word(format.width) }));
      // The two runs take turns in a sequence that is too short for both and for random samples too.
      const runs = rows.length >= 3 * taps.length ? [true, false] : random.pick([[], [], [true], [false]]);
      const worst = runs.flatMap((rises) =>
        taps.toReversed().map(({ numerator }) => (numerator > 0n === rises ? max : min)),
      );
      for (const [index, sample] of worst.entries()) rows[index] = { x: BigInt.asUintN(format.width, sample) };
      return { trials: (model.answer?.(rows) ?? []).map((expected, index) => ({ inputs: rows[index], expected })) };
    },
  };
}

/** `x=1,0,0` is three samples from reset. */
async function runSamples(
  [x, y]: Port[],
  model: SequenceModel,
  values: Readonly<Record<string, string>>,
  session: RunSession,
): Promise<RunAnswer> {
  refuseStrayInputs(values, ["x"]);
  if (!values.x) throw new UsageError("x: add the samples, like x=1,0,0; or give a file of them with --from.");
  const remarks = new Set<string>();
  const rows = values.x.split(",").map((text) => {
    try {
      return { x: (x.format as NumberFormat).parse(text.trim(), x.width, { remark: (remark) => remarks.add(remark) }) };
    } catch (error) {
      throw error instanceof FormatError ? new UsageError(`x: ${error.message}.`) : error;
    }
  });
  const answers = await session.exchange(rows);
  const shown = (results: readonly Partial<Row>[]): string =>
    results.map((row) => y.format?.show(row.y as bigint, y.width)).join(", ");
  const [actual, wanted] = [shown(answers.map(({ outputs }) => outputs)), shown(model.answer?.(rows) ?? [])];
  return {
    outputs: { y: actual },
    clocks: answers[0].deliveredAt - answers[0].acceptedAt,
    note: [...remarks].join("; "),
    fault: actual === wanted ? undefined : `y should be ${wanted}`,
  };
}

export const firUnit = defineUnit({
  name: "fir",
  summary: "fixed-point FIR filter with constant taps, at a sample a clock",
  options,
  resolve(given) {
    const tapFormat =
      given.tapFormat === undefined ? undefined : fixedName(fixedFormatOf("tapFormat", given.tapFormat));
    return { ...withFormatWords(given), tapFormat, taps: tapsOf(given).map(tapText).join(",") };
  },
  contract(given): NamedContract<"x", "y"> {
    const taps = tapsOf(given);
    const [source, { format }] = [fixedFormatOf("inFormat", given.inFormat), convolution(given, taps)];
    const [x, y] = [fixedPort("x", source, "the newest sample"), fixedPort("y", format, "the filtered sample")];
    const filter = historyModel([x], taps.length - 1, (rows) => {
      const sum = taps.reduce(
        (sofar, tap, age) => sofar + tap.numerator * integerOf(rows[age].x, source.width, source.signed),
        0n,
      );
      return { y: quantisedBits(ratio(sum, taps[0].denominator << BigInt(source.fractionBits)), format, given) };
    });
    return {
      description: `An FIR filter of ${taps.length} tap${taps.length > 1 ? "s" : ""}, from ${fixedName(source)} to ${fixedName(format)}.`,
      rules: [
        "y is the sum of tap k times the k-th last accepted x; tap 0 takes the present one. Reset makes the earlier ones 0.",
        ...quantisingRules(given),
      ],
      sections: () => [
        {
          title: "Taps",
          text: "As they are built, from tap 0.",
          lines: chunks(taps.map(tapText), 4).map((line) => line.join(", ")),
        },
        responseSection(taps),
      ],
      inputs: [x],
      outputs: [y],
      model: withWorstCases(filter, taps, source),
      run: (values, session) => runSamples([x, y], filter, values, session),
      runOperands: [
        { name: "x", meaning: "the samples, between commas, the oldest first", example: "0x1,0,0,0,0,0,0,0" },
      ],
    };
  },
  design: (given) => ({
    kind: "feed-forward",
    circuit({ x }) {
      const taps = tapsOf(given);
      const history = Object.fromEntries(historyOf(x, taps.length - 1).map((sample, age) => [`x${age}`, sample]));
      return buildResults({ y: convolution(given, taps) }, history);
    },
  }),
  sweep: [
    { inFormat: "s8", taps: "-3,0,19,32,19,0,-3" },
    { inFormat: "u6", outFormat: "s8", taps: "7,-11,0,1.5", rounding: "toward-zero", overflow: "wrap" },
    { inFormat: "s10.9", outFormat: "s10.9", taps: "0.1,0.45,0.7,-0.2", tapFormat: "s8.7", target: "fpga", stages: 2 },
  ],
});
