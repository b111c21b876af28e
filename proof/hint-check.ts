// Finds which of a generator's hints are true.

import type { SynthesisSettings } from "../sim/tools/yosys.js";
import { type Aig, withFreed } from "./aig.js";
import type { Blasted } from "./blast.js";
import type { Identity } from "./identity.js";
import { bitsIn, breachOf, excessOf, isOneAdder } from "./identity.js";
import { rewritesToZero } from "./rewriting.js";
import { solveAll } from "./solver.js";
import { fromInputsOn, WordAlgebra } from "./word-algebra.js";

/**
 * The hints that were shown to hold: adders by SAT, with their operands free, and then trees by rewriting, from the
 * inputs on. One that stays open is only left out.
 */
export async function confirmedHints(
  aig: Aig,
  { hinted, identities }: Pick<Blasted, "hinted" | "identities">,
  settings: SynthesisSettings,
): Promise<Identity[]> {
  const adders = hinted.filter(isOneAdder);
  const inputs: number[] = [];
  const breaches = adders.map((hint) => withFreed(aig, [breachOf(aig, hint)], bitsIn(hint), inputs)[0]);
  const solutions = await solveAll(aig, breaches, settings);
  const confirmed = adders.filter((_, index) => solutions[index].answer === "never");
  const algebra = new WordAlgebra([...identities, ...confirmed]);
  for (const hint of fromInputsOn(hinted.filter((each) => !confirmed.includes(each)))) {
    const stops = new Set(bitsIn(hint).map((bit) => bit >> 1));
    if (!rewritesToZero(aig, algebra.expand(excessOf(hint), stops), stops)) continue;
    confirmed.push(hint);
    algebra.learn(hint);
  }
  return confirmed;
}
