import type { Row } from "../../formats/number-format.js";
import type { Random } from "../../math/random.js";

/** A modulus of any degree up to `width`, and operands that are reduced by it. */
export function drawModulusAndFactors(random: Random, width: number): Row {
  // One modulus comes often, so that there are products with no set-up between them.
  const repeats = random.chance(0.4);
  const degree = repeats ? Math.max(2, width - 1) : random.between(2, width);
  const f = (1n << BigInt(degree)) | (repeats ? 2n : random.word(degree)) | 1n;
  return { a: random.word(degree), b: random.word(degree), f };
}
