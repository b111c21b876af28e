// An inner product in plain operators, for proofs: the sum of whole numbers, as wide as the formats' ranges.

import { placesOf } from "../../../blocks/float/factors.js";
import type { WordFormat } from "../../../formats/format-words.js";
import { SCALE } from "../../../formats/scales.js";
import { ceilLog2 } from "../../../math/bits.js";
import { range } from "../../../math/lists.js";
import {
  add,
  allSet,
  and,
  constant,
  isZero,
  LOW,
  mux,
  not,
  or,
  type Signal,
  type Signals,
  shiftLeft,
  subtract,
  zeroExtend,
  zeros,
} from "../../../netlist/index.js";
import type { DotShape } from "../dot-circuit.js";
import { statedProduct } from "./arithmetic.js";
import { exponentWidth, inFixed, inFloat, isMode, type StatedNumber, statedFixed, statedFloat } from "./rounding.js";

/** Two scales' codes give exponents from -254 to 256. */
const SCALES_REACH = 256;

export function statedInnerProduct(
  { factors, to, terms, addend, scaled, saturate }: DotShape,
  ports: Signals,
): Signals {
  const size = Math.max(exponentWidth(...factors, to), 10) + 1;
  const stated = (format: WordFormat, word: Signal): StatedNumber =>
    format.kind === "float" ? statedFloat(format, word, size) : statedFixed(format, word, size);
  const codes = scaled ? [ports.a_scale, ports.b_scale] : [];
  const scale = codes.reduce((sum, code) => add(sum, subtract(zeroExtend(code, size), SCALE.bias)), zeros(size));
  const all = range(terms).map((index) =>
    statedProduct(stated(factors[0], ports[`a${index}`]), stated(factors[1], ports[`b${index}`])),
  );
  const [a, b] = factors.map(placesOf);
  let [least, beyond] = [a.least + b.least, a.beyond + b.beyond];
  if (addend) {
    const [c, places, reach] = [stated(to, ports.c), placesOf(to), scaled ? SCALES_REACH : 0];
    all.push({ ...c, exponent: subtract(c.exponent, scale) });
    [least, beyond] = [Math.min(least, places.least - reach), Math.max(beyond, places.beyond + reach)];
  }

  const width = beyond - least + ceilLog2(all.length) + 1;
  const signedConstant = (value: number): Signal => constant(size, BigInt.asUintN(size, BigInt(value)));
  const sum = all.reduce((before, { negative, significand, exponent }) => {
    const distance = subtract(exponent, signedConstant(least + significand.width - 1));
    const units = shiftLeft(zeroExtend(significand, width), distance);
    return add(before, mux(negative, subtract(zeros(width), units), units));
  }, zeros(width));

  const any = (test: (term: StatedNumber) => Signal): Signal => or(LOW, ...all.map(test));
  const above = any(({ infinite, negative }) => and(infinite, not(negative)));
  const below = any(({ infinite, negative }) => and(infinite, negative));
  const [anyNegative, anyPositive] = [any(({ negative }) => negative), any(({ negative }) => not(negative))];
  const zeroSign = mux(isMode(ports.rm, "down"), anyNegative, not(anyPositive));
  const [anyNan, anyInvalid] = [any(({ nan }) => nan), any(({ invalid }) => invalid)];
  const value = {
    negative: mux(or(above, below), below, mux(isZero(sum), zeroSign, sum.msb)),
    significand: mux(sum.msb, subtract(zeros(width), sum), sum),
    exponent: add(scale, signedConstant(least + width - 1)),
    infinite: or(above, below),
    nan: or(anyNan, and(above, below), ...codes.map((code) => allSet(code))),
    invalid: or(anyInvalid, and(above, below)),
  };
  const { bits, flags } = to.kind === "float" ? inFloat(to, value, ports.rm, saturate) : inFixed(to, value, ports.rm);
  return { y: bits, flags };
}
