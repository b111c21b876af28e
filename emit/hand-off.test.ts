import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { neutralLibrary } from "../flow/report/neutral-library.js";
import { configureRequest, coreFor } from "../flow/request.js";
import { catalog, generate, writeCore } from "../index.js";
import { runProgram, scratchFolder } from "../testing/programs.js";
import { markdownText } from "./hand-off.js";
import { timingDiagram } from "./timing-diagram.js";

const fileOf = (request, ending) =>
  generate({ ...request, name: "core" }).files.find(({ name }) => name === `core.${ending}`).text;

test("the datasheet's instantiation compiles, and its command runs the listed files", async () => {
  const cwd = scratchFolder();
  const core = generate({ unit: "bcd-add", width: 8, stages: 1, name: "core" }, { split: true });
  writeCore(core, cwd);
  const sheet = readFileSync(join(cwd, "core.md"), "utf8");
  expect(sheet).toMatch(/## Papers\n\n- Cui.*\n\n## Departures/);
  const wires = core.manifest.ports.map(({ name, width }) => `wire [${width - 1}:0] ${name};`).join("\n");
  writeFileSync(join(cwd, "user.v"), `module user;\n${wires}\n${/```verilog\n([^`]*)/.exec(sheet)[1]}endmodule\n`);
  expect(await runProgram("iverilog", ["-Wall", "-tnull", "user.v", "-c", "core.f"], { cwd })).toEqual({
    status: 0,
    stdout: "",
    stderr: "",
  });
  expect((await runProgram("sh", ["-c", /`(iverilog .*)`/.exec(sheet)[1]], { cwd })).stdout).toMatch(/^PASS/);
  expect(readFileSync(join(cwd, "core.core"), "utf8").match(/(?<=- )\S+\.v/g)).toEqual([
    ...core.manifest.rtl,
    "core_tb.v",
  ]);
});

const componentOf = (request) =>
  /```vhdl\n([^`]*)/.exec(generate(request).files.find(({ name }) => name.endsWith(".md")).text)[1];

test("the VHDL component has every port, and a single bit as a scalar", () => {
  expect(componentOf({ unit: "add", width: 8, carryIn: true, stages: 1, name: "Adder" })).toBe(`component Adder is
  port (
    clk : in  std_logic;
    en  : in  std_logic;
    a   : in  std_logic_vector(7 downto 0);
    b   : in  std_logic_vector(7 downto 0);
    cin : in  std_logic;
    y   : out std_logic_vector(8 downto 0)
  );
end component;
`);
});

test("a name that VHDL reserves, forbids or cannot tell from another is an extended identifier", () => {
  const names = ["Signal", "std_logic", "_a", "b_", "c__d", "e", "E"];
  const inputs = [...names, "f"].map((name) => `${name}:u2`).join();
  const text = componentOf({ unit: "expr", inputs, expr: `out = ${names.join("+")}+f`, name: "entity" });
  expect(text.match(/\S+(?= +:| is)/g)).toEqual([...["entity", ...names].map((name) => `\\${name}\\`), "f", "\\out\\"]);
});

test("the diagram has the core's own clocks", () => {
  expect(
    timingDiagram(coreFor({ unit: "gf-mul", width: 8, arch: "ca" })).lines.map((line) => line.replace(/ +/g, " ")),
  ).toEqual([
    "clock 0 1 ~ 8 9 10",
    "start 1 0 ~ 0 0 0",
    "operands A . ~ . . .",
    "busy 0 1 ~ 1 0 0",
    "done 0 0 ~ 0 1 0",
    "results . . ~ . f(A) f(A)",
  ]);
});

test("every core with ports of its own has a diagram of those ports, with even rows", () => {
  const designs = catalog.flatMap((unit) =>
    unit.sweep.map((options) => [unit.name, configureRequest({ unit, ...options }).design]),
  );
  const custom = designs.filter(([, design]) => design.kind === "custom");
  expect(custom.length).toBeGreaterThan(0);
  for (const [name, { diagram = {}, inputs, outputs }] of custom) {
    expect(
      [...inputs, ...outputs].map((port) => port.name),
      name,
    ).toEqual(expect.arrayContaining(Object.keys(diagram)));
    expect(new Set(Object.values(diagram).map((cells) => cells.trim().split(/ +/).length)).size, name).toBe(1);
  }
});

test.each(["sdc", "xdc"])("the %s has a real or a virtual clock, and leaves out a synchronised input", (ending) => {
  expect(fileOf({ unit: "add", width: 4 }, ending)).toMatch(
    /create_clock -name clk(?!.*get_ports)[\s\S]*\{ a\[\*\] b\[\*\] \}/,
  );
  expect(fileOf({ unit: "add", width: 4, stages: 1 }, ending)).toMatch(/\[get_ports clk\]\n[\s\S]*\{ en a/);
  expect(fileOf({ unit: "cascade", width: 64, memory: 8 }, ending)).toMatch(/set_false_path -from \[get_ports req\]/);
});

test("the XDC has constraints alone, and the bench is Verilog-2005", () => {
  const request = { unit: "add", width: 4, stages: 1 };
  expect(fileOf(request, "xdc")).toMatch(/^((#|create_clock |set_\w+_delay ).*\n)+$/);
  expect(generate(request).files.filter(({ text }) => text.includes("$fatal"))).toEqual([]);
});

test("text cannot become Markdown's own syntax", () => {
  expect(markdownText("a*b | <img src=x>\n[x](y) `p|q*`")).toBe("a\\*b \\| \\<img src=x> [x\\](y) `p\\|q*`");
});

test.each([
  [{}, "core_gates.v", /NAND2_X/],
  [{ device: "ice40-hx" }, "core_netlist.json", /"type": "SB_CARRY"/],
  [{ target: "fpga" }, "core_netlist.json", /"type": "\$alu"/],
])("the Yosys script of %j runs as it is", async (options, result, cell) => {
  const cwd = scratchFolder();
  writeCore(generate({ unit: "add", width: 8, stages: 1, name: "core", ...options }, { split: true }), cwd);
  writeFileSync(join(cwd, "cells.lib"), neutralLibrary());
  expect((await runProgram("yosys", ["-q", "core.ys"], { cwd })).status).toBe(0);
  expect(readFileSync(join(cwd, result), "utf8")).toMatch(cell);
});

test("the Yosys script maps into no cell that flows forbid", async () => {
  const cwd = scratchFolder();
  writeCore(generate({ unit: "add", width: 8, name: "core" }), cwd);
  const library = neutralLibrary()
    .replaceAll(/cell \((XOR2\w+)\) \{/g, 'cell ("lpflow_$1") {')
    .replaceAll(/cell \((XNOR2\w+)\) \{/g, "cell (PROBE_$1) {");
  writeFileSync(join(cwd, "cells.lib"), library);
  expect((await runProgram("yosys", ["-q", "core.ys"], { cwd })).status).toBe(0);
  expect(new Set(readFileSync(join(cwd, "core_gates.v"), "utf8").match(/lpflow|PROBE|NAND2/g))).toEqual(
    new Set(["NAND2"]),
  );
});
