// Operands for formulas. Uniform ones would nearly always saturate, and seldom tie or compare equal.

import type { FloatFormat } from "../../formats/binary-float.js";
import { negated } from "../../formats/binary-float.js";
import type { FixedFormat } from "../../formats/fixed-point.js";
import type { Row } from "../../formats/number-format.js";
import { largest } from "../../math/lists.js";
import type { Random } from "../../math/random.js";
import { wordRange } from "../../math/range.js";

export function drawFixedOperands(random: Random, formats: ReadonlyMap<string, FixedFormat>): Row {
  const shared = random.word(largest([...formats.values()].map(({ width }) => width)));
  const styles: ((format: FixedFormat) => bigint)[] = [
    ({ width }) => random.word(width),
    ({ width }) => random.bits(width),
    (format) => random.pick(Object.values(wordRange(format))),
    // Small, of either sign; and with few ones, which makes ties.
    ({ width }) => (random.chance(0.5) ? 1n : -1n) * random.bits(random.between(1, width)),
    ({ width }) => BigInt(random.between(-3, 3)) << BigInt(random.between(0, width - 1)),
    () => shared + BigInt(random.between(-1, 1)),
  ];
  const usual = random.pick(styles);
  return Object.fromEntries(
    [...formats].map(([name, format]) => [
      name,
      BigInt.asUintN(format.width, (random.chance(0.85) ? usual : random.pick(styles))(format)),
    ]),
  );
}

/** Mostly numbers near 1, which survive a chain of operations. */
export function drawFloatOperands(random: Random, format: FloatFormat, names: readonly string[]): Row {
  const nearOne = (): bigint =>
    negated(
      format,
      format.one + (BigInt(random.between(-1, 1)) << BigInt(format.fractionBits)) + random.word(format.fractionBits),
      random.chance(0.3),
    );
  return Object.fromEntries(names.map((name) => [name, random.chance(0.8) ? nearOne() : random.word(format.width)]));
}
