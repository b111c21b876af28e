// GF(2^m), for m a power of two, as a tower of quadratic extensions in normal bases, found inside the given field.
// Each level has a Y with Y^2 + Y + norm = 0 over the level below. An element is low * Y + high * (Y + 1).

import { mask } from "./bits.js";
import { degreeOf, polyInverse, polyMultiply, polyReducer, polySquarer } from "./gf2.js";
import { leastBy, range, total } from "./lists.js";
import { applyMap, inverseMap, xorNetwork } from "./xor-network.js";

export interface Tower {
  /** Maps between the polynomial basis and the tower's. */
  toTower: bigint[];
  fromTower: bigint[];
  /** For each level, by the width of its halves: the maps x -> norm * x and x -> norm * x^2 on one half. */
  levels: Map<number, { scale: bigint[]; squareAndScale: bigint[] }>;
}

/** No more towers than this are compared, which is all of them up to degree 8. */
const MOST_TOWERS = 256;

function gatesOf({ toTower, fromTower, levels }: Tower): number {
  const degree = toTower.length;
  const inner = [...levels].map(([bits, { scale, squareAndScale }]) => {
    // Each level's inverse has three products of the level below, and each product three of the next.
    const products = (3 ** Math.log2(degree / bits) - 3) / 2;
    return xorNetwork(squareAndScale, bits).gates + products * xorNetwork(scale, bits).gates;
  });
  return total([...inner, ...[toTower, fromTower].map((map) => xorNetwork(map, degree).gates)]);
}

/** Of the towers of this field, one whose linear maps take the fewest gates. */
export function towerOf(modulus: bigint): Tower {
  const degree = degreeOf(modulus);
  const [reduce, square] = [polyReducer(modulus), polySquarer(modulus)];
  const times = (a: bigint, b: bigint): bigint => reduce(polyMultiply(a, b));
  /** Onto the subfield of that many bits. */
  const trace = (value: bigint, bits: number): bigint =>
    range(degree / bits).reduce((sum, turn) => sum ^ range(turn * bits).reduce(square, value), 0n);
  /** An element of the subfield of twice that many bits, which adds up with its conjugate to 1. */
  const generator = (bits: number): bigint => {
    const x =
      range(degree)
        .map((power) => 1n << BigInt(power))
        .find((power) => trace(power, bits) !== 0n) ?? 0n;
    return times(trace(x, 2 * bits), polyInverse(trace(x, bits), modulus) ?? 0n);
  };

  // Adding any element of the level below to a generator gives another.
  let towers = [{ basis: [1n], norms: [] as bigint[] }];
  for (let bits = 1; bits < degree; bits *= 2) {
    const first = generator(bits);
    const choices = Math.min(2 ** bits, Math.ceil(MOST_TOWERS / towers.length));
    towers = towers.flatMap(({ basis, norms }, index) =>
      range(choices).map((choice) => {
        const y = first ^ applyMap(basis, BigInt((index * choices + choice) % 2 ** bits));
        return {
          basis: [y, y ^ 1n].flatMap((half) => basis.map((element) => times(element, half))),
          norms: [...norms, times(y, y ^ 1n)],
        };
      }),
    );
  }

  const candidates = towers.map(({ basis, norms }): Tower => {
    const toTower = inverseMap(basis);
    const levels = norms.map((norm, level) => {
      const bits = 2 ** level;
      // Y and Y + 1 add up to 1, so a subfield's element has the same bits in every part of the word.
      const own = range(bits).map((place) => applyMap(basis, (mask(degree) / mask(bits)) << BigInt(place)));
      const mapOf = (change: (x: bigint) => bigint): bigint[] =>
        own.map((x) => applyMap(toTower, change(x)) & mask(bits));
      return [
        bits,
        { scale: mapOf((x) => times(norm, x)), squareAndScale: mapOf((x) => times(norm, square(x))) },
      ] as const;
    });
    return { toTower, fromTower: basis, levels: new Map(levels) };
  });
  return leastBy(candidates, gatesOf);
}
