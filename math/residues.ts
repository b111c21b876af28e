// Small primes and their multiplicative groups.

export function isPrime(value: number): boolean {
  for (let divisor = 2; divisor * divisor <= value; divisor++) if (value % divisor === 0) return false;
  return value >= 2;
}

/** 1, base, base^2, ... modulo a prime that does not divide the base, until 1 comes again. */
export function powersOf(base: number, prime: number): number[] {
  const powers = [1];
  for (let power = base % prime; power !== 1; power = (power * base) % prime) powers.push(power);
  return powers;
}

export function leastPrimitiveRoot(prime: number): number {
  let root = 1;
  while (powersOf(root, prime).length < prime - 1) root++;
  return root;
}

/** The nearest number below `value` and the nearest above it that pass a test, where the range has them. */
export function neighbours(value: number, least: number, most: number, passes: (value: number) => boolean): number[] {
  return [-1, 1].flatMap((step) => {
    for (let next = value + step; next >= least && next <= most; next += step) if (passes(next)) return [next];
    return [];
  });
}

/** By the extended Euclid; undefined if the two share a factor. */
export function modularInverse(value: bigint, modulus: bigint): bigint | undefined {
  let [r, nextR, factor, nextFactor] = [modulus, value % modulus, 0n, 1n];
  while (nextR !== 0n)
    [r, nextR, factor, nextFactor] = [nextR, r % nextR, nextFactor, factor - (r / nextR) * nextFactor];
  return r === 1n ? (factor + modulus) % modulus : undefined;
}

/** From 0 to below the modulus, for a negative value too. */
export function residueOf(value: bigint, modulus: bigint): bigint {
  return ((value % modulus) + modulus) % modulus;
}
