// What a core's function asks of its results, and what its generator hints at.

import { and, type Signal, type Signals } from "../netlist/index.js";
import { watched } from "../sim/comparisons.js";
import type { Core } from "../unit/core.js";
import { nativeCore } from "../unit/native-core.js";
import { UsageError } from "../unit/usage-error.js";
import { areLegalCodes, isPromised } from "./assumptions.js";
import type { Hints, Requirement } from "./methods.js";

/** Undefined if the unit has no specification. */
export function functionOf({ unit, contract }: Core): Requirement | undefined {
  const { model, outputs } = contract;
  const stated = "sequence" in model ? undefined : (model.specification?.holds ?? model.relation?.circuit);
  if (!stated) return undefined;
  const holds = (given: Signals, results: Signals): Signal => {
    const mentioned = new Set<string>();
    const isRight = stated(given, watched(results, mentioned));
    const ignored = outputs.find(({ name }) => !mentioned.has(name));
    if (ignored) throw new UsageError(`the specification of ${unit.name} says nothing of the output ${ignored.name}.`);
    return and(areLegalCodes(outputs, results), isRight);
  };
  return { assume: (given) => isPromised(contract, given), holds };
}

export function hintsOf(core: Core): Hints {
  const { design, circuit } = core;
  if (design.kind !== "feed-forward")
    return { invariant: design.kind === "iterative" ? design.invariant?.() : undefined };
  const { module } = circuit.protocol.kind === "feed-forward" ? circuit : nativeCore(core);
  return { netlist: module.uncut ?? module };
}
