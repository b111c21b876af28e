// What a core's function asks of its results, and what its generator hints at.

import { total } from "../math/lists.js";
import { and, type Signals } from "../netlist/index.js";
import { watched } from "../sim/comparisons.js";
import { areLegalCodes, isPromised } from "../unit/assumptions.js";
import type { Core } from "../unit/core.js";
import { nativeCore } from "../unit/native-core.js";
import { UsageError } from "../unit/usage-error.js";
import type { Hints, Requirement } from "./methods.js";

/** Undefined if the unit has no specification. */
export function functionOf({ unit, contract }: Pick<Core, "unit" | "contract">): Requirement | undefined {
  const { model, outputs } = contract;
  const stated = "sequence" in model ? undefined : (model.specification?.holds ?? model.relation?.circuit);
  if (!stated) return undefined;
  const aboutEveryOutput =
    <Statement>(state: (given: Signals, results: Signals) => Statement) =>
    (given: Signals, results: Signals): Statement => {
      const mentioned = new Set<string>();
      const statement = state(given, watched(results, mentioned));
      const ignored = outputs.find(({ name }) => !mentioned.has(name));
      if (ignored)
        throw new UsageError(`the specification of ${unit.name} says nothing of the output ${ignored.name}.`);
      return statement;
    };
  const balances = "sequence" in model ? undefined : model.specification?.balances;
  return {
    assume: (given) => isPromised(contract, given),
    holds: (given, results) => and(aboutEveryOutput(stated)(given, results), areLegalCodes(outputs, results)),
    balances: balances && aboutEveryOutput(balances),
  };
}

const MOST_BITS_BY_MODEL = 24;

/** For a unit with no specification, whose model has a test that is quick enough to try on every input. */
export function modelledFunctionOf({ contract }: Pick<Core, "contract">): Requirement | undefined {
  const { model, inputs, outputs } = contract;
  if ("sequence" in model || !model.relation || model.expect) return undefined;
  const { holds, quickTest } = model.relation;
  if (!quickTest || total(inputs.map(({ width }) => width)) > MOST_BITS_BY_MODEL) return undefined;
  let passes: ReturnType<typeof quickTest> | undefined;
  return {
    assume: (given) => isPromised(contract, given),
    holds: (_, results) => areLegalCodes(outputs, results),
    isRight(given, results) {
      passes ??= quickTest();
      return passes(given, results) || model.refuse?.(given) !== undefined || holds(given, results);
    },
  };
}

export function hintsOf(core: Core): Hints {
  const { design, circuit } = core;
  if (design.kind === "serial") return { array: design.invariant?.() };
  if (design.kind !== "feed-forward")
    return { invariant: design.kind === "iterative" ? design.invariant?.() : undefined };
  if (circuit.schedule) return {};
  const { module } = circuit.protocol.kind === "feed-forward" ? circuit : nativeCore(core);
  return { netlist: module.uncut ?? module, invariant: design.invariant?.() };
}
