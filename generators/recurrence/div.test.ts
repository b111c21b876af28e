import { describe, expect, test } from "vitest";
import { divisionTable, SRT_SCHEMES } from "../../blocks/recurrence/srt-step.js";
import { generate, run } from "../../index.js";
import { faultOf } from "../../math/selection/proof.js";
import { expectVerified, structureFor } from "../../testing/cores.js";
import { configure } from "../../unit/configure.js";
import { divUnit as unit } from "./div.js";

describe.each(["srt4-max", "srt4", "srt2", "restoring"])("%s with --early-exit", (arch) => {
  test.each([
    [1, 1],
    [2, 1],
    [5, 1],
    [6, 1],
    [7, 2],
    [7, 3],
  ])("divides all operands of %i bits, with --unroll %i", (width, unroll) =>
    expectVerified(
      { unit, arch, width, unroll, earlyExit: true, runtimeSign: true },
      { exhaustive: true, sim: "builtin" },
    ),
  );

  test("takes clocks for the quotient's length, not the operands'", async () => {
    const request = { unit, arch, width: 32, earlyExit: true };
    await expectVerified(request, { vectors: 200 });
    const clocksFor = async (a, b) => (await run(request, { a, b })).clocks;
    const [short, shifted, long] = await Promise.all([
      clocksFor(100n, 7n),
      clocksFor(100n << 20n, 7n << 20n),
      clocksFor(1n << 31n, 1n),
    ]);
    expect(short).toBe(shifted);
    expect(long - short).toBeGreaterThanOrEqual(13);
  });
});

test("srt4-max selects from 6 + 6 residual bits and 2 divisor bits, and takes 2 bits a clock", () => {
  const scheme = SRT_SCHEMES["srt4-max"];
  const { integerBits, t, cells } = divisionTable(scheme);
  expect([integerBits + t + scheme.guardBits, cells.length]).toEqual([6, 4]);
  expect(configure(unit, { width: 56 }).design.latency).toEqual({ min: 28 + 6, max: 28 + 6 });
});

test("srt4-tripler has one row for srt4-max's two, a register for 3d, and the same clocks", () => {
  const [twoRows, tripler] = ["srt4-max", "srt4-tripler"].map((arch) => ({
    unit: "div",
    arch,
    width: 56,
    earlyExit: true,
  }));
  const rowsOf = (request) => generate(request).verilog.match(/\bu_(upper_|lower_)?row\b/g);
  expect([rowsOf(twoRows), rowsOf(tripler)]).toEqual([["u_upper_row", "u_lower_row"], ["u_row"]]);
  expect(structureFor(tripler).flipFlops - structureFor(twoRows).flipFlops).toBe(56 + 1);
  expect(configure(unit, { width: 56, arch: "srt4-tripler" }).design.latency).toEqual({ min: 34, max: 34 });
});

test.each([1, 2])("srt4-tripler has 3d ready after an early exit's shift, with --unroll %i", (unroll) =>
  expectVerified({ unit, arch: "srt4-tripler", width: 13, unroll, earlyExit: true }, { vectors: 200, sim: "builtin" }),
);

test("the proof refuses a row that obeys the overlap rule but lets the short estimate wrap around", () => {
  const table = divisionTable(SRT_SCHEMES["srt4-max"]);
  table.cells[3].thresholds = [[-10, -6, -2, 0, 4, 8]];
  expect(faultOf(table)).toMatch(/cell 7.*below -3\/4/);
  const unbounded = { ...table, recurrence: { ...table.recurrence, leastResidual: undefined } };
  expect(faultOf(unbounded)).toMatch(/wrap around/);
  expect(faultOf({ ...unbounded, integerBits: 4 })).toBeUndefined();
});

test("the registers grow by four bits for each bit of width", () => {
  const [narrow, wide] = [34, 62].map((width) => structureFor({ unit, width }).flipFlops);
  expect(wide - narrow).toBe(4 * 28);
});

test.each([
  [{ width: 8, unroll: 0 }, /--unroll: expected a whole number/],
  [{ width: 4096, unroll: "full" }, /at most 32/],
  [{ width: 8, arch: "sd4", unroll: 2 }, /always full/],
  [{ width: 257, arch: "sd4" }, /at most 256/],
])("refuses %j", (options, message) => {
  expect(() => configure(unit, options)).toThrow(message);
});
