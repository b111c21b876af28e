// A filter's samples: the hard ones for its test bench, and the user's own for `run`.
import type { FixedFormat } from "../../../formats/fixed-point.js";
import { FormatError, type NumberFormat, type Row } from "../../../formats/number-format.js";
import { range } from "../../../math/lists.js";
import type { Random } from "../../../math/random.js";
import { wordRange } from "../../../math/range.js";
import type { Contract, RunAnswer, RunSession, SequenceModel } from "../../../unit/unit.js";
import { refuseStrayInputs, UsageError } from "../../../unit/usage-error.js";

/** Random samples, after the two runs that drive a result to its ends. `signs` are those of the weights, the newest first. */
export function hardSamples(
  random: Random,
  count: number,
  format: FixedFormat,
  signs: readonly boolean[],
  channels: number,
): bigint[] {
  const { min, max } = wordRange(format);
  // The two runs take turns in a sequence that is too short for both and for random samples too.
  const runs = count >= 3 * signs.length * channels ? [true, false] : random.pick([[], [], [true], [false]]);
  const worst = runs.flatMap((rises) =>
    signs.toReversed().map((isPositive) => BigInt.asUintN(format.width, isPositive === rises ? max : min)),
  );
  return range(count).map((index) => worst[Math.floor(index / channels)] ?? random.word(format.width));
}

type Filter = Pick<Contract, "inputs" | "outputs"> & { model: SequenceModel };

/** `x=1,0,0` is three samples from reset. */
async function runSamples(
  { inputs: [x, ...others], outputs: [y], model }: Filter,
  values: Readonly<Record<string, string>>,
  session: RunSession,
): Promise<RunAnswer> {
  refuseStrayInputs(values, ["x"]);
  if (!values.x) throw new UsageError("x: add the samples, like x=1,0,0; or give a file of them with --from.");
  const remarks = new Set<string>();
  const idle = Object.fromEntries(others.map(({ name }) => [name, 0n]));
  const rows = values.x.split(",").map((text) => {
    try {
      return {
        ...idle,
        x: (x.format as NumberFormat).parse(text.trim(), x.width, { remark: (remark) => remarks.add(remark) }),
      };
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

/** The filter's ports and model, with a `run` that takes a list of samples. */
export function runningOnSamples(filter: Filter): Filter & Pick<Contract, "run" | "runOperands"> {
  return {
    ...filter,
    run: (values, session) => runSamples(filter, values, session),
    runOperands: [
      { name: "x", meaning: "the samples, between commas, the oldest first", example: "0x1,0,0,0,0,0,0,0" },
    ],
  };
}
