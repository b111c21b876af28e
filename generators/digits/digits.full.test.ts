import { test } from "vitest";
import { range } from "../../math/lists.js";
import { expectClean, expectVerified } from "../../testing/cores.js";

test.each(range(18))("rb-add %#: every string of 4 digits", async (index) => {
  await expectVerified(
    { unit: "rb-add", width: 4, format: 1 + (index >> 1), subtract: index % 2 === 1 },
    { exhaustive: true, sim: "builtin" },
  );
});

test("sd4-div: every legal pair of 4 digits", async () => {
  await expectVerified({ unit: "sd4-div", width: 8 }, { exhaustive: true, sim: "builtin" });
});

test("the paper's 16-bit 4 x 4 matrix product", async () => {
  await expectClean({ unit: "sd4-matmul", width: 16 }, { vectors: 12 });
});
