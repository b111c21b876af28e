import { describe, expect, test } from "vitest";
import { coreFor } from "../../flow/request.js";
import { decimalFormat } from "../../formats/decimal-encoding.js";
import { bcdToDeclet, decletToBcd } from "../../formats/declets.js";
import { ROUNDING_MODES } from "../../formats/ieee-ports.js";
import { run } from "../../index.js";
import { mapValues, range } from "../../math/lists.js";
import { decimalPortFormat } from "../../models/stimuli/decimal-float.js";
import { Evaluator } from "../../netlist/evaluate.js";
import { expectVerified, moduleFor, structureFor } from "../../testing/cores.js";

const bits64 = (text) => decimalPortFormat(decimalFormat(64)).parse(text, 64);

describe.each(["dual-path", "single-path", "end-around"])("dfp-add %s", (arch) => {
  test.each(arch === "dual-path" ? [32, 64, 128] : [32])("decimal%i is right", async (width) => {
    await expectVerified({ unit: "dfp-add", arch, width }, { vectors: 4000, sim: "builtin" });
  });

  test("the cases that the paper's equations get wrong or leave out", () => {
    const adder = new Evaluator(moduleFor({ unit: "dfp-add", arch, width: 64 }));
    for (const [a, b, mode, y] of [
      ["9999999999999999", "6", "ties-away", "1000000000000001E1"],
      ["9999999999999999", "16", "ties-to-even", "1000000000000002E1"],
      ["7000000000000000", "7000000000000000", "ties-to-even", "1400000000000000E1"],
      ["1", "-1E-30", "toward-zero", "9999999999999999E-16"],
      ["3", "-5", "ties-to-even", "-2"],
      ["9", "-1", "ties-to-even", "8"],
      ["5", "-5", "ties-to-even", "0"],
      ["5", "-5", "down", "-0"],
      ["0E30", "123", "ties-to-even", "123"],
    ]) {
      const result = adder.step({ a: bits64(a), b: bits64(b), rm: BigInt(ROUNDING_MODES.indexOf(mode)) });
      expect(decimalPortFormat(decimalFormat(64)).show(result.y, 64)).toBe(
        decimalPortFormat(decimalFormat(64)).show(bits64(y), 64),
      );
    }
  });
});

test("the close path adds few gates and little depth, and Wang's alignment is smaller", () => {
  const [dual, single, endAround] = ["dual-path", "single-path", "end-around"].map((arch) =>
    structureFor({ unit: "dfp-add", arch, width: 64 }),
  );
  expect(dual.gates).toBeLessThan(1.07 * single.gates);
  expect(dual.depth).toBeLessThanOrEqual(single.depth + 1);
  expect(endAround.gates).toBeLessThan(single.gates);
});

test("the trailing-nine flags are made beside the carries, and not after the correction", () => {
  const flags = moduleFor({ unit: "dfp-add", width: 32 }).nodes.filter(({ name }) =>
    name?.startsWith("trailing_nines"),
  );
  expect(new Set(flags.map(({ scope }) => scope.name))).toEqual(new Set(["kogge_stone"]));
});

test("dfp-mul decimal32 is right", async () => {
  await expectVerified({ unit: "dfp-mul", width: 32 }, { vectors: 4000, sim: "builtin" });
});

test("all 1024 declets pass through the adder, as digits and as a payload, and come out canonical", async () => {
  const word = (head, declet) => head | BigInt(declet * 1025);
  const trials = range(1024).flatMap((declet) =>
    [0x22500000n, 0x7c000000n].map((head) => ({
      inputs: { a: word(head, declet), b: 0x22500000n, sub: 0n, rm: 0n },
      expected: { y: word(head, bcdToDeclet(decletToBcd(declet))), flags: 0n },
    })),
  );
  const { vectors } = await expectVerified({ unit: "dfp-add", width: 32 }, { trials, sim: "builtin" });
  expect(vectors).toBe(2048);
});

test("run takes and shows decimal strings, modes and flags", async () => {
  const sum = await run({ unit: "dfp-add", width: 32 }, { a: "1.20", b: "-3E+2" });
  expect(sum.outputs).toEqual({ y: expect.stringContaining("(-298.80)"), flags: "0x0 (none)" });
  const product = await run({ unit: "dfp-mul", width: 32 }, { a: "9E90", b: "9E90", rm: "toward-zero" });
  expect(product.outputs).toEqual({ y: "0x77f3fcff (9.999999E+96)", flags: "0x5 (overflow, inexact)" });
});

describe("variable latency", () => {
  const request = { unit: "dfp-add", width: 64, interface: "stream", stages: 5 };
  const CLOSE = { a: "1.25", b: "2.50", y: "3.75" };
  const FAR = { a: "1.25", b: "2.5E1", y: "26.25" };

  /** Offers a beat (or, for null, none) in each clock. Checks the results' order, and returns the clock of each. */
  function deliveries(options, beats) {
    const core = new Evaluator(moduleFor({ ...request, ...options }));
    const seen = range(beats.length + 16).map((clock) =>
      core.step({ out_ready: 1n, ...(beats[clock] && { in_valid: 1n, ...mapValues(beats[clock], bits64) }) }),
    );
    expect(seen.every(({ in_ready }) => in_ready)).toBe(true);
    const clocks = range(seen.length).filter((clock) => seen[clock].out_valid);
    expect(clocks.map((clock) => seen[clock].y)).toEqual(beats.filter(Boolean).map(({ y }) => bits64(y)));
    return clocks;
  }

  test.each([
    [{ stages: 1 }, 1, 1],
    [{ stages: 2 }, 2, 3],
    [{ stages: 5 }, 5, 7],
    [{ stages: 5, registerInputs: true }, 6, 8],
    [{ stages: 8 }, 8, 13],
    [{ arch: "single-path" }, 5, 5],
  ])("%j takes %i clocks for equal exponents and %i for others, as declared", (options, min, max) => {
    expect([...deliveries(options, [CLOSE]), ...deliveries(options, [FAR])]).toEqual([min, max]);
    expect(coreFor({ ...request, ...options }).circuit.latency).toEqual({ min, max });
  });

  test("equal exponents wait their turn behind the far path, and are early again after a gap", () => {
    expect(deliveries({}, [CLOSE, CLOSE, FAR, CLOSE, CLOSE, null, null, CLOSE])).toEqual([5, 6, 9, 10, 11, 12]);
  });

  test.each([{ stages: 2 }, { stages: 8, registerInputs: true, tagWidth: 3, target: "fpga" }])(
    "%j is right under stalls",
    async (options) => {
      await expectVerified({ ...request, width: 32, ...options }, { vectors: 400 });
    },
  );
});
