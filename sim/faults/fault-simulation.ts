// A core's Verilog as gates with faults, and which of them a script exposes.

import { verilogOf } from "../../emit/verilog.js";
import { chunks } from "../../math/lists.js";
import { Random } from "../../math/random.js";
import type { Harness } from "../../testbench/harness.js";
import type { Script } from "../../testbench/plan.js";
import type { Trial } from "../../unit/unit.js";
import type { GateNetlist } from "../builtin/gates.js";
import { readGates } from "../builtin/read-gates.js";
import { checkPorts } from "../simulators/builtin.js";
import { defaultVectors } from "../verify.js";
import { exposingClocks, FAULTS_PER_WORD } from "./clocked-faults.js";
import { collapsedFaults, type Fault, pruned, withoutRanks, withTerminals } from "./fault-list.js";
import { LANES, LogicFaultSimulator } from "./logic-faults.js";
import { isCompared, recorded } from "./recording.js";

/** The gate evaluations that a clocked core's faults would take in a default run, if none were dropped. Beyond it, they are sampled. */
const MOST_CLOCKED_WORK = 4e10;
const SMALLEST_SAMPLE = 1000;

export interface FaultSimulation {
  netlist: GateNetlist;
  faults: Fault[];
  /** How many faults there are, if `faults` is only a random sample of them. */
  population?: number;
  /** For a core that is plain logic once its ranks are taken for wires. */
  logic?: LogicFaultSimulator;
  /** Those of `faults` that the script exposes, each with the first trial that does. */
  exposedBy(script: Script, faults: readonly Fault[]): Promise<Map<Fault, Trial | undefined>>;
}

function ofLogic(harness: Harness, netlist: GateNetlist): FaultSimulation {
  const logic = new LogicFaultSimulator(netlist, (trial, output) => isCompared(harness, trial, output));
  const exposedBy = async ({ episodes }: Script, faults: readonly Fault[]): Promise<Map<Fault, Trial>> => {
    const exposed = new Map<Fault, Trial>();
    let left = faults;
    const applied = episodes.flatMap(({ pace, trials }) => (pace === "interrupted" ? [] : trials));
    for (const trials of chunks(applied, LANES)) {
      const lanes = logic.exposing(trials, left);
      for (const [index, bits] of lanes.entries())
        if (bits !== 0) exposed.set(left[index], trials[31 - Math.clz32(bits & -bits)]);
      left = left.filter((_, index) => lanes[index] === 0);
    }
    return exposed;
  };
  return { netlist, faults: collapsedFaults(netlist), logic, exposedBy };
}

function ofClocked(harness: Harness, asRead: GateNetlist): FaultSimulation {
  const netlist = withTerminals(pruned(asRead));
  const all = collapsedFaults(netlist);
  const { min, max } = harness.core.circuit.interval;
  const workPerWord = (netlist.gates.length / 5) * defaultVectors(harness) * Math.sqrt(min * max);
  const share = Math.max(SMALLEST_SAMPLE, (FAULTS_PER_WORD * MOST_CLOCKED_WORK) / workPerWord) / all.length;
  const random = new Random(1);
  return {
    netlist,
    faults: all.filter(() => random.chance(share)),
    population: share < 1 ? all.length : undefined,
    async exposedBy(script, faults) {
      const { clocks, results } = await recorded(harness, asRead, netlist.outputs, script);
      const trialAt = (clock: number): Trial | undefined => results.find(({ lastClock }) => lastClock >= clock)?.trial;
      return new Map([...exposingClocks(netlist, clocks, faults)].map(([fault, clock]) => [fault, trialAt(clock)]));
    },
  };
}

/** The bundled Yosys reads the text, so the faults are the same on any machine. */
export async function faultSimulationOf(
  harness: Harness,
  sources: readonly string[],
  seconds?: number,
): Promise<FaultSimulation> {
  const { core, shape, fixture } = harness;
  const netlist = await readGates([...sources, ...fixture.map(verilogOf)], shape.device, { seconds });
  checkPorts(netlist, shape);
  const hasNoHistory = core.circuit.protocol.kind === "feed-forward" && !("sequence" in core.contract.model);
  const logic = hasNoHistory && !shape.reset ? withoutRanks(netlist) : undefined;
  return logic ? ofLogic(harness, withTerminals(logic)) : ofClocked(harness, netlist);
}
