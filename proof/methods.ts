// The ways to show that an operation's results meet a requirement, from the quickest to plain SAT.

import type { Row } from "../formats/number-format.js";
import type { Module, Signal, Signals } from "../netlist/index.js";
import { anyBit, differenceBit } from "../netlist/word-gates.js";
import type { SynthesisSettings } from "../tools/yosys.js";
import type { ArrayInvariant, Contract, Invariant, Specification } from "../unit/unit.js";
import { FALSE, replaceBit, TRUE } from "./aig.js";
import { blastBalances } from "./balances.js";
import type { Blasted, Words } from "./blast.js";
import { blast, blastLogic } from "./blast.js";
import { CellSums } from "./cell-sums.js";
import { canExhaust, exhausted, type WordTest } from "./exhaustion.js";
import { confirmedHints } from "./hint-check.js";
import type { Identity } from "./identity.js";
import { isOneAdder } from "./identity.js";
import { inductionGoals } from "./invariants.js";
import type { AlgebraCase } from "./moved-choices.js";
import { casesOn, movedConditions } from "./moved-choices.js";
import type { Operation } from "./operation.js";
import { Samples } from "./samples.js";
import { SharedSums } from "./shared-sums.js";
import type { Engine, Solution } from "./solver.js";
import { solve, solveAll } from "./solver.js";
import { timeLimit } from "./time-limit.js";
import { WordAlgebra } from "./word-algebra.js";
import { isZeroInXorForm } from "./xor-form.js";

/** What must be true of the results, for the operands that it is about. */
export interface Requirement extends Specification {
  assume(inputs: Signals): Signal;
  holds(inputs: Signals, outputs: Signals): Signal;
  /** What must also be true, where only a model can tell. */
  isRight?(inputs: Row, outputs: Row): boolean;
}

export interface Hints {
  /** The combinational netlist that the Verilog should equal, with its generator's hints. */
  netlist?: Module;
  invariant?: Invariant;
  array?: ArrayInvariant;
}

/** `methods` names those that a proof rests on. */
export type Finding = Solution & { methods?: string[] };

export class Methods {
  /** 1 for operands that the requirement is about. */
  readonly assumed: number;
  /** 1 for a counterexample. */
  readonly goal: number;
  readonly samples: Samples;

  constructor(
    private readonly operation: Operation,
    private readonly requirement: Requirement,
    contract: Contract,
    private readonly settings: SynthesisSettings,
  ) {
    const { aig, operands, results, untimely } = operation;
    const [legal] = blastLogic(aig, [operands], (given) => ({ legal: requirement.assume(given) })).outputs.legal;
    this.assumed = aig.and(legal, operation.given ?? TRUE);
    this.goal = aig.and(this.assumed, aig.or(untimely, this.statementOf(results).outputs.holds[0] ^ 1));
    this.samples = new Samples(aig, operands, contract);
  }

  async decide(hints: Hints): Promise<Finding> {
    const [finding, test] = [await this.decideGoal(hints), this.modelTest()];
    if (finding.answer !== "never" || !test) return finding;
    const solution = exhausted(this.operation.aig, this.assumed, this.timeForExhaustion(), test);
    return { ...solution, methods: ["exhaustion, against the model"] };
  }

  isCounterexample(read: (literal: number) => number): boolean {
    const test = this.modelTest();
    const values = test?.words.map((bits) => bits.reduceRight((word, bit) => 2n * word + BigInt(read(bit)), 0n));
    return Boolean(read(this.goal) || (values && read(this.assumed) && test?.fails(values)));
  }

  private modelTest(): WordTest | undefined {
    const [{ isRight }, { operands, results }] = [this.requirement, this.operation];
    const [given, got] = [operands, results].map(Object.keys);
    const rowOf = (names: readonly string[], values: readonly bigint[], first: number): Row => {
      const row: Row = {};
      for (let index = 0; index < names.length; index++) row[names[index]] = values[first + index];
      return row;
    };
    return (
      isRight && {
        words: [operands, results].flatMap((words) => Object.values(words)),
        fails: (values) => !isRight(rowOf(given, values, 0), rowOf(got, values, given.length)),
      }
    );
  }

  private timeForExhaustion(): () => void {
    return timeLimit(this.settings.timeout, "the exhaustive simulation");
  }

  private async decideGoal({ netlist, invariant }: Hints): Promise<Finding> {
    const { aig } = this.operation;
    if (this.goal === FALSE) return { answer: "never", methods: ["equal structure"] };
    const ones = this.samples.witness(this.goal);
    if (ones) return { answer: "possible", ones };
    if (isZeroInXorForm(aig, this.goal)) return { answer: "never", methods: ["XOR normal form"] };
    const byNetlist = this.requirement.balances ? this.byCells : this.byAlgebra;
    const hinted = !netlist
      ? invariant && (await this.byInvariant(invariant, this.operation, this.goal))
      : await (invariant ? this.byCut(netlist, invariant) : byNetlist.call(this, netlist));
    if (hinted) return hinted;
    return canExhaust(aig, this.goal)
      ? { ...exhausted(aig, this.goal, this.timeForExhaustion()), methods: ["exhaustion"] }
      : { ...(await solve(aig, this.goal, "combinational", this.settings)), methods: ["SAT"] };
  }

  private statementOf(results: Words): Blasted {
    const { aig, operands } = this.operation;
    return blastLogic(aig, [operands, results], (given, got) => ({ holds: this.requirement.holds(given, got) }));
  }

  /** What the solver says of goals that together stand for ours. Undefined if plain SAT should have its turn. */
  private async byGoals(goals: readonly number[], methods: string[], engine?: Engine): Promise<Finding | undefined> {
    const { aig } = this.operation;
    const solutions = await solveAll(aig, goals, this.settings, engine);
    if (solutions.every(({ answer }) => answer === "never")) return { answer: "never", methods };
    const real = solutions.find((solution) => solution.answer === "possible" && aig.evaluate(solution.ones)(this.goal));
    return real ?? solutions.find(({ answer }) => answer === "unknown");
  }

  private likenessTo({ outputs }: Blasted): Promise<Finding | undefined> {
    const { aig, results, untimely } = this.operation;
    const differs = Object.keys(results).map((name) => differenceBit(aig, results[name], outputs[name]));
    return this.byGoals([aig.and(this.assumed, anyBit(aig, [untimely, ...differs]))], []);
  }

  /** The Verilog equals the netlist, whose cells keep their balances, and those add up to the requirement's. */
  private async byCells(netlist: Module): Promise<Finding | undefined> {
    const { aig, operands } = this.operation;
    const circuit = blast(aig, netlist, operands);
    if (circuit.cells.length === 0) return undefined;
    const likeness = await this.likenessTo(circuit);
    if (likeness?.answer !== "never") return likeness;
    const hasSums = circuit.cells.some(({ isSum }) => isSum);
    const known = hasSums ? [...circuit.identities, ...(await confirmedHints(aig, circuit, this.settings))] : [];
    const sums = new CellSums(aig, this.assumed, this.samples, new WordAlgebra(aig, known));
    const checkTime = timeLimit(this.settings.timeout);
    for (const cell of circuit.cells) {
      checkTime();
      if (!sums.confirm(cell))
        return {
          answer: "unknown",
          reason: "an equation that the generator states of a part is wrong, or too large to check",
        };
    }
    const wanted = blastBalances(
      aig,
      [operands, circuit.outputs],
      (given, got) => this.requirement.balances?.(given, got) ?? [],
    );
    return wanted.length > 0 && wanted.every((balance) => sums.implies(balance))
      ? { answer: "never", methods: ["decision diagrams for each cell", "adding up the cells' equations"] }
      : {
          answer: "unknown",
          reason: "the equations that the generator states of the parts do not add up to the specification",
        };
  }

  /** The Verilog equals the netlist, whose sums are what its hints say; with that known, the requirement follows. */
  private async byAlgebra(netlist: Module): Promise<Finding | undefined> {
    const { aig, operands } = this.operation;
    const circuit = blast(aig, netlist, operands);
    const statement = this.statementOf(circuit.outputs);
    // SAT is quick on a few adders, but not on a product or on a sum of many words.
    if (statement.identities.every(isOneAdder)) return undefined;
    if (circuit.hinted.some((hint) => this.samples.refutes(hint))) return WRONG_HINT;
    const likeness = await this.likenessTo(circuit);
    if (likeness?.answer !== "never") return likeness;

    const known = [...circuit.identities, ...(await confirmedHints(aig, circuit, this.settings))];
    const whole = { given: TRUE, holds: statement.outputs.holds[0], known, statement };
    const conditions = movedConditions(aig, circuit, statement, this.samples);
    const differs = conditions.flatMap(([first, ...twins]) => twins.map((twin) => aig.xor(first, twin)));
    const cases =
      conditions.length === 0
        ? [whole]
        : [{ ...whole, holds: anyBit(aig, differs) ^ 1 }, ...casesOn(aig, conditions, whole)];
    const goals: number[] = [];
    for (const each of cases) goals.push(await this.leftToSat(each));
    const methods = [...(conditions.length > 0 ? ["a case for each choice"] : []), "algebraic rewriting"];
    if (goals.every((goal) => goal === FALSE)) return { answer: "never", methods: [...methods, "SAT"] };
    return this.byGoals(goals, [...methods, "SAT with each proved product as a free word"]);
  }

  /** A goal that is possible if the case has a counterexample. */
  private async leftToSat({ given, holds, known, statement }: AlgebraCase): Promise<number> {
    const { aig } = this.operation;
    if (holds === TRUE) return FALSE;
    const [goal] = aig.substituted(
      [aig.and(aig.and(this.assumed, given), holds ^ 1)],
      this.equalities(statement, known),
    );
    if (goal === FALSE) return FALSE;
    const sums = new SharedSums(aig, known, statement.identities, this.samples);
    await sums.share(this.settings);
    return sums.abstracted(goal);
  }

  /** TRUE for each of the statement's comparisons that algebra shows always to hold. */
  private equalities(
    { identities, comparisons }: AlgebraCase["statement"],
    known: readonly Identity[],
  ): Map<number, number> {
    const algebra = new WordAlgebra(this.operation.aig, [...known, ...identities]);
    const standIns = new Map<number, number>();
    for (const { isEqual, left, right } of comparisons) {
      if (isEqual <= TRUE || !this.samples.agree(isEqual, TRUE)) continue;
      if (![left, right].every((bits) => algebra.isSum(bits))) continue;
      const difference = algebra.valueOfWord(left);
      difference.add(algebra.valueOfWord(right).monomials(), -1n);
      if (algebra.vanishes(difference)) replaceBit(standIns, isEqual, TRUE);
    }
    return standIns;
  }

  /** The Verilog equals the netlist, whose logic before some words keeps an invariant, and after them meets the requirement. */
  private async byCut(netlist: Module, invariant: Invariant): Promise<Finding | undefined> {
    const { aig, operands } = this.operation;
    const circuit = blast(aig, netlist, operands);
    const likeness = await this.likenessTo(circuit);
    if (likeness?.answer !== "never") return likeness;
    const words = circuit.cells.flatMap(({ names, results }) => names.map((name, index) => [name, results[index]]));
    const goal = aig.and(this.assumed, this.statementOf(circuit.outputs).outputs.holds[0] ^ 1);
    return this.byInvariant(invariant, { ...this.operation, registers: [Object.fromEntries(words)] }, goal);
  }

  private async byInvariant(invariant: Invariant, operation: Operation, goal: number): Promise<Finding | undefined> {
    const goals = inductionGoals(operation, invariant, this.assumed, goal, timeLimit(this.settings.timeout));
    if (!goals) return undefined;
    const methods = ["an invariant over one step", invariant.groups.length > 0 ? "decision diagrams and SAT" : "SAT"];
    const { aig } = this.operation;
    const isTried = (goal: number): boolean => Boolean(invariant.byExhaustion) && canExhaust(aig, goal);
    const tried = goals.steps.filter(isTried);
    if (tried.length > 0) methods.push("exhaustion");
    // At both ends the logic nearly repeats the specification, which sweeping finds out. Cases are too small for that.
    const [sweepsFirst, sweepsLast] = [!invariant.cases, !invariant.cases || invariant.groups.length === 0];
    const swept = [...(sweepsFirst ? goals.first : []), ...(sweepsLast ? goals.last : [])];
    const direct = Object.values(goals)
      .flat()
      .filter((each) => !tried.includes(each) && !swept.includes(each));
    const isKept = tried.every((each) => exhausted(aig, each, this.timeForExhaustion()).answer === "never");
    let finding = isKept ? await this.byGoals(direct, methods, "direct") : undefined;
    if (finding?.answer === "never") finding = await this.byGoals(swept, methods);
    return finding ?? { answer: "unknown", reason: "the Verilog does not keep its generator's invariant" };
  }
}

const WRONG_HINT: Finding = { answer: "unknown", reason: "an inner sum is not what its generator states" };
