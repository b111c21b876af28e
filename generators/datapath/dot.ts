import { fixedName, fixedValue } from "../../formats/fixed-point.js";
import { range } from "../../math/lists.js";
import { ratio } from "../../math/rational.js";
import { quantisedBits } from "../../models/formula.js";
import { drawFixedOperands } from "../../models/stimuli/formula.js";
import { equal } from "../../netlist/index.js";
import type { NamedContract } from "../../unit/define.js";
import { defineUnit } from "../../unit/define.js";
import { flagOption, integerOption } from "../../unit/options.js";
import type { OptionsOf } from "../../unit/unit.js";
import { readingOption, refuseOption } from "../../unit/usage-error.js";
import { fixedFormatOf, fixedPort } from "../shared-options.js";
import { buildResults } from "./circuit.js";
import type { Result } from "./datapath.js";
import { Datapath } from "./datapath.js";
import { ExactSum } from "./exact-sum.js";
import { formatOptions, quantisingOptions, quantisingRules, resultIn, withFormatWords } from "./options.js";
import type { StatedValue } from "./specification.js";
import { holdsValue, statedBits, statedInput, statedTimes, statedTotal } from "./specification.js";

const options = {
  ...formatOptions,
  terms: integerOption(1, 1024, "how many products").default(4),
  addend: flagOption("add the input c, in the result's format"),
  ...quantisingOptions,
};
type Options = OptionsOf<typeof options>;

function innerProduct(given: Options): Result {
  const [path, format] = [new Datapath(given), fixedFormatOf("inFormat", given.inFormat)];
  return readingOption("terms", () => {
    const sum = new ExactSum();
    for (const index of range(given.terms))
      sum.accumulate(path.product(path.input(`a${index}`, format), path.input(`b${index}`, format)));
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
    return withFormatWords(given);
  },
  contract(given): NamedContract<`a${number}` | `b${number}` | "c", "y"> {
    const { terms, addend } = given;
    const [source, { format }] = [fixedFormatOf("inFormat", given.inFormat), innerProduct(given)];
    const products = range(terms).map((index) => `a${index}*b${index}`);
    const shown = [...(terms > 3 ? [products[0], "...", products[terms - 1]] : products), ...(addend ? ["c"] : [])];
    const factors = ["a", "b"].flatMap((vector) => range(terms).map((index) => `${vector}${index}`));
    const formats = new Map(factors.map((name) => [name, source]));
    return {
      description: `y = ${shown.join(" + ")}, from ${fixedName(source)} to ${fixedName(format)}.`,
      rules: quantisingRules(given),
      inputs: [
        ...factors.map((name) => fixedPort(name, source, "a factor")),
        ...(addend ? [fixedPort("c", format, "the addend")] : []),
      ],
      outputs: [fixedPort("y", format, "the inner product")],
      model: {
        expect(row) {
          const pairs = range(terms).map((index) =>
            [row[`a${index}`], row[`b${index}`]].map((bits) => fixedValue(source, bits)),
          );
          const sum = pairs.reduce((sofar, [a, b]) => sofar.plus(a.times(b)), ratio(0));
          return { y: quantisedBits(addend ? sum.plus(fixedValue(format, row.c)) : sum, format, given) };
        },
        specification: {
          holds(inputs, { y }) {
            const factor = (name: string): StatedValue => statedInput(source, inputs[name]);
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
    { inFormat: "u5.3", outFormat: "s9.2", terms: 3, addend: true, rounding: "ties-up", overflow: "wrap" },
    { inFormat: "s8.7", outFormat: "s8.7", terms: 2, target: "fpga", stages: 2 },
  ],
});
