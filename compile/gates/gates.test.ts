import fc from "fast-check";
import { expect, test } from "vitest";
import { verilogModules } from "../../emit/verilog.js";
import { generate } from "../../index.js";
import { concat, defineModule, invertedIf, sumOf, wordTerm } from "../../netlist/index.js";
import { evaluateRows } from "../../testing/circuits.js";
import { expectClean } from "../../testing/cores.js";
import { netlistRecipes, randomNetlist, randomRows } from "../../testing/random-netlist.js";
import { resetStyle } from "../../unit/reset.js";
import { lower } from "../lower/lower.js";
import { inGenericGates } from "./index.js";

const instancesIn = (verilog) =>
  verilog.match(/^ {2}top__(inv|n?and\d|n?or\d|xn?or2|aoi?2\d|oai21|mux2)\w* u_/gm) ?? [];

test("mapping to gates keeps the meaning of random netlists", () => {
  const rows = randomRows(30);
  const property = fc.property(netlistRecipes, fc.boolean(), (recipe, clocked) => {
    const { module, expected } = randomNetlist(recipe, { clocked });
    expect(evaluateRows(inGenericGates(lower(module)), rows)).toEqual(expected(rows));
  });
  fc.assert(property, { seed: 5, numRuns: 100 });
});

test.each([
  { unit: "mul", width: 9, signed: true },
  { unit: "fp-add", width: 16, stages: 2, interface: "stream", flush: true },
  { unit: "div", width: 8 },
  { unit: "gf-mul", width: 8, arch: "systolic" },
])("%j in gates is lint-clean and right", (request) => expectClean({ ...request, gates: true }, { vectors: 60 }));

test("--gates leaves no logic outside the gates' own modules", () => {
  const { verilog } = generate({ unit: "mul", width: 12, gates: true, name: "top" });
  const others = verilog.replace(/\/\/.*/g, "").replace(/\(\* keep_hierarchy.*?endmodule/gs, "");
  expect(others).not.toMatch(/[&|^~?!]/);
  expect(instancesIn(others).length).toBeGreaterThan(400);
});

test.each([
  [{ target: "fpga" }, /--gates: is for an ASIC/],
  [{ keep: false }, /--gates: .*leave out --no-keep/],
])("--gates refuses %j", (options, message) => {
  expect(() => generate({ unit: "add", width: 8, gates: true, ...options })).toThrow(message);
});

test("a prefix network is kept by default, but not a ripple, a short adder, or with --no-keep", () => {
  const requests = [{ width: 32 }, { width: 32, arch: "ripple" }, { width: 8 }, { width: 32, keep: false }];
  const [kept, ...plain] = requests.map((options) => generate({ unit: "add", name: "top", ...options }).verilog);
  expect(instancesIn(kept).length).toBeGreaterThan(31);
  for (const verilog of plain) expect(verilog).not.toContain("(*");
});

test("no gate is kept for a bit that the core does not use", () => {
  const keptFor = (top) => {
    const module = defineModule("top", { a: 32, b: 32, s: 1 }, ({ a, b, s }) => {
      const sum = sumOf(32, [wordTerm(a), wordTerm(b)], { goal: "delay" });
      return { y: invertedIf(s, concat(s, sum)).slice(top, 0) };
    });
    const texts = verilogModules(lower(module), { name: "top", reset: resetStyle("sync"), keep: true });
    return instancesIn(texts.map(({ text }) => text).join("\n")).length;
  };
  expect(keptFor(0)).toBe(0);
  expect(keptFor(7)).toBeLessThan(keptFor(31) / 4);
});
