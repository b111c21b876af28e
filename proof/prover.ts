// Decides the claims about one core's Verilog.

import { verilogModules } from "../emit/verilog/index.js";
import { mapValues } from "../math/lists.js";
import type { Module } from "../netlist/index.js";
import type { GateNetlist } from "../sim/builtin/gates.js";
import { readGates } from "../sim/builtin/read-gates.js";
import { rowOf, showRow } from "../sim/rows.js";
import type { SynthesisSettings } from "../sim/tools/yosys.js";
import { yosysFor } from "../sim/tools/yosys.js";
import type { Core } from "../unit/core.js";
import type { Circuit, Ports } from "../unit/native-core.js";
import { streamCore } from "../unit/stream-core.js";
import type { Port } from "../unit/unit.js";
import { Aig, anyState, FALSE, type Frame, TRUE, unrollClock } from "./aig.js";
import { feedForwardFrame, firstOperationFrame, handshakeFrame, type Requirement, shownName } from "./frames.js";
import { solve } from "./solver.js";

export interface Outcome {
  verdict: "proved" | "refuted" | "undecided";
  /** Why it is undecided, or what went wrong. */
  reason?: string;
  /** A counterexample, each value in its port's format. */
  inputs?: Record<string, string>;
  actual?: Record<string, string>;
}

const MOST_UNROLLED_GATES = 4_000_000;

export class Prover {
  constructor(
    private readonly core: Core,
    private readonly sources: readonly string[],
    private readonly settings: SynthesisSettings,
  ) {}

  /** That the requirement is always met, from any state of the registers. */
  async meets(requirement: Requirement): Promise<Outcome> {
    const { circuit, contract } = this.core;
    const stream = (): Circuit => (circuit.protocol.kind === "stream" ? circuit : streamCore(this.core, circuit));
    const isFeedForward = circuit.protocol.kind === "feed-forward";
    const { module, firstClock, lastClock } = isFeedForward
      ? feedForwardFrame(circuit, contract, requirement)
      : firstOperationFrame(stream(), contract, requirement);
    const netlist = await this.gatesOf(module);
    const aig = new Aig();
    const frames: Frame[] = [];
    for (let state = anyState(aig, netlist); frames.length <= lastClock; state = frames[frames.length - 1].nextState) {
      if (aig.size > MOST_UNROLLED_GATES)
        return { verdict: "undecided", reason: "the unrolled circuit is too large; try a smaller --width" };
      frames.push(unrollClock(aig, netlist, state, this.resetting(frames.length === 0 ? TRUE : FALSE)));
    }
    const watched = frames.slice(firstClock);
    const late = frames[lastClock].outputs.late?.[0] ?? FALSE;
    const goal = watched.reduce((any, { outputs }) => aig.or(any, outputs.bad[0]), late);
    const solution = await solve(aig, goal, "combinational", this.settings);
    if (solution.answer === "never") {
      const { answer } = await solve(aig, frames[lastClock].outputs.assumed[0], "combinational", this.settings);
      return answer === "never"
        ? { verdict: "undecided", reason: "no operands meet the assumptions" }
        : { verdict: "proved" };
    }
    if (solution.answer === "unknown") return { verdict: "undecided", reason: solution.reason };

    const read = aig.evaluate(solution.ones);
    if (!read(goal)) return { verdict: "undecided", reason: "the solver's counterexample does not hold" };
    const wrong = watched.find(({ outputs }) => read(outputs.bad[0]));
    const values = (ports: Ports["inputs"]): Record<string, string> => {
      const bitsOf = ({ name }: Port): bigint =>
        (wrong ?? frames[lastClock]).outputs[shownName(name)].reduceRight(
          (word, bit) => 2n * word + BigInt(read(bit)),
          0n,
        );
      return showRow(ports, rowOf(ports, bitsOf));
    };
    const result = wrong
      ? { reason: "a result is wrong", actual: values(contract.outputs) }
      : { reason: "no result comes within the latency" };
    return { verdict: "refuted", inputs: values(contract.inputs), ...result };
  }

  /** That no register changes while `en` is 0. */
  async freezes(): Promise<Outcome> {
    const netlist = await this.read(this.sources, this.core.name);
    const aig = new Aig();
    const state = anyState(aig, netlist);
    const { nextState } = unrollClock(aig, netlist, state, { en: FALSE });
    const moves = state.reduce((any, bit, index) => aig.or(any, aig.xor(bit, nextState[index])), FALSE);
    return this.outcomeOf(aig, moves, "combinational", "a register can change while en is 0");
  }

  /** That reset acts as `--reset` says: at once on all state that it reaches, or only at the clock's edge. */
  async resets(): Promise<Outcome> {
    const netlist = await this.read(this.sources, this.core.name);
    const aig = new Aig();
    const state = anyState(aig, netlist);
    const inputs = mapValues(netlist.inputs, (nets) => nets.map(() => aig.input()));
    const clockFrom = (from: number[], active: number): Frame =>
      unrollClock(aig, netlist, from, { ...inputs, ...this.resetting(active) });
    const differ = (a: number[], b: number[], counts = (_: number): boolean => true): number =>
      a.reduce((any, bit, index) => (counts(index) ? aig.or(any, aig.xor(bit, b[index])) : any), FALSE);
    const during = clockFrom(state, TRUE);
    if (!this.core.reset.asynchronous)
      return this.outcomeOf(
        aig,
        differ(during.heldState, state),
        "combinational",
        "a register is reset without a clock",
      );
    const isLeftAlone = (index: number): boolean => during.heldState[index] === state[index];
    const waitsForClock = differ(during.nextState, clockFrom(during.heldState, FALSE).nextState, isLeftAlone);
    return this.outcomeOf(aig, waitsForClock, "combinational", "a register is reset only at the clock's edge");
  }

  /** The handshake's rules, for all time after one clock of reset from any state. */
  async keepsHandshake(capacity: number): Promise<Outcome> {
    const netlist = await this.gatesOf(handshakeFrame(this.core.circuit, capacity));
    const aig = new Aig();
    const [started, latches] = [aig.input(), anyState(aig, netlist)];
    const state = latches.map((latch) => aig.mux(started, latch, aig.input()));
    const { outputs, nextState } = unrollClock(aig, netlist, state, this.resetting(started ^ 1));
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

  private resetting(active: number): Record<string, number> {
    const { port, activeLow } = this.core.reset;
    return { [port]: active ^ Number(activeLow) };
  }

  /** The core goes in as its Verilog text, not as the netlist that it was written from. */
  private gatesOf(frame: Module): Promise<GateNetlist> {
    const { name, reset, circuit } = this.core;
    const top = `${name}__proof`;
    const modules = verilogModules(frame, { name: top, reset, external: { module: circuit.module, name } });
    return this.read([...this.sources, modules.map(({ text }) => text).join("\n")], top);
  }

  private read(sources: readonly string[], top: string): Promise<GateNetlist> {
    return readGates(sources, top, { program: yosysFor(this.settings), seconds: this.settings.timeout });
  }
}
