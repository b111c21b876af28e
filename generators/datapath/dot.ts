import { buildResults } from "../../blocks/datapath/circuit.js";
import type { Result } from "../../blocks/datapath/datapath.js";
import { Datapath } from "../../blocks/datapath/datapath.js";
import { ExactSum } from "../../blocks/datapath/exact-sum.js";
import type { FixedFormat } from "../../formats/fixed-point.js";
import { fixedName, fixedValue } from "../../formats/fixed-point.js";
import { range } from "../../math/lists.js";
import { ratio } from "../../math/rational.js";
import { quantisedBits } from "../../models/formula.js";
import { drawFixedOperands } from "../../models/stimuli/formula.js";
import { equal } from "../../netlist/index.js";
import type { NamedContract } from "../../unit/define.js";
import { defineUnit } from "../../unit/define.js";
import { flagOption, integerOption, labelled, textOption } from "../../unit/options.js";
import type { OptionsOf } from "../../unit/unit.js";
import { readingOption, refuseOption } from "../../unit/usage-error.js";
import { fixedFormatOf, fixedPort } from "../shared-options.js";
import { formatOptions, quantisingOptions, quantisingRules, resultIn, withFormatWords } from "./options.js";
import type { StatedValue } from "./specification.js";
import { holdsValue, statedBits, statedInput, statedTimes, statedTotal } from "./specification.js";

const options = {
  ...formatOptions,
  bFormat: labelled("by", textOption("the format of b0, b1, ...; by default that of a")),
  terms: integerOption(1, 1024, "how many products").default(4),
  addend: flagOption("add the input c, in the result's format"),
  ...quantisingOptions,
};
type Options = OptionsOf<typeof options>;

function formatsOf({ inFormat, bFormat = inFormat }: Options): Record<"a" | "b", FixedFormat> {
  return { a: fixedFormatOf("inFormat", inFormat), b: fixedFormatOf("bFormat", bFormat) };
}

function innerProduct(given: Options): Result {
  const [path, { a, b }] = [new Datapath(given), formatsOf(given)];
  return readingOption("terms", () => {
    const sum = new ExactSum();
    for (const index of range(given.terms))
      sum.accumulate(path.product(path.input(`a${index}`, a), path.input(`b${index}`, b)));
    if (given.addend && given.outFormat) sum.accumulate(path.input("c", fixedFormatOf("outFormat", given.outFormat)));
    return resultIn(path, sum, given.outFormat);
  });
}

export const dotUnit = defineUnit({
  name: "dot",
  summary: "fixed-point inner product, in one tree and rounded once",
  options,
  resolve(given) {
    if (given.addend && given.outFormat === undefined)
      refuseOption("addend", "c has the result's format; give --out-format.");
    const [a, b] = Object.values(formatsOf(given)).map(fixedName);
    return { ...withFormatWords(given), bFormat: a === b ? undefined : b };
  },
  contract(given): NamedContract<`a${number}` | `b${number}` | "c", "y"> {
    const { terms, addend } = given;
    const [source, { format }] = [formatsOf(given), innerProduct(given)];
    const products = range(terms).map((index) => `a${index}*b${index}`);
    const shown = [...(terms > 3 ? [products[0], "...", products[terms - 1]] : products), ...(addend ? ["c"] : [])];
    const factors = (["a", "b"] as const).flatMap((vector) => range(terms).map((index) => `${vector}${index}`));
    const formatOf = (name: string): FixedFormat => (name.startsWith("a") ? source.a : source.b);
    const formats = new Map(factors.map((name) => [name, formatOf(name)]));
    return {
      description: `y = ${shown.join(" + ")}, from ${fixedName(source.a)}${given.bFormat ? ` by ${given.bFormat}` : ""} to ${fixedName(format)}.`,
      rules: quantisingRules(given),
      inputs: [
        ...factors.map((name) => fixedPort(name, formatOf(name), "a factor")),
        ...(addend ? [fixedPort("c", format, "the addend")] : []),
      ],
      outputs: [fixedPort("y", format, "the inner product")],
      model: {
        expect(row) {
          const pairs = range(terms).map((index) =>
            [`a${index}`, `b${index}`].map((name) => fixedValue(formatOf(name), row[name])),
          );
          const sum = pairs.reduce((sofar, [a, b]) => sofar.plus(a.times(b)), ratio(0));
          return { y: quantisedBits(addend ? sum.plus(fixedValue(format, row.c)) : sum, format, given) };
        },
        specification: {
          holds(inputs, { y }) {
            const factor = (name: string): StatedValue => statedInput(formatOf(name), inputs[name]);
            const parts = range(terms).map((index) => statedTimes(factor(`a${index}`), factor(`b${index}`)));
            const sum = statedTotal(addend ? [...parts, statedInput(format, inputs.c)] : parts);
            return given.outFormat ? equal(y, statedBits(sum, format, given)) : holdsValue(format, y, sum);
          },
        },
        draw: (random) => drawFixedOperands(random, formats),
      },
    };
  },
  design: (given) => ({ kind: "feed-forward", circuit: (ports) => buildResults({ y: innerProduct(given) }, ports) }),
  sweep: [
    { inFormat: "s8" },
    { inFormat: "u6", bFormat: "s3.1", terms: 3 },
    { inFormat: "u5.3", outFormat: "s9.2", terms: 3, addend: true, rounding: "ties-up", overflow: "wrap" },
    { inFormat: "s8.7", outFormat: "s8.7", terms: 2, target: "fpga", stages: 2 },
  ],
});
