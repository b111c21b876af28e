import { describe, expect, test } from "vitest";
import { integerRoot, ratio } from "../rational.js";
import { nearestPoint, tradeOffCurve } from "./curve.js";
import { parseMonomial } from "./notation.js";
import { faultOf, proved } from "./proof.js";
import { recurrenceFor } from "./recurrence.js";
import { Designer } from "./search.js";
import { digitFor } from "./table.js";

const designerOf = (text, radix, maxDigit = radix / 2) =>
  new Designer(recurrenceFor(...parseMonomial(text).exponents, radix, maxDigit));
const triples = (points) => points.map(({ d, t, J }) => [d, t, J].join());
const rsqrt = designerOf("x^(-1/2)", 4);

// Kumazawa and Takagi's Table 2, for the cells 16 to 63 and the steps from 1 on.
const PRINTED = [
  "-24 -26 -26 -28 -28 -28 -30 -31 -32 -32 -32 -32 -32 -32 -32 -36 -36 -36 -36 -36 -36 -40 -40 -40 -40 -40 -40 -40 -40 -40 -40 -40 -44 -40 -40 -40 -44 -48 -48 -48 -48 -48 -48 -48 -48 -48 -48 -48",
  "-8 -8 -8 -8 -8 -8 -8 -8 -8 -8 -12 -12 -12 -12 -12 -12 -12 -12 -12 -12 -12 -16 -16 -16 -16 -16 -16 -16 -16 -16 -16 -16 -16 -16 -16 -16 -16 -16 -16 -16 -16 -16 -16 -16 -16 -16 -16 -16",
  "8 8 8 8 8 8 8 8 8 8 8 8 8 8 8 8 8 8 10 10 12 12 12 12 12 12 12 12 12 12 12 12 16 16 16 16 16 16 16 16 16 16 16 16 16 16 16 16",
  "24 24 24 26 28 28 28 28 28 28 30 32 32 32 32 32 32 32 32 34 34 36 36 40 40 40 40 40 40 40 40 40 40 40 40 42 44 44 44 44 48 48 44 48 48 48 48 48",
].map((row) => row.split(" ").map(Number));

describe("the radix-4 reciprocal square root", () => {
  test("has the paper's curve, but for (5, 10, 1)", () => {
    expect(triples(tradeOffCurve(rsqrt))).toEqual(["5,5,2", "5,10,1", "6,4,1", "6,5,0", "7,3,2", "7,4,0", "9,3,1"]);
  });

  test("has the paper's table but for one entry, whose printed value is safe too", () => {
    const table = rsqrt.table(6, 4);
    const differences = (step) =>
      table.cells.flatMap(({ index, thresholds }) =>
        thresholds[step].flatMap((value, place) =>
          value === PRINTED[place][index - 16] ? [] : [`m_${place - 1}(${index}) = ${value}`],
        ),
      );
    expect(differences(1)).toEqual(["m_2(34) = 33"]);
    expect(differences(0)).toEqual(["m_-1(25) = -36", "m_2(32) = 28", "m_2(34) = 33"]);
    for (const step of table.cells[34 - 16].thresholds) step[3] = 32;
    expect(faultOf(table)).toBeUndefined();
  });

  test("names the conflict of an impossible point, and the nearest possible one", () => {
    expect(rsqrt.conflict(4, 4)).toMatchObject({ cell: 4, step: 1, digit: -1 });
    expect(nearestPoint(rsqrt, 4, 4)).toEqual({ d: 5, t: 5, J: 2 });
  });
});

test.each([
  ["x^(-1/2)", 0],
  ["x^(1/3)", 1],
  ["x/y", 0],
])("%s at radix 2 has the thresholds -1/2 and 0 for any operand", (text, J) => {
  expect(proved(designerOf(text, 2).table(0, 1))).toMatchObject({ J, cells: [{ thresholds: [[-1, 0]] }] });
});

test.each([
  ["x/y", 4, 3],
  ["x/y", 8, 7],
  ["x^(1/2)", 4, 2],
  ["x^(1/3)", 4, 3],
  ["x^(2/3)", 2, 1],
  ["x^(1/2)/y^(1/2)", 2, 1],
])("every point of %s at radix %i with digits up to %i is proved", (text, radix, maxDigit) => {
  const designer = designerOf(text, radix, maxDigit);
  const curve = tradeOffCurve(designer);
  expect(curve.length).toBeGreaterThan(0);
  for (const { d, t } of curve) expect(faultOf(designer.table(d, t))).toBeUndefined();
});

describe("the proof", () => {
  test.each([
    [1, 3, -2, /cell 16, step \d+, digit 2 can be chosen where it is too large/],
    [1, 0, 3, /cell 16, step \d+, digit -2 can be chosen where it is too small/],
    [0, 0, 30, /cell 16, step 0/],
  ])("finds one corrupt entry of a root's table (%$)", (step, place, change, message) => {
    const table = rsqrt.table(6, 4);
    table.cells[0].thresholds[step][place] += change;
    expect(() => proved(table)).toThrow(message);
  });

  test("finds an estimate that is one bit short, and a missing cell", () => {
    const table = rsqrt.table(6, 4);
    expect(faultOf({ ...table, integerBits: 3 })).toMatch(/wrap around/);
    expect(faultOf({ ...table, cells: table.cells.slice(1) })).toMatch(/cell 16 is missing/);
  });

  test("judges each move of a division threshold as trying all residuals on a fine grid does", () => {
    const designer = designerOf("x/y", 4);
    // In units of 2^-10, with both estimates that a carry-save residual can show.
    const isSafe = ({ index, thresholds }) => {
      for (const divisor of [index * 64, index * 64 + 63])
        for (let shifted = Math.ceil((-8 * divisor) / 3); 3 * shifted < 8 * divisor; shifted++)
          for (const estimate of [shifted >> 6, (shifted >> 6) - 1]) {
            const next = 3 * (shifted - digitFor(thresholds[0], estimate) * divisor);
            if (next < -2 * divisor || next >= 2 * divisor) return false;
          }
      return true;
    };
    const verdicts = new Set();
    for (let entry = 0; entry < 32; entry++)
      for (const change of [-1, 1]) {
        const table = designer.table(4, 4);
        const cell = table.cells[entry >> 2];
        cell.thresholds[0][entry % 4] += change;
        expect(faultOf(table) === undefined, JSON.stringify(cell)).toBe(isSafe(cell));
        verdicts.add(isSafe(cell));
      }
    expect(verdicts.size).toBe(2);
  });
});

test("functions are read with the divisor first", () => {
  const read = (text) => parseMonomial(text)?.exponents.join();
  expect(["x / y", "1/x", "y^(1/3)", "x^-1*x^(1/2)"].map(read)).toEqual(["-1,1", "-1,0", "1/3,0", "-1/2,0"]);
  expect(["", "x+y", "x^1/2", "x^(1/0)", "sin(x)"].map(read)).toEqual(new Array(5).fill(undefined));
});

test("rationals round toward the infinities, and integer roots down", () => {
  expect([ratio(-7, 3).floor(1), ratio(-7, 3).ceil(1), `${ratio(-6, 4)}`]).toEqual([-5n, -4n, "-3/2"]);
  for (const degree of [2, 3, 4])
    for (const root of [1n, 2n, 255n, 3n ** 50n])
      expect([-1n, 0n].map((less) => integerRoot(root ** BigInt(degree) + less, degree))).toEqual([root - 1n, root]);
});
