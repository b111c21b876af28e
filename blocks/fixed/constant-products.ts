// Products with constants, as signed-digit shifts and adds that share what they have in common.

import { magnitude } from "../../math/bits.js";
import type { Part } from "../../math/constant-sharing.js";
import { partOf, sharePatterns } from "../../math/constant-sharing.js";
import { chunks, groupBy } from "../../math/lists.js";
import { imageOf, spanOf, sumRange } from "../../math/range.js";
import { currentTarget, isSharing } from "../../netlist/draft.js";
import { isInWords } from "../../netlist/in-words.js";
import { Fixed } from "./fixed.js";

export type Multiple = readonly [value: Fixed, constant: bigint];

/**
 * Among gates, a pattern costs about the area of `ownRows` rows of full adders, and must also remove a `share` of all rows
 * to earn its carry chain's delay. Patterns of many values are wide, but their chains mostly lie side by side.
 */
const OF_ONE_VALUE = { ownRows: 2, share: 1 / 4 };
const OF_MANY_VALUES = { ownRows: 10, share: 1 / 40 };

/** Where each row is a carry chain anyway, any repeated pattern pays. */
function paysAbove({ share, ownRows }: typeof OF_ONE_VALUE): (uses: number, parts: number) => boolean {
  if (isInWords()) return () => false;
  if (currentTarget().arithmetic === "operators") return () => true;
  return (uses, parts) => uses - ownRows > share * (parts - uses);
}

function placed(value: Fixed, { position, negative }: Part): Fixed {
  const shifted = value.scaled(position).floored(value.fractionBits);
  return negative ? shifted.negated() : shifted;
}

/** Rows of one value are not independent, so their sum's range is less than the sum of their ranges. */
function asMultiple(rows: readonly Fixed[], { min, max, fractionBits }: Fixed, constant: bigint): Fixed {
  const { min: low, max: high } = spanOf([min * constant, max * constant]);
  return Fixed.sum(rows).floored(fractionBits).within(low, high);
}

/** `value` times each of the whole numbers. A pattern of digits that recurs, in one or among them, is added up once. */
export function multiplesOf(value: Fixed, constants: readonly bigint[]): Fixed[] {
  if (isSharing()) return constants.map((constant) => value.times(constant));
  const sharing = sharePatterns(constants, paysAbove(OF_ONE_VALUE));
  const words = new Map([[1n, value.settled()]]);
  const sumOfParts = (parts: readonly Part[], constant: bigint): Fixed =>
    asMultiple(
      parts.map((part) => placed(words.get(part.pattern) as Fixed, part)),
      value,
      constant,
    );
  for (const [pattern, parts] of sharing.patterns) {
    const name = pattern < 1n << 32n ? `times${pattern}` : "multiple";
    words.set(pattern, sumOfParts(parts, pattern).settled(name));
  }
  return sharing.constants.map((parts, index) => sumOfParts(parts, constants[index]));
}

/** For a shared multiplier, which takes any constant in one turn, and two values with the same one through its pre-adder. */
function wholeProducts(multiples: readonly Multiple[]): Fixed[] {
  return [...groupBy(multiples, ([, constant]) => magnitude(constant)).values()].flatMap((alike) => {
    if (partOf(alike[0][1]).pattern === 1n) return alike.map(([value, constant]) => placed(value, partOf(constant)));
    return chunks(alike, 2).map(([[value, constant], other]) => {
      const partner = other && (other[1] === constant ? other[0] : other[0].negated());
      return (partner ? value.plus(partner).settled("presum") : value).times(constant);
    });
  });
}

/**
 * The sum of values times whole numbers. Values whose constants are equal but for sign and a power of two, as in a
 * symmetric filter, are added first and multiplied once. So are the values whose constants share a pattern of digits.
 */
export function sumOfMultiples(multiples: readonly Multiple[]): Fixed {
  const present = multiples.filter(([, constant]) => constant !== 0n);
  if (isSharing()) return Fixed.sum(wholeProducts(present));
  const groups = [...groupBy(present, ([, constant]) => partOf(constant).pattern)];
  const rowsOf = new Map<bigint, Fixed[]>([[1n, []]]);
  const addRow = (value: Fixed, part: Part): void => {
    if (!rowsOf.has(part.pattern)) rowsOf.set(part.pattern, []);
    rowsOf.get(part.pattern)?.push(placed(value, part));
  };
  const factors = groups.flatMap(([pattern, members]): Multiple[] => {
    if (pattern === 1n) {
      for (const [value, constant] of members) addRow(value, partOf(constant));
      return [];
    }
    // The first member keeps its sign, so that no word is negated alone.
    const { negative } = partOf(members[0][1]);
    const rows = members.map(([value, constant]) => placed(value, partOf(negative ? -constant : constant)));
    return [[Fixed.sum(rows).settled("presum"), negative ? -pattern : pattern]];
  });
  if (factors.length === 1)
    return Fixed.sum([...(rowsOf.get(1n) ?? []), ...multiplesOf(factors[0][0], [factors[0][1]])]);

  const sharing = sharePatterns(
    factors.map(([, constant]) => constant),
    paysAbove(OF_MANY_VALUES),
  );
  for (const [index, parts] of sharing.constants.entries()) for (const part of parts) addRow(factors[index][0], part);
  // A pattern is made of earlier ones, so the last is multiplied out first.
  for (const [pattern, parts] of [...sharing.patterns].reverse()) {
    const gathered = Fixed.sum(rowsOf.get(pattern) ?? []).settled("gathered");
    for (const part of parts) addRow(gathered, part);
  }
  const sum = Fixed.sum(rowsOf.get(1n) ?? []);
  const { min, max } = sumRange(
    present.map(([value, constant]) =>
      imageOf(value, (end) => (end * constant) << BigInt(sum.fractionBits - value.fractionBits)),
    ),
  );
  return sum.within(min, max);
}
