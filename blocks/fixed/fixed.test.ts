import { expect, test } from "vitest";
import { FIXED_ROUNDINGS, roundedUnits } from "../../formats/fixed-point.js";
import { reciprocalFor } from "../../math/constant-division.js";
import { sharePatterns, valueOfPart } from "../../math/constant-sharing.js";
import { range } from "../../math/lists.js";
import { ratio } from "../../math/rational.js";
import { expectCircuit } from "../../testing/circuits.js";
import { dividedBy, Fixed, multiplesOf, sumOfMultiples } from "../index.js";

const bits = (value) => BigInt.asUintN(40, value);

test.each(FIXED_ROUNDINGS)("division by a constant is right for every operand, by %s", (mode) => {
  for (const [divisor, places] of [
    [1n, 0],
    [1n, 3],
    [3n, 2],
    [6n, 1],
    [10n, 4],
    [100n, 0],
    [1000n, 2],
  ]) {
    for (const signed of [false, true]) {
      expectCircuit(
        { x: 8 },
        ({ x }) => ({ y: dividedBy(Fixed.of(x, { signed, fractionBits: 2 }), divisor, places, mode).word(40) }),
        ({ x }) => ({ y: bits(roundedUnits(ratio(signed ? BigInt.asIntN(8, x) : x, 4n * divisor), places, mode)) }),
      );
    }
  }
});

test("a reciprocal is no longer than the range needs", () => {
  const tenth = (max) => reciprocalFor({ multiplier: 1n, addend: 0n, divisor: 10n }, 0n, max, false).shift;
  expect(tenth(255n)).toBeLessThanOrEqual(11);
  expect(tenth(0xffffffffn)).toBeLessThanOrEqual(35);
});

test("a repeated pattern of digits is made once", () => {
  const { constants, patterns } = sharePatterns([0x5555n, -85n], () => true);
  expect([...patterns.keys()]).toEqual([5n, 85n]);
  expect(constants.map((parts) => parts.map(valueOfPart))).toEqual([[85n, 85n << 8n], [-85n]]);
});

test("multiples keep their points", () => {
  const constants = [0x55555555n, -45n, 0n, 8n];
  const [p, q] = [(a) => Fixed.of(a, { signed: true, fractionBits: 3 }), (b) => Fixed.of(b, { fractionBits: 1 })];
  expectCircuit(
    { a: 5, b: 4 },
    ({ a, b }) => ({
      ...Object.fromEntries(multiplesOf(p(a), constants).map((value, index) => [`m${index}`, value.word(40)])),
      sum: sumOfMultiples([
        [p(a), 45n],
        [q(b), -90n],
        [q(b), 7n],
      ]).word(40),
    }),
    ({ a, b }) => ({
      ...Object.fromEntries(range(4).map((index) => [`m${index}`, bits(BigInt.asIntN(5, a) * constants[index])])),
      sum: bits(45n * BigInt.asIntN(5, a) - 83n * 4n * b),
    }),
  );
});
