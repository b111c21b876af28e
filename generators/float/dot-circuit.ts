// The inner product of narrow numbers: exact products, one exact sum with a wide addend, and one rounding.

import { Fixed } from "../../blocks/fixed/fixed.js";
import { cancelledSign, type FloatClass, productClass } from "../../blocks/float/exceptions.js";
import { factorOf, placesOf, productOf, type ScaledTerm, termOf } from "../../blocks/float/factors.js";
import type { PackedFloat } from "../../blocks/float/pack.js";
import { type FloatOutcome, roundFloat } from "../../blocks/float/round.js";
import { fixedFromUnrounded, refitFixed, unlessSpecial } from "../../blocks/float/to-fixed.js";
import type { WordFormat } from "../../formats/format-words.js";
import { SCALE } from "../../formats/scales.js";
import { range, total } from "../../math/lists.js";
import { spanOf } from "../../math/range.js";
import {
  allSet,
  and,
  anySet,
  block,
  fromBits,
  HIGH,
  LOW,
  mux,
  not,
  or,
  type Signal,
  type Signals,
  xnor,
} from "../../netlist/index.js";
import type { SignedMagnitude } from "./exact-sum.js";
import { compressedBits, compressedSum, fixedPointSum, signedMagnitude, withWideAddend } from "./exact-sum.js";

export interface DotShape {
  /** Of `a` and of `b`. */
  factors: readonly WordFormat[];
  to: WordFormat;
  terms: number;
  addend: boolean;
  scaled: boolean;
  saturate: boolean;
}

const precisionOf = (format: WordFormat): number => (format.kind === "float" ? format.precision : format.width);

/** Whether the products meet in fixed point, and on how many bits they meet. */
export function planOf({ factors, to, terms }: DotShape): { inFixedPoint: boolean; bits: number } {
  const fixed = total(factors.map(placesOf).map(({ least, beyond }) => beyond - least)) + 1;
  const compressed = compressedBits(terms, total(factors.map(precisionOf)) + 1, precisionOf(to));
  const inFixedPoint = factors.every(({ width }) => width <= 8) || fixed <= compressed;
  return { inFixedPoint, bits: inFixedPoint ? fixed : compressed };
}

function sumInFixedPoint(products: ScaledTerm[], addend: ScaledTerm[], precision: number): ScaledTerm {
  const all = [...products, ...addend];
  const ends = spanOf(all.flatMap(({ word, exponent }) => [exponent.max, exponent.min - BigInt(word.width)]));
  const [{ word, exponent }] = products;
  const heapBits = Number(exponent.max - exponent.min) + word.width;
  // An addend of far greater range would only lengthen the heap.
  if (addend.length === 0 || ends.max - ends.min <= compressedBits(2, heapBits, precision)) return fixedPointSum(all);
  return withWideAddend(fixedPointSum(products), addend[0], precision);
}

function outcomeOf(
  terms: readonly FloatClass[],
  scaleIsNan: Signal,
  sum: SignedMagnitude,
  rm: Signal,
): Required<Omit<FloatOutcome, "cleared" | "divideByZero">> {
  return block("exceptions", "Settles NaNs, infinities and the sign of a zero sum.", () => {
    const any = (test: (term: FloatClass) => Signal): Signal => anySet(fromBits(terms.map(test)));
    const infiniteWith = (sign: Signal): Signal =>
      any(({ infinite, nan, negative }) => and(infinite, not(nan), xnor(negative, sign)));
    const [above, below] = [infiniteWith(LOW).named("plus_infinity"), infiniteWith(HIGH).named("minus_infinity")];
    const [infinite, cancel] = [or(above, below), and(above, below)];
    const [anyNan, anyInvalid] = [any(({ nan }) => nan), any(({ invalid }) => invalid)];
    const [anyNegative, anyPositive] = [any(({ negative }) => negative), any(({ negative }) => not(negative))];
    const zeroSign = mux(cancelledSign(rm), anyNegative, not(anyPositive));
    return {
      infinite,
      nan: or(anyNan, cancel, scaleIsNan).named("result_nan"),
      invalid: or(anyInvalid, cancel).named("result_invalid"),
      negative: sum.negative,
      shownNegative: mux(infinite, below, mux(sum.isZero, zeroSign, sum.negative)).named("result_negative"),
    };
  });
}

export function dotCircuit(shape: DotShape, ports: Signals): PackedFloat {
  const { factors, to } = shape;
  const { rm } = ports;
  const pairs = range(shape.terms).map((index) =>
    [`a${index}`, `b${index}`].map((name, side) => factorOf(factors[side], ports[name], name)),
  );
  const products = pairs.map(([a, b], index) =>
    block(`product${index}`, "Multiplies two significands, and applies the sign.", () =>
      productOf(a, b, `product${index}`),
    ),
  );
  const scales = shape.scaled ? [ports.a_scale, ports.b_scale] : [];
  const scale = Fixed.sum(scales.map((code) => Fixed.of(code).minus(SCALE.bias))).settled("scale");
  const addend = shape.addend ? [factorOf(to, ports.c, "c")] : [];
  // The sum is scaled after c has joined it, so c is first divided by the scale.
  const unscaled = addend.map(termOf).map(({ word, exponent }) => ({ word, exponent: exponent.minus(scale) }));

  const plain = planOf(shape).inFixedPoint ? sumInFixedPoint(products, unscaled, precisionOf(to)) : undefined;
  const sum = plain ? signedMagnitude(plain) : compressedSum([...products, ...unscaled], precisionOf(to));
  const classes = [...pairs.map(([a, b]) => productClass(a, b)), ...addend];
  const outcome = outcomeOf(classes, or(LOW, ...scales.map((code) => allSet(code))), sum, rm);
  const value = { ...sum, ...outcome, exponent: sum.exponent.plus(scale) };
  if (to.kind === "float") return roundFloat(to, value, rm, shape);
  if (!plain || value.exponent.min < value.exponent.max) return fixedFromUnrounded(to, value, rm);
  const fractionBits = plain.word.width - 1 - Number(plain.exponent.max);
  const finite = refitFixed(Fixed.of(plain.word, { signed: true, fractionBits }), to, rm);
  return unlessSpecial(to, finite, { ...outcome, negative: outcome.shownNegative });
}
