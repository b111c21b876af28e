// The inner product of narrow floats, with a wide addend and one rounding.

import type { Fixed } from "../../blocks/fixed/fixed.js";
import type { FloatClass } from "../../blocks/float/exceptions.js";
import { cancelledSign, productClass } from "../../blocks/float/exceptions.js";
import type { FloatOutcome } from "../../blocks/float/round.js";
import { roundFloat } from "../../blocks/float/round.js";
import type { UnpackedFloat } from "../../blocks/float/unpack.js";
import { unpackFloat } from "../../blocks/float/unpack.js";
import { negatedIf } from "../../blocks/integer/negate.js";
import type { FloatFormat } from "../../formats/binary-float.js";
import { decode } from "../../formats/binary-float.js";
import type { WordFormat } from "../../formats/format-words.js";
import { portOfFormat } from "../../formats/format-words.js";
import { range } from "../../math/lists.js";
import { spanOf } from "../../math/range.js";
import { encodeFloat, exactSum } from "../../models/binary-float.js";
import { drawInnerProduct } from "../../models/stimuli/binary-float.js";
import type { Signals, Term } from "../../netlist/index.js";
import {
  and,
  anySet,
  block,
  concat,
  fromBits,
  gated,
  HIGH,
  invertedIf,
  LOW,
  mux,
  not,
  or,
  type Signal,
  sumOf,
  wordTerm,
  xnor,
  xor,
} from "../../netlist/index.js";
import type { NamedContract } from "../../unit/define.js";
import { defineUnit } from "../../unit/define.js";
import { flagOption, integerOption } from "../../unit/options.js";
import type { OptionsOf, Port } from "../../unit/unit.js";
import { refuseOption } from "../../unit/usage-error.js";
import { flagsOutput, roundingOf, roundingOption, roundingPorts, SUM_RULES, withRounding } from "./contract.js";
import type { ScaledTerm, SignedMagnitude } from "./exact-sum.js";
import { compressedBits, compressedSum, fixedPointSum, signedMagnitude, withWideAddend } from "./exact-sum.js";
import { formatsOf, formatWordOptions, resultRow, resultRules, saturateOption } from "./word-formats.js";

const MOST_TERMS = 256;
/** The most that the terms times the bits of their sum may be. */
const MOST_ALIGNED_BITS = 2 ** 17;

const dotOptions = {
  ...formatWordOptions("the factors", "such as e4m3, e5m2, bf16 or f16"),
  terms: integerOption(1, MOST_TERMS, "how many products").default(4),
  addend: flagOption("add the input c, in the result's format"),
  saturate: saturateOption,
  rounding: roundingOption,
};
type DotOptions = OptionsOf<typeof dotOptions>;

function floatFormats(options: DotOptions): Record<"from" | "to", WordFormat & FloatFormat> {
  const { from, to } = formatsOf(options);
  const refuse = (key: string, { word }: WordFormat): never =>
    refuseOption(key, `${word} is fixed point, and fp-dot takes floats such as e4m3, bf16 or f32; see the unit dot.`);
  if (from.kind === "fixed") return refuse("inFormat", from);
  return to.kind === "fixed" ? refuse("outFormat", to) : { from, to };
}

/** Whether the products meet in fixed point, and on how many bits they meet. */
function planOf(from: FloatFormat, to: FloatFormat, terms: number): { inFixedPoint: boolean; bits: number } {
  const productBits = 2 * from.precision + 1;
  const fixed = 2 * (2 * from.bias - Number(from.hasInfinity)) + productBits;
  const compressed = compressedBits(terms, productBits, to.precision);
  const inFixedPoint = from.width <= 8 || fixed <= compressed;
  return { inFixedPoint, bits: inFixedPoint ? fixed : compressed };
}

/** The exponent of infinities and NaNs needs no place in the sum. */
function finiteExponent({ exponent }: UnpackedFloat, { hasInfinity }: FloatFormat): Fixed {
  return exponent.within(exponent.min, exponent.max - BigInt(hasInfinity));
}

function productTermOf(format: FloatFormat, a: UnpackedFloat, b: UnpackedFloat, index: number): ScaledTerm {
  return block(`product${index}`, "Multiplies two significands, and applies the sign.", () => {
    const negative = xor(a.negative, b.negative);
    // -(a * b) = ~a * b + b.
    const flipped = { word: invertedIf(negative, concat(LOW, a.significand)), signed: true };
    const terms: Term[] = [{ factors: [flipped, { word: b.significand }] }, wordTerm(gated(negative, b.significand))];
    return {
      word: sumOf(2 * format.precision + 1, terms).named(`product${index}`),
      exponent: finiteExponent(a, format).plus(finiteExponent(b, format)).plus(2),
    };
  });
}

function exactSumOf(
  products: ScaledTerm[],
  addend: ScaledTerm[],
  inFixedPoint: boolean,
  precision: number,
): SignedMagnitude {
  if (!inFixedPoint) return compressedSum([...products, ...addend], precision);
  const all = [...products, ...addend];
  const ends = spanOf(all.flatMap(({ word, exponent }) => [exponent.max, exponent.min - BigInt(word.width)]));
  const [{ word, exponent }] = products;
  const heapBits = Number(exponent.max - exponent.min) + word.width;
  // An addend of far greater range would only lengthen the heap.
  if (addend.length === 0 || ends.max - ends.min <= compressedBits(2, heapBits, precision))
    return signedMagnitude(fixedPointSum(all));
  return signedMagnitude(withWideAddend(fixedPointSum(products), addend[0], precision));
}

function outcomeOf(terms: readonly FloatClass[], sum: SignedMagnitude, rm: Signal): FloatOutcome {
  return block("exceptions", "Settles NaNs, infinities and the sign of a zero sum.", () => {
    const any = (test: (term: FloatClass) => Signal): Signal => anySet(fromBits(terms.map(test)));
    const infiniteWith = (sign: Signal): Signal =>
      any(({ infinite, nan, negative }) => and(infinite, not(nan), xnor(negative, sign)));
    const [above, below] = [infiniteWith(LOW).named("plus_infinity"), infiniteWith(HIGH).named("minus_infinity")];
    const infinite = or(above, below);
    const zeroSign = mux(
      cancelledSign(rm),
      any(({ negative }) => negative),
      not(any(({ negative }) => not(negative))),
    );
    return {
      infinite,
      nan: or(
        any(({ nan }) => nan),
        and(above, below),
      ).named("result_nan"),
      invalid: or(
        any(({ invalid }) => invalid),
        and(above, below),
      ).named("result_invalid"),
      negative: sum.negative,
      shownNegative: mux(infinite, below, mux(sum.isZero, zeroSign, sum.negative)).named("result_negative"),
    };
  });
}

function dotCircuit(options: DotOptions, ports: Signals): Signals {
  const { from, to } = floatFormats(options);
  const pairs = range(options.terms).map((index) =>
    [`a${index}`, `b${index}`].map((name) => unpackFloat(from, ports[name], name)),
  );
  const addend = options.addend ? [unpackFloat(to, ports.c, "c")] : [];
  const sum = exactSumOf(
    pairs.map(([a, b], index) => productTermOf(from, a, b, index)),
    addend.map((c) => ({
      word: negatedIf(c.negative, concat(LOW, c.significand)),
      exponent: finiteExponent(c, to).plus(1),
    })),
    planOf(from, to, options.terms).inFixedPoint,
    to.precision,
  );
  const outcome = outcomeOf([...pairs.map(([a, b]) => productClass(a, b)), ...addend], sum, ports.rm);
  const { word, flags } = roundFloat(to, { ...sum, ...outcome }, ports.rm, options);
  return { y: word, flags };
}

function dotContract(options: DotOptions): NamedContract<`${"a" | "b"}${number}` | "c" | "rm", "y" | "flags"> {
  const { from, to } = floatFormats(options);
  const { terms, addend, rounding, saturate } = options;
  const pairs = range(terms).map((index) => [`a${index}`, `b${index}`]);
  const factors = (letter: string, meaning: string): Port[] =>
    range(terms).map((index) => ({ name: `${letter}${index}`, ...portOfFormat(from), meaning: `${meaning} ${index}` }));
  return {
    description: `y = the sum of ${terms} exact product${terms > 1 ? "s" : ""} of ${from.word} numbers${addend ? " and c" : ""}, rounded once to ${to.word}.`,
    rules: [...resultRules(to, options), ...SUM_RULES],
    inputs: [
      ...factors("a", "multiplicand"),
      ...factors("b", "multiplier"),
      ...(addend ? [{ name: "c", ...portOfFormat(to), meaning: "addend" }] : []),
      ...roundingPorts(rounding),
    ],
    outputs: [
      { name: "y", ...portOfFormat(to), meaning: "the result" },
      flagsOutput("16 invalid, 4 overflow, 2 underflow, 1 inexact"),
    ],
    model: {
      expect(inputs) {
        const mode = roundingOf(inputs, rounding);
        const products = pairs.map((names) => names.map((name) => decode(from, inputs[name])));
        const sum = exactSum([...products, ...(addend ? [[decode(to, inputs.c)]] : [])], mode);
        return resultRow(encodeFloat(to, sum, mode, saturate));
      },
      draw(random) {
        const drawn = drawInnerProduct(from, to, terms, random);
        const named = pairs.flatMap((names, index) => names.map((name, side) => [name, drawn.pairs[index][side]]));
        return { ...Object.fromEntries(named), c: drawn.addend };
      },
    },
  };
}

export const fpDotUnit = defineUnit({
  name: "fp-dot",
  summary: "inner product of narrow floats with a wide addend, rounded once",
  options: dotOptions,
  resolve(options) {
    const { from, to } = floatFormats(options);
    const most = range(MOST_TERMS).findIndex(
      (less) => (less + 1) * planOf(from, to, less + 1).bits > MOST_ALIGNED_BITS,
    );
    if (most >= 0 && options.terms > most)
      refuseOption("terms", `at most ${most} products of ${from.word} numbers can be summed exactly.`);
    return { ...options, inFormat: from.word, outFormat: to.word };
  },
  contract: dotContract,
  design: (options) => ({
    kind: "feed-forward",
    circuit: (ports) => dotCircuit(options, withRounding(ports, options.rounding)),
  }),
  sweep: [
    { inFormat: "e4m3", outFormat: "f32", terms: 2, addend: true },
    { inFormat: "e5m2", outFormat: "e4m3", terms: 3, saturate: true, rounding: "toward-zero" },
    { inFormat: "bf16", outFormat: "bf16", terms: 2, addend: true, stages: 3, target: "fpga" },
  ],
});
