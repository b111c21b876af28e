import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { generate, verify } from "../../index.js";
import { expectClean } from "../../testing/cores.js";
import { written } from "../../testing/models.js";
import { inShell } from "../../testing/programs.js";

const FILTER = { unit: "fir", inFormat: "s6", taps: "3,-5,7", stages: 2 };

test.each([
  { unit: "fp-add", width: 16, stages: 2 },
  { unit: "div", width: 6, reset: "async-n" },
  { unit: "gf-div", width: 4, arch: "systolic" },
  { unit: "gcd", width: 6 },
  { ...FILTER, target: "fpga", interface: "axis", tlast: true, tagWidth: 2 },
])("GHDL synthesises and verifies $unit", async (request) => {
  expect((await expectClean({ ...request, language: "vhdl" }, { vectors: 20 })).simulator).toBe("ghdl");
});

test("the bench passes by the command in its header, and fails a wrong core, as verify does", async () => {
  const request = { ...FILTER, name: "dut", language: "vhdl" };
  const cwd = written(request, 12);
  const [, command] = /Run it with: (.*)/.exec(readFileSync(join(cwd, "dut_tb.vhd"), "utf8"));
  expect(await inShell(command, { cwd })).toMatchObject({ status: 0, stdout: expect.stringContaining("PASS") });
  const path = join(cwd, "dut.vhd");
  writeFileSync(path, readFileSync(path, "utf8").replaceAll(" xor ", " or "));
  expect((await inShell(command, { cwd })).status).not.toBe(0);
  expect((await verify(request, { rtl: [path], vectors: 12 })).failure.message).toBe("y is wrong");
});

test("names that VHDL reserves or cannot tell apart work, and the manifest gives them", async () => {
  const request = {
    unit: "expr",
    inputs: "a:u3,A:u3,signal:u3,b_:u3",
    expr: "out = a + 2*A + signal*b_",
    name: "entity",
    language: "vhdl",
  };
  await expectClean(request, { vectors: 10 });
  const { vhdl } = generate(request).manifest;
  expect(vhdl.entity).not.toBe("entity");
  expect(Object.keys(vhdl.ports).filter((name) => vhdl.ports[name] !== name)).toEqual(
    expect.arrayContaining(["A", "signal", "b_", "out"]),
  );
});

test("with a file for each entity, the file list has them in the order of analysis", async () => {
  const { files, manifest } = generate({ unit: "fp-mul", width: 16, name: "dut", language: "vhdl" }, { split: true });
  const cwd = written({ unit: "add", width: 1, name: "other" });
  for (const { name, text } of files) writeFileSync(join(cwd, name), text);
  expect(manifest.rtl.length).toBeGreaterThan(2);
  expect(await inShell("ghdl -a --std=08 $(cat dut.f)", { cwd })).toMatchObject({ status: 0, stderr: "" });
  expect(readFileSync(join(cwd, "dut.core"), "utf8")).toContain("vhdlSource-2008");
});
