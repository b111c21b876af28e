// Finds which of a generator's hints are true.

import type { SynthesisSettings } from "../tools/yosys.js";
import { type Aig, freeing, independent } from "./aig.js";
import type { Blasted } from "./blast.js";
import type { Identity } from "./identity.js";
import { bitsIn, breachOf, excessTerms, isOneAdder } from "./identity.js";
import { Polynomial } from "./polynomial.js";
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
  const breaches = adders.map(
    (hint) => aig.substituted([breachOf(aig, hint)], freeing(aig, independent(aig, bitsIn(hint)), inputs))[0],
  );
  const solutions = await solveAll(aig, breaches, settings);
  const confirmed = adders.filter((_, index) => solutions[index].answer === "never");
  for (const hint of fromInputsOn(hinted.filter((each) => !confirmed.includes(each)))) {
    const [algebra, stops] = [
      new WordAlgebra(aig, [...identities, ...confirmed]),
      new Set(bitsIn(hint).map((bit) => bit >> 1)),
    ];
    const vanishesAt = (leaves: ReadonlySet<number>, isEager: boolean): boolean =>
      algebra.vanishes(algebra.expand(new Polynomial(hint.rows[0].length, excessTerms(hint)), stops), leaves, isEager);
    // The tree may have made one of its terms' bits again from the others, and then that is no leaf.
    const fewerStops = new Set(independent(aig, bitsIn(hint)).map((bit) => bit >> 1));
    if (vanishesAt(stops, false) || vanishesAt(fewerStops, true)) confirmed.push(hint);
  }
  return confirmed;
}
