// One operation of a core's gates, from any state, unrolled into a graph.

import { mapValues, range } from "../math/lists.js";
import type { Bits } from "../netlist/word-gates.js";
import { constantBits } from "../netlist/word-gates.js";
import type { GateNetlist } from "../sim/builtin/gates.js";
import type { Circuit, Ports } from "../unit/circuit.js";
import type { Core } from "../unit/core.js";
import { Aig, FALSE, TRUE, UNKNOWN } from "./aig.js";
import type { Words } from "./blast.js";
import { anyState, registersIn, unrollClock } from "./unroll.js";

export interface Operation {
  aig: Aig;
  operands: Words;
  results: Words;
  /** 1 unless exactly one result comes, within the latency. */
  untimely: number;
  /** The registers that were asked for, by the clock after the one that takes the operands. */
  registers: Words[];
  /** The state in the clock of the result, for an operation from `ready`. */
  ending: readonly number[];
  /** The state in its first clock. */
  beginning: readonly number[];
  /** 1 for the beginnings that it is about; by default, all. */
  given?: number;
}

export interface OperationSetting {
  netlist: GateNetlist;
  /** A feed-forward or iterative circuit, or a stream. */
  circuit: Circuit;
  ports: Ports;
  reset: Core["reset"];
  watched?: readonly string[];
  /** For an iterative circuit: the states to start from, in place of a reset. `busy` must then be right too. */
  ready?: readonly number[];
}

type Course = Pick<Operation, "results" | "untimely" | "ending">;

export const MOST_GATES = 4_000_000;

/** The reset's port, at the level that it has when it is active or not. */
export function resetting({ port, activeLow }: Core["reset"], active: number): Record<string, number> {
  return { [port]: active ^ Number(activeLow) };
}

/** With `en` at 1, every rank is overwritten after as many clocks as there are ranks, so one look covers all time. */
function throughRanks(clock: Clock, { circuit }: OperationSetting, operands: Words): Course | undefined {
  const enable: Words = circuit.protocol.kind === "feed-forward" && circuit.protocol.enable ? { en: [TRUE] } : {};
  let frame = clock({ ...enable, ...operands });
  for (let rank = 0; frame && rank < circuit.latency.max; rank++) frame = clock(enable);
  return frame && { results: frame.outputs, untimely: FALSE, ending: [] };
}

/** A clock of reset, then the operands, offered once. Whatever stands on the data ports afterwards must not matter. */
function throughHandshake(clock: Clock, setting: OperationSetting, operands: Words, aig: Aig): Course | undefined {
  const {
    circuit: { inputs, latency, protocol },
    ports,
    reset,
    ready,
  } = setting;
  const [offer, answer] = protocol.kind === "iterative" ? ["start", "done"] : ["in_valid", "out_valid"];
  const controls = inputs.filter(({ name }) => !(name in operands)).map(({ name }) => [name, FALSE]);
  const idle = { ...Object.fromEntries(controls), out_ready: TRUE, ...resetting(reset, FALSE) };
  if (!ready) clock({ ...idle, ...resetting(reset, TRUE) });
  let ending: readonly number[] = [];
  let results: Words = Object.fromEntries(ports.outputs.map(({ name, width }) => [name, constantBits(0n, width)]));
  let [answered, untimely] = [FALSE, FALSE];
  for (let age = 0; age <= latency.max; age++) {
    const frame = clock(age === 0 ? { ...idle, ...operands, [offer]: TRUE } : idle);
    if (!frame) return undefined;
    // A `done` in this clock is that of the operation before.
    if (ready && age === 0) continue;
    const { outputs, state } = frame;
    const [valid] = outputs[answer];
    if (ready && age >= latency.min) ending = state.map((bit, index) => aig.mux(valid, bit, ending[index] ?? bit));
    results = mapValues(results, (bits, name) => bits.map((bit, index) => aig.mux(valid, outputs[name][index], bit)));
    untimely = aig.or(untimely, aig.and(valid, age < latency.min ? TRUE : answered));
    answered = aig.or(answered, valid);
    if (ready) untimely = aig.or(untimely, aig.xor(outputs.busy[0], answered) ^ 1);
  }
  return { results, untimely: aig.or(untimely, answered ^ 1), ending };
}

/** Runs one clock, and gives its outputs and state unless the graph has grown too large. */
type Clock = (forced: Record<string, number | Bits>) => { outputs: Words; state: readonly number[] } | undefined;

/** If `isBlind`, what is neither an operand nor a constant is UNKNOWN; else it is an input of the graph. */
export function unrolled(setting: OperationSetting, isBlind: boolean): Operation | undefined {
  const { netlist, circuit, ports, watched = [], ready } = setting;
  const aig = new Aig();
  const free = (): number => (isBlind ? UNKNOWN : aig.input());
  const operands = Object.fromEntries(
    ports.inputs.map(({ name, width }) => [name, range(width).map(() => aig.input())]),
  );
  const registers: Words[] = [];
  let state = ready?.map((bit) => (bit < 0 ? free() : bit)) ?? anyState(aig, netlist, free);
  const beginning = state;
  const clock: Clock = (forced) => {
    if (aig.size > MOST_GATES) return undefined;
    const own = unrollClock(aig, netlist, state, forced, free);
    registers.push(registersIn(netlist, own, watched));
    const frame = { outputs: own.outputs, state };
    state = own.nextState;
    return frame;
  };
  const outcome = (circuit.protocol.kind === "feed-forward" ? throughRanks : throughHandshake)(
    clock,
    setting,
    operands,
    aig,
  );
  if (!outcome) return undefined;
  const results = Object.fromEntries(ports.outputs.map(({ name }) => [name, outcome.results[name]]));
  // The first clocks are those of any reset, and of the operands.
  return { aig, operands, ...outcome, beginning, results, registers: registers.slice(ready ? 1 : 2) };
}

/**
 * Unknown values are first left to spread as X does, which builds no gates for them. Only if they reach a result are
 * they made inputs of the graph. Undefined if the graph is too large.
 */
export function unrolledOperation(setting: OperationSetting): Operation | undefined {
  const blind = unrolled(setting, true);
  const isKnown = blind && [blind.untimely, ...Object.values(blind.results).flat()].every((literal) => literal >= 0);
  return isKnown || !blind ? blind : unrolled(setting, false);
}
