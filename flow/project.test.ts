import { appendFileSync, existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { digitloom, runProgram, scratchFolder } from "../testing/programs.js";
import { readProject } from "./project.js";
import { projectSchema } from "./project-schema.js";

const PROJECT = `{
  "version": 1,
  "cores": {
    /* an adder */
    "one": {
      "unit": "add",
      "width": 8,
      "carry-in": true,
    },
    "two": { "unit": "bcd-add", "width": 8, "split": true, "out": "other place" }, // and more
  },
}`;

function projectWith(text) {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, "digitloom.json"), text);
  return cwd;
}

test("build writes every core once, and --check sees what is stale", async () => {
  const cwd = projectWith(`\ufeff${PROJECT.replaceAll("\n", "\r\n")}`);
  const [one, part] = [join(cwd, "out/one.v"), join(cwd, "other place/two__carry_tree.v")];
  expect((await digitloom("build --check", { cwd })).status).toBe(1);
  expect(existsSync(one)).toBe(false);
  expect((await digitloom("build", { cwd })).status).toBe(0);
  expect(readFileSync(one, "utf8")).toContain("input wire cin");
  expect((await digitloom("build --check", { cwd })).stdout).toBe("one: up to date\ntwo: up to date\n");

  const { mtimeMs } = statSync(one);
  appendFileSync(part, "// edited\n");
  rmSync(join(cwd, "other place/two.f"));
  expect(await digitloom("build --check", { cwd })).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/two: stale .*two__carry_tree\.v, .*two\.f\n/),
  });
  expect((await digitloom("build", { cwd })).stderr).toMatch(/has been edited/);
  expect((await digitloom(["build", "--force", "--project", join(cwd, "digitloom.json")])).status).toBe(0);
  expect([statSync(one).mtimeMs, readFileSync(part, "utf8").includes("edited")]).toEqual([mtimeMs, false]);
  expect((await digitloom("check", { cwd })).stdout).toMatch(/2 passed, 0 failed/);
});

test.each([
  [
    '"width": 8,\n',
    '"width": "8",\n',
    /line 7: core "one", key "width": expected a whole number from 1 to 4096, got "8"/,
  ],
  [
    '"width": 8,\n',
    '"widht": 8,\n',
    /line 7: core "one", key "widht": add has no such option\. Did you mean "width"\?/,
  ],
  ['"width": 8,\n', "\n", /line 5: core "one", key "width": add needs it/],
  ['"width": 8,\n', '"width": 8, "width": 9,\n', /line 7: core "one" has "width" twice/],
  ['"width": 8,\n', '"width": 8\n', /line 8: this is not JSON: comma expected/],
  ['"carry-in": true', '"carryIn": null', /line 8: core "one", key "carryIn": expected true or false, got null/],
  ['"carry-in": true', '"tagWidth": 2', /line 8: core "one", key "tagWidth": needs "interface" stream/],
  ['"add"', '"ad"', /line 6: core "one", key "unit": .*Did you mean add\?/],
  ['"one"', '"wire"', /line 5: core "wire", key "name": "wire" is a Verilog/],
  ['"version": 1', '"version": 2', /line 2: key "version": this digitloom reads version 1, not 2/],
  ['"cores"', '"core"', /line 3: there is no key "core"\. Did you mean cores\?/],
  ['"cores"', '"header": "one.v", "cores"', /line 3: key "header": expected the path of a \.vh/],
  [PROJECT, "", /line 1: this is not JSON/],
  [PROJECT, "[]", /line 1: the file must be an object/],
])("%j as %j is refused with its place", async (from, to, message) => {
  await expect(readProject(join(projectWith(PROJECT.replace(from, to)), "digitloom.json"))).rejects.toThrow(message);
});

test("nothing is written if one core cannot be", async () => {
  const cwd = projectWith(PROJECT.replace('"two"', '"one_tb"').replace(', "out": "other place"', ""));
  expect(await digitloom("build", { cwd })).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/one and one_tb would both write/),
  });
  expect(readdirSync(cwd)).toEqual(["digitloom.json"]);
});

const withHeader = (cores) => JSON.stringify({ version: 1, header: "include/cores.vh", cores });

// It delays the first operand beside the core, by the header alone, and so knows what each result must be.
const PARENT = `\`include "cores.vh"
\`include "cores.vh"
module parent (input wire clk, input wire [\`TRIPLE_X_WIDTH-1:0] x, output wire agrees);
  localparam W = \`TRIPLE_X_WIDTH, L = \`TRIPLE_LATENCY;
  wire [\`TRIPLE_Y_WIDTH-1:0] y;
  reg [W*L-1:0] line;
  always @(posedge clk) line <= {line[W*(L-1)-1:0], x};
  triple core (.clk(clk), .en(1'b1), .x(x), .y(y));
  assign agrees = y == 3 * line[W*L-1 -: W];
endmodule
`;
const BENCH = `module bench;
  reg clk = 0;
  reg [\`TRIPLE_X_WIDTH-1:0] x = 0;
  wire agrees;
  parent dut (clk, x, agrees);
  initial repeat (12) begin x = x + 37; #1 clk = 1; #1 clk = 0; $write(agrees); end
endmodule
`;

test("a parent module takes a core's widths and latency from the header, and follows a change", async () => {
  const triple = (bits, stages) =>
    withHeader({ triple: { unit: "expr", inputs: `x:u${bits}`, expr: "y = 3*x", stages } });
  const cwd = projectWith(triple(8, 2));
  writeFileSync(join(cwd, "parent.v"), PARENT);
  writeFileSync(join(cwd, "bench.v"), BENCH);
  const run = (command) => runProgram("sh", ["-c", command], { cwd });
  const simulate = () => run("iverilog -g2005 -Wall -Iinclude parent.v bench.v out/triple.v && vvp a.out");
  expect((await digitloom("build", { cwd })).stdout).toContain("the header: updated include/cores.vh");
  expect(await simulate()).toEqual({ status: 0, stdout: "x11111111111", stderr: "" });
  expect(await run("verilator --lint-only -Wall -Wno-DECLFILENAME -Iinclude parent.v out/triple.v")).toMatchObject({
    status: 0,
    stderr: "",
  });
  writeFileSync(join(cwd, "digitloom.json"), triple(13, 4));
  await digitloom("build", { cwd });
  expect(await simulate()).toEqual({ status: 0, stdout: "xxx111111111", stderr: "" });
  appendFileSync(join(cwd, "include/cores.vh"), "// edited\n");
  expect(await digitloom("build --check", { cwd })).toMatchObject({
    status: 1,
    stdout: expect.stringContaining("triple: up to date\nthe header: stale include/cores.vh"),
  });
});

test("the header tells of serial words, fraction bits and a latency that varies", async () => {
  const cwd = projectWith(
    withHeader({
      ring: { unit: "gf-mul", width: 5, arch: "systolic" },
      wave: { unit: "sincos", width: 4, interface: "stream", tagWidth: 1 },
      ratio: { unit: "div", width: 8, earlyExit: true },
    }),
  );
  await digitloom("build --header other.svh", { cwd });
  const defined = [...readFileSync(join(cwd, "other.svh"), "utf8").matchAll(/^`define (\w+) (\d+)$/gm)];
  const macros = Object.fromEntries(defined.map(([, name, value]) => [name, Number(value)]));
  const { min, max } = JSON.parse(readFileSync(join(cwd, "out/ratio.json"), "utf8")).timing.latencyBounds;
  expect(macros).toMatchObject({
    RING_SLOTS: 5,
    RING_A_WIDTH: 1,
    RING_A_WORD_WIDTH: 5,
    WAVE_SINE_FRACTION_BITS: 3,
    WAVE_IN_TAG_WIDTH: 1,
    RATIO_MIN_LATENCY: min,
    RATIO_LATENCY: max,
  });
  expect(Object.keys(macros).filter((name) => /CLK|VALID|BUSY/.test(name))).toEqual([]);
});

test("nothing is written if two macros would share a name, or the header would replace a user's file", async () => {
  const cwd = projectWith(withHeader({ pair: { unit: "expr", inputs: "a:u2,A:u3", expr: "y = a+A" } }));
  expect((await digitloom("build", { cwd })).stderr).toContain("pair.a and pair.A would both define PAIR_A_WIDTH");
  writeFileSync(join(cwd, "digitloom.json"), PROJECT);
  writeFileSync(join(cwd, "mine.vh"), "// mine\n");
  expect((await digitloom("build --header mine.vh", { cwd })).stderr).toMatch(/--header: .* not written by digitloom/);
  expect((await digitloom("build --header out/one.v", { cwd })).stderr).toContain("--header: expected the path");
  expect(readdirSync(cwd)).toEqual(["digitloom.json", "mine.vh"]);
});

test("the schema offers each unit's own options", () => {
  const { properties } = projectSchema();
  const adder = properties.cores.additionalProperties.oneOf.find((core) => core.properties.unit.const === "add");
  expect(adder).toMatchObject({
    required: ["unit", "width"],
    additionalProperties: false,
    properties: { carryIn: {}, stages: {} },
  });
});
