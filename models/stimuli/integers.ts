// Hard operands for binary adders and dividers. A port that a row leaves out is drawn by its format.

import type { Row } from "../../formats/number-format.js";
import { mask } from "../../math/bits.js";
import type { Random } from "../../math/random.js";

/** Random words seldom carry far; nearly complementary ones do. */
export function drawLongCarries(random: Random, width: number): Partial<Row> {
  const a = random.word(width);
  const flipped = (): bigint => random.bits(1) << BigInt(random.between(0, width - 1));
  return random.chance(0.5) ? { a } : { a, b: a ^ mask(width) ^ flipped() ^ flipped() };
}

/** Equal operands fill whole columns of a sum, which independent ones never do. */
export function drawEqualOperands(random: Random, width: number, names: readonly string[]): Partial<Row> {
  const word = random.word(width);
  const share = random.pick([0, 0, 0.8, 1]);
  return Object.fromEntries(names.flatMap((name) => (random.chance(share) ? [[name, word]] : [])));
}

/** Uniform operands give quotients of a bit or two, and hardly ever a remainder at the end of its range. */
export function drawDivision(random: Random, width: number, signed: boolean): Row {
  const b = random.word(width) >> BigInt(random.between(0, width - 1));
  const whole = random.word(width) >> BigInt(Number(signed));
  const a = b > 0n && random.chance(0.4) ? whole - (whole % b) - BigInt(random.between(0, 1)) : whole;
  const withSign = (value: bigint): bigint => BigInt.asUintN(width, signed && random.chance(0.5) ? -value : value);
  return { a: withSign(a), b: withSign(b) };
}
