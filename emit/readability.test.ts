import { expect, test } from "vitest";
import { coreFor } from "../flow/request.js";
import { catalog, generate } from "../index.js";
import { range } from "../math/lists.js";
import { and, block, defineModule, or } from "../netlist/index.js";
import { verilogOf } from "../testing/circuits.js";
import { verilogModules } from "./verilog.js";

test.each(catalog.map((unit) => [unit.name, unit]))("every module of %s says what it does", (_, unit) => {
  for (const options of unit.sweep) {
    const core = coreFor({ unit, ...options, interface: "stream" });
    const mute = verilogModules(core.circuit.module, core).filter(
      ({ text }) => !/^\/\/ (?!The (block|cell) \w+\.)/.test(text),
    );
    expect(mute.map(({ name }) => name)).toEqual([]);
  }
});

test.each([
  { unit: "div", width: 32 },
  { unit: "fp-add", width: 32, stages: 3 },
  { unit: "dfp-mul", width: 32 },
  { unit: "xgcd", width: 16 },
])("no name in %j spells gates or a version", (request) => {
  const code = generate({ ...request, name: "top" }).verilog.replace(/\/\/.*/g, "");
  expect(code.match(/\w*_(and|or|xor|else|not|mux|v\d+)(_\w+|\d*\b)/g)).toBeNull();
});

test("ranks have headings, tables their meaning, and datasheets the rules", () => {
  const { verilog, files } = generate({ unit: "fp-add", width: 16, stages: 2 });
  expect(verilog).toMatch(/\/\/ Rank 1: .*\n {2}always/);
  expect(files.find(({ name }) => name.endsWith(".md")).text).toMatch(/## Rules[^#]*Subnormal[^#]*Tininess[^#]*NaN/);
  expect(generate({ unit: "div", width: 8 }).verilog).toMatch(
    /thresholds of the digits -2 to 3.*\n\/\/ +operand 4\/8 to 5\/8: -\d/,
  );
});

test("blocks that differ only in their names are one module, and others are not", () => {
  const module = defineModule("top", { a: 4, b: 4 }, ({ a, b }) => ({
    y: range(4).reduce(
      (word, index) => block(`step${index}`, "A step.", () => (index === 3 ? or : and)(word, b).named(`after${index}`)),
      block("first", () => or(a, b)),
    ),
  }));
  expect(verilogOf(module).match(/^module \w+step\w*/gm)).toHaveLength(2);
});
