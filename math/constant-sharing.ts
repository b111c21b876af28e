// Multiplication by constants as shifts and adds, with the patterns of digits that recur made once.

import { bitLength, magnitude, signedDigits } from "./bits.js";

/** ±pattern * 2^position. A pattern is odd and positive; 1 is a plain digit. */
export interface Part {
  readonly pattern: bigint;
  readonly position: number;
  readonly negative: boolean;
}

export interface Sharing {
  /** The parts that add up to each constant. */
  readonly constants: readonly (readonly Part[])[];
  /** The two parts that add up to each pattern. */
  readonly patterns: ReadonlyMap<bigint, readonly Part[]>;
}

/** Parts further apart than this in a constant are not tried as a pair, which keeps the search linear. */
const FURTHEST_PARTNER = 8;
/** Later patterns save little, and each costs a search of all the constants. */
const MOST_PATTERNS = 32;

/** value = ±pattern * 2^position, for a value that is not zero. */
export function partOf(value: bigint): Part {
  const position = bitLength(magnitude(value & -value)) - 1;
  return { pattern: magnitude(value) >> BigInt(position), position, negative: value < 0n };
}

export function valueOfPart({ pattern, position, negative }: Part): bigint {
  return (negative ? -pattern : pattern) << BigInt(position);
}

export function digitsOf(value: bigint): Part[] {
  return signedDigits(value).map((digit) => ({ pattern: 1n, ...digit }));
}

/** For each pattern, the pairs of parts that make it; no part is in two of them. */
function pairsByPattern(constants: readonly (readonly Part[])[]): Map<bigint, [Part, Part][]> {
  const found = new Map<bigint, [Part, Part][]>();
  for (const parts of constants) {
    const taken = new Set<string>();
    parts.forEach((low, index) => {
      parts.slice(index + 1, index + 1 + FURTHEST_PARTNER).forEach((high, gap) => {
        const { pattern } = partOf(valueOfPart(low) + valueOfPart(high));
        const keys = [index, index + 1 + gap].map((place) => `${pattern} ${place}`);
        if (keys.some((key) => taken.has(key))) return;
        for (const key of keys) taken.add(key);
        if (!found.has(pattern)) found.set(pattern, []);
        found.get(pattern)?.push([low, high]);
      });
    });
  }
  return found;
}

/**
 * Hartley's method on canonical signed digits: the pair of parts that occurs most often becomes a pattern, for as long
 * as `pays` says that so many uses, among so many parts in all, are worth an adder.
 */
export function sharePatterns(values: readonly bigint[], pays: (uses: number, parts: number) => boolean): Sharing {
  let constants = values.map(digitsOf);
  const patterns = new Map<bigint, Part[]>();
  for (let round = 0; round < MOST_PATTERNS; round++) {
    let [pattern, pairs]: [bigint, [Part, Part][]] = [0n, []];
    for (const [other, uses] of pairsByPattern(constants))
      if (uses.length > pairs.length || (uses.length === pairs.length && other < pattern))
        [pattern, pairs] = [other, uses];
    if (pairs.length < 2 || !pays(pairs.length, constants.flat().length)) break;
    const merged = pairs.map(([low, high]) => partOf(valueOfPart(low) + valueOfPart(high)));
    const [{ position, negative }] = merged;
    if (!patterns.has(pattern))
      patterns.set(
        pattern,
        pairs[0].map((part) => ({ ...part, position: part.position - position, negative: part.negative !== negative })),
      );
    const changes = new Map(
      pairs.flatMap(([low, high], use): [Part, Part[]][] => [
        [low, [merged[use]]],
        [high, []],
      ]),
    );
    constants = constants.map((parts) => parts.flatMap((part) => changes.get(part) ?? part));
  }
  return { constants, patterns };
}
