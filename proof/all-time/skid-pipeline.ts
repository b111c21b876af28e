// A pipeline behind a skid buffer, at any depth. While the buffer is full nothing else moves, so the other clocks make
// up a run without stalls; and in such a run one look covers all time.

import { range } from "../../math/lists.js";
import { differenceBit } from "../../netlist/word-gates.js";
import type { Circuit } from "../../unit/circuit.js";
import { FALSE, TRUE } from "../aig.js";
import type { Words } from "../blast.js";
import type { Frame } from "../unroll.js";
import { covers, type Forced, type Machine, type State } from "./states.js";

/** The goals that must be impossible, and the outputs that must be the beat's results. Undefined for any other stream. */
export function asSkidPipeline(
  machine: Machine,
  { latency, protocol, inputs: ports }: Circuit,
  beat: { operands: Words; results: Words },
): { goals: number[]; outputs: Words } | undefined {
  if (latency.min !== latency.max) return undefined;
  const { aig } = machine;
  const free = (): number => aig.input();
  const inputs = {
    ...Object.fromEntries(ports.map(({ name, width }) => [name, range(width).map(free)])),
    flush: FALSE,
  };
  const [state, fresh] = [machine.symbolic(machine.anyState), machine.afterReset()];
  const bothWays = (from: State): Frame[] =>
    [FALSE, TRUE].map((out_ready) => machine.clock(from, { ...inputs, out_ready }, free));
  const [refused, taken] = bothWays(state);
  const isFlag = state.map((_, index) => refused.nextState[index] !== taken.nextState[index]);
  if (isFlag.some((flag, index) => flag && fresh[index] < 0)) return undefined;
  const filled = (from: State, isFull: number): State =>
    from.map((bit, index) => (isFlag[index] ? fresh[index] ^ isFull : bit));
  const offer = ({ outputs }: Frame): number[] =>
    ["out_valid", ...Object.keys(beat.results)].flatMap((name) => outputs[name]);
  const differs = (a: State, b: State): number => differenceBit(aig, a, b);
  const offerIn = (from: State): number[] => offer(machine.clock(filled(from, TRUE), { flush: FALSE }, free));

  const [empty, full] = [FALSE, TRUE].map((isFull) => bothWays(filled(state, isFull)));
  if (empty.some(({ outputs }) => outputs.in_ready[0] !== TRUE)) return undefined;
  const [valid] = empty[0].outputs.out_valid;
  const goals = [
    differs(offer(empty[0]), offer(empty[1])),
    differs(empty[0].nextState, filled(empty[1].nextState, valid)),
    differs(empty[1].nextState, filled(empty[1].nextState, FALSE)),
    aig.and(valid, differs(offerIn(empty[0].nextState), offer(empty[0]))),
    ...full.flatMap((frame, isTaken) => [
      frame.outputs.in_ready[0],
      frame.outputs.out_valid[0] ^ 1,
      differs(offer(frame), offerIn(state)),
      differs(frame.nextState, filled(state, isTaken ^ 1)),
    ]),
  ];
  if (protocol.kind === "stream" && protocol.flush) {
    const { nextState, outputs } = machine.clock(machine.anyState, { flush: TRUE });
    if (!covers(fresh, nextState) || outputs.in_ready[0] !== FALSE) return undefined;
    for (const [out_ready, frame] of [refused, taken].entries())
      goals.push(differs(offer(frame), offer(machine.clock(state, { ...inputs, out_ready, flush: TRUE }, free))));
  }

  const calm = (from: State, first: Forced): Words[] => {
    let now = filled(from, FALSE);
    return range(latency.max + 1).map((age) => {
      const { outputs, nextState } = machine.clock(now, { ...(age === 0 && first), out_ready: TRUE, flush: FALSE });
      now = filled(nextState, FALSE);
      return outputs;
    });
  };
  const [mark, last] = [free(), latency.max];
  goals.push(aig.xor(mark, calm(machine.anyState, { in_valid: mark })[last].out_valid[0]));
  goals.push(
    ...calm(fresh, {})
      .slice(0, last)
      .map(({ out_valid }) => out_valid[0]),
  );
  return { goals, outputs: calm(machine.anyState, { ...beat.operands, in_valid: TRUE })[last] };
}
