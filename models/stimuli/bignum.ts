// Hard operands for greatest common divisors and distances.

import type { Row } from "../../formats/number-format.js";
import { mask } from "../../math/bits.js";
import type { Random } from "../../math/random.js";

export type Pair = readonly [bigint, bigint];

/** The largest consecutive Fibonacci numbers of `width` bits. */
export function fibonacciPair(width: number): Pair {
  let [low, high] = [0n, 1n];
  while (low + high <= mask(width)) [low, high] = [high, low + high];
  return [low, high];
}

function fitting(width: number, pairs: readonly (readonly [bigint | number, bigint | number])[]): Pair[] {
  return pairs.map(([a, b]): Pair => [BigInt(a), BigInt(b)]).filter(([a, b]) => (a | b) <= mask(width));
}

export function gcdCorners(width: number): Pair[] {
  const [low, high] = fibonacciPair(width);
  const [top, middle] = [1n << BigInt(width - 1), 1n << BigInt(width >> 1)];
  return fitting(width, [
    [high, low],
    [low, high],
    [high, high],
    [top, middle],
    [middle, top],
    [top + 1n, top - 1n],
    // The thesis's listings fail on these.
    [7, 30],
    [7, 23],
    [1, 31],
    [3, 5],
    [3, 2],
    [7, 9],
  ]);
}

/** Operands with a common factor of any length, which uniform ones seldom have. */
export function pairWithFactor(random: Random, width: number): Pair {
  const factorWidth = random.between(1, width);
  const factor = random.word(factorWidth);
  const multiple = (): bigint => factor * random.bits(width - factorWidth);
  return [multiple(), multiple()];
}

export function distanceCorners(width: number): Pair[] {
  const triple = mask(width) / 4n;
  return fitting(width, [
    // The thesis's selection rule diverges on these two.
    [9213, 15968],
    [249670487, 262310774],
    [3n * triple, 4n * triple],
    [3, 4],
    [5, 12],
    [7, 17],
    [23, 23],
    [25, 25],
  ]);
}

/** Half of the time, operands with a common factor. */
export function drawGcdOperands(random: Random, width: number): Partial<Row> {
  if (random.chance(0.5)) return {};
  const [a, b] = pairWithFactor(random, width);
  return { a, b };
}

/** Now and then both coordinates are short. */
export function drawCoordinates(random: Random, width: number): Partial<Row> {
  const length = random.between(1, width);
  return random.chance(0.3) ? { x: random.bits(length), y: random.bits(length) } : {};
}

/** A radicand of any length, and often one at or beside a square, where the root's last digit is hardest to choose. */
export function drawRadicand(random: Random, width: number): Partial<Row> {
  const length = random.between(1, width);
  if (length < 2 || random.chance(0.5)) return { x: random.bits(length) };
  return { x: BigInt.asUintN(width, random.bits(length >> 1) ** 2n + BigInt(random.between(-1, 1))) };
}
