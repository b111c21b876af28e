import { expect, test } from "vitest";
import { range } from "../../math/lists.js";
import { Evaluator } from "../../netlist/evaluate.js";
import { cellCounts } from "../../netlist/structure.js";
import { expectVerified, moduleFor } from "../../testing/cores.js";
import { firstLevelGroups } from "./digit-reduction.js";
import { multiplesCell } from "./multiples.js";

/** The five multiples of a BCD digit string, each as signed digits, highest first. */
function multiplesOf(text) {
  const cell = new Evaluator(multiplesCell());
  const padded = [0, ...text, 0].map(BigInt);
  const columns = range(text.length + 1).map((index) => cell.step({ digit: padded[index], below: padded[index + 1] }));
  return range(5).map((index) => columns.map((column) => Number(BigInt.asIntN(4, column[`times${index + 1}`]))));
}

test("the multiples of 7531 are those of the paper's Figure 3", () => {
  expect(multiplesOf("7531")).toEqual([
    [1, -3, 5, 3, 1],
    [1, 5, 1, -4, 2],
    [2, 3, -4, -1, 3],
    [3, 0, 1, 3, -6],
    [4, -2, -3, -4, -5],
  ]);
});

test("every multiple has its value, in digits of the range that the paper's Table 1 gives", () => {
  const all = range(100).map((value) => multiplesOf(`${value}`));
  for (const [value, multiples] of all.entries()) {
    const values = multiples.map((digits) => digits.reduce((sum, digit) => 10 * sum + digit));
    expect(values).toEqual([1, 2, 3, 4, 5].map((factor) => factor * value));
  }
  const ranges = range(5)
    .map((index) => all.flatMap((multiples) => multiples[index]))
    .map((digits) => `${Math.min(...digits)}..${Math.max(...digits)}`);
  expect(ranges).toEqual(["-4..6", "-6..6", "-6..6", "-6..6", "-5..5"]);
});

test("16 digits are reduced in the paper's groups, and no size puts more than five rows in one", () => {
  expect(firstLevelGroups(range(17)).map(String)).toEqual(["0,1,2,3,16", "4,5,6,7", "8,9,10,11", "12,13,14,15"]);
  for (const digits of range(100)) {
    const groups = firstLevelGroups(range(digits + 2));
    expect(groups.flat().sort((a, b) => a - b)).toEqual(range(digits + 2));
    expect(Math.max(...groups.map((group) => group.length))).toBeLessThanOrEqual(5);
  }
});

test("each digit has one cell for its multiples, with no chain between them", () => {
  expect(cellCounts(moduleFor({ unit: "bcd-mul", width: 28 }))).toEqual({
    digit_multiples: 8,
    multiplier_recoder: 7,
    digit_selector: 56,
    digit_converter: 14,
  });
});

test.each([1, 2])("every product of %i digits is right", async (digits) => {
  const { vectors } = await expectVerified(
    { unit: "bcd-mul", width: 4 * digits },
    { exhaustive: true, sim: "builtin" },
  );
  expect(vectors).toBe(100 ** digits);
});

test.each([3, 5])("%i digits are right", async (digits) => {
  await expectVerified({ unit: "bcd-mul", width: 4 * digits }, { vectors: 500, sim: "builtin" });
});
