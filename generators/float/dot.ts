// The unit fp-dot: its options and its contract.

import type { Exact } from "../../formats/binary-float.js";
import { portOfFormat } from "../../formats/format-words.js";
import type { Row } from "../../formats/number-format.js";
import { SCALE, scaleFormat } from "../../formats/scales.js";
import { range } from "../../math/lists.js";
import type { Random } from "../../math/random.js";
import { decodeWord, encodeWord, exactSum } from "../../models/binary-float.js";
import { decodeScale } from "../../models/microscaling.js";
import { anyWord, drawInnerProduct, drawPairs } from "../../models/stimuli/binary-float.js";
import { defineUnit, type NamedContract } from "../../unit/define.js";
import { flagOption, integerOption } from "../../unit/options.js";
import { resultsAre } from "../../unit/specification.js";
import type { OptionsOf, Port } from "../../unit/unit.js";
import { refuseOption } from "../../unit/usage-error.js";
import { flagsOutput, roundingOf, roundingOption, roundingPorts, SUM_RULES, withRounding } from "./contract.js";
import { type DotShape, dotCircuit, planOf } from "./dot-circuit.js";
import { statedInnerProduct } from "./specification/inner-product.js";
import {
  factorFormatOptions,
  factorFormatsOf,
  factorsText,
  resolvedFactorFormats,
  resultFlags,
  resultRow,
  resultRules,
  saturateOption,
} from "./word-formats.js";

const MOST_TERMS = 256;
/** The most that the terms times the bits of their sum may be. */
const MOST_ALIGNED_BITS = 2 ** 17;
const SCALES = ["a_scale", "b_scale"] as const;

const dotOptions = {
  ...factorFormatOptions("such as e2m1, e4m3, bf16 or f16"),
  terms: integerOption(1, MOST_TERMS, "how many products").default(4),
  addend: flagOption("add the input c, in the result's format"),
  scaled: flagOption("multiply the products' sum by the e8m0 inputs a_scale and b_scale, as for Microscaling blocks"),
  saturate: saturateOption,
  rounding: roundingOption,
};
type DotOptions = OptionsOf<typeof dotOptions>;

const shapeOf = (options: DotOptions): DotShape => ({ ...options, ...factorFormatsOf(options) });

function drawOperands({ factors, to, terms, scaled }: DotShape, random: Random): Row {
  const [from, other] = factors;
  const { pairs, addend } =
    from.kind === "float" && to.kind === "float" && from.word === other.word
      ? drawInnerProduct(from, to, terms, random)
      : { pairs: drawPairs(factors, terms, random), addend: anyWord(to, random) };
  const named = pairs.flatMap(([a, b], index) => [
    [`a${index}`, a],
    [`b${index}`, b],
  ]);
  // Scales that undo each other leave the addend as near the sum as it was drawn.
  const code = BigInt(random.between(0, 2 * SCALE.bias));
  const scales = scaled && random.chance(0.4) ? { a_scale: code, b_scale: BigInt(2 * SCALE.bias) - code } : {};
  return { ...Object.fromEntries(named), ...scales, c: addend };
}

function dotContract(
  options: DotOptions,
): NamedContract<`${"a" | "b"}${number}` | (typeof SCALES)[number] | "c" | "rm", "y" | "flags"> {
  const shape = shapeOf(options);
  const { factors, to, terms, addend, scaled, saturate } = shape;
  const { rounding } = options;
  const factorPorts = (letter: string, side: number, meaning: string): Port[] =>
    range(terms).map((index) => ({
      name: `${letter}${index}`,
      ...portOfFormat(factors[side]),
      meaning: `${meaning} ${index}`,
    }));
  const scaleNames = scaled ? SCALES : [];
  return {
    description: `y = the sum of ${terms} exact product${terms > 1 ? "s" : ""} of ${factorsText(factors)} numbers${scaled ? ", times both scales," : ""}${addend ? " and c" : ""}${scaled && !addend ? "" : ","} rounded once to ${to.word}.`,
    rules: [
      ...resultRules(to, options),
      ...(to.kind === "float" ? SUM_RULES : []),
      ...(scaled ? ["A scale's code s means 2^(s - 127). The code 0xff is a quiet NaN."] : []),
    ],
    inputs: [
      ...factorPorts("a", 0, "multiplicand"),
      ...factorPorts("b", 1, "multiplier"),
      ...scaleNames.map((name) => ({
        name,
        width: SCALE.width,
        format: scaleFormat,
        meaning: `the scale of all ${name[0]}`,
      })),
      ...(addend ? [{ name: "c", ...portOfFormat(to), meaning: "addend" }] : []),
      ...roundingPorts(rounding),
    ],
    outputs: [{ name: "y", ...portOfFormat(to), meaning: "the result" }, flagsOutput(resultFlags(to))],
    model: {
      expect(inputs) {
        const mode = roundingOf(inputs, rounding);
        const scales = scaleNames.map((name) => decodeScale(inputs[name]));
        const isNan = ({ kind }: Exact): boolean => kind === "nan";
        const products = range(terms).map((index) => [
          ...["a", "b"].map((letter, side) => decodeWord(factors[side], inputs[`${letter}${index}`])),
          ...scales.filter((scale) => !isNan(scale)),
        ]);
        const others = [...scales.filter(isNan), ...(addend ? [decodeWord(to, inputs.c)] : [])];
        const sum = exactSum([...products, ...others.map((term) => [term])], mode);
        return resultRow(encodeWord(to, sum, mode, saturate));
      },
      // A sum as wide as a wider format's range is beyond any solver.
      specification: factors.every(({ width }) => width <= 8)
        ? resultsAre((inputs) => statedInnerProduct(shape, withRounding(inputs, rounding)))
        : undefined,
      draw: (random) => drawOperands(shape, random),
    },
  };
}

export const fpDotUnit = defineUnit({
  name: "fp-dot",
  summary: "inner product of narrow floats or scaled blocks, with a wide addend, rounded once",
  options: dotOptions,
  resolve(options) {
    const shape = shapeOf(options);
    const { factors, to } = shape;
    if (!options.scaled && factors.every(({ kind }) => kind === "fixed"))
      refuseOption(
        "inFormat",
        `${factors[0].word} is fixed point, and fp-dot takes floats such as e4m3, bf16 or f32, or --scaled; see the unit dot.`,
      );
    const most = range(MOST_TERMS).findIndex(
      (less) => (less + 1) * planOf({ ...shape, terms: less + 1 }).bits > MOST_ALIGNED_BITS,
    );
    if (most >= 0 && options.terms > most)
      refuseOption("terms", `at most ${most} products of ${factorsText(factors)} numbers can be summed exactly.`);
    return { ...options, ...resolvedFactorFormats(options), saturate: options.saturate && to.kind === "float" };
  },
  contract: dotContract,
  design: (options) => ({
    kind: "feed-forward",
    circuit(ports) {
      const { word, flags } = dotCircuit(shapeOf(options), withRounding(ports, options.rounding));
      return { y: word, flags };
    },
  }),
  sweep: [
    { inFormat: "e4m3", outFormat: "f32", terms: 2, addend: true },
    { inFormat: "e5m2", outFormat: "e4m3", terms: 3, saturate: true, rounding: "toward-zero" },
    { inFormat: "bf16", outFormat: "bf16", terms: 2, addend: true, stages: 3, target: "fpga" },
    { inFormat: "e2m1", bFormat: "s8.6", outFormat: "bf16", terms: 3, addend: true, scaled: true },
    { inFormat: "e3m2", outFormat: "s12.4", terms: 2, addend: true },
  ],
});
