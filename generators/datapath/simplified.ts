// A compiled formula in its cheapest form, as a circuit and as text.

import { buildResults } from "../../blocks/datapath/circuit.js";
import type { Result } from "../../blocks/datapath/datapath.js";
import type { Aims } from "../../blocks/datapath/simplify/index.js";
import { simplified } from "../../blocks/datapath/simplify/index.js";
import { type Word, wordsBehind } from "../../blocks/datapath/words.js";
import type { Signals } from "../../netlist/graph.js";
import type { CompiledFormula } from "./fixed-formula.js";

export interface SimplifiedFormula {
  readonly results: Record<string, Result>;
  readonly isCutShort: boolean;
  circuit(ports: Signals): Signals;
}

function multipliersFor(roots: readonly Word[], interval: number): number {
  const summands = [...wordsBehind(roots).keys()].flatMap((word) => (word.kind === "sum" ? word.summands : []));
  return Math.ceil(summands.filter(({ factors }) => factors.length > 1).length / interval);
}

/** The search prices operators that work side by side. Shared over an `interval`, its form must save a multiplier. */
export function simplifiedFormula({ path, results }: CompiledFormula, aims: Aims, interval = 1): SimplifiedFormula {
  const entries = Object.entries(results);
  const typed = entries.map(([, { word }]) => word);
  const found = simplified(path, typed, aims);
  const pays = interval === 1 || multipliersFor(found.roots, interval) < multipliersFor(typed, interval);
  const { roots, narrowRoots, isCutShort } = pays ? found : { ...found, roots: typed, narrowRoots: typed };
  const resultsOn = (words: readonly Word[]): Record<string, Result> =>
    Object.fromEntries(entries.map(([name, result], index) => [name, { ...result, word: words[index] }]));
  return {
    results: resultsOn(roots),
    isCutShort,
    circuit: (ports) => buildResults(resultsOn(narrowRoots), ports, aims),
  };
}
