import fc from "fast-check";
import { expect, test } from "vitest";
import { lower } from "../compile/lower/lower.js";
import { lint } from "../flow/lint.js";
import { Random } from "../math/random.js";
import * as ir from "../netlist/index.js";
import { builtin } from "../sim/simulators/builtin.js";
import { icarus } from "../sim/simulators/icarus.js";
import { evaluateRows, simulateRows, verilogOf } from "../testing/circuits.js";
import { netlistRecipes, randomNetlist, randomRows } from "../testing/random-netlist.js";
import { commentLines } from "./text.js";
import { literal } from "./verilog.js";

const rows = randomRows(40);
const resets = fc.constantFrom("sync", "async", "sync-n", "async-n");

test.each([
  ["Icarus", icarus, 80],
  ["the builtin simulator", builtin, 6],
])("%s agrees with the meaning of random netlists", async (_, simulator, numRuns) => {
  const property = fc.asyncProperty(
    netlistRecipes,
    fc.boolean(),
    fc.boolean(),
    resets,
    async (recipe, clocked, asGates, reset) => {
      const { module, expected } = randomNetlist(recipe, { clocked });
      expect(await simulateRows(simulator(), asGates ? lower(module) : module, rows, reset)).toEqual(expected(rows));
    },
  );
  await fc.assert(property, { seed: 2, numRuns });
});

test.each([false, true])("a memory (registered read: %s) gives the old word during a write", async (registeredRead) => {
  const module = ir.defineModule(
    "holder",
    { put: 1, at: 2, word: 8, from: 2, take: 1 },
    ({ put, at, word, from, take }) => {
      const reads = [{ address: from, enable: take }, { address: at }];
      const [first, second] = ir.memory("store", {
        depth: 4,
        write: { enable: put, address: at, data: word },
        reads,
        registeredRead,
      });
      return { first, second };
    },
  );
  const random = new Random(1);
  const traffic = Array.from({ length: 60 }, (_, clock) => ({
    put: clock < 4 ? 1n : random.bits(1),
    at: clock < 4 ? BigInt(clock) : random.bits(2),
    word: BigInt(clock),
    from: random.bits(2),
    take: clock < 6 ? 1n : random.bits(1),
  }));
  const expected = evaluateRows(module, traffic).slice(6);
  for (const simulator of [icarus(), builtin()])
    expect((await simulateRows(simulator, module, traffic)).slice(6)).toEqual(expected);
  expect(await lint("top", [verilogOf(module)])).toEqual([]);
  const overwrite = evaluateRows(
    module,
    [5n, 6n, 7n].map((word) => ({ put: 1n, word })),
  );
  expect(overwrite[2].second).toBe(registeredRead ? 5n : 6n);
});

test("control and data registers never share an always block", () => {
  const module = ir.defineModule("mixed", { x: 1 }, ({ x }) => ({
    y: ir.registered("data", ir.registered("control", x, { reset: 1 })),
  }));
  const blocks = verilogOf(module, "async-n").split("always ").slice(1);
  expect(blocks.map((text) => [text.includes("rst_n"), text.includes("control <="), text.includes("data <=")])).toEqual(
    [
      [true, true, false],
      [false, false, true],
    ],
  );
});

test("inner signals give way to the top module's name and to C++", async () => {
  const cell = () => ir.defineModule("inner", { top: 1 }, ({ top }) => ({ set: ir.not(top) }));
  const module = ir.defineModule("clashing", { x: 2 }, ({ x }) => ({
    y: ir.instantiate(cell(), { top: ir.parity(x).named("top") }).set,
  }));
  expect(await lint("top", [verilogOf(module)])).toEqual([]);
});

test("no text can leave a comment", () => {
  expect(commentLines("one\nmodule two;\r`define")).toEqual(["one module two; `define"]);
  expect(commentLines("verilator lint_off WIDTH")[0]).not.toMatch(/^verilator/);
});

test("wide constants are written in pieces", () => {
  expect(literal(300, (3n << 256n) | 0x1234n)).toBe("{44'd3, 256'h1234}");
});
