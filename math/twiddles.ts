// Cosines and sines of fractions of a turn, in integer arithmetic.

/** Results are scaled by 2^TWIDDLE_BITS, and are off by less than TWIDDLE_ERROR. */
export const TWIDDLE_BITS = 160;
export const TWIDDLE_ERROR = 1n << 16n;

const ONE = 1n << BigInt(TWIDDLE_BITS);

function arctanOfInverse(x: bigint): bigint {
  let sum = 0n;
  for (let [power, odd] = [ONE / x, 1n]; power !== 0n; [power, odd] = [-power / (x * x), odd + 2n]) sum += power / odd;
  return sum;
}

/** Machin's formula. */
const PI = 16n * arctanOfInverse(5n) - 4n * arctanOfInverse(239n);

/** Of the angle 2 pi * step / steps, which is at most a quarter turn. */
export function cosineAndSine(step: number, steps: number): [bigint, bigint] {
  const angle = (2n * PI * BigInt(step)) / BigInt(steps);
  const sums: [bigint, bigint] = [0n, 0n];
  for (let [term, order] = [ONE, 0]; term !== 0n; term = (term * angle) / ONE / BigInt(++order)) {
    sums[order % 2] += order % 4 < 2 ? term : -term;
  }
  return sums;
}
