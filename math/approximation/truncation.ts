// A product that leaves out what lies below a last place: its shape, its error and its exact value.

import { mask, widthOfRange } from "../bits.js";
import { range, total } from "../lists.js";

/** A range of whole numbers, which count units of 2^-fractionBits. */
export interface Extent {
  readonly min: bigint;
  readonly max: bigint;
  readonly fractionBits: number;
}

/** Booth rows, each cut off at the last place; or one whole product, for a hard multiplier. */
export type ProductStyle = "rows" | "whole";

export interface Truncation {
  readonly style: ProductStyle;
  /** The multiplier's low bits that are not used. */
  readonly dropped: number;
  /** The low bits of the remaining product that lie below the last place. */
  readonly cut: number;
  readonly rows: number;
  /** The multiplicand's width, and that of the multiplier's used part. */
  readonly widths: readonly [number, number];
  /** The bits that the rows put on the heap. */
  readonly heapBits: number;
  /** The result minus the true product lies between these, in last places. */
  readonly low: number;
  readonly high: number;
}

export function truncationOf(a: Extent, b: Extent, fractionBits: number, style: ProductStyle): Truncation {
  const below = a.fractionBits + b.fractionBits - fractionBits;
  const [aWidth, bWidth] = [a, b].map(({ min, max }) => widthOfRange(min, max));
  const needless = Math.max(0, Math.min(below - aWidth + Number(a.min < 0n), bWidth - 1));
  const signedWidth = bWidth + Number(b.min >= 0n);
  // A Booth row takes two bits, so an odd number of them leaves room for one more.
  const dropped = needless - Number(style === "rows" && needless > 0 && (signedWidth - needless) % 2 === 1);
  const [cut, rows] = [below - dropped, Math.ceil((signedWidth - dropped) / 2)];
  const cuts = range(rows).map((row) => Math.max(0, cut - 2 * row));
  const lost = (end: bigint): number =>
    end > 0n ? Number(end * mask(dropped)) / Number(1n << BigInt(Math.max(below, 0))) : 0;
  return {
    style,
    dropped,
    cut,
    rows,
    widths: [aWidth, bWidth - dropped],
    heapBits: total(cuts.map((bits) => Math.max(1, aWidth + 2 - bits))),
    low: -lost(a.max) - (style === "rows" ? cuts.filter((bits) => bits > 0).length : Number(cut > 0)),
    high: lost(-a.min),
  };
}

const BOOTH_DIGITS = [0n, 1n, 1n, 2n, -2n, -1n, -1n, 0n];

/** What the circuit gives. A negative row that is cut stays in ones' complement. */
export function truncatedValue({ style, dropped, cut, rows }: Truncation, a: bigint, b: bigint): bigint {
  const used = b >> BigInt(dropped);
  if (style === "whole") return (a * used) >> BigInt(cut);
  let sum = 0n;
  for (let row = 0, rest = used << 1n, below = BigInt(cut); row < rows; row++, rest >>= 2n, below -= 2n) {
    const digit = BOOTH_DIGITS[Number(rest & 7n)];
    sum += (digit < 0n && below > 0n ? digit * a - 1n : digit * a) >> below;
  }
  return sum;
}
