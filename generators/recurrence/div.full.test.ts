import { describe, test } from "vitest";
import { expectVerified } from "../../testing/cores.js";
import { divUnit as unit } from "./div.js";

describe.each(["srt4-max", "srt4-tripler", "srt4", "srt2", "sd4", "restoring"])("%s", (arch) => {
  test.each([1, 4])("divides all operands of %i bits", async (width) => {
    for (const signed of [false, true]) await expectVerified({ unit, arch, width, signed }, { exhaustive: true });
  });

  test("reads its operands as is_signed says", () =>
    expectVerified({ unit, arch, width: 4, runtimeSign: true }, { exhaustive: true }));

  test.each(arch === "sd4" ? ["full"] : [1, 3, "full"])("divides 19 bits with --unroll %s", async (unroll) => {
    await expectVerified({ unit, arch, width: 19, signed: unroll !== 3, unroll }, { vectors: 60 });
  });
});
