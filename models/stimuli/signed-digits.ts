import type { Row } from "../../formats/number-format.js";
import { radix4Digits } from "../../formats/signed-digits.js";
import { magnitude } from "../../math/bits.js";
import type { Random } from "../../math/random.js";

/** A radix-4 divisor whose top digit is not 0. Random dividends seldom lie at the edge of their range, where selection has no slack. */
export function drawDigitDivision(random: Random, width: number): Row {
  const format = radix4Digits;
  const topDigit = format.fromDigits([random.pick([-2, -1, 1, 2])]) << BigInt(width - 3);
  const b = BigInt.asUintN(width - 3, format.draw(random, width)) | topDigit;
  const edge = ((2n * magnitude(format.numberOf(b, width))) / 3n) * random.pick([1n, -1n]);
  return { b, a: random.chance(0.05) ? format.encode(edge, width) : format.draw(random, width) };
}
