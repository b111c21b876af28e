// log(a) = k * log(2) + d * g(d), where a = 2^k * (1 + d) with d from -1/4 to 1/2, and g(d) = log(1 + d) / d.

import { Fixed } from "../../blocks/fixed/fixed.js";
import { roundFloat } from "../../blocks/float/round.js";
import type { UnpackedFloat } from "../../blocks/float/unpack.js";
import { unpackFloat } from "../../blocks/float/unpack.js";
import { evaluated } from "../../blocks/functions/evaluator.js";
import { economyOf, productWithin } from "../../blocks/functions/truncated-product.js";
import { leadingZeros } from "../../blocks/integer/leading-zeros.js";
import type { FloatFormat } from "../../formats/binary-float.js";
import * as real from "../../math/approximation/enclosure.js";
import { range } from "../../math/lists.js";
import { faithfulLogarithms } from "../../models/functions.js";
import {
  and,
  block,
  concat,
  gated,
  HIGH,
  invertedIf,
  isZero,
  LOW,
  mux,
  not,
  or,
  type Signal,
  shiftLeft,
} from "../../netlist/index.js";
import { defineUnit } from "../../unit/define.js";
import { formatOf, resolveFormat } from "../float-options.js";
import { floatFunctionContract, floatFunctionOptions, NEAREST } from "./float-function.js";
import type { Kernel } from "./kernel.js";
import { kernelApproximation, unsignedFormat } from "./kernel.js";

/** g is given by its series, which has no hole at 0. The terms left out come to under 2^-14 of a last place. */
function kernel({ precision }: FloatFormat): Kernel {
  const formula = range(precision + 16).reduceRight((rest, index) => `1/${index + 1} - x*(${rest})`, "0");
  const quarter = 1n << BigInt(precision - 2);
  return {
    formula,
    source: { width: precision, signed: true, fractionBits: precision },
    inputs: [`${-quarter}`, `${2n * quarter - 1n}`],
    goal: unsignedFormat(precision + 3, precision + 2),
  };
}

function reduced({ precision }: FloatFormat, x: UnpackedFloat): { k: Fixed; d: Signal } {
  return block("reduce", "Splits the operand into a power of two and a factor near 1.", () => {
    const { count } = leadingZeros(x.significand);
    const fraction = shiftLeft(x.significand, count)
      .slice(precision - 2, 0)
      .named("fraction");
    const isHalved = fraction.msb;
    const k = x.exponent.minus(Fixed.of(count)).plus(Fixed.of(isHalved)).settled("k");
    return { k, d: mux(isHalved, concat(HIGH, fraction), concat(fraction, LOW)).named("d") };
  });
}

/** g's error is under 0.31 of the result's last place. The product, k * log(2) and the complement add at most 0.19. */
function logarithmOf(format: FloatFormat, a: Signal): Signal {
  const { precision } = format;
  const x = unpackFloat(format, a, "a");
  const { k, d } = reduced(format, x);
  const { plan } = kernelApproximation(kernel(format), economyOf());
  const g = evaluated(plan, Fixed.of(d, { signed: true }), "evaluator").scaled(-precision - 2);

  const isNearOne = isZero(k.word()).named("is_near_one");
  const { factor, shift } = block(
    "magnify",
    "Near 1, scales d up, so that the small result keeps all its bits.",
    () => {
      const shift = gated(isNearOne, leadingZeros(invertedIf(d.msb, d.slice(precision - 2, 0))).count).named(
        "magnification",
      );
      return {
        factor: Fixed.of(shiftLeft(d, shift).named("magnified"), { signed: true, fractionBits: precision }),
        shift,
      };
    },
  );
  const negative = mux(isNearOne, d.msb, k.word().msb).named("is_below_one");
  const sum = block("combine", "Adds k * log(2) and d * g(d).", () => {
    const bits = precision + 6 + k.width;
    const multiple = k
      .times(Fixed.constant(real.nearestUnits(real.logarithm(real.whole(2)), bits), bits))
      .floored(precision + 6);
    const total = productWithin(g, factor, precision + 5, "product_row").plus(multiple);
    const word = invertedIf(negative, total.word(total.width - 1)).named("magnitude");
    return { word, top: word.width - 1 - total.fractionBits };
  });
  const result = {
    negative: or(negative, x.zero).named("result_negative"),
    significand: sum.word,
    exponent: Fixed.constant(sum.top).minus(Fixed.of(shift)),
    cleared: and(isNearOne, isZero(d), not(x.zero)).named("is_one"),
    infinite: or(x.infinite, x.zero).named("result_infinite"),
    nan: or(x.nan, and(x.negative, not(x.zero))).named("result_nan"),
  };
  return roundFloat(format, result, NEAREST).word;
}

export const fpLogUnit = defineUnit({
  name: "fp-log",
  summary: "floating-point natural logarithm, faithful to the last bit",
  options: floatFunctionOptions,
  resolve: (given) => resolveFormat(given),
  contract: (given) =>
    floatFunctionContract(given, {
      formula: "log(a)",
      rule: "1 gives +0, either zero gives minus infinity, and a number below zero gives a NaN.",
      accepted: faithfulLogarithms,
      kernel,
      kernelName: "log(1+x)/x",
      hardValue(format, random) {
        const distance = random.word(random.between(1, format.precision));
        return format.one + (random.chance(0.5) ? distance : -distance);
      },
    }),
  design: (given) => ({ kind: "feed-forward", circuit: ({ a }) => ({ y: logarithmOf(formatOf(given), a) }) }),
  sweep: [{ width: 16 }, { width: 16, exponentBits: 8, target: "fpga", stages: 2 }, { width: 6, exponentBits: 2 }],
});
