import { describe, expect, test } from "vitest";
import { range } from "../../math/lists.js";
import { Evaluator } from "../../netlist/evaluate.js";
import { defineModule } from "../../netlist/index.js";
import { cellCounts } from "../../netlist/structure.js";
import { expectSystolic, runSerial } from "../../testing/clocking.js";
import { expectVerified, moduleFor } from "../../testing/cores.js";
import { configure } from "../../unit/configure.js";
import { modDivUnit } from "./mod-div.js";

const unit = "mod-div";

test.each([2, 3])("is right for every modulus and operand of %i bits, in both fields", async (width) => {
  await expectVerified({ unit, width }, { exhaustive: true });
});

test("is right at 17 bits, through the stream interface", async () => {
  await expectVerified({ unit, width: 17, interface: "stream" }, { vectors: 40 });
});

test.each([4, 8, 14])(
  "at %i bits gives a result every N + 1 clocks, the fields mixed, for divisors that need every element",
  (width) => {
    const m = (3n << BigInt(width - 2)) + 1n;
    const word = (prime, lanes) => ({ order: "lsb-first", held: { prime }, lanes });
    const words = [
      word(1n, { a: 1n, b: m - 1n, m }),
      word(0n, { a: 5n, b: 7n, m: 13n }),
      word(1n, { a: 5n, b: 7n, m: 13n }),
    ];
    const results = runSerial({ unit, width }, words, { bits: width + 1, clocks: 8 * width });
    expect(results.map(({ y }) => y)).toEqual([m - 1n, 6n, 10n]);
    expect(results.map(({ first }) => first)).toEqual([0, 1, 2].map((index) => 7 * width + 2 + index * (width + 1)));
  },
);

test("depth, fan-out and the element do not change with the width", () => {
  expectSystolic({ unit }, [9, 163], "element");
  expect(cellCounts(moduleFor({ unit, width: 9 }))).toEqual({ element: 17, negater: 1 });
});

test.each([
  [{ a: 1n, b: 1n, m: 8n, prime: 1n }, /odd/],
  [{ a: 0n, b: 0n, m: 1n, prime: 0n }, /at least 3/],
  [{ a: 1n, b: 1n, m: 17n, prime: 1n }, /below 2\^4/],
  [{ a: 13n, b: 1n, m: 13n, prime: 1n }, /reduced/],
  [{ a: 8n, b: 1n, m: 13n, prime: 0n }, /reduced/],
  [{ a: 1n, b: 6n, m: 15n, prime: 1n }, /factor/],
  [{ a: 1n, b: 3n, m: 15n, prime: 0n }, /factor/],
])("the model refuses illegal inputs (%$)", (row, message) => {
  expect(configure(modDivUnit, { width: 4 }).contract.model.refuse(row)).toMatch(message);
});

describe("without the correction", () => {
  const request = { unit, correction: false };

  test("is right for every modulus and operand of 2 and 3 bits, and at 17", async () => {
    for (const width of [2, 3]) await expectVerified({ ...request, width }, { exhaustive: true });
    await expectVerified({ ...request, width: 17 }, { vectors: 40, sim: "builtin" });
  });

  test.each([4, 14])("at %i bits is only the elements, within the paper's 7m - 2 clocks", (width) => {
    const slots = width + 1;
    const word = { order: "lsb-first", held: { prime: 0n }, lanes: { a: 5n, b: 7n, m: 13n } };
    const [{ y, last }] = runSerial({ ...request, width }, [word], { bits: slots, clocks: 8 * width });
    expect([y, last + 1]).toEqual([6n, 7 * slots - 9]);
    expect(cellCounts(moduleFor({ ...request, width }))).toEqual({ element: 2 * width - 1 });
  });

  test("the model and the test bench's check accept the same results, and few", () => {
    const { relation } = configure(modDivUnit, { width: 3, correction: false }).contract.model;
    const ports = { a: 3, b: 3, m: 4, prime: 1, y: 4, u: 4 };
    const check = new Evaluator(defineModule("check", ports, (all) => ({ ok: relation.circuit(all, all) })));
    for (const [inputs, answers] of [
      [{ a: 3n, b: 2n, m: 7n, prime: 1n }, 4],
      [{ a: 0n, b: 2n, m: 7n, prime: 1n }, 2],
      [{ a: 3n, b: 0n, m: 7n, prime: 1n }, 1],
      [{ a: 3n, b: 2n, m: 11n, prime: 0n }, 1],
    ]) {
      const rows = range(256).map((code) => ({ ...inputs, y: BigInt(code & 15), u: BigInt(code >> 4) }));
      const accepted = rows.filter((row) => relation.holds(row, row));
      expect(accepted).toHaveLength(answers);
      expect(rows.filter((row) => check.step(row).ok === 1n)).toEqual(accepted);
    }
  });
});
