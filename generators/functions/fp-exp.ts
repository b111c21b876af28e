// e^a = 2^k * 2^f, where k and f are the whole part and the fraction of a * log2(e).

import { Fixed } from "../../blocks/fixed/fixed.js";
import { roundFloat } from "../../blocks/float/round.js";
import { unpackFloat } from "../../blocks/float/unpack.js";
import { evaluated } from "../../blocks/functions/evaluator.js";
import { economyOf, productWithin } from "../../blocks/functions/truncated-product.js";
import { barrelRight } from "../../blocks/integer/shifters.js";
import type { FloatFormat } from "../../formats/binary-float.js";
import { nearestFloat } from "../../formats/binary-float.js";
import * as real from "../../math/approximation/enclosure.js";
import { ceilLog2, widthFor } from "../../math/bits.js";
import { ratio } from "../../math/rational.js";
import { faithfulExponentials } from "../../models/functions.js";
import { and, block, concat, HIGH, invertedIf, LOW, not, or, type Signal } from "../../netlist/index.js";
import { defineUnit } from "../../unit/define.js";
import { formatOf, resolveFormat } from "../float-options.js";
import { floatFunctionContract, floatFunctionOptions, NEAREST } from "./float-function.js";
import type { Kernel } from "./kernel.js";
import { kernelApproximation, unsignedFormat } from "./kernel.js";

/**
 * The fraction f is cut off, so the evaluator takes the middle of what it may have been. Its result has one bit more than
 * the format, and is lowered by half of that, since rounding can only raise it.
 */
function kernel({ fractionBits }: FloatFormat): Kernel {
  const bits = fractionBits + 3;
  return {
    formula: `exp2(x + 2^-${bits + 1}) - 1 - 2^-${bits - 1}`,
    source: unsignedFormat(bits, bits),
    goal: unsignedFormat(bits - 2, bits - 2),
    // A larger table is a small part of the whole core, and all of the evaluator is on its longest path.
    aim: "delay",
  };
}

/** From 2^this up, a magnitude's exponential overflows or vanishes. */
const wholeBitsOf = ({ bias, precision }: FloatFormat): number =>
  ceilLog2(Math.ceil((7 * (bias + precision + 1)) / 10));

/** In the result's last places, the evaluator and the rounding err by under 3/4, and f by 1/8, which the slope makes 0.18. */
function exponentialOf(format: FloatFormat, a: Signal): Signal {
  const x = unpackFloat(format, a, "a");
  const [wholeBits, point] = [wholeBitsOf(format), format.fractionBits + 3];
  const { power, isHuge } = block("reduce", "Multiplies by log2(e), and moves the product into fixed point.", () => {
    const bits = point + wholeBits + 4;
    const log2e = Fixed.constant(
      real.nearestUnits(real.over(real.whole(1), real.logarithm(real.whole(2))), bits),
      bits,
    );
    const significand = Fixed.of(x.significand, format).scaled(wholeBits - 1);
    const product = productWithin(significand, log2e, point + 1, "log2e_row").floored(point);
    const distance = Fixed.constant(wholeBits - 1).minus(x.exponent);
    const word = product.word(wholeBits + point + 2);
    const { shifted } = barrelRight(word, distance.word(widthFor(distance.max)), 1, product.signed ? word.msb : LOW);
    const isHuge = or(x.infinite, distance.signed ? distance.word().msb : LOW).named("is_huge");
    return { power: invertedIf(x.negative, shifted).named("power_of_two"), isHuge };
  });
  const exponent = Fixed.of(power.slice(power.width - 1, point).named("whole_part"), { signed: true });
  const { plan } = kernelApproximation(kernel(format), economyOf());
  const fraction = evaluated(plan, Fixed.of(power.slice(point - 1, 0).named("fraction")), "evaluator")
    .within(-1n, 1n << BigInt(point - 2))
    .fitted(unsignedFormat(point - 2, 0));
  const significand = concat(HIGH, fraction.word(point - 2));
  const exceptions = { nan: x.nan, infinite: and(isHuge, not(x.negative)), cleared: and(isHuge, x.negative) };
  return roundFloat(format, { negative: LOW, significand, exponent, normalised: true, ...exceptions }, NEAREST).word;
}

export const fpExpUnit = defineUnit({
  name: "fp-exp",
  summary: "floating-point exponential, faithful to the last bit",
  options: floatFunctionOptions,
  resolve: (given) => resolveFormat(given),
  contract: (given) =>
    floatFunctionContract(given, {
      formula: "e^a",
      rule: "A true value of 2^(emax+1) or more gives infinity, and minus infinity gives +0.",
      accepted: faithfulExponentials,
      kernel,
      kernelName: "2^x - 1",
      hardValue(format, random) {
        // Near a multiple of ln 2 the result changes its exponent, overflows, or turns subnormal.
        const multiple = ratio(random.between(1, format.bias + format.precision + 1)).times(
          ratio(real.logarithm(real.whole(2))[0], real.ONE),
        );
        const size =
          nearestFloat(format, multiple) +
          BigInt(random.between(-2, 2)) +
          (random.chance(0.5) ? random.bits(format.fractionBits) : 0n);
        return size | (random.chance(0.5) ? format.signBit : 0n);
      },
    }),
  design: (given) => ({ kind: "feed-forward", circuit: ({ a }) => ({ y: exponentialOf(formatOf(given), a) }) }),
  sweep: [{ width: 16 }, { width: 16, exponentBits: 8, target: "fpga", stages: 2 }, { width: 6, exponentBits: 2 }],
});
