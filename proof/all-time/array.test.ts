// A systolic array is proved a cell at a time, with no simulation first, so each fault here meets the proof itself.
import { expect, test } from "vitest";
import { proveCore } from "../../flow/prove.js";
import { coreFor } from "../../flow/request.js";
import { editedRtl } from "../../testing/cores.js";

const request = { unit: "gf-div", arch: "systolic", width: 9, name: "dut" };
const claimOf = async (core, rtl) => (await proveCore(coreFor(core), { claim: "function", rtl })).claims[0];

test.each([{}, { poly: "runtime", reset: "async-n" }])("the array with %j is proved by one cell", async (options) => {
  expect(await claimOf({ ...request, ...options })).toMatchObject({
    verdict: "proved",
    methods: expect.arrayContaining(["one cell as a step of the specification"]),
  });
});

test.each([
  ["a gate of the cell", "(t_top & g_d1)", "(t_top | g_d1)"],
  ["the cell, where the next word follows at once", "count_following = ~first & count", "count_following = count"],
  ["one connection", ".t(cell3_t_out)", ".t(cell3_v_out)"],
  ["one cell's reset", "u_cell4 (.clk(clk), .rst(rst)", "u_cell4 (.clk(clk), .rst(in_first)"],
  ["the polynomial", "(token & 5'd8)", "(token & 5'd9)"],
])("a fault in %s is not proved", async (_, right, wrong) => {
  expect((await claimOf(request, [editedRtl(request, right, wrong)])).verdict).toMatch(/refuted|undecided/);
});
