// A compiled formula in its cheapest form, as a circuit and as text.

import { buildResults } from "../../blocks/datapath/circuit.js";
import type { Result } from "../../blocks/datapath/datapath.js";
import type { Aims } from "../../blocks/datapath/simplify/index.js";
import { simplified } from "../../blocks/datapath/simplify/index.js";
import type { Word } from "../../blocks/datapath/words.js";
import type { Signals } from "../../netlist/graph.js";
import type { CompiledFormula } from "./fixed-formula.js";

export interface SimplifiedFormula {
  readonly results: Record<string, Result>;
  readonly isCutShort: boolean;
  circuit(ports: Signals): Signals;
}

export function simplifiedFormula({ path, results }: CompiledFormula, aims: Aims): SimplifiedFormula {
  const entries = Object.entries(results);
  const { roots, narrowRoots, isCutShort } = simplified(
    path,
    entries.map(([, { word }]) => word),
    aims,
  );
  const resultsOn = (words: readonly Word[]): Record<string, Result> =>
    Object.fromEntries(entries.map(([name, result], index) => [name, { ...result, word: words[index] }]));
  return {
    results: resultsOn(roots),
    isCutShort,
    circuit: (ports) => buildResults(resultsOn(narrowRoots), ports, aims),
  };
}
