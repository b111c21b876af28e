// The last faults of a small iterative core. Comparing it with a faulty twin is as hard as proving a division, but two
// easier things may show that a fault leaves the first operation after a reset as it is.

import { mapValues, range } from "../../math/lists.js";
import { differenceBit } from "../../netlist/word-gates.js";
import type { GateNetlist } from "../../sim/builtin/gates.js";
import { type Fault, withFault } from "../../sim/faults/fault-list.js";
import type { Core } from "../../unit/core.js";
import { Aig, FALSE, TRUE } from "../aig.js";
import { inductionGoals } from "../invariants.js";
import { Methods } from "../methods.js";
import { resetting, unrolledOperation } from "../operation.js";
import { functionOf, hintsOf } from "../requirement.js";
import { type SolverSettings, solveAll } from "../solver.js";
import { anyState, type Frame, unrollClock } from "../unroll.js";

/** Beyond these, each fault takes too long. */
const MOST_UNROLLED_GATES = 60_000;
const MOST_FAULTS = 48;

/** For each fault: 1 if it changes an output or a register in some clock, from the state that the sound core has then. */
function stirrings(aig: Aig, { circuit, reset }: Core, netlist: GateNetlist, faults: readonly Fault[]): number[] {
  const twins = faults.map((fault) => withFault(netlist, fault));
  const run = (state: number[], forced: Record<string, number>): Frame[] => {
    const inputs = { ...mapValues(netlist.inputs, (nets) => nets.map(() => aig.input())), ...forced };
    return [netlist, ...twins].map((gates) => unrollClock(aig, gates, state, inputs));
  };
  const [sound, ...faulty] = run(anyState(aig, netlist), { start: FALSE, ...resetting(reset, TRUE) });
  const isReset = (_: number, index: number): boolean => sound.nextState[index] <= TRUE;
  let goals = faulty.map(({ nextState }) =>
    differenceBit(aig, nextState.filter(isReset), sound.nextState.filter(isReset)),
  );
  let state = sound.nextState.map((bit) => (bit <= TRUE ? bit : aig.input()));
  const bitsOf = ({ outputs, nextState }: Frame): number[] => [...Object.values(outputs).flat(), ...nextState];
  for (const age of range(circuit.latency.max + 1)) {
    const [right, ...others] = run(state, { start: age === 0 ? TRUE : FALSE, ...resetting(reset, FALSE) });
    goals = goals.map((goal, index) => aig.or(goal, differenceBit(aig, bitsOf(right), bitsOf(others[index]))));
    state = right.nextState;
  }
  return goals;
}

/** A fault in a digit selection may only choose another digit that is also right. Then the faulty core is proved. */
async function keepsInvariant(core: Core, faulty: GateNetlist, settings: SolverSettings): Promise<boolean> {
  const { circuit, contract, reset } = core;
  const [requirement, { invariant }] = [functionOf(core), hintsOf(core)];
  if (!requirement || !invariant) return false;
  const watched = Object.keys(invariant.registers);
  const operation = unrolledOperation({ netlist: faulty, circuit, ports: contract, reset, watched });
  if (!operation) return false;
  const { assumed, goal } = new Methods(operation, requirement, contract, settings);
  const goals = inductionGoals(operation, invariant, assumed, goal);
  const solutions = goals && (await solveAll(operation.aig, Object.values(goals).flat(), settings, "limited"));
  return solutions?.every(({ answer }) => answer === "never") ?? false;
}

export async function harmlessInFirstOperation(
  core: Core,
  netlist: GateNetlist,
  faults: readonly Fault[],
  deadline: number,
): Promise<Fault[]> {
  const { protocol, latency } = core.circuit;
  const isSmall = (latency.max * netlist.gates.length) / 5 <= MOST_UNROLLED_GATES && faults.length <= MOST_FAULTS;
  const hasTime = (): boolean => performance.now() < deadline;
  if (protocol.kind !== "iterative" || !isSmall || !hasTime()) return [];
  // Most goals lie far from the fault, and are the same for all of them.
  const impossible = new Set<string>();
  const settings = (): SolverSettings => ({
    bundled: true,
    impossible,
    timeout: Number.isFinite(deadline) ? Math.max(1, (deadline - performance.now()) / 1000) : undefined,
  });
  const harmless: Fault[] = [];
  for (const fault of faults)
    if (hasTime() && (await keepsInvariant(core, withFault(netlist, fault), settings()))) harmless.push(fault);
  const [aig, left] = [new Aig(), faults.filter((fault) => hasTime() && !harmless.includes(fault))];
  const solutions = await solveAll(aig, stirrings(aig, core, netlist, left), settings(), "limited");
  return [...harmless, ...left.filter((_, index) => solutions[index].answer === "never")];
}
