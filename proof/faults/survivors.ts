// Decides the faults that a run left hidden: each is redundant, or has a vector, or stays undecided.

import { Random } from "../../math/random.js";
import { FAULTS_PER_WORD } from "../../sim/faults/clocked-faults.js";
import type { Fault } from "../../sim/faults/fault-list.js";
import type { FaultSimulation } from "../../sim/faults/fault-simulation.js";
import { defaultVectors } from "../../sim/verify.js";
import { calmScript, episodeSource } from "../../testbench/episodes.js";
import type { Harness } from "../../testbench/harness.js";
import { rowOf } from "../../testbench/rows.js";
import { trialFor } from "../../testbench/trials.js";
import type { OperationModel, Trial } from "../../unit/unit.js";
import { fromReset, oneClock } from "./experiments.js";
import { harmlessInFirstOperation } from "./first-operation.js";
import { areLegal, legalOperandGates } from "./legal-operands.js";
import { type Experiment, type Search, TestFinder } from "./test-finder.js";

/** Every fault gets the cheap searches before any gets a dear one. */
const SEARCHES: Search[] = [
  { reach: 6, mostConflicts: 200 },
  { mostConflicts: 300 },
  { reach: 12, mostConflicts: 3000 },
  { mostConflicts: 5000 },
  { mostConflicts: 100_000 },
];
/** In the solver's own measure, of which a second has a few million. What an unrolled core leaves open seldom yields to more. */
const EFFORT = { unrolled: 2e7, least: 4e7, most: 4e8, perNetAndFault: 10 };
const [FURTHER_RUNS, FURTHER_SEED] = [8, 0x5eed];
const MOST_FURTHER_WORK = 3e8;
const MOST_REFUSED_VECTORS = 8;
const MOST_UNROLLED_GATES = 200_000;
/** The clocks past the latency, in which a result must stand or the next operation begins. */
const CLOCKS_AFTER_RESULT = 2;

export interface Survivors {
  /** They change no output for any legal operands; in a clocked core, no output or register in any state. */
  redundant: Fault[];
  /** They change no checked output in `clocks` clocks after a reset from any state, of which the first offers operands. */
  bounded?: { faults: Fault[]; clocks: number };
  /** They leave the results of the first operation after a reset from any state as they are. */
  firstOperation?: Fault[];
  /** Each with operands that expose it, where one trial does; in a clocked core, perhaps only from some state or with some later input. */
  missed: Map<Fault, Trial | undefined>;
  undecided: Fault[];
}

class Inquiry {
  readonly open: Set<Fault>;
  readonly missed = new Map<Fault, Trial | undefined>();

  constructor(
    private readonly harness: Harness,
    private readonly simulation: FaultSimulation,
    faults: readonly Fault[],
    readonly deadline: number,
  ) {
    this.open = new Set(faults);
  }

  /** Long runs find most real faults sooner than SAT, and also those that take more clocks than it looks at. */
  async simulateMore(): Promise<void> {
    const { harness, simulation, open } = this;
    const random = new Random(FURTHER_SEED);
    const count = defaultVectors(harness);
    const source = episodeSource(harness, FURTHER_RUNS * count, random);
    for (let work = 0; work < MOST_FURTHER_WORK && open.size > 0 && performance.now() < this.deadline; ) {
      const episodes = source.next(count);
      if (episodes.length === 0) return;
      work += Math.ceil(open.size / FAULTS_PER_WORD) * count * harness.workPerBeat;
      this.miss(await simulation.exposedBy({ episodes, plan: harness.plan(episodes, random) }, [...open]));
    }
  }

  private miss(tests: Iterable<[Fault, Trial | undefined]>): void {
    for (const [fault, trial] of tests) {
      this.missed.set(fault, trial);
      this.open.delete(fault);
    }
  }

  /** Returns the faults that can never be seen. With a model, the operands under which one can are a test of it. */
  async ask(experiment: Experiment, model?: OperationModel): Promise<Fault[]> {
    const finder = new TestFinder(experiment);
    const ample = EFFORT.least + EFFORT.perNetAndFault * experiment.netCount * this.open.size;
    const mostEffort = experiment.copies.length > 1 ? EFFORT.unrolled : Math.min(ample, EFFORT.most);
    const hidden: Fault[] = [];
    const waiting = new Set(finder.hasLegalInputs ? this.open : []);
    for (const search of SEARCHES) {
      for (const fault of waiting) {
        if (finder.effort > mostEffort || performance.now() > this.deadline) return hidden;
        const answer = this.open.has(fault) ? await this.examine(finder, fault, search, model) : "seen";
        if (answer !== "unknown") waiting.delete(fault);
        if (answer !== "never") continue;
        hidden.push(fault);
        this.open.delete(fault);
      }
    }
    return hidden;
  }

  private async examine(
    finder: TestFinder,
    fault: Fault,
    search: Search,
    model?: OperationModel,
  ): Promise<"never" | "seen" | "unknown"> {
    // Lets progress be shown, and an interrupt be taken.
    await new Promise((resume) => setTimeout(resume));
    const { shape, core } = this.harness;
    for (const except: boolean[][] = []; except.length < MOST_REFUSED_VECTORS; ) {
      const answer = finder.find(fault, { ...search, except });
      if (typeof answer === "string") return answer;
      if (search.reach) return "unknown";
      if (!model) return "seen";
      const bits = [...answer];
      const row = rowOf(shape.inputs, ({ width }) =>
        bits.splice(0, width).reduceRight((word, bit) => 2n * word + BigInt(bit), 0n),
      );
      if (areLegal(core.contract.inputs, model, row)) {
        await this.drop(fault, trialFor(model, row));
        return "seen";
      }
      except.push(answer);
    }
    return "unknown";
  }

  /** The vector is simulated, on the other open faults too. */
  private async drop(fault: Fault, trial: Trial): Promise<void> {
    const { harness, simulation, open } = this;
    const exposed = await simulation.exposedBy(calmScript(harness, [trial], new Random(1)), [...open]);
    this.miss([...exposed.keys(), ...(simulation.logic ? [] : [fault])].map((each) => [each, trial]));
  }
}

/** Without `seconds`, the answer is the same on every machine. */
export async function decideSurvivors(
  harness: Harness,
  simulation: FaultSimulation,
  faults: readonly Fault[],
  seconds = Infinity,
): Promise<Survivors> {
  const { core, shape, capacity } = harness;
  const { netlist, logic } = simulation;
  const model = "sequence" in core.contract.model ? undefined : core.contract.model;
  const inquiry = new Inquiry(harness, simulation, faults, performance.now() + 1000 * seconds);
  const { open, missed } = inquiry;
  if (open.size === 0) return { redundant: [], missed, undecided: [] };
  if (logic && model) {
    const experiment = oneClock(netlist, shape.inputs, await legalOperandGates(core));
    return { redundant: await inquiry.ask(experiment, model), missed, undecided: [...open] };
  }

  const redundant = await inquiry.ask(oneClock(netlist, []));
  await inquiry.simulateMore();
  const filling = shape.handshake === "stream" ? capacity * core.circuit.interval.max : 0;
  const clocks = 1 + shape.latency.max + CLOCKS_AFTER_RESULT + filling;
  const isSmall = (clocks * netlist.gates.length) / 5 <= MOST_UNROLLED_GATES;
  if (!model || shape.handshake === "none" || !isSmall || open.size === 0)
    return { redundant, missed, undecided: [...open] };
  const experiment = fromReset(netlist, shape, await legalOperandGates(core), clocks);
  const bounded = { faults: await inquiry.ask(experiment, model), clocks };
  const proved = await harmlessInFirstOperation(core, netlist, [...open], inquiry.deadline);
  return {
    redundant,
    bounded,
    firstOperation: proved,
    missed,
    undecided: [...open].filter((fault) => !proved.includes(fault)),
  };
}
