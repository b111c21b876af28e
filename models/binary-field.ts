import { polyInverse, polyMultiply, polyRemainder } from "../math/gf2.js";

/** a * b in GF(2)[x] modulo `modulus`: the whole product first, then long division. */
export function fieldMultiply(a: bigint, b: bigint, modulus: bigint): bigint {
  return polyRemainder(polyMultiply(a, b), modulus);
}

/** a / b; undefined if b has no inverse. */
export function fieldDivide(a: bigint, b: bigint, modulus: bigint): bigint | undefined {
  const inverse = polyInverse(b, modulus);
  return inverse === undefined ? undefined : fieldMultiply(a, inverse, modulus);
}

export function fieldPower(base: bigint, exponent: bigint, modulus: bigint): bigint {
  if (exponent === 0n) return 1n;
  const root = fieldPower(base, exponent / 2n, modulus);
  const square = fieldMultiply(root, root, modulus);
  return exponent % 2n === 1n ? fieldMultiply(square, base, modulus) : square;
}
