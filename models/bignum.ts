/** Never negative; 0 for two zeros. */
export function gcd(a: bigint, b: bigint): bigint {
  let [larger, smaller] = [a, b];
  while (smaller !== 0n) [larger, smaller] = [smaller, larger % smaller];
  return larger < 0n ? -larger : larger;
}

/** Whether z is less than 1 from sqrt(x^2 + y^2). */
export function isNearDistance(x: bigint, y: bigint, z: bigint): boolean {
  return isNearRoot(x * x + y * y, z);
}

/** Whether z is less than 1 from the root of `square`. */
export function isNearRoot(square: bigint, z: bigint): boolean {
  return z >= 0n && square < (z + 1n) ** 2n && (z === 0n || (z - 1n) ** 2n < square);
}
