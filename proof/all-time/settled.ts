// An iterative core that keeps something between operations, such as a modulus and what it has worked out from it. Its
// ready states are then also settled: a clock of waiting changes none of the registers that an operation leaves at rest.

import { anyBit } from "../../netlist/word-gates.js";
import type { SynthesisSettings } from "../../tools/yosys.js";
import type { Contract } from "../../unit/unit.js";
import { Aig, FALSE, TRUE, UNKNOWN } from "../aig.js";
import { type Operation, type OperationSetting, unrolled } from "../operation.js";
import { Samples } from "../samples.js";
import { solve } from "../solver.js";
import { openRule, waitingIn } from "./iterative.js";
import { Machine, type State } from "./states.js";

/** The first operation and a later one, which together stand for all. None if that could not be shown. */
export async function settledOperations(
  setting: OperationSetting,
  contract: Contract,
  settings: SynthesisSettings,
): Promise<Operation[]> {
  const { netlist, reset } = setting;
  const waited = (aig: Aig, state: State): State =>
    new Machine(aig, netlist, reset).clock(state, { start: FALSE }).nextState;
  const changesIn = (aig: Aig, state: State): number[] =>
    waited(aig, state).map((bit, index) => aig.xor(bit, state[index]));
  const machine = new Machine(new Aig(), netlist, reset);
  const fresh = waitingIn(machine, machine.afterReset());
  const first = unrolled({ ...setting, ready: fresh }, false);
  if (!first) return [];

  const samples = new Samples(first.aig, first.operands, contract);
  const isAlways = (literal: number, value: number): boolean => literal >= 0 && samples.agree(literal, value);
  const rests = changesIn(first.aig, first.ending).map((change) => isAlways(change, FALSE));
  const unsettled = (aig: Aig, state: State): number =>
    anyBit(
      aig,
      changesIn(aig, state).filter((_, index) => rests[index]),
    );
  const controls = first.ending.map(
    (bit, index) => (fresh[index] >= 0 ? [FALSE, TRUE].find((value) => isAlways(bit, value)) : undefined) ?? UNKNOWN,
  );
  const ready = waitingIn(machine, controls);
  const later = unrolled({ ...setting, ready }, false);
  if (!later) return [];

  const state = machine.symbolic(ready);
  const wakes = machine.aig.and(unsettled(machine.aig, state) ^ 1, unsettled(machine.aig, waited(machine.aig, state)));
  if ((await solve(machine.aig, wakes, "combinational", settings)).answer !== "never") return [];
  for (const states of [fresh, ready]) if (await openRule(machine, [states, ready], setting, settings)) return [];
  return [first, { ...later, given: unsettled(later.aig, later.beginning) ^ 1 }].map((operation) => {
    const { aig, ending, untimely } = operation;
    const strays = ready.map((bit, index) => (bit < 0 ? FALSE : aig.xor(bit, ending[index])));
    return { ...operation, untimely: anyBit(aig, [untimely, unsettled(aig, ending), ...strays]) };
  });
}
