import fc from "fast-check";
import { expect, test } from "vitest";
import { lower } from "../compile/lower/lower.js";
import { lint } from "../flow/lint.js";
import { verilogOf } from "../testing/circuits.js";
import { netlistRecipes, randomNetlist } from "../testing/random-netlist.js";

const resets = fc.constantFrom("sync", "async", "sync-n", "async-n");

test("random netlists are lint-clean", async () => {
  const property = fc.asyncProperty(netlistRecipes, fc.boolean(), resets, async (recipe, clocked, reset) => {
    expect(await lint("top", [verilogOf(lower(randomNetlist(recipe, { clocked }).module), reset)])).toEqual([]);
  });
  await fc.assert(property, { seed: 3, numRuns: 30 });
});
