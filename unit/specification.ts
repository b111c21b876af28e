import { and, equal, type Signals } from "../netlist/index.js";
import type { Specification } from "./unit.js";

/** The specification of a unit whose results are a function of its operands, given in plain operators. */
export function resultsAre(stated: (inputs: Signals) => Signals): Specification {
  return {
    holds: (inputs, outputs) =>
      and(...Object.entries(stated(inputs)).map(([name, wanted]) => equal(outputs[name], wanted))),
  };
}
