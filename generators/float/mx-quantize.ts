// From a block of floats to narrow elements with one scale.
import { chooseFixed, greaterOf } from "../../blocks/fixed/choose.js";
import { Fixed } from "../../blocks/fixed/fixed.js";
import { shiftToTop } from "../../blocks/float/normalise.js";
import { roundFloat } from "../../blocks/float/round.js";
import { fixedFromUnrounded } from "../../blocks/float/to-fixed.js";
import { type UnpackedFloat, unpackFloat } from "../../blocks/float/unpack.js";
import { decode, type FloatFormat } from "../../formats/binary-float.js";
import { portOfFormat, type WordFormat } from "../../formats/format-words.js";
import { SCALE, scaleFormat } from "../../formats/scales.js";
import { range, reduceTree } from "../../math/lists.js";
import { quantisedBlock, topExponent } from "../../models/microscaling.js";
import { drawBlock } from "../../models/stimuli/binary-float.js";
import { block, constant, gated, isZero, mux, not, or, type Signal, type Signals } from "../../netlist/index.js";
import { defineUnit, type NamedContract } from "../../unit/define.js";
import { integerOption } from "../../unit/options.js";
import type { OptionsOf } from "../../unit/unit.js";
import { refuseOption } from "../../unit/usage-error.js";
import { withRounding } from "./contract.js";
import { formatsOf, formatWordOptions } from "./word-formats.js";

const options = {
  ...formatWordOptions("the operands", "a float such as f32 or bf16"),
  terms: integerOption(1, 256, "the elements of a block").default(32),
};
type Options = OptionsOf<typeof options>;

function blockFormats(given: Options): { from: WordFormat & FloatFormat; to: WordFormat } {
  const { from, to } = formatsOf(given);
  if (from.kind !== "float")
    return refuseOption("inFormat", `${from.word} is fixed point; give a float, such as f32 or bf16.`);
  if (to.kind === "float" ? to.width > 8 : to.word !== "s8.6")
    refuseOption(
      "outFormat",
      `${to.word} is no format of a block's elements; give e4m3, e5m2, e3m2, e2m3, e2m1 or s8.6.`,
    );
  return { from, to };
}

/** The power of two that brings the largest magnitude into the elements' top binade. */
function scaleOf(xs: readonly UnpackedFloat[], from: FloatFormat, to: WordFormat): Fixed {
  return block("scale_finder", "Finds the exponent of the largest magnitude, and from it the scale.", () => {
    const greatest = reduceTree(
      xs.map(({ exponent }) => exponent.plus(from.bias)),
      greaterOf,
    ).minus(from.bias);
    // If any number is normal, the top bit of this is 1. If none is, all have the same exponent.
    const merged = or(...xs.map(({ significand }) => significand)).named("merged");
    const power = greatest
      .minus(shiftToTop(merged))
      .minus(topExponent(to))
      .atLeast(BigInt(-SCALE.bias))
      .atMost(BigInt(SCALE.bias));
    return chooseFixed(isZero(merged).named("all_zero"), Fixed.constant(-SCALE.bias), power, "power");
  });
}

function elementOf(x: UnpackedFloat, power: Fixed, to: WordFormat): Signal {
  const { rm } = withRounding({}, "ties-to-even");
  const value = { negative: x.negative, significand: x.significand, exponent: x.exponent.minus(power) };
  return (to.kind === "float" ? roundFloat(to, value, rm, { saturate: true }) : fixedFromUnrounded(to, value, rm)).word;
}

function quantiser(given: Options, ports: Signals): Signals {
  const { from, to } = blockFormats(given);
  const xs = range(given.terms).map((index) => unpackFloat(from, ports[`x${index}`], `x${index}`));
  const isSpecial = or(...xs.flatMap(({ infinite, nan }) => [infinite, nan])).named("is_special");
  const power = scaleOf(xs, from, to);
  const elements = xs.map((x, index) => [
    `y${index}`,
    block(`element${index}`, "Divides one number by the scale, and rounds it.", () =>
      gated(not(isSpecial), elementOf(x, power, to)),
    ),
  ]);
  const scale = mux(isSpecial, constant(SCALE.width, SCALE.nan), power.plus(SCALE.bias).word(SCALE.width));
  return { scale, ...Object.fromEntries(elements) };
}

export const mxQuantizeUnit = defineUnit({
  name: "mx-quantize",
  summary: "a block of floats as narrow elements with one scale, in the OCP Microscaling formats",
  options,
  resolve(given) {
    const { from, to } = blockFormats(given);
    return { ...given, inFormat: from.word, outFormat: to.word };
  },
  contract(given): NamedContract<`x${number}`, "scale" | `y${number}`> {
    const [{ from, to }, indices] = [blockFormats(given), range(given.terms)];
    return {
      description: `${given.terms} numbers of ${from.word}, as elements of ${to.word} times one scale.`,
      rules: [
        `The scale is 2 to the power floor(log2 of the largest magnitude) - ${topExponent(to)}, which is kept within -127 and 127. A block of zeros has the code 0.`,
        "Each element is its number over the scale, rounded to nearest even. It saturates.",
        "A block with a NaN or an infinity has the scale 0xff, and elements of 0.",
      ],
      inputs: indices.map((index) => ({ name: `x${index}`, ...portOfFormat(from), meaning: `number ${index}` })),
      outputs: [
        { name: "scale", width: SCALE.width, format: scaleFormat, meaning: "the block's scale" },
        ...indices.map((index) => ({ name: `y${index}`, ...portOfFormat(to), meaning: `element ${index}` })),
      ],
      model: {
        expect(row) {
          const { scale, elements } = quantisedBlock(
            indices.map((index) => decode(from, row[`x${index}`])),
            to,
          );
          return { scale, ...Object.fromEntries(elements.map((bits, index) => [`y${index}`, bits])) };
        },
        draw: (random) =>
          Object.fromEntries(drawBlock(from, given.terms, random).map((bits, index) => [`x${index}`, bits])),
      },
    };
  },
  design: (given) => ({ kind: "feed-forward", circuit: (ports) => quantiser(given, ports) }),
  sweep: [
    { inFormat: "bf16", outFormat: "e2m1", terms: 4 },
    { inFormat: "f16", outFormat: "s8.6", terms: 3, stages: 2, target: "fpga" },
    { inFormat: "f32", outFormat: "e4m3", terms: 2 },
  ],
});
