import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { inVerilator, written } from "../testing/models.js";

/** Runs the core's own test bench under its assertions, after a replacement in one file. */
async function benchOutput(request, [file, from, to] = []) {
  const folder = written({ ...request, assertions: true }, 40);
  if (file) {
    const text = readFileSync(join(folder, file), "utf8");
    expect(text).toMatch(from);
    writeFileSync(join(folder, file), text.replace(from, to));
  }
  writeFileSync(join(folder, "bind.sv"), "bind dut dut_assertions rules (.*);\n");
  const run = await inVerilator(folder, "dut_tb", ["dut.v", "dut_assertions.sv", "dut_tb.v", "bind.sv"]);
  return (await run()).stdout;
}

const DIVIDER = { unit: "sqrt", width: 8, reset: "async" };
const ARRAY = { unit: "mod-div", width: 5 };
const STREAM = { unit: "fp-add", width: 16, stages: 2, interface: "stream", tagWidth: 3, flush: true };

test.each([
  DIVIDER,
  ARRAY,
  STREAM,
  { unit: "gf-mul", width: 4, arch: "systolic" },
  { unit: "gcd", width: 8, interface: "axis", tlast: true, reset: "async" },
  { unit: "fft", fixed: true, width: 8, points: 16, target: "fpga" },
  { unit: "mod-mul", modulus: "13" },
  { unit: "fir", inFormat: "s6", taps: "1,2,3,4,5", interpolate: 2, decimate: 3 },
])("the test bench of $unit breaks no rule", async (request) => {
  const output = await benchOutput(request);
  expect(output).toContain("PASS");
  expect(output).not.toContain("Assertion");
});

test.each([
  [
    { ...DIVIDER, interface: "stream" },
    ["dut_tb.v", ".in_valid(strobe)", ".in_valid(strobe && clock % 3 != 0)"],
    "in_valid fell before in_ready",
  ],
  [STREAM, ["dut.v", /assign out_valid = ([^;]+);/, "assign out_valid = 1'b1;"], "no input asked for"],
  [DIVIDER, ["dut_tb.v", ".start(strobe)", ".start(strobe && clock % 2 == 0)"], "its operation is lost"],
  [ARRAY, ["dut_tb.v", ".in_first(strobe)", ".in_first(1'b1)"], "in_first came before"],
  [ARRAY, ["dut_tb.v", ".m(port_m)", ".m('0)"], "out of range"],
])("fault %# is caught", async (request, edit, message) => {
  expect(await benchOutput(request, edit)).toContain(message);
});
