import { describe, test } from "vitest";
import { expectClean, expectVerified } from "../../testing/cores.js";

const MSD = ["m1", "m2", "m3", "m4"].map((variant) => ({ variant }));
const LSD = ["l2", "l3", "l4", "l5"].map((variant) => ({ arch: "lsd", variant }));
const CORES = [
  ...[...MSD, ...LSD].flatMap((options) => ["gcd", "xgcd"].map((unit) => ({ unit, ...options }))),
  ...MSD.map((options) => ({ unit: "xgcd", ...options, fraction: true })),
  { unit: "gcd", arch: "serial" },
  { unit: "hypot" },
  { unit: "online-square" },
  { unit: "online-sqrt" },
];

describe.each(CORES)("%j", (request) => {
  test("is right on all operands of up to 7 bits", async () => {
    for (const width of [1, 2, 3, 4, 7]) {
      await expectVerified({ ...request, width }, { exhaustive: true, sim: "builtin" });
    }
  });

  test("is lint-clean and right at tiny and odd widths", async () => {
    for (const width of [1, 2, 3, 8, 13, 32]) {
      const style = width % 2 === 0 ? { target: "fpga", reset: "async-n" } : { interface: "stream" };
      await expectClean({ ...request, width, ...style }, { vectors: 12, seed: width });
    }
  });

  test("is right at 2048 bits", async () => {
    await expectVerified({ ...request, width: 2048 }, { vectors: 6, sim: "verilator" });
  });
});
