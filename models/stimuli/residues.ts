import { bitLength } from "../../math/bits.js";
import type { Random } from "../../math/random.js";
import { modularInverse, residueOf } from "../../math/residues.js";

/** As often near either end of the range as anywhere in it. */
export function drawResidue(random: Random, modulus: bigint): bigint {
  const value = random.word(bitLength(modulus)) % modulus;
  return random.chance(0.3) ? modulus - 1n - value : value;
}

/** Factors whose product times `scale` is often next to 0 or to the modulus, where the last subtraction is decided. */
export function drawModularFactors(random: Random, modulus: bigint, scale = 1n): [bigint, bigint] {
  const [a, b] = [0, 1].map(() => drawResidue(random, modulus));
  const inverse = random.chance(0.3) ? modularInverse(b * scale, modulus) : undefined;
  return [inverse === undefined ? a : residueOf(inverse * BigInt(random.between(-3, 3)), modulus), b];
}
