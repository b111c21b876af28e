// Conversion between any two format words.

import { Fixed } from "../../blocks/fixed/fixed.js";
import { floatFromFixed } from "../../blocks/float/from-fixed.js";
import type { PackedFloat } from "../../blocks/float/pack.js";
import { roundFloat } from "../../blocks/float/round.js";
import { clampedUnits, refitFixed, wholeUnits } from "../../blocks/float/to-fixed.js";
import { unpackFloat, unpackOperand } from "../../blocks/float/unpack.js";
import type { FloatFormat } from "../../formats/binary-float.js";
import type { FixedFormat } from "../../formats/fixed-point.js";
import type { WordFormat } from "../../formats/format-words.js";
import { portOfFormat } from "../../formats/format-words.js";
import { decodeWord, encodeWord } from "../../models/binary-float.js";
import { drawForConversion } from "../../models/stimuli/binary-float.js";
import type { Signals } from "../../netlist/index.js";
import { constant } from "../../netlist/index.js";
import { defineContract, defineUnit } from "../../unit/define.js";
import { resultsAre } from "../../unit/specification.js";
import { flagsOutput, roundingOf, roundingOption, roundingPorts, withRounding } from "./contract.js";
import { exponentWidth, inFixed, inFloat, statedFixed, statedFloat } from "./specification/rounding.js";
import { formatsOf, formatWordOptions, resultFlags, resultRow, resultRules, saturateOption } from "./word-formats.js";

function floatToFixed(from: FloatFormat, to: FixedFormat, { a, rm }: Signals): PackedFloat {
  const x = unpackFloat(from, a, "a");
  // Where all subnormal numbers lie below the guard bit, it matters only that they are not zero.
  const allSticky = 1 - from.bias + to.fractionBits < 0;
  const operand = allSticky ? { ...unpackOperand({ ...from, flushes: true }, a, "a"), zero: x.zero } : x;
  return clampedUnits(wholeUnits(operand, to, rm), to.width, constant(1, to.signed));
}

function converted(from: WordFormat, to: WordFormat, saturate: boolean, ports: Signals): PackedFloat {
  const { a, rm } = ports;
  if (to.kind === "fixed")
    return from.kind === "float" ? floatToFixed(from, to, ports) : refitFixed(Fixed.of(a, from), to, rm);
  if (from.kind === "fixed") return floatFromFixed(from, to, a, rm, saturate);
  // With no more range than the source has, a subnormal number stays one, and nothing is shifted up.
  return roundFloat(to, { ...unpackFloat(from, a, "a"), normalised: to.bias <= from.bias }, rm, { saturate });
}

function statedConversion(from: WordFormat, to: WordFormat, saturate: boolean, { a, rm }: Signals): Signals {
  const size = exponentWidth(from, to);
  const value = from.kind === "float" ? statedFloat(from, a, size) : statedFixed(from, a, size);
  const { bits, flags } = to.kind === "float" ? inFloat(to, value, rm, saturate) : inFixed(to, value, rm);
  return { y: bits, flags };
}

export const convertUnit = defineUnit({
  name: "convert",
  summary: "conversion between floating-point, fixed-point and integer formats",
  options: { ...formatWordOptions("the operand"), saturate: saturateOption, rounding: roundingOption },
  resolve(options) {
    const { from, to } = formatsOf(options);
    return { ...options, inFormat: from.word, outFormat: to.word, saturate: options.saturate && to.kind === "float" };
  },
  contract(options) {
    const { from, to } = formatsOf(options);
    const { rounding, saturate } = options;
    return defineContract({
      description: `y = a, converted from ${from.word} to ${to.word} and correctly rounded.`,
      rules: [
        ...resultRules(to, options),
        ...(to.kind === "fixed" ? [] : [from.kind === "fixed" ? "Zero gives +0." : "A signalling NaN raises invalid."]),
      ],
      inputs: [{ name: "a", ...portOfFormat(from), meaning: "the operand" }, ...roundingPorts(rounding)],
      outputs: [{ name: "y", ...portOfFormat(to), meaning: "the result" }, flagsOutput(resultFlags(to))],
      model: {
        expect: (inputs) =>
          resultRow(encodeWord(to, decodeWord(from, inputs.a), roundingOf(inputs, rounding), saturate)),
        specification: resultsAre((inputs) => statedConversion(from, to, saturate, withRounding(inputs, rounding))),
        draw: (random) => ({ a: drawForConversion(from, to, random) }),
      },
    });
  },
  design: (options) => ({
    kind: "feed-forward",
    circuit(ports) {
      const { from, to } = formatsOf(options);
      const { word, flags } = converted(from, to, options.saturate, withRounding(ports, options.rounding));
      return { y: word, flags };
    },
  }),
  sweep: [
    { inFormat: "f32", outFormat: "s32" },
    { inFormat: "s12.4", outFormat: "f16", stages: 2, target: "fpga" },
    { inFormat: "bf16", outFormat: "e4m3", saturate: true, rounding: "ties-to-even" },
    { inFormat: "e5m2", outFormat: "f32" },
    { inFormat: "s9.5", outFormat: "u4.2" },
  ],
});
