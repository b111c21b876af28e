import { expect, test } from "vitest";
import { coreFor } from "../flow/request.js";
import { generate } from "../index.js";
import { range } from "../math/lists.js";
import { and, block, defineModule, not, or, stateMachine, when } from "../netlist/index.js";
import { verilogOf } from "../testing/circuits.js";
import { rtlModules } from "./rtl/index.js";

test.each([
  { unit: "div", width: 32 },
  { unit: "fp-add", width: 32, stages: 3 },
  { unit: "dfp-mul", width: 32 },
  { unit: "xgcd", width: 16 },
])("no name in %j spells gates or a version", (request) => {
  const code = generate({ ...request, name: "top", keep: false }).verilog.replace(/\/\/.*/g, "");
  expect(code.match(/\w*_(and|or|xor|else|not|mux|v\d+)(_\w+|\d*\b)/g)).toBeNull();
});

test("ranks have headings, tables their meaning, and datasheets the rules", () => {
  const { verilog, files } = generate({ unit: "fp-add", width: 16, stages: 2 });
  expect(verilog).toMatch(/\/\/ Pipeline registers after stage 1\.\n {2}always/);
  expect(files.find(({ name }) => name.endsWith(".md")).text).toMatch(/## Rules[^#]*Subnormal[^#]*Tininess[^#]*NaN/);
  expect(generate({ unit: "div", width: 8 }).verilog).toMatch(
    /thresholds of the digits -2 to 3.*\n\/\/ +operand 4\/8 to 5\/8: -\d/,
  );
});

test("equal blocks are one module, whose names are true of every instance", () => {
  const module = defineModule("top", { a: 4, b: 4 }, ({ a, b }) => ({
    y: range(4).reduce(
      (word, index) =>
        block(`step${index}`, "A step.", () => (index === 3 ? or : and)(word, b).named(`sum${index + 1}`)),
      or(a, b).named("sum0"),
    ),
  }));
  const verilog = verilogOf(module);
  expect(verilog.match(/(?<=^module )\w+step\w*/gm)).toEqual(["top__step3", "top__step"]);
  expect(verilog).toContain("top__step u_step2 (.b(b), .sum_in(sum2), .sum_out(sum3));");
});

test("equal blocks whose names have nothing in common stay apart", () => {
  const module = defineModule("top", { a: 4, b: 4 }, ({ a, b }) => ({
    x: block("inverter", "Inverts.", () => not(a).named("left")),
    y: block("inverter", "Inverts.", () => not(b).named("right")),
  }));
  expect(verilogOf(module).match(/^module top__inverter/gm)).toHaveLength(2);
});

test.each([
  { unit: "fpu", width: 32 },
  { unit: "fp-fma", width: 32, stages: 4 },
  { unit: "dfp-mul", width: 32, stages: 3 },
])("%j has its registers in words, and few ports", (request) => {
  const core = coreFor(request);
  const modules = rtlModules(core.circuit.module, core);
  const nets = modules.flatMap(({ ports, paragraphs }) => [
    ...ports,
    ...paragraphs.flat().filter(({ kind }) => kind === "declaration"),
  ]);
  expect(nets.filter(({ net }) => net.isVariable && net.width === 1).length).toBeLessThanOrEqual(60);
  expect(Math.max(...modules.map(({ ports }) => ports.length))).toBeLessThanOrEqual(40);
});

test("a rank holds a sum's two rows as two vectors, and codes have names", () => {
  const { verilog } = generate({ unit: "fpu", width: 32 });
  expect(verilog).toMatch(/reg \[\d+:\d+\] row0_r1;/);
  expect(verilog).toMatch(/reg \[\d+:\d+\] row1_r1;/);
  expect(verilog).toContain("localparam [4:0] OP_FSQRT = 5'd4;");
  expect(verilog).toContain("localparam [2:0] RM_DOWN = 3'd2;");
  const machine = defineModule("top", { go: 1 }, ({ go }) => {
    const state = stateMachine("state", ["idle", "running", "ending"]);
    when(go, () => state.goTo("running"));
    return { y: state.is("running") };
  });
  expect(verilogOf(machine)).toMatch(/if \(rst\) begin\s+state <= STATE_IDLE;/);
});
