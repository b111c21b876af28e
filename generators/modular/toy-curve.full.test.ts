import { expect, test } from "vitest";
import { expectVerified } from "../../testing/cores.js";
import { ecMulUnit as unit } from "./ec-mul.js";

test("every scalar on every point of the toy curve is right, in one number of clocks", async () => {
  const { latency, vectors } = await expectVerified({ unit, curve: "toy-p59" }, { exhaustive: true, sim: "builtin" });
  expect([vectors, latency.min]).toEqual([64 * 60, latency.max]);
});
