// Linear maps over GF(2). A map is the list of its columns: what each input bit contributes, as a word.

import { bitAt, onePositions } from "./bits.js";
import { range, total } from "./lists.js";

export function applyMap(columns: readonly bigint[], value: bigint): bigint {
  return onePositions(value).reduce((sum, place) => sum ^ columns[place], 0n);
}

/** The inverse of a square map that has one, by Gauss and Jordan. */
export function inverseMap(columns: readonly bigint[]): bigint[] {
  const pairs = columns.map((image, index) => ({ image, source: 1n << BigInt(index) }));
  for (const place of pairs.keys()) {
    const found = pairs.findIndex(({ image }, index) => index >= place && bitAt(image, place));
    if (found < 0) throw new RangeError("the map has no inverse");
    [pairs[place], pairs[found]] = [pairs[found], pairs[place]];
    const pivot = pairs[place];
    for (const pair of pairs) {
      if (pair === pivot || !bitAt(pair.image, place)) continue;
      pair.image ^= pivot.image;
      pair.source ^= pivot.source;
    }
  }
  return pairs.map(({ source }) => source);
}

/** Nodes are numbered with the inputs first, and then one for each shared pair. Each output is the XOR of its nodes. */
export interface XorNetwork {
  pairs: [number, number][];
  outputs: number[][];
  gates: number;
}

function countOnes(value: bigint): number {
  let count = 0;
  for (let rest = value; rest > 0n; rest &= rest - 1n) count++;
  return count;
}

/** Paar's method: the pair of nodes that most outputs have in common becomes a node, until no pair is common to two. */
export function xorNetwork(map: readonly bigint[], width: number): XorNetwork {
  const columns = [...map];
  const pairs: XorNetwork["pairs"] = [];
  for (;;) {
    let [best, most]: [[number, number] | undefined, number] = [undefined, 1];
    for (let x = 0; x < columns.length; x++) {
      for (let y = 0; y < x; y++) {
        const count = countOnes(columns[x] & columns[y]);
        if (count > most) [best, most] = [[y, x], count];
      }
    }
    if (!best) break;
    const common = columns[best[0]] & columns[best[1]];
    for (const node of best) columns[node] ^= common;
    columns.push(common);
    pairs.push(best);
  }
  const outputs = range(width).map((place) => [...columns.keys()].filter((node) => bitAt(columns[node], place)));
  return { pairs, outputs, gates: pairs.length + total(outputs.map((nodes) => Math.max(0, nodes.length - 1))) };
}
