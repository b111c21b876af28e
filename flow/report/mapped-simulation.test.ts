import { expect, test } from "vitest";
import { rtlFiles } from "../../emit/rtl-files.js";
import { editedRtl } from "../../testing/cores.js";
import { digitloom } from "../../testing/programs.js";
import { coreFor } from "../request.js";
import { fpgaFigures } from "./fpga.js";
import { verifyMapped } from "./mapped-simulation.js";

const adder = { unit: "add", width: 4, device: "ice40-hx", name: "top" };
const OUTPUT = /assign y = (.*);/;

test("check simulates a device's netlist, the ECP5's multiplier included", async () => {
  const { status, stdout } = await digitloom("check --unit mul --width 12 --signed --device ecp5 --vectors 30");
  expect([status, stdout]).toEqual([0, expect.stringMatching(/, \d+ on the ecp5 netlist/)]);
});

test("check fails RTL that simulates rightly but is synthesised wrongly", async () => {
  const rtl = editedRtl(adder, OUTPUT, "\n`ifdef SYNTHESIS\nassign y = ~($1);\n`else\n$&\n`endif\n");
  const words = "check --unit add --width 4 --device ice40-hx --name top --vectors 20 --rtl".split(" ");
  const { status, stdout } = await digitloom([...words, rtl]);
  expect([status, stdout]).toEqual([1, expect.stringMatching(/for the ice40-hx fails: y is wrong[\s\S]*expected/)]);
});

test("a net with two drivers fails, and a wrong netlist gets no report", async () => {
  const core = coreFor(adder);
  const [{ text }] = rtlFiles(core);
  const { failure } = await verifyMapped(core, text.replace(OUTPUT, "$& assign y = a - b;"), "ice40-hx");
  expect(failure.message).toMatch(/two drivers/);
  const wrong = text.replace(OUTPUT, "assign y = 0;");
  await expect(fpgaFigures(core, wrong, "ice40", { place: false })).rejects.toThrow(/y is wrong/);
});
