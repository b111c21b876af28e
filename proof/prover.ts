// Decides the claims about one core's Verilog.

import { verilogModules } from "../emit/verilog.js";
import { mapValues } from "../math/lists.js";
import type { Module } from "../netlist/index.js";
import type { GateNetlist } from "../sim/builtin/gates.js";
import { readGates } from "../sim/builtin/read-gates.js";
import { ToolError } from "../tools/process.js";
import type { SynthesisSettings } from "../tools/yosys.js";
import { yosysFor } from "../tools/yosys.js";
import type { Core } from "../unit/core.js";
import type { Circuit } from "../unit/native-core.js";
import { streamCore } from "../unit/stream-core.js";
import { Aig, FALSE, TRUE } from "./aig.js";
import { handshakeFrame } from "./handshake-frame.js";
import type { Hints, Requirement } from "./methods.js";
import { Methods } from "./methods.js";
import { resetting, unrolledOperation } from "./operation.js";
import type { Outcome } from "./outcome.js";
import { counterexampleIn, replayed } from "./replay.js";
import { solve } from "./solver.js";
import type { Frame } from "./unroll.js";
import { anyState, heldState, unrollClock } from "./unroll.js";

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

  constructor(
    private readonly core: Core,
    private readonly sources: readonly string[],
    private readonly settings: SynthesisSettings,
  ) {}

  /** That the requirement is always met, from any state of the registers. */
  async meets(requirement: Requirement, hints: Hints = {}): Promise<Outcome> {
    const { core, settings } = this;
    const isWhole = ["feed-forward", "iterative", "stream"].includes(core.circuit.protocol.kind);
    const circuit = isWhole ? core.circuit : streamCore(core, core.circuit);
    const operation = unrolledOperation({
      netlist: await (isWhole ? this.gates() : this.gatesAround(circuit.module)),
      circuit,
      ports: core.contract,
      reset: core.reset,
      watched: Object.keys(hints.invariant?.registers ?? {}),
    });
    if (!operation) return { verdict: "undecided", reason: "the unrolled circuit is too large; try a smaller --width" };
    const methods = new Methods(operation, requirement, core.contract, settings);
    const finding = await methods.decide(hints);
    if (finding.answer === "unknown") return { verdict: "undecided", reason: finding.reason };
    if (finding.answer === "possible") {
      const read = operation.aig.evaluate(finding.ones);
      if (!read(methods.goal)) return { verdict: "undecided", reason: "the solver's counterexample does not hold" };
      return replayed(core, this.sources, counterexampleIn(operation, read), settings.timeout);
    }
    if (!methods.samples.witness(methods.assumed)) {
      const { answer } = await solve(operation.aig, methods.assumed, "combinational", settings);
      if (answer !== "possible") return { verdict: "undecided", reason: "no operands meet the assumptions" };
    }
    return { verdict: "proved", methods: finding.methods };
  }

  /** That no register changes while `en` is 0. */
  async freezes(): Promise<Outcome> {
    const netlist = await this.gates();
    const aig = new Aig();
    const state = anyState(aig, netlist);
    const { nextState } = unrollClock(aig, netlist, state, { en: FALSE });
    const moves = state.reduce((any, bit, index) => aig.or(any, aig.xor(bit, nextState[index])), FALSE);
    return this.outcomeOf(aig, moves, "combinational", "a register can change while en is 0");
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
    const [started, latches] = [aig.input(), anyState(aig, netlist)];
    const state = latches.map((latch) => aig.mux(started, latch, aig.input()));
    const { outputs, nextState } = unrollClock(aig, netlist, state, resetting(this.core.reset, started ^ 1));
    aig.latch(started, TRUE);
    for (const [index, latch] of latches.entries()) aig.latch(latch, nextState[index]);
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

  private read(sources: readonly string[], top: string): Promise<GateNetlist> {
    return readGates(sources, top, {
      program: yosysFor(this.settings),
      seconds: this.settings.timeout,
      plainOperators: true,
    });
  }
}
