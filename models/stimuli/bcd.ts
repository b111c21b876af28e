// Hard operands for BCD adders and multipliers. A port that a row leaves out is drawn by its format.

import { bcd, fromBcd, toBcd } from "../../formats/bcd.js";
import type { Row } from "../../formats/number-format.js";
import type { Random } from "../../math/random.js";

/** Equal and nines'-complementary operands carry or borrow through every digit. */
export function drawBcdAddends(random: Random, width: number): Partial<Row> {
  const a = bcd.draw?.(random, width) ?? 0n;
  return random.chance(0.7) ? { a } : { a, b: random.pick([a, toBcd(10n ** BigInt(width / 4) - 1n - fromBcd(a))]) };
}

/** Short repeating patterns fill a product's columns with equal digits. */
export function drawRepeatingDigits(random: Random, width: number): Partial<Row> {
  const repeating = (): bigint => {
    const pattern = `${random.between(1000, 1999)}`.slice(random.between(1, 3));
    return BigInt(`0x${pattern.repeat(width / 4).slice(0, width / 4)}`);
  };
  return random.chance(0.25) ? { a: repeating(), b: repeating() } : {};
}
