// Every operation of an iterative core, by induction: each starts from a set of ready states, and ends in it.

import { anyBit, differenceBit } from "../../netlist/word-gates.js";
import type { SynthesisSettings } from "../../tools/yosys.js";
import type { Contract } from "../../unit/unit.js";
import { Aig, FALSE, TRUE, UNKNOWN } from "../aig.js";
import { blastLogic } from "../blast.js";
import { casesOf } from "../cases.js";
import type { Requirement } from "../methods.js";
import { type Operation, type OperationSetting, unrolledOperation } from "../operation.js";
import { Samples } from "../samples.js";
import { solveAll } from "../solver.js";
import { type Frame, sharedUnknowns } from "../unroll.js";
import { covers, joined, Machine, type State } from "./states.js";

/** With all the states that follow from these while `start` stays 0. */
export function waitingIn(machine: Machine, states: State): State {
  for (let all = states; ; ) {
    const next = machine.clock(all, { start: FALSE }).nextState;
    if (covers(all, next)) return all;
    all = joined(all, next);
  }
}

/** The goals that rule out each way to break the protocol outside an operation's own course. */
function breaches(
  machine: Machine,
  [ready, finished]: readonly State[],
  { ports }: OperationSetting,
): Record<string, number[]> {
  const { aig, netlist } = machine;
  const free = (): number => aig.input();
  const operands = Object.fromEntries(ports.inputs.map(({ name }) => [name, netlist.inputs[name].map(free)]));
  const resultsIn = ({ outputs }: Frame): number[] => ports.outputs.flatMap(({ name }) => outputs[name]);
  const outputsIn = ({ outputs }: Frame): number[] => Object.values(outputs).flat();
  const state = machine.symbolic(machine.anyState);
  const shared = sharedUnknowns(aig);
  const [quiet, started] = [FALSE, TRUE].map((start) => machine.clock(state, { ...operands, start }, shared()));
  const { busy } = quiet.outputs;
  const waiting = machine.clock(machine.symbolic(ready), { start: FALSE }, free);
  const [later, afterReset] = [waiting.nextState, machine.symbolic(machine.afterReset())].map((from) =>
    machine.clock(from, {}, free),
  );
  const answered = machine.clock(machine.symbolic(finished), { start: FALSE }, free);
  const stillAnswered = machine.clock(answered.nextState, {}, free);
  return {
    "it is ready after every operation": waiting.outputs.busy,
    "done stays 0 while it waits": [...later.outputs.done, ...afterReset.outputs.done],
    "its results hold until the next start": [differenceBit(aig, resultsIn(answered), resultsIn(stillAnswered))],
    "start changes no output at once": [differenceBit(aig, outputsIn(quiet), outputsIn(started))],
    "start is ignored while it is busy": casesOf(
      aig,
      aig.and(busy[0], differenceBit(aig, quiet.nextState, started.nextState)),
      busy,
    ),
  };
}

export async function openRule(
  machine: Machine,
  states: readonly State[],
  setting: OperationSetting,
  settings: SynthesisSettings,
): Promise<string | undefined> {
  const rules = Object.entries(breaches(machine, states, setting)).flatMap(([rule, goals]) =>
    goals.map((goal) => ({ rule, goal })),
  );
  const solutions = await solveAll(
    machine.aig,
    rules.map(({ goal }) => goal),
    settings,
  );
  return rules.find((_, index) => solutions[index].answer !== "never")?.rule;
}

/**
 * An operation that stands for all, or else what could not be shown. The ready states begin as those after a reset, and
 * lose each constant that waiting or a sampled operation changes. The operation is `untimely` too if it changes another.
 */
export async function anyOperation(
  setting: OperationSetting,
  contract: Contract,
  assume: Requirement["assume"],
  settings: SynthesisSettings,
): Promise<Operation | string> {
  const machine = new Machine(new Aig(), setting.netlist, setting.reset);
  for (let ready = machine.afterReset(); ; ) {
    ready = waitingIn(machine, ready);
    const operation = unrolledOperation({ ...setting, ready });
    if (!operation) return "every operation is right, as the unrolled circuit is too large";
    const { aig, operands, ending } = operation;
    const [assumed] = blastLogic(aig, [operands], (given) => ({ assumed: assume(given) })).outputs.assumed;
    const changes = ready.map((bit, index) => (bit < 0 ? FALSE : aig.and(assumed, aig.xor(bit, ending[index]))));
    const samples = new Samples(aig, operands, contract);
    const kept = changes.map((goal) => goal >= 0 && samples.agree(goal, FALSE));
    if (kept.every(Boolean)) {
      const finished = waitingIn(
        machine,
        ending.map((bit, index) => (bit === FALSE || bit === TRUE ? bit : ready[index])),
      );
      const open = await openRule(machine, [ready, finished], setting, settings);
      return open ?? { ...operation, untimely: anyBit(aig, [operation.untimely, ...changes]) };
    }
    ready = ready.map((bit, index) => (kept[index] ? bit : UNKNOWN));
  }
}
