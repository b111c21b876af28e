// Asks SAT for inputs under which a fault shows, after Larrabee, "Test Pattern Generation Using Boolean Satisfiability".

import { FALSE_NET, GATE, TRUE_NET } from "../../sim/builtin/gates.js";
import { type Fault, readersOf } from "../../sim/faults/fault-list.js";
import { ALWAYS, IncrementalSolver, NEVER } from "./incremental-solver.js";

/** Logic without state, in which a fault is looked for. Nets that no gate drives are free. */
export interface Experiment {
  netCount: number;
  gates: Int32Array;
  /** Where each copy of the core's gates begins. A fault is in all of them. */
  copies: number[];
  observed: number[];
  /** Nets that are 1 for legal inputs. */
  assumed: number[];
  /** The nets of each operand. */
  operands: Record<string, number[]>;
}

export interface Search {
  mostConflicts: number;
  /** A fault counts as seen once it has passed so many gates. Most redundant ones die out sooner, which is quick to show. */
  reach?: number;
  /** Operands that will not do, each as an earlier answer gave them. */
  except?: readonly boolean[][];
}

export class TestFinder {
  private readonly solver = new IncrementalSolver();
  private readonly readers: number[][];
  private readonly good: Int32Array;
  private readonly observed: Set<number>;
  private readonly operandBits: number[];

  constructor(private readonly experiment: Experiment) {
    const { gates, netCount, assumed, observed, operands } = experiment;
    const good = new Int32Array(netCount).fill(-1);
    [good[FALSE_NET], good[TRUE_NET]] = [NEVER, ALWAYS];
    const read = (net: number): number => {
      if (good[net] < 0) good[net] = this.solver.variable();
      return good[net];
    };
    this.operandBits = Object.values(operands).flat().map(read);
    for (let at = 0; at < gates.length; at += 5)
      good[gates[at + 1]] = this.gate(gates[at], read(gates[at + 2]), read(gates[at + 3]), read(gates[at + 4]));
    for (const net of assumed) this.solver.require([read(net)]);
    [this.good, this.readers, this.observed] = [good, readersOf(experiment), new Set(observed)];
  }

  get effort(): number {
    return this.solver.effort;
  }

  /** False if the assumptions contradict each other, which would make every fault seem redundant. */
  get hasLegalInputs(): boolean {
    return this.solver.solve(ALWAYS, [], 1000) !== "never";
  }

  /** The bits of the operands, in their order. */
  find(fault: Fault, { mostConflicts, reach = Infinity, except = [] }: Search): boolean[] | "never" | "unknown" {
    const { solver, operandBits } = this;
    return solver.temporarily(() => {
      const goal = solver.variable();
      solver.require([goal ^ 1, ...this.pathStarts(fault, reach)]);
      for (const bits of except) solver.require([goal ^ 1, ...operandBits.map((own, at) => own ^ Number(bits[at]))]);
      return solver.solve(goal, operandBits, mostConflicts);
    });
  }

  /** Builds the faulty logic. Each literal that it returns says that a path of wrong nets leads from the fault to where it is seen. */
  private pathStarts({ pin, stuckAt }: Fault, reach: number): number[] {
    const { solver, good, readers } = this;
    const { gates, copies } = this.experiment;
    const stuck = new Set(copies.map((start) => start + pin));
    const outputAt = (place: number): number => gates[place - (place % 5) + 1];
    const faulty = good.slice();
    const wrong = new Int32Array(good.length).fill(NEVER);
    /** For each net that may be wrong: one more than the gates that lie between it and the fault. */
    const distances = new Int32Array(good.length);
    for (const place of stuck) distances[outputAt(place)] = 1;
    const onPath = new Map<number, number>();
    const passedOn: number[] = [];
    const read = (place: number): number => (stuck.has(place) ? stuckAt : faulty[gates[place]]);
    for (let at = pin - (pin % 5); at < gates.length; at += 5) {
      const net = gates[at + 1];
      if (distances[net] === 0) continue;
      const value = stuck.has(at + 1) ? stuckAt : this.gate(gates[at], read(at + 2), read(at + 3), read(at + 4));
      if (solver.settled(value) === solver.settled(good[net])) continue;
      // It is wrong only if an input is. Saying so lets the solver carry "all is still equal" forward without a search.
      const causes = [at + 1, at + 2, at + 3, at + 4].map((place) =>
        stuck.has(place) ? good[gates[place]] ^ stuckAt : place === at + 1 ? NEVER : wrong[gates[place]],
      );
      const isWrong = this.gate(GATE.XOR, value, good[net], NEVER);
      solver.require([isWrong ^ 1, ...causes]);
      const isOnPath = solver.variable();
      onPath.set(net, isOnPath);
      solver.require([isOnPath ^ 1, isWrong]);
      if (this.observed.has(net) || distances[net] > reach) continue;
      wrong[net] = isWrong;
      faulty[net] = value;
      passedOn.push(net);
      for (const next of readers[net].map(outputAt)) distances[next] ||= distances[net] + 1;
    }
    const literalOf = (net: number): number => onPath.get(net) ?? NEVER;
    for (const net of passedOn) solver.require([literalOf(net) ^ 1, ...readers[net].map(outputAt).map(literalOf)]);
    return [...stuck].map(outputAt).map(literalOf);
  }

  private gate(kind: number, first: number, second: number, third: number): number {
    const { solver } = this;
    const [a, b, select] = [solver.settled(first), solver.settled(second), solver.settled(third)];
    if (kind === GATE.NOT) return a ^ 1;
    if (kind === GATE.AND) return this.and(a, b);
    if (kind === GATE.OR) return this.and(a ^ 1, b ^ 1) ^ 1;
    if (kind !== GATE.XOR) return this.mux(select, b, a);
    return a >> 1 === b >> 1 || Math.min(a, b) <= ALWAYS ? a ^ b : this.mux(a, b ^ 1, b);
  }

  private and(a: number, b: number): number {
    if (a === NEVER || b === NEVER || a === (b ^ 1)) return NEVER;
    if (a === ALWAYS || a === b) return b;
    if (b === ALWAYS) return a;
    const { solver } = this;
    const both = solver.variable();
    solver.require([both ^ 1, a]);
    solver.require([both ^ 1, b]);
    solver.require([both, a ^ 1, b ^ 1]);
    return both;
  }

  private mux(select: number, ifOne: number, ifZero: number): number {
    if (select === ALWAYS || ifOne === ifZero) return ifOne;
    if (select === NEVER) return ifZero;
    const { solver } = this;
    const chosen = solver.variable();
    for (const sign of [0, 1]) {
      solver.require([chosen ^ sign ^ 1, select ^ 1, ifOne ^ sign]);
      solver.require([chosen ^ sign ^ 1, select, ifZero ^ sign]);
      solver.require([chosen ^ sign ^ 1, ifOne ^ sign, ifZero ^ sign]);
    }
    return chosen;
  }
}
