import { describe, expect, test } from "vitest";
import { faultOf } from "../../math/selection/proof.js";
import { expectVerified, structureFor } from "../../testing/cores.js";
import { configure } from "../../unit/configure.js";
import { divUnit as unit } from "./div.js";
import { divisionTable, SRT_SCHEMES } from "./srt-step.js";

describe.each(["srt4-max", "srt4", "srt2", "sd4"])("%s", (arch) => {
  test.each([1, 4])("divides all operands of %i bits", async (width) => {
    for (const signed of [false, true]) await expectVerified({ unit, arch, width, signed }, { exhaustive: true });
  });

  test.each(arch === "sd4" ? ["full"] : [1, 3, "full"])("divides 19 bits with --unroll %s", async (unroll) => {
    await expectVerified({ unit, arch, width: 19, signed: unroll !== 3, unroll }, { vectors: 60 });
  });
});

test("srt4-max selects from 6 + 6 residual bits and 2 divisor bits, and takes 2 bits a clock", () => {
  const scheme = SRT_SCHEMES["srt4-max"];
  const { integerBits, t, cells } = divisionTable(scheme);
  expect([integerBits + t + scheme.guardBits, cells.length]).toEqual([6, 4]);
  expect(configure(unit, { width: 56 }).design.latency).toBe(28 + 6);
});

test("the proof refuses a row that obeys the overlap rule but lets the short estimate wrap around", () => {
  const table = divisionTable(SRT_SCHEMES["srt4-max"]);
  table.cells[3].thresholds = [[-10, -6, -2, 0, 4, 8]];
  expect(faultOf(table)).toMatch(/cell 7.*below -3\/4/);
  const unbounded = { ...table, recurrence: { ...table.recurrence, leastResidual: undefined } };
  expect(faultOf(unbounded)).toMatch(/wrap around/);
  expect(faultOf({ ...unbounded, integerBits: 4 })).toBeUndefined();
});

test("the registers grow by five bits for each bit of width", () => {
  const [narrow, wide] = [34, 62].map((width) => structureFor({ unit, width }).flipFlops);
  expect(wide - narrow).toBe(5 * 28);
});

test.each([
  [{ width: 8, unroll: 0 }, /--unroll: expected a whole number/],
  [{ width: 4096, unroll: "full" }, /at most 32/],
  [{ width: 8, arch: "sd4", unroll: 2 }, /always full/],
  [{ width: 257, arch: "sd4" }, /at most 256/],
])("refuses %j", (options, message) => {
  expect(() => configure(unit, options)).toThrow(message);
});
