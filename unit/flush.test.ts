import { expect, test } from "vitest";
import { generate, prove, verify } from "../index.js";
import { editedRtl } from "../testing/cores.js";

const flushed = (request) => ({ ...request, interface: "stream", flush: true });

test.each([
  { unit: "add", width: 8 },
  { unit: "mul", width: 6, stages: 3, tagWidth: 2, reset: "async" },
  { unit: "gf-div", width: 5, arch: "systolic", tagWidth: 2, reset: "sync-n" },
  { unit: "gcd", width: 6 },
  { unit: "dfp-add", width: 32, stages: 3 },
])("flush discards the work of %j", async (request) => {
  expect((await verify(flushed(request), { vectors: 100 })).failure).toBeUndefined();
});

const divider = flushed({ unit: "div", width: 4, arch: "restoring" });

test.each(["icarus", "builtin"])("%s finds a flush that misses the core, or that takes operands", async (sim) => {
  expect((await verify(divider, { sim })).passed).toBe(true);
  for (const [from, to] of [
    [".flushing(flush)", ".flushing(1'b0)"],
    [/(assign in_ready = .*) & ~flush/, "$1"],
  ])
    expect((await verify(divider, { sim, rtl: [editedRtl(divider, from, to)] })).passed).toBe(false);
});

test("the handshake is proved with it", async () => {
  expect((await prove(divider)).verdict).toBe("proved");
});

test("it needs a stream", () => {
  expect(() => generate({ unit: "add", width: 8, flush: true })).toThrow(/--flush: needs --interface stream/);
});
