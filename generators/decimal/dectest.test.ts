import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { verify } from "../../index.js";
import { scratchFolder } from "../../testing/programs.js";

const CONTEXT =
  "-- A few cases, with -> in a comment\r\nversion: 2.59\r\nprecision:   7\r\nmaxExponent: 96\r\nminexponent: -95\r\nclamp: 1\r\nRounding: half_even\r\n";

function verified(unit, cases, options = {}, context = CONTEXT) {
  const from = join(scratchFolder(), "mine.decTest");
  writeFileSync(from, context + cases.join("\r\n"));
  return verify({ unit, width: 32, ...options }, { from });
}

const QUANTIZING = [
  "q1 quantize '2.665' \"0.01\" -> 2.66 Inexact Rounded -- a tie",
  "rounding: up",
  "q2 Quantize -2.661 0.01 -> -2.67 Inexact Rounded",
  "rounding: down",
  "q3 quantize -2.669 0.01 -> -2.66 Inexact Rounded",
  "q4 quantize #22500001 1 -> #22500001",
  "q5 quantize # 1 -> NaN Invalid_operation",
  "q6 add 1 1 -> 2",
  "rounding: 05up",
  "q7 quantize 1 1 -> 1",
  "precision: 9",
  "q8 quantize 1 1 -> 1",
];

test.each(["dpd", "bid"])(
  "the cases for the unit are run in %s, and the rest counted by their reason",
  async (encoding) => {
    expect(await verified("dfp-quantize", QUANTIZING, { encoding })).toMatchObject({
      passed: true,
      vectors: 4,
      note: expect.stringMatching(
        /4 of 8 cases are run; skipped: 1 with an operand.*1 of other operations, 1 with the rounding 05up, 1 with another precision/,
      ),
    });
  },
);

test("comparisons are read, and a wrong result or flag fails with its line", async () => {
  const cases = [
    "c1 compare 1.0 1 -> 0",
    "c2 compare -3 2 -> -1",
    "c3 compare NaN 1 -> NaN",
    "c4 comparesig NaN 1 -> NaN Invalid_operation",
  ];
  expect(await verified("dfp-compare", cases)).toMatchObject({ passed: true, vectors: 4 });
  expect((await verified("dfp-compare", ["c1 compare 2 1 -> -1"])).failure.message).toMatch(/^row 8 /);
  expect((await verified("dfp-quantize", ["q1 quantize 1.5 1 -> 2"])).failure.message).toMatch(/flags/);
});

test.each([
  [["q1 quantize 1 -> 1"], CONTEXT, /row 8: quantize takes 2 operands/],
  [["q1 quantize 1 1 -> 1 Roundish"], CONTEXT, /"Roundish" is no condition/],
  [["q1 quantize 1 1"], CONTEXT, /row 8: expected a directive, or a case/],
  [["q1 quantize 1 1 -> 1"], "", /no directive has set precision/],
  [["dectest: dsQuantize"], CONTEXT, /only lists others/],
  [["q1 add 1 1 -> 2"], CONTEXT, /no case for this core; skipped: 1 of other operations/],
])("%j is refused", (cases, context, message) =>
  expect(verified("dfp-quantize", cases, {}, context)).rejects.toThrow(message),
);
