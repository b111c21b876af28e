import { hex } from "../math/bits.js";
import { range } from "../math/lists.js";
import { bitsInRange, FormatError, type NumberFormat, parseInteger } from "./number-format.js";

export function toBcd(value: bigint): bigint {
  return BigInt(`0x${value}`);
}

export function fromBcd(bits: bigint): bigint {
  return BigInt(bits.toString(16));
}

function isBcd(bits: bigint): boolean {
  return /^\d+$/.test(bits.toString(16));
}

// Digit sets that make long carries, ties and borrows likely.
const DIGIT_POOLS = ["0123456789", "0123456789", "0123456789", "09", "45", "89", "0009", "0999"];

/** Packed 8421 digits. `1999` and `0x1999` are the same number. */
export const bcd: NumberFormat = {
  name: "bcd",
  parse(text, width) {
    const { value, isPattern } = parseInteger(text);
    if (value < 0n) throw new FormatError(`${text} is negative, and BCD has no sign`);
    if (isPattern && !isBcd(value)) throw new FormatError(`${text} is not BCD: each hexadecimal digit must be 0 to 9`);
    const bits = isPattern ? value : toBcd(value);
    if (bits >> BigInt(width) !== 0n) throw new FormatError(`${text} has more than ${width / 4} decimal digits`);
    return bitsInRange(text, bits, width);
  },
  show: (bits) => `${hex(bits)} (${isBcd(bits) ? fromBcd(bits) : "not BCD"})`,
  holds: isBcd,
  draw(random, width) {
    const pool = [...random.pick(DIGIT_POOLS)];
    const length = random.chance(0.75) ? width / 4 : random.between(1, width / 4);
    return BigInt(
      `0x${range(length)
        .map(() => random.pick(pool))
        .join("")}`,
    );
  },
  extremes: (width) => [10n ** BigInt(width / 4) - 1n, 0n, 1n, 5n * 10n ** BigInt(width / 4 - 1)].map(toBcd),
};
