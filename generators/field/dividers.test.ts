import { describe, expect, test } from "vitest";
import { generate } from "../../index.js";
import { range } from "../../math/lists.js";
import { Evaluator } from "../../netlist/evaluate.js";
import { cellCounts } from "../../netlist/structure.js";
import { cellStructure, expectSystolic, runIterative, runSerial } from "../../testing/clocking.js";
import { expectRight, expectVerified, moduleFor, structureFor } from "../../testing/cores.js";

const divider = (arch) => ({ unit: "gf-div", arch });
const DIVIDERS = [
  ...["iterative", "iterative2", "systolic", "systolic-radix4"].map(divider),
  { unit: "gf-inv" },
  { unit: "gf-muldiv" },
];

describe.each(DIVIDERS)("%j", (request) => {
  test.each([2, 3, 4])("is right for every operand and polynomial of degree %i", async (width) => {
    await expectRight({ ...request, width, poly: "runtime" });
  });

  test("is right at degree 17, through the stream interface", async () => {
    await expectVerified({ ...request, width: 17, interface: "stream" }, { vectors: 30 });
  });
});

describe("with words back to back", () => {
  const division = { lanes: { a: 6n, b: 2n }, y: 3n };
  test.each([
    [divider("systolic"), division, (m) => [4 * m - 4, 5 * m - 5, m]],
    [{ unit: "gf-inv" }, { lanes: { a: 1n }, y: 1n }, (m) => [4 * m - 4, 5 * m - 5, m]],
    [divider("systolic-radix4"), { ...division, digit: 2 }, (m) => [2 * m - 2, (5 * m - 5) / 2, (m + 1) / 2]],
    [{ unit: "gf-muldiv" }, { ...division, held: { div: 1n }, order: "lsb-first" }, (m) => [4 * m - 2, 5 * m - 3, m]],
    [{ unit: "gf-muldiv" }, { ...division, y: 12n }, (m) => [2 * m, 3 * m - 1, m]],
  ])("%j has its paper's first clock, last clock and interval (%$)", (request, word, timing) => {
    for (const m of [5, 17]) {
      const [first, last, interval] = timing(m);
      expect(
        runSerial({ ...request, width: m }, [word, word, word], { bits: m, digit: word.digit, clocks: 5 * m }),
      ).toEqual(
        range(3).map((index) => ({ y: word.y, first: first + index * interval, last: last + index * interval })),
      );
    }
  });

  test("gf-muldiv runs its paper's example, with the least gap between a division and a multiplication", () => {
    const operands = [
      { a: 0x2bn, b: 0x4en },
      { a: 0x47n, b: 0x3fn },
    ];
    const products = operands.map((lanes) => ({ lanes }));
    const quotients = operands.map((lanes) => ({ lanes, held: { div: 1n }, order: "lsb-first" }));
    const words = [...products, ...quotients, { ...products[0], idle: 14 }];
    const results = runSerial({ unit: "gf-muldiv", width: 8, poly: "0x11d" }, words, { bits: 8, clocks: 40 });
    expect(results.map(({ y }) => y)).toEqual([0xadn, 0xc6n, 0x95n, 0x7fn, 0xadn]);
    expect(results.map(({ last }) => last + 1)).toEqual([24, 8 + 24, 16 + 38, 24 + 38, 46 + 24]);
  });
});

test.each([
  ["iterative", (m) => 2 * m],
  ["iterative2", (m) => m + 1],
])("the %s divider's quotient is final after its paper's number of edges", (arch, edges) => {
  for (const m of [8, 163]) {
    const result = runIterative(new Evaluator(moduleFor({ ...divider(arch), width: m })), { a: 6n, b: 2n });
    // Edge 0 ends the clock of `start`, so `done` shows in the clock after the last edge.
    expect(result).toMatchObject({ y: 3n, clock: edges(m) + 1 });
  }
});

test.each([
  [divider("systolic"), "divider_cell", 22, { divider_cell: 32 }],
  [{ unit: "gf-inv" }, "inverter_cell", 19, { inverter_cell: 32 }],
  [divider("systolic-radix4"), "radix4_cell", 39, { radix4_cell: 16 }],
  [{ unit: "gf-muldiv" }, "dual_cell", 22, { dual_cell: 17, divider_cell: 16 }],
  [{ unit: "gf-muldiv" }, "divider_cell", 22, { dual_cell: 17, divider_cell: 16 }],
])("%j is systolic, and its %s is within a tenth of the paper's %i flip-flops", (request, cell, flipFlops, counts) => {
  const measured = expectSystolic(request, [17, 571], cell).cell.flipFlops;
  expect(Math.abs(measured - flipFlops)).toBeLessThanOrEqual(flipFlops / 10);
  expect(cellCounts(moduleFor({ ...request, width: 17 }))).toEqual(counts);
});

test("the radix-4 cell is repaired only for a polynomial that needs it", async () => {
  const [plain, repaired] = ["3,1,0", "3,2,0"].map((poly) => ({ ...divider("systolic-radix4"), width: 3, poly }));
  expect(cellStructure(repaired, "radix4_cell").gates).toBe(cellStructure(plain, "radix4_cell").gates + 2);
  await expectRight(plain);
  await expectRight(repaired);
});

describe.each([
  ["iterative", "falls"],
  ["iterative2", "is_one"],
])("the %s divider", (arch, flag) => {
  test("tests its count a clock ahead, into a register", () => {
    const { nodes } = moduleFor({ ...divider(arch), width: 163 });
    expect(nodes.find(({ name }) => name === flag).op.kind).toBe("register");
  });

  test("is right for every operand and every polynomial that a short g can name", async () => {
    await expectRight({ ...divider(arch), width: 4, poly: "runtime", polyBits: 2 });
    await expectVerified(
      { ...divider(arch), width: 33, poly: "runtime", polyBits: 9 },
      { vectors: 30, sim: "builtin" },
    );
  });

  test("pays only for the coefficients that are programmable", () => {
    const [fixed, tenth, whole] = [{}, { poly: "runtime", polyBits: 16 }, { poly: "runtime" }].map((options) =>
      structureFor({ ...divider(arch), width: 163, ...options }),
    );
    expect([tenth.flipFlops - fixed.flipFlops, whole.flipFlops - fixed.flipFlops]).toEqual([16, 163]);
    expect(tenth.gates - fixed.gates).toBeLessThan((whole.gates - fixed.gates) / 5);
  });
});

test.each([
  [{ polyBits: 5 }, /--poly-bits: .*add --poly runtime/],
  [{ poly: "runtime", polyBits: 9 }, /--poly-bits: .*at most --width/],
  [{ poly: "runtime", polyBits: 3 }, /--poly-bits: .*at least 5/],
  [{ poly: "runtime", polyBits: 5, arch: "systolic" }, /--poly-bits: .*use --arch iterative/],
])("gf-div refuses %j", (options, message) => {
  expect(() => moduleFor({ unit: "gf-div", width: 8, ...options })).toThrow(message);
});

test("a core with ports of its own is generated and verified at a clock that its bench's adapter would miss", async () => {
  const request = { unit: "gf-muldiv", width: 8, device: "ecp5", frequency: 200, model: "python" };
  expect(generate(request).manifest.options.frequency).toBe(200);
  await expectVerified(request, { vectors: 5 });
  expect(() => generate({ ...request, interface: "stream" })).toThrow(/cannot reach 200 MHz/);
});
