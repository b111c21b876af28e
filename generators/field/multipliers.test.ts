import { describe, expect, test } from "vitest";
import { Evaluator } from "../../netlist/evaluate.js";
import { cellCounts, structureOf } from "../../netlist/structure.js";
import { cellStructure, expectSystolic, runIterative, runSerial } from "../../testing/clocking.js";
import { expectRight, expectVerified, moduleFor, structureFor } from "../../testing/cores.js";

const unit = "gf-mul";
const DENSE = "0x3b6d9e5af";

describe.each(["parallel", "karatsuba", "digit-serial", "systolic", "ca"])("gf-mul --arch %s", (arch) => {
  const digit = arch === "digit-serial" ? 2 : undefined;
  test.each([2, 3, 4])("is right for every operand and polynomial of degree %i", async (width) => {
    await expectRight({ unit, arch, digit, width, poly: "runtime" });
  });

  test("is right with a dense polynomial and an addend", async () => {
    await expectVerified({ unit, arch, width: 33, poly: DENSE, addend: true }, { vectors: 20 });
  });
});

test("the ring multiplier is right for every operand, with and without an addend", async () => {
  await expectRight({ unit, arch: "ca-aop", width: 2, addend: true });
  await expectRight({ unit, arch: "ca-aop", width: 4 });
});

test.each([
  [{ arch: "ca", width: 4 }, 0b1100n, 5],
  [{ arch: "ca-aop", width: 4 }, 0b0111n, 6],
  [{ arch: "digit-serial", width: 4, digit: 3 }, 0b1100n, 3],
  [{ arch: "digit-serial", width: 4, digit: 4 }, 0b1100n, 2],
])("%j gives 1101 * 0101 after a load and its steps", (options, y, clock) => {
  expect(runIterative(new Evaluator(moduleFor({ unit, ...options })), { a: 0b1101n, b: 0b0101n })).toMatchObject({
    y,
    clock,
  });
});

test("Karatsuba's multiplier has three products of half the size, at each level", () => {
  expect(cellCounts(moduleFor({ unit, arch: "karatsuba", width: 64 }))).toEqual({ schoolbook8: 27 });
});

test("the parallel multiplier's depth grows with the logarithm of the degree", () => {
  expect(structureFor({ unit, width: 233 }).depth).toBeLessThanOrEqual(1 + 8 + 2);
});

describe("the systolic multiplier", () => {
  const request = { unit, arch: "systolic" };

  test("ends the paper's example on the 11th clock, and gives a product every m clocks", () => {
    const words = [{ lanes: { a: 0b1101n, b: 0b0101n } }, { lanes: { a: 0b1000n, b: 0b0010n } }];
    expect(runSerial({ ...request, width: 4 }, words, { bits: 4, clocks: 12 })).toEqual([
      { y: 0b1100n, first: 7, last: 10 },
      { y: 0b0011n, first: 11, last: 14 },
    ]);
  });

  test.each([2, 9, 32])(
    "of degree %i gives its last bit on clock 3m - 1, from one first cell and m - 1 others",
    (m) => {
      const results = runSerial({ ...request, width: m }, [{ lanes: { a: 3n, b: 1n } }], { bits: m, clocks: 3 * m });
      expect(results.map(({ y, last }) => [y, last + 1])).toEqual([[3n, 3 * m - 1]]);
      expect(cellCounts(moduleFor({ ...request, width: m }))).toEqual({ first_cell: 1, main_cell: m - 1 });
    },
  );

  test("is systolic, with the paper's ten flip-flops a cell", () => {
    expect(expectSystolic(request, [17, 571], "main_cell").cell.flipFlops).toBe(10);
    expect(cellStructure({ ...request, width: 17 }, "first_cell").flipFlops).toBe(5);
  });
});

describe("gf-pow", () => {
  test.each(["parallel", "karatsuba", "digit-serial", "systolic", "ca", "ca-aop"])(
    "on %s is right at degree 2",
    async (arch) => {
      await expectRight({ unit: "gf-pow", arch, width: 2 });
    },
  );

  test("takes 2(m - 1) products, whatever the exponent", async () => {
    const { latency } = await expectRight({ unit: "gf-pow", width: 4, poly: "runtime" });
    expect(latency).toMatchObject({ min: 7, max: 7 });
  });
});

describe.each(["msb-first", "lsb-first"])("gf-mul-prog --arch %s", (arch) => {
  test.each([2, 3, 4])("is right for every operand and modulus up to degree %i", async (width) => {
    await expectVerified({ unit: "gf-mul-prog", arch, width }, { exhaustive: true });
  });

  test("gains a level of logic or two, not a chain, as the largest degree doubles", () => {
    const [narrow, wide] = [32, 256].map((width) => structureFor({ unit: "gf-mul-prog", arch, width }).depth);
    expect(wide - narrow).toBeLessThanOrEqual(2 * 3);
  });

  test("with --lookahead is right, also for a degree below the lead", async () => {
    const request = { unit: "gf-mul-prog", arch, lookahead: true };
    await expectVerified({ ...request, width: 4 }, { exhaustive: true, sim: "builtin" });
    await expectVerified({ ...request, width: 70 }, { vectors: 40, sim: "builtin" });
  });

  test("with --lookahead is as deep at 571 bits as at 32, for four clocks more", () => {
    const [narrow, wide] = [32, 571].map((width) => moduleFor({ unit: "gf-mul-prog", arch, width, lookahead: true }));
    expect(structureOf(wide).depth).toBe(structureOf(narrow).depth);
    const core = new Evaluator(wide);
    const multiply = (operands) => runIterative(core, operands, () => ({ b: 1n }));
    multiply({ new_field: 1n, f: 0x29n, a: 0n });
    expect(multiply({ a: 2n })).toMatchObject({ y: 0x17n, clock: 5 + 1 + 4 });
  });

  test("takes m + 1 clocks for the degree in use, and a set-up only for a new field", () => {
    const core = new Evaluator(moduleFor({ unit: "gf-mul-prog", arch, width: 572 }));
    const multiply = (operands, m, b, setUp) =>
      runIterative(core, operands, (clock) => ({
        b: (b >> BigInt(arch === "lsb-first" ? clock - 1 - setUp : m + setUp - clock)) & 1n,
      }));
    // 18 cells in each block of 143 bits, and three clocks more.
    const setUp = 21;
    expect(multiply({ new_field: 1n, f: 0x29n, a: 0x0dn }, 5, 0x05n, setUp)).toMatchObject({
      y: 0x10n,
      clock: setUp + 6,
    });
    expect(multiply({ a: 0x10n }, 5, 0x02n, 0)).toMatchObject({ y: 0x09n, clock: 6 });
    const f = (1n << 471n) | 3n;
    expect(multiply({ new_field: 1n, f, a: 1n << 470n }, 471, 2n, setUp)).toMatchObject({ y: 3n, clock: setUp + 472 });
    expect(multiply({ a: 4n }, 471, 1n << 470n, 0)).toMatchObject({ y: 6n, clock: 472 });
  });
});

describe("mod-mul-ca", () => {
  test.each([3, 5, 7, 11, 13, 17, 19])("is right for every product modulo %i", async (modulus) => {
    await expectRight({ unit: "mod-mul-ca", modulus });
    await expectRight({ unit: "mod-mul-ca", modulus, encoder: false });
  });

  test("without the encoder is smaller, and steps log(a) times more", () => {
    const request = { unit: "mod-mul-ca", encoder: false };
    expect(structureFor(request).gates).toBeLessThan(0.6 * structureFor({ unit: "mod-mul-ca" }).gates);
    const core = new Evaluator(moduleFor(request));
    const logarithms = new Map([
      [1n, 0],
      [126n, 63],
      [2n, 72],
      [85n, 125],
    ]);
    for (const [a, first] of logarithms)
      for (const [b, second] of logarithms)
        expect(runIterative(core, { a, b })).toMatchObject({ y: (a * b) % 127n, clock: first + second + 3 });
    for (const [a, b] of [
      [0n, 5n],
      [5n, 0n],
      [127n, 5n],
      [5n, 127n],
    ])
      expect(runIterative(core, { a, b })).toMatchObject({ y: 0n, clock: 2 });
  });

  test("steps its two automata of 15 cells and an overflow bit log(b) times", () => {
    const module = moduleFor({ unit: "mod-mul-ca" });
    const automata = module.nodes.filter(({ op, name }) => op.kind === "register" && name.startsWith("automaton"));
    expect(automata.map(({ width }) => width)).toEqual([16, 16]);
    const core = new Evaluator(module);
    for (const [b, steps] of [
      [1n, 0],
      [126n, 63],
      [2n, 72],
      [85n, 125],
      [0n, 0],
    ]) {
      expect(runIterative(core, { a: 100n, b })).toMatchObject({ y: (100n * b) % 127n, clock: steps + 2 });
    }
  });
});

test("mod-mul-ca finishes even when b is out of range", () => {
  const core = new Evaluator(moduleFor({ unit: "mod-mul-ca", modulus: 11 }));
  for (const b of [11n, 12n, 15n]) {
    const clocks = [{ start: 1n, a: 3n, b }, {}, {}].map((inputs) => core.step(inputs));
    expect(clocks[2]).toMatchObject({ busy: 0n, done: 1n, y: 0n });
  }
});
