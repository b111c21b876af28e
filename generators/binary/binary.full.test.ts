import { test } from "vitest";
import { PREFIX_NETWORKS } from "../../blocks/integer/prefix.js";
import { expectClean, expectRight, sweptWidths } from "../../testing/cores.js";

test.each(["auto", ...PREFIX_NETWORKS])("add %s at the widest operands", async (arch) => {
  await expectClean({ unit: "add", arch, width: 4096, carryIn: true }, { vectors: 60, sim: "builtin" });
});

test.each(["auto", "array", "wallace", "dadda", "booth4", "redundant-binary"])(
  "mul %s at every swept width",
  async (arch) => {
    for (const width of sweptWidths(32))
      for (const signed of [false, true]) await expectRight({ unit: "mul", arch, width, signed }, 60);
  },
);
