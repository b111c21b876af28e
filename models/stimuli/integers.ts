// Hard operands for binary adders and dividers. A port that a row leaves out is drawn by its format.

import type { Row } from "../../formats/number-format.js";
import { mask } from "../../math/bits.js";
import type { Random } from "../../math/random.js";

/** In a wider word, each case stands for several places. */
const MOST_DEALT_PLACES = 32;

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

/** Draws a dividend and a divisor of so many bits, with no signs. */
export type MagnitudeSource = (random: Random, width: number) => [a: bigint, b: bigint];

/** Uniform operands give quotients of a bit or two, and hardly ever a remainder at the end of its range. */
function drawMagnitudes(random: Random, width: number, aimed?: MagnitudeSource): [a: bigint, b: bigint] {
  const place = (): number => random.between(0, width - 1);
  const multiple = (b: bigint, whole: bigint): [bigint, bigint] => [
    b > 0n ? whole - (whole % b) - random.bits(1) : whole,
    b,
  ];
  const shortLength = (): number => Math.min(width, random.between(4, Math.max(4, width >> 1) + 1));
  const places = Math.min(width, MOST_DEALT_PLACES);
  const spread = (card: number): number => Math.floor(((card + random.between(0, 99) / 100) * width) / places);
  return random.deal<[bigint, bigint]>("division", [
    [[8 * places], () => [random.word(width), random.word(width) >> BigInt(place())]],
    [[4 * places], () => multiple(random.word(width) >> BigInt(place()), random.word(width))],
    [[places], (card) => [random.bits(width), 1n << BigInt(spread(card))]],
    // The divisor's last bit counts only if nothing shifts it up, and then the quotient is 0 or 1.
    [
      [places],
      () => {
        const b = random.bits(width) | (1n << BigInt(width - 1)) | 1n;
        return [BigInt.asUintN(width, b + BigInt(random.between(-1, 1))), b];
      },
    ],
    // A quotient that is converted on the fly borrows through a run of zeros, up to a lone one.
    [
      [places, 2],
      (card, isWhole) => {
        const lone = 1n << BigInt(spread(card));
        return [isWhole ? lone - 1n : (random.bits(width) & ~(lone - 1n)) - 1n, BigInt(random.between(1, 2))];
      },
    ],
    // A short divisor gives many steps, so more entries of a selection table. Its corners need one at the end of a column.
    [[16 * places], () => aimed?.(random, width) ?? [random.bits(width), random.bits(shortLength())]],
    [
      [8, 2, Math.ceil(places / 2)],
      (column, isAtEnd) => [
        random.bits(width),
        ((BigInt(8 + column + isAtEnd) << BigInt(shortLength())) >> 4n) - BigInt(isAtEnd),
      ],
    ],
  ]);
}

/** `aimed` draws a share of the operands, for one algorithm's rare cases. */
export function drawDivision(random: Random, width: number, signed: boolean, aimed?: MagnitudeSource): Row {
  const [a, b] = drawMagnitudes(random, Math.max(1, width - Number(signed)), aimed);
  const withSign = (value: bigint): bigint => BigInt.asUintN(width, signed && random.chance(0.5) ? -value : value);
  return { a: withSign(a), b: withSign(b) };
}
