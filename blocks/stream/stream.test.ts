import { describe, expect, test } from "vitest";
import { supportOf } from "../../netlist/structure.js";
import { expectClean, moduleFor } from "../../testing/cores.js";

describe.each([
  ["combinational", { unit: "add", width: 5 }, 0, 1],
  ["pipelined", { unit: "add", width: 5, stages: 3, registerInputs: true }, 4, 1],
  ["iterative", { unit: "gf-mul", width: 5, arch: "ca" }, 6, 6],
  ["serial", { unit: "gf-mul", width: 2, arch: "systolic" }, 6, 2],
])("the stream around a %s core", (_, core, latency, interval) => {
  const request = { ...core, interface: "stream", tagWidth: 5 };

  test.each(["sync", "async", "sync-n", "async-n"])("keeps the core's rate, with a %s reset", async (reset) => {
    const verdict = await expectClean({ ...request, reset }, { vectors: 300 });
    expect([verdict.latency.max, verdict.interval.max]).toEqual([latency, interval]);
  });

  test("has no path from an input to in_ready, or from out_ready to out_valid", () => {
    expect(supportOf(moduleFor(request), "in_ready")).toEqual([[]]);
    expect(supportOf(moduleFor(request), "out_valid")[0]).not.toContain("out_ready[0]");
  });
});
