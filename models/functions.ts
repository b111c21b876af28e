// The results that are faithful to a real function, from its value in arbitrary precision.

import type { FixedFormat } from "../formats/fixed-point.js";
import { fixedRange } from "../formats/fixed-point.js";
import * as real from "../math/approximation/enclosure.js";
import { type Enclosure, whole } from "../math/approximation/enclosure.js";
import { faithfulRange } from "../math/approximation/reference.js";
import { ascending } from "../math/lists.js";
import { ratio } from "../math/rational.js";

/** The words less than one last place from a value in last places, once that is clamped to the format. */
export function faithfulWords(format: FixedFormat, value: Enclosure): bigint[] {
  const { min, max } = fixedRange(format);
  const ends = faithfulRange(value).map((end) => BigInt.asUintN(format.width, ascending([min, end, max])[1]));
  return [...new Set(ends)];
}

const timesPowerOfTwo = (value: Enclosure, power: number): Enclosure => real.times(value, whole(1n << BigInt(power)));

export function faithfulSineAndCosine(
  width: number,
  format: FixedFormat,
  phase: bigint,
): Record<"sine" | "cosine", bigint[]> {
  const angle = real.times(real.pi(), real.enclosing(ratio(2n * phase, 1n << BigInt(width))));
  const [sine, cosine] = [real.sine, real.cosine].map((f) =>
    faithfulWords(format, timesPowerOfTwo(f(angle), format.fractionBits)),
  );
  return { sine, cosine };
}
