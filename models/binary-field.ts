import { polyMultiply, polyRemainder } from "../math/gf2.js";

/** a * b in GF(2)[x] modulo `modulus`: the whole product first, then long division. */
export function fieldMultiply(a: bigint, b: bigint, modulus: bigint): bigint {
  return polyRemainder(polyMultiply(a, b), modulus);
}
