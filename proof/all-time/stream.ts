// Every beat of a stream gets the result that it would get alone after a reset, and its own tag.

import { range } from "../../math/lists.js";
import type { Module } from "../../netlist/index.js";
import { differenceBit } from "../../netlist/word-gates.js";
import type { GateNetlist } from "../../sim/builtin/gates.js";
import type { SynthesisSettings } from "../../tools/yosys.js";
import { isPromised } from "../../unit/assumptions.js";
import type { Contract } from "../../unit/unit.js";
import { Aig, FALSE, replaceBit, TRUE } from "../aig.js";
import { blastLogic, type Words } from "../blast.js";
import { deliveryFrame } from "../handshake-frame.js";
import { type OperationSetting, unrolledOperation } from "../operation.js";
import { solve, solveAll } from "../solver.js";
import { asSkidPipeline } from "./skid-pipeline.js";
import { fromReset, Machine } from "./states.js";
import { type Offer, searchStream } from "./stream-search.js";

/** One beat, as words of a graph. */
export interface Beat {
  aig: Aig;
  operands: Words;
  results: Words;
}

const MOST_MODES = 3;
const RULE = "every beat comes out as it would alone, and the core becomes ready again";

export class Stream {
  private readonly isIndependent: boolean;

  private constructor(
    private readonly setting: OperationSetting,
    private readonly contract: Contract,
    private readonly settings: SynthesisSettings,
    readonly beat: Beat,
  ) {
    this.isIndependent = !("sequence" in contract.model);
  }

  /** Else what cannot be shown. Where beats depend on each other, only the tag is a beat's own. */
  static of(setting: OperationSetting, contract: Contract, settings: SynthesisSettings): Stream | string {
    const alone =
      "sequence" in contract.model ? { aig: new Aig(), operands: {}, results: {} } : unrolledOperation(setting);
    if (!alone) return `${RULE}, as the unrolled circuit is too large`;
    const { aig, operands, results } = alone;
    const tagPort = setting.circuit.inputs.find(({ name }) => name === "in_tag" && !(name in operands));
    const tag = tagPort && range(tagPort.width).map(() => aig.input());
    const beat = {
      aig,
      operands: { ...operands, ...(tag && { in_tag: tag }) },
      results: { ...results, ...(tag && { out_tag: tag }) },
    };
    return new Stream(setting, contract, settings, beat);
  }

  /** Whether each of these sets of outputs is the beat's results, for all legal operands. */
  async areResults(seen: readonly Offer[]): Promise<boolean> {
    const goals = seen.map(({ outputs, when }) => this.beat.aig.and(when, this.wrongIn(outputs)));
    return this.areImpossible(goals);
  }

  private async areImpossible(goals: readonly number[]): Promise<boolean> {
    return (await solveAll(this.beat.aig, goals, this.settings)).every(({ answer }) => answer === "never");
  }

  /** What could not be shown, if anything. */
  async missing(
    stalls: boolean,
    gatesAround: (frame: Module) => Promise<GateNetlist>,
    isRefuted: () => Promise<boolean>,
  ): Promise<string | undefined> {
    const { beat, isIndependent, settings } = this;
    const { circuit, netlist, reset } = this.setting;
    const capacity = circuit.protocol.kind === "stream" ? circuit.protocol.capacity : 0;
    const machine = new Machine(beat.aig, netlist, reset);
    const pipeline = asSkidPipeline(machine, circuit, beat);
    if (pipeline && (await this.areImpossible([...pipeline.goals, this.wrongIn(pipeline.outputs)]))) return undefined;
    const search = { circuit, capacity, isIndependent, beat, stalls, seconds: settings.timeout };
    const modes = Object.keys(beat.operands)
      .filter((name) => beat.operands[name].length === 1)
      .slice(0, MOST_MODES);
    let found = searchStream(machine, { ...search, modes: [] });
    if (found === "steered" && modes.length > 0) found = searchStream(machine, { ...search, modes });
    if (found === "broken") return RULE;
    if (typeof found !== "string" && (await this.areResults(found))) return undefined;
    // A simulation is far quicker than what is left to try.
    if (await isRefuted()) return RULE;
    const frame = await gatesAround(deliveryFrame(circuit, capacity, isIndependent));
    const solution = await solve(beat.aig, this.breachIn(frame), "sequential", settings);
    if (solution.answer === "never") return undefined;
    return solution.answer === "unknown" ? `${RULE}: ${solution.reason}` : RULE;
  }

  private promised(operands: Words): number {
    if (!this.isIndependent) return TRUE;
    const statement = blastLogic(this.beat.aig, [operands], (given) => ({ holds: isPromised(this.contract, given) }));
    return statement.outputs.holds[0];
  }

  private wrongIn(outputs: Words): number {
    const { aig, operands, results } = this.beat;
    const got = Object.keys(results).flatMap((name) => outputs[name]);
    const differs = differenceBit(aig, got, Object.values(results).flat());
    return differs === FALSE ? FALSE : aig.and(this.promised(operands), differs);
  }

  /** For a core whose control depends on its data: the goal of an induction over all of its gates. */
  private breachIn(frame: GateNetlist): number {
    const { aig, operands, results } = this.beat;
    const { started, outputs, read } = fromReset(aig, frame, this.setting.reset);
    const standIns = new Map<number, number>();
    for (const [name, bits] of Object.entries(operands))
      for (const [index, bit] of bits.entries()) replaceBit(standIns, bit, outputs[`given_${name}`][index]);
    const got = Object.fromEntries(Object.keys(results).map((name) => [name, outputs[`got_${name}`]]));
    const [wrong] = aig.substituted([this.wrongIn(got)], standIns);
    const offered = Object.fromEntries(Object.keys(operands).map((name) => [name, frame.inputs[name].map(read)]));
    const wasIllegal = aig.input();
    const isIllegal = aig.or(wasIllegal, aig.and(read(frame.inputs.in_valid[0]), this.promised(offered) ^ 1));
    aig.latch(wasIllegal, isIllegal);
    return aig.and(aig.and(started, isIllegal ^ 1), aig.or(outputs.bad[0], aig.and(outputs.due[0], wrong)));
  }
}
