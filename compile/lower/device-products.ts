// Products on a device: tiles in the shape of its DSP blocks, and conditional rows for what is left.

import { ofOneSignedness } from "../../blocks/integer/terms.js";
import { signedDigits } from "../../math/bits.js";
import { leastBy, range, total } from "../../math/lists.js";
import { productRange } from "../../math/range.js";
import { currentTarget } from "../../netlist/draft.js";
import type { Factor } from "../../netlist/graph.js";
import { gated } from "../../netlist/logic.js";
import { multiply } from "../../netlist/operators.js";
import { resize } from "../../netlist/wiring.js";
import { DSP_COST, type DspShape, NARROWEST_PRODUCT, THINNEST_TILE } from "../../targets/target.js";
import type { Addend, SumStyle } from "./addends.js";
import { addendOf, joined, rangeOf } from "./addends.js";

/** A constant with no more signed digits than this takes adders, not a DSP block. */
const FEW_DIGITS = 3;

/** A product of two pieces, times 2^shift. */
export interface Tile {
  readonly a: Factor;
  readonly b: Factor;
  readonly shift: number;
  readonly negative: boolean;
}

/** From the bottom, unsigned pieces of `size` bits; the top one keeps the sign, and may have `topSize`. */
function piecesOf({ word, signed }: Factor, size: number, topSize = size): { piece: Factor; low: number }[] {
  const count = 1 + Math.max(0, Math.ceil((word.width - topSize) / size));
  return range(count).map((index) => {
    const [low, isTop] = [index * size, index === count - 1];
    return { low, piece: { word: word.slice(isTop ? word.width - 1 : low + size - 1, low), signed: signed && isTop } };
  });
}

const swapped = (tile: Tile): Tile => ({ ...tile, a: tile.b, b: tile.a });

function cutAlongA(tile: Tile, size: number, topSize?: number): Tile[] {
  return piecesOf(tile.a, size, topSize).map(({ piece, low }) => ({ ...tile, a: piece, shift: tile.shift + low }));
}

function isWorthDsp({ a, b }: Tile): boolean {
  const widths = [a, b].map(({ word }) => word.width);
  return Math.min(...widths) >= THINNEST_TILE && total(widths) >= NARROWEST_PRODUCT;
}

export function fitsDsp({ a, b }: Pick<Tile, "a" | "b">, dsp: DspShape): boolean {
  const needsSign = Boolean(a.signed || b.signed) || !dsp.unsigned;
  const [x, y] = [a, b].map(({ word, signed }) => word.width + Number(needsSign && !signed));
  return Math.max(x, y) <= Math.max(dsp.a, dsp.b) && Math.min(x, y) <= Math.min(dsp.a, dsp.b);
}

function gridOf(product: Tile, dsp: DspShape, end: number): Tile[] {
  const along = (tile: Tile, port: number): Tile[] => {
    const size = port - Number(!dsp.unsigned);
    return cutAlongA(tile, size, tile.a.signed ? port : size);
  };
  // Beside a signed piece, a full unsigned one has no room for a sign, so its top bit becomes a row.
  const fitted = (tile: Tile): Tile[] => {
    if (fitsDsp(tile, dsp) || !isWorthDsp(tile)) return [tile];
    const turned = tile.a.signed ? swapped(tile) : tile;
    return cutAlongA(turned, turned.a.word.width - 1);
  };
  return along(product, dsp.a)
    .flatMap((strip) => along(swapped(strip), dsp.b).map(swapped))
    .flatMap(fitted)
    .flatMap((tile) => withoutBitsAbove(tile, end));
}

/** An operand's bits that weigh 2^end or more cannot change the result. */
function withoutBitsAbove(tile: Tile, end: number): Tile[] {
  const kept = end - tile.shift;
  const cut = (factor: Factor, other: Factor): Factor =>
    factor.word.width > kept ? { word: resize(factor.word, kept), signed: factor.signed && other.signed } : factor;
  return kept > 0 ? [{ ...tile, a: cut(tile.a, tile.b), b: cut(tile.b, tile.a) }] : [];
}

/** Without the zeros, or the copies of the sign, that only extend it. */
function trimmed({ word, signed }: Factor): Factor {
  const bits = word.bits();
  const isSigned = Boolean(signed) && word.msb.value !== 0n;
  const isSpare = (): boolean => (isSigned ? bits.at(-1) === bits.at(-2) : bits.at(-1)?.value === 0n);
  while (bits.length > 1 && isSpare()) bits.pop();
  return { word: resize(word, bits.length), signed: isSigned };
}

/** Those for DSP blocks, and those for logic. */
export function tilesOf(given: Tile, end: number): { hard: Tile[]; soft: Tile[] } {
  const { dsp } = currentTarget();
  const products = withoutBitsAbove({ ...given, a: trimmed(given.a), b: trimmed(given.b) }, end);
  const hasFewDigits = [given.a, given.b].some(
    (factor) => factor.word.value !== undefined && signedDigits(rangeOf(factor).min).length <= FEW_DIGITS,
  );
  if (!dsp || hasFewDigits || !products.some(isWorthDsp)) return { hard: [], soft: products };
  const cost = (tile: Tile): number => (isWorthDsp(tile) ? DSP_COST : tile.a.word.width * tile.b.word.width);
  const grids = [products[0], swapped(products[0])].map((product) => gridOf(product, dsp, end));
  const tiles = leastBy(grids, (grid) => total(grid.map(cost)));
  return { hard: tiles.filter(isWorthDsp), soft: tiles.filter((tile) => !isWorthDsp(tile)) };
}

export function hardProduct({ a, b, shift, negative }: Tile): Addend {
  const [x, y] = [a, b].map(rangeOf);
  const factors = ofOneSignedness(a, b);
  const word = multiply(factors.a, factors.b, factors.signed).named(shift === 0 ? "product" : `product_at${shift}`);
  return { word, ...productRange(x, y), shift, negative };
}

/** A chain of rows: each adds `a` to the one before if its bit of `b` is 1, at one LUT a bit. */
function chainOfRows({ a, b, shift, negative }: Tile, end: number): Addend {
  const row = (index: number): Addend => {
    const weighsNegative = Boolean(b.signed) && index === b.word.width - 1;
    return addendOf(a, shift + index, negative !== weighsNegative);
  };
  const [first, ...others] = b.word.bits().slice(0, end - shift);
  const head = { ...row(0), word: gated(first, a.word).named(`row${shift}`) };
  return others.reduce(
    (sum, condition, index) => joined(sum, row(index + 1), { end, condition, name: `row${shift + index + 1}` }),
    head,
  );
}

/** Addends that make a product without a DSP block. */
export function softProduct(tile: Tile, end: number, { chained, longestChain }: SumStyle): Addend[] {
  const isConstant = ({ word }: Factor): boolean => word.value !== undefined;
  const turns = isConstant(tile.a) || (!isConstant(tile.b) && tile.a.word.width < tile.b.word.width);
  const product = turns ? swapped(tile) : tile;
  const { a, b, shift, negative } = product;
  if (isConstant(b))
    return signedDigits(rangeOf(b).min).map((digit) =>
      addendOf(a, shift + digit.position, negative !== digit.negative),
    );
  const evenly = ({ word: { width } }: Factor, most: number): number =>
    Math.ceil(width / Math.max(1, Math.ceil(width / most)));
  return cutAlongA(product, evenly(a, longestChain))
    .flatMap((strip) => cutAlongA(swapped(strip), evenly(b, chained)).map(swapped))
    .filter((piece) => piece.shift < end)
    .map((piece) => chainOfRows(piece, end));
}
