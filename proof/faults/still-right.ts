// A fault in a digit selection may only choose another digit that is also right. To show that is to prove the faulty core.

import type { GateNetlist } from "../../sim/builtin/gates.js";
import { type Fault, withFault } from "../../sim/faults/fault-list.js";
import type { Core } from "../../unit/core.js";
import { inductionGoals } from "../invariants.js";
import { Methods } from "../methods.js";
import { unrolledOperation } from "../operation.js";
import { functionOf, hintsOf } from "../requirement.js";
import { solveAll } from "../solver.js";

/** Wider cores take too long for each fault. */
const MOST_GATES = 4000;
const MOST_FAULTS = 48;

/** The faults with which an iterative core keeps its generator's invariant, and so still gives the right results on time. */
export async function stillRight(
  core: Core,
  netlist: GateNetlist,
  faults: readonly Fault[],
  deadline: number,
): Promise<Fault[]> {
  const { circuit, contract, reset } = core;
  if (circuit.protocol.kind !== "iterative" || netlist.gates.length / 5 > MOST_GATES) return [];
  const [requirement, { invariant }] = [functionOf(core), hintsOf(core)];
  if (!requirement || !invariant) return [];
  const setting = { circuit, ports: contract, reset, watched: Object.keys(invariant.registers) };
  // Most goals lie far from the fault, and are the same for all of them.
  const impossible = new Set<string>();
  const harmless: Fault[] = [];
  for (const fault of faults.slice(0, MOST_FAULTS)) {
    const seconds = (deadline - performance.now()) / 1000;
    const operation = seconds > 0 && unrolledOperation({ ...setting, netlist: withFault(netlist, fault) });
    if (!operation) continue;
    const settings = { bundled: true, impossible, timeout: Number.isFinite(seconds) ? seconds : undefined };
    const { assumed, goal } = new Methods(operation, requirement, contract, settings);
    const goals = inductionGoals(operation, invariant, assumed, goal);
    const solutions = goals && (await solveAll(operation.aig, goals, settings, "direct"));
    if (solutions?.every(({ answer }) => answer === "never")) harmless.push(fault);
  }
  return harmless;
}
