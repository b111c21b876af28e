import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { flatten } from "../netlist/flatten.js";
import { fold } from "../netlist/fold.js";
import { anySet, block, defineModule, instantiate, not, xor } from "../netlist/index.js";
import { cellCounts, structureOf } from "../netlist/structure.js";
import { FPGA, targetFor } from "../targets/index.js";
import { evaluateRows, verilogOf } from "../testing/circuits.js";
import { netlistRecipes, randomNetlist, randomRows } from "../testing/random-netlist.js";
import { lower } from "./lower/lower.js";
import { pipeline } from "./pipeline/cut.js";
import { pipelined } from "./pipeline/plans.js";
import { splitCarryChains, splitMultipliers } from "./pipeline/split-operators.js";
import { longestDelay } from "./timing/paths.js";

const rows = randomRows(24);
const runs = { seed: 1, numRuns: 60 };

const PASSES = {
  "building, with its folding and sweeping": (module) => module,
  fold,
  flatten,
  "lowering to gates": (module) => lower(module),
  "lowering for an FPGA": (module) => lower(module, FPGA),
  "splitting operators": (module) => splitCarryChains(splitMultipliers(module, 0), 1),
};

test.each(Object.entries(PASSES))("%s keeps the behaviour", (_, pass) => {
  const property = fc.property(netlistRecipes, fc.boolean(), (recipe, clocked) => {
    const { module, expected } = randomNetlist(recipe, { clocked });
    expect(evaluateRows(pass(module), rows)).toEqual(expected(rows));
  });
  fc.assert(property, runs);
});

test("lowering to gates leaves no operator", () => {
  const property = fc.property(netlistRecipes, (recipe) => {
    const kinds = flatten(lower(randomNetlist(recipe).module)).nodes.map(({ op }) => op.kind);
    expect(kinds.filter((kind) => ["add", "subtract", "multiply", "less", "shift"].includes(kind))).toEqual([]);
  });
  fc.assert(property, runs);
});

describe("the pipeliner", () => {
  test("delays the behaviour by its ranks, and freezes while en is 0", () => {
    const settings = fc.record({ stages: fc.integer({ min: 1, max: 6 }), registerInputs: fc.boolean() });
    const property = fc.property(
      netlistRecipes,
      settings,
      fc.constantFrom("asic", "fpga"),
      (recipe, options, target) => {
        const { module, expected } = randomNetlist(recipe);
        const ranks = options.stages + Number(options.registerInputs);
        const withStalls = rows.flatMap((row, index) => [
          { ...rows.at(-index), en: 0n },
          { ...row, en: 1n },
        ]);
        const outputs = evaluateRows(
          pipelined(lower(module, targetFor({ target })), { ...options, enable: true }),
          withStalls,
        );
        expect(outputs.slice(2 * ranks)).toEqual(expected(rows.slice(0, -ranks)).flatMap((row) => [row, row]));
      },
    );
    fc.assert(property, runs);
  });

  const chain = (length) =>
    defineModule("chain", { x: length }, ({ x }) => ({
      y: block("links", () => x.bits().reduce((sum, bit) => xor(sum, bit))),
    }));

  test("balances the stages, and writes a cut block once for each", () => {
    const cutUp = pipeline(chain(41), { stages: 4 });
    expect(structureOf(cutUp).depth).toBe(10);
    expect(longestDelay(cutUp)).toBeCloseTo(longestDelay(chain(41)) / 4);
    expect(
      verilogOf(cutUp)
        .match(/(?<=^module top__)\w+/gm)
        .sort(),
    ).toEqual(["links_s1", "links_s2", "links_s3", "links_s4"]);
  });

  test("cuts where the fewest bits cross", () => {
    const slow = (bits) => bits.reduce((sum, bit) => xor(sum, bit));
    const module = defineModule("narrowing", { wide: 16, x: 21 }, ({ wide, x }) => ({
      y: xor(slow(x.bits()), anySet(wide)),
    }));
    // Ten bits of x, the running sum, the reduced word, and the result.
    expect(structureOf(pipeline(module, { stages: 2 })).flipFlops).toBeLessThanOrEqual(10 + 1 + 1 + 1);
  });

  test("never cuts a cell", () => {
    const module = defineModule("outer", { x: 9 }, ({ x }) => ({ y: not(instantiate(chain(9), { x }).y) }));
    const cutUp = pipeline(module, { stages: 3 });
    expect(cellCounts(cutUp)).toEqual({ chain: 1 });
    expect(structureOf(cutUp).depth).toBe(8);
  });

  test("refuses a clocked module", () => {
    expect(() => pipeline(pipeline(chain(3), { stages: 1 }), { stages: 1 })).toThrow(/already clocked/);
  });

  test("and every other pass take a graph that is far deeper than the stack", () => {
    expect(verilogOf(pipeline(flatten(lower(chain(30_000))), { stages: 1 }))).toContain("x[29999]");
  });
});
