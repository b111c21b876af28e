// Decides the claims about one core's Verilog.

import { verilogModules } from "../emit/verilog.js";
import { mapValues } from "../math/lists.js";
import type { Module } from "../netlist/index.js";
import { differenceBit } from "../netlist/word-gates.js";
import type { GateNetlist } from "../sim/builtin/gates.js";
import { readGates } from "../sim/builtin/read-gates.js";
import { ToolError } from "../tools/process.js";
import type { SynthesisSettings } from "../tools/yosys.js";
import { yosysFor } from "../tools/yosys.js";
import type { Circuit } from "../unit/circuit.js";
import type { Core } from "../unit/core.js";
import { adaptedForChecking, streamCore } from "../unit/stream-core.js";
import type { ArrayInvariant, CellSpecification } from "../unit/unit.js";
import { Aig, FALSE, TRUE } from "./aig.js";
import { arrayGoals } from "./all-time/array.js";
import { anyOperation } from "./all-time/iterative.js";
import { servesEveryWord } from "./all-time/serial.js";
import { settledOperations } from "./all-time/settled.js";
import { fromReset } from "./all-time/states.js";
import { Stream } from "./all-time/stream.js";
import { cellBreaches } from "./cell-steps.js";
import { handshakeFrame } from "./handshake-frame.js";
import type { Hints, Requirement } from "./methods.js";
import { Methods } from "./methods.js";
import { type Operation, type OperationSetting, resetting, unrolledOperation } from "./operation.js";
import type { Outcome } from "./outcome.js";
import { counterexampleIn, refutedByRun, replayed } from "./replay.js";
import { solve, solveAll } from "./solver.js";
import { timeLimit } from "./time-limit.js";
import type { Frame } from "./unroll.js";
import { anyState, heldState, sharedUnknowns, unrollClock } from "./unroll.js";

function checkedPorts(circuit: Circuit, netlist: GateNetlist): GateNetlist {
  for (const side of ["inputs", "outputs"] as const)
    for (const { name, width } of circuit[side]) {
      const found = netlist[side][name]?.length;
      if (found !== width)
        throw new ToolError(
          `the design's ports are not the core's: ${name} ${found ? `has ${found} bits, not ${width}` : "is missing"}`,
        );
    }
  return netlist;
}

export class Prover {
  private ownGates?: Promise<GateNetlist>;
  private setting?: Promise<OperationSetting>;
  private gap?: Promise<string | undefined>;
  private run?: Promise<Outcome | undefined>;

  constructor(
    private readonly core: Core,
    private readonly sources: readonly string[],
    private readonly settings: SynthesisSettings,
  ) {}

  /** That the requirement is met for all time: by one operation, and then by showing that all are like it. */
  async meets(requirement: Requirement, hints: Hints = {}): Promise<Outcome> {
    const byCell = hints.array && (await this.byCell(requirement, hints.array));
    if (byCell) return byCell;
    const setting = { ...(await this.driven()), watched: Object.keys(hints.invariant?.registers ?? {}) };
    const { protocol } = setting.circuit;
    const any =
      protocol.kind === "iterative"
        ? await anyOperation(setting, this.core.contract, requirement.assume, this.settings)
        : undefined;
    const general = typeof any === "object" ? await this.decided(any, requirement, hints) : undefined;
    // Only a counterexample that simulation did not confirm may lie in a later operation.
    if (general && !(general.verdict === "undecided" && general.inputs)) return general;
    const settled = general && (await this.bySettling(setting, requirement, hints));
    if (settled) return settled;
    const first = await this.decided(unrolledOperation(setting), requirement, hints);
    if (first.verdict !== "proved") return first;
    const missing = general ? "later operations are right" : typeof any === "string" ? any : await this.missing();
    if (missing === undefined) return first;
    const reason = `shown only for the first operation after a reset; not shown that ${missing}`;
    return (await this.refutation()) ?? { ...first, verdict: "partial", reason };
  }

  /** Undefined if the core is not the array itself, but a stream around it. */
  private async byCell(requirement: Requirement, invariant: ArrayInvariant): Promise<Outcome | undefined> {
    const { core, sources } = this;
    if (core.circuit.protocol.kind !== "serial") return undefined;
    const name = `${core.name}__${invariant.cell}`;
    const whole = checkedPorts(core.circuit, await this.read(sources, core.name, name));
    const cell = whole.instances?.length ? await this.read(sources, name) : undefined;
    const asked = cell && arrayGoals(core, { whole, cell }, invariant, requirement);
    const solutions = asked && (await solveAll(asked.aig, asked.goals, this.settings));
    if (solutions?.every(({ answer }) => answer === "never"))
      return { verdict: "proved", methods: ["one cell as a step of the specification", "SAT"] };
    const [reason = "the Verilog is not a row of like cells that keep their generator's invariant"] =
      solutions?.flatMap((solution) => (solution.answer === "unknown" ? solution.reason : [])) ?? [];
    return (await this.refutation()) ?? { verdict: "undecided", reason };
  }

  private async bySettling(
    setting: OperationSetting,
    requirement: Requirement,
    hints: Hints,
  ): Promise<Outcome | undefined> {
    let outcome: Outcome | undefined;
    for (const operation of await settledOperations(setting, this.core.contract, this.settings)) {
      outcome = await this.decided(operation, requirement, hints);
      if (outcome.verdict !== "proved") return undefined;
    }
    return outcome;
  }

  /** That every beat of a stream comes out as it would alone, and that the stream never sticks. */
  async delivers(): Promise<Outcome> {
    const missing = await this.missing();
    if (missing === undefined) return { verdict: "proved" };
    return (await this.refutation()) ?? { verdict: "undecided", reason: `not shown that ${missing}` };
  }

  /** What could not be shown of a core that is not iterative, beyond one operation. */
  private missing(): Promise<string | undefined> {
    const find = async (): Promise<string | undefined> => {
      const { core, settings } = this;
      const { protocol } = core.circuit;
      if (protocol.kind === "feed-forward")
        return !protocol.enable || (await this.freezes()).verdict === "proved" ? undefined : "en = 0 freezes it";
      const setting = await this.driven();
      const stream = Stream.of(setting, core.contract, settings);
      if (typeof stream === "string") return stream;
      if (
        protocol.kind === "serial" &&
        (await servesEveryWord(core, protocol, await this.gates(), stream, settings.timeout))
      )
        return undefined;
      const runsFree =
        protocol.kind === "serial" ||
        (protocol.kind === "custom" && core.design.kind === "custom" && core.design.freeRunning);
      return stream.missing(
        !runsFree,
        (frame) => this.gatesAround(frame),
        async () => Boolean(await this.refutation()),
      );
    };
    this.gap ??= find();
    return this.gap;
  }

  private refutation(): Promise<Outcome | undefined> {
    this.run ??= refutedByRun(this.core, this.sources, this.settings.timeout);
    return this.run;
  }

  /** The core on whole words: a custom protocol behind its adapter, and a serial one as a stream. */
  private driven(): Promise<OperationSetting> {
    const { core } = this;
    const read = async (): Promise<OperationSetting> => {
      const { kind } = core.circuit.protocol;
      const circuit =
        kind === "serial"
          ? streamCore(core, core.circuit)
          : kind === "custom"
            ? adaptedForChecking(core, core.circuit)
            : core.circuit;
      const netlist = await (circuit === core.circuit ? this.gates() : this.gatesAround(circuit.module));
      return { netlist, circuit, ports: core.contract, reset: core.reset };
    };
    this.setting ??= read();
    return this.setting;
  }

  private async decided(operation: Operation | undefined, requirement: Requirement, hints: Hints): Promise<Outcome> {
    const { core, settings } = this;
    if (!operation) return { verdict: "undecided", reason: "the unrolled circuit is too large; try a smaller --width" };
    const methods = new Methods(operation, requirement, core.contract, settings);
    const finding = await methods.decide(hints);
    if (finding.answer === "unknown") return { verdict: "undecided", reason: finding.reason };
    if (finding.answer === "possible") {
      const read = operation.aig.evaluate(finding.ones);
      if (!methods.isCounterexample(read))
        return { verdict: "undecided", reason: "the solver's counterexample does not hold" };
      return replayed(core, this.sources, counterexampleIn(operation, read), settings.timeout);
    }
    if (!methods.samples.witness(methods.assumed)) {
      const { answer } = await solve(operation.aig, methods.assumed, "combinational", settings);
      if (answer !== "possible") return { verdict: "undecided", reason: "no operands meet the assumptions" };
    }
    return { verdict: "proved", methods: finding.methods };
  }

  /** That no register changes, nor any output, while `en` is 0. */
  async freezes(): Promise<Outcome> {
    const netlist = await this.gates();
    const aig = new Aig();
    const state = anyState(aig, netlist);
    const inputs = mapValues(netlist.inputs, (nets) => nets.map(() => aig.input()));
    const shared = sharedUnknowns(aig);
    const [held, moving] = [FALSE, TRUE].map((en) => unrollClock(aig, netlist, state, { ...inputs, en }, shared()));
    const [still, shown] = [held, moving].map(({ outputs }) => Object.values(outputs).flat());
    const moves = differenceBit(aig, [...held.nextState, ...still], [...state, ...shown]);
    return this.outcomeOf(aig, moves, "combinational", "a register or an output can change while en is 0");
  }

  async cellMeets(module: string, cell: CellSpecification): Promise<Outcome> {
    const netlist = await this.read(this.sources, module);
    const aig = new Aig();
    const breaches = cellBreaches(aig, netlist, cell, this.core.reset, timeLimit(this.settings.timeout));
    const solutions = await solveAll(aig, breaches, this.settings);
    if (solutions.some(({ answer }) => answer === "possible"))
      return { verdict: "refuted", reason: "from some state, the cell does otherwise" };
    const open = solutions.find((solution) => solution.answer === "unknown");
    return open ? { verdict: "undecided", reason: open.reason } : { verdict: "proved" };
  }

  /** That reset acts as `--reset` says: at once on all state that it reaches, or only at the clock's edge. */
  async resets(): Promise<Outcome> {
    const netlist = await this.gates();
    const aig = new Aig();
    const state = anyState(aig, netlist);
    const inputs = mapValues(netlist.inputs, (nets) => nets.map(() => aig.input()));
    const clockFrom = (from: number[], active: number): Frame =>
      unrollClock(aig, netlist, from, { ...inputs, ...resetting(this.core.reset, active) });
    const differ = (a: number[], b: number[], counts = (_: number): boolean => true): number =>
      a.reduce((any, bit, index) => (counts(index) ? aig.or(any, aig.xor(bit, b[index])) : any), FALSE);
    const during = clockFrom(state, TRUE);
    const held = heldState(netlist, during);
    if (!this.core.reset.asynchronous)
      return this.outcomeOf(aig, differ(held, state), "combinational", "a register is reset without a clock");
    const isLeftAlone = (index: number): boolean => held[index] === state[index];
    const waitsForClock = differ(during.nextState, clockFrom(held, FALSE).nextState, isLeftAlone);
    return this.outcomeOf(aig, waitsForClock, "combinational", "a register is reset only at the clock's edge");
  }

  /** The handshake's rules, for all time after one clock of reset from any state. */
  async keepsHandshake(capacity: number): Promise<Outcome> {
    const netlist = await this.gatesAround(handshakeFrame(this.core.circuit, capacity));
    const aig = new Aig();
    const { started, outputs } = fromReset(aig, netlist, this.core.reset);
    return this.outcomeOf(
      aig,
      aig.and(started, outputs.bad[0]),
      "sequential",
      "a run from reset breaks a rule; `verify --vcd` will likely show one",
    );
  }

  private async outcomeOf(
    aig: Aig,
    goal: number,
    kind: "combinational" | "sequential",
    ifPossible: string,
  ): Promise<Outcome> {
    const solution = await solve(aig, goal, kind, this.settings);
    if (solution.answer === "never") return { verdict: "proved" };
    return solution.answer === "unknown"
      ? { verdict: "undecided", reason: solution.reason }
      : { verdict: "refuted", reason: ifPossible };
  }

  private gates(): Promise<GateNetlist> {
    this.ownGates ??= this.read(this.sources, this.core.name).then((netlist) =>
      checkedPorts(this.core.circuit, netlist),
    );
    return this.ownGates;
  }

  /** The core goes in as its Verilog text, not as the netlist that it was written from. */
  private gatesAround(frame: Module): Promise<GateNetlist> {
    const { name, reset, circuit } = this.core;
    const top = `${name}__proof`;
    const modules = verilogModules(frame, { name: top, reset, external: { module: circuit.module, name } });
    return this.read([...this.sources, modules.map(({ text }) => text).join("\n")], top);
  }

  private read(sources: readonly string[], top: string, watchedModule?: string): Promise<GateNetlist> {
    return readGates(sources, top, {
      watchedModule,
      program: yosysFor(this.settings),
      seconds: this.settings.timeout,
      plainOperators: true,
    });
  }
}
