import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { generate } from "../index.js";
import { inVerilator, printed, written } from "../testing/models.js";

// A sender with a fault for each plusarg, whose sink stalls until the core is full.
const SENDER = `module top;
  bit aclk = 0, aresetn = 0, s_axis_tvalid = 0, m_axis_tready = 0;
  bit [15:0] s_axis_tdata = 16'h1234;
  wire s_axis_tready, m_axis_tvalid;
  wire [15:0] m_axis_tdata;
  int clock = 0;
  dut core (.*);
  always #1 aclk = !aclk;
  always @(posedge aclk) begin
    clock <= clock + 1;
    aresetn <= clock >= 1;
    if (clock == 3) s_axis_tvalid <= 1;
    if (clock == 3 && $test$plusargs("digit")) s_axis_tdata <= 16'h12a4;
    if (clock == 12 && $test$plusargs("withdraw")) s_axis_tvalid <= 0;
    if (clock == 12 && $test$plusargs("change")) s_axis_tdata <= 16'h1235;
    if (clock == 14) m_axis_tready <= 1;
    if (clock == 24) $finish;
  end
endmodule
bind dut dut_assertions rules (.*);
`;

test("a sender that breaks the handshake or the operands' range is told so, and a sound one is not", async () => {
  const folder = written({ unit: "bcd-mul", width: 8, stages: 1, interface: "axis", assertions: true });
  writeFileSync(join(folder, "top.sv"), SENDER);
  const run = await inVerilator(folder, "top", ["dut.v", "dut_assertions.sv", "top.sv"]);
  expect(await run()).toMatchObject({ status: 0, stdout: expect.not.stringContaining("Assertion") });
  expect((await run("+withdraw")).stdout).toContain("s_axis_tvalid fell before s_axis_tready took the operands");
  expect((await run("+change")).stdout).toContain("the operands changed while they waited for s_axis_tready");
  expect((await run("+digit")).stdout).toContain("the operands are out of range");
});

test.each([
  { unit: "add", width: 4 },
  { unit: "function", function: "sqrt(x)", inFormat: "s6.4", outFormat: "u6.4", domain: "0.5,1.5", stages: 1 },
  { unit: "div", width: 4, reset: "async-n" },
  { unit: "mod-div", width: 4 },
  { unit: "expr", inputs: "rule_off:u4", expr: "y = rule_off + 1", interface: "stream", flush: true, tagWidth: 2 },
])("the assertions of $unit are silent under Verilator's lint", async (request) => {
  const folder = written({ ...request, assertions: true });
  writeFileSync(join(folder, "bind.sv"), "bind dut dut_assertions rules (.*);\n");
  const lint = ["--lint-only", "--assert", "-Wall", "-Wno-DECLFILENAME", "--top-module", "dut"];
  await printed(folder, "verilator", ...lint, "dut.v", "dut_assertions.sv", "bind.sv");
  expect(JSON.parse(readFileSync(join(folder, "dut.json"), "utf8")).files).toContain("dut_assertions.sv");
});

test("a protocol of a paper's own has no assertions", () => {
  expect(() => generate({ unit: "gcd", width: 8, assertions: true })).toThrow(
    /protocol of its own.*--interface stream/,
  );
});
