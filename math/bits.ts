/** A word of `width` ones. */
export function mask(width: number): bigint {
  return (1n << BigInt(width)) - 1n;
}

/** The bits needed to write a non-negative `value`; 0 for zero. */
export function bitLength(value: bigint | number): number {
  const text = value.toString(16);
  return 4 * (text.length - 1) + 32 - Math.clz32(Number.parseInt(text[0], 16));
}

/** The width of a signal that holds every value from 0 to `largest`; at least 1. */
export function widthFor(largest: bigint | number): number {
  return Math.max(1, bitLength(largest));
}

/** The fewest bits that hold every value from `min` to `max`: in two's complement, if `min` is negative. */
export function widthOfRange(min: bigint, max: bigint): number {
  return min < 0n ? 1 + bitLength(max > ~min ? max : ~min) : widthFor(max);
}

export function ceilLog2(value: number): number {
  return value <= 1 ? 0 : bitLength(value - 1);
}

export function bitAt(value: bigint, index: number): boolean {
  return ((value >> BigInt(index)) & 1n) === 1n;
}

/** The `width` bits of `value` from bit `low` upward. */
export function bitField(value: bigint, low: number, width: number): bigint {
  return BigInt.asUintN(width, value >> BigInt(low));
}

/** The positions of the ones in a non-negative `value`, lowest first. */
export function onePositions(value: bigint): number[] {
  return [...value.toString(2)].reverse().flatMap((digit, index) => (digit === "1" ? [index] : []));
}

export function hex(value: bigint): string {
  return `0x${value.toString(16)}`;
}

export function magnitude(value: bigint): bigint {
  return value < 0n ? -value : value;
}

/** The fewest powers of two, each added or subtracted, that make `value`: its non-adjacent form. */
export function signedDigits(value: bigint): { position: number; negative: boolean }[] {
  const digits: { position: number; negative: boolean }[] = [];
  for (let [rest, position] = [value, 0]; rest !== 0n; rest >>= 1n, position++) {
    if ((rest & 1n) === 0n) continue;
    const negative = (rest & 2n) !== 0n;
    digits.push({ position, negative });
    rest += negative ? 1n : -1n;
  }
  return digits;
}

export function reversedBits(value: bigint, width: number): bigint {
  return BigInt(`0b${[...value.toString(2).padStart(width, "0")].reverse().join("")}`);
}
