// Hard operands for the units that work both modulo an integer and modulo a polynomial.

import type { Row } from "../../formats/number-format.js";
import { mask } from "../../math/bits.js";
import type { Random } from "../../math/random.js";

export function drawOperands(random: Random, width: number): Row {
  const prime = random.chance(0.6);
  const size = random.chance(0.7) ? width : random.between(prime ? 2 : 1, width);
  const top = prime ? size - 1 : size;
  const m = (1n << BigInt(top)) | random.word(top) | 1n;
  const operand = (): bigint => {
    const value = random.word(size);
    if (!prime) return value;
    return random.chance(0.2) ? m - 1n - (value % m) : value % m;
  };
  return { a: operand(), b: operand(), m, prime: BigInt(prime) };
}

/** Extreme moduli and divisors. The first needs every step of a binary GCD, where a random one needs about two thirds. */
export function hardDivisions(width: number): Row[] {
  const top = 1n << BigInt(width - 1);
  const longest = (3n * top) / 2n + 1n;
  const integers = [longest, mask(width), top + 1n].flatMap((m) =>
    [m - 1n, top, 1n, 0n].map((b) => ({ a: m - 2n, b, m, prime: 1n })),
  );
  const polynomials = [2n * top + 1n, mask(width + 1)].flatMap((m) =>
    [top, 1n, m >> 1n, 0n].map((b) => ({ a: mask(width), b, m, prime: 0n })),
  );
  return integers.flatMap((row, index) => [row, ...polynomials.slice(index, index + 1)]);
}
