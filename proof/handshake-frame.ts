// The circuits that are put around a stream to state its rules.

import { widthFor } from "../math/bits.js";
import { largest, mapValues } from "../math/lists.js";
import {
  add,
  and,
  bundle,
  constant,
  controlRegister,
  dataRegister,
  defineModule,
  equal,
  HIGH,
  instantiate,
  LOW,
  less,
  type Module,
  mux,
  not,
  or,
  registered,
  rom,
  type Signal,
  type Signals,
  subtract,
} from "../netlist/index.js";
import { gated } from "../netlist/logic.js";
import { portWidths } from "../netlist/module.js";
import type { Circuit } from "../unit/circuit.js";

/** The results that the input on offer has. */
function owedResults(rate: readonly number[], width: number, accept: Signal, flush: Signal): Signal {
  if (rate.length === 1) return constant(width, rate[0]);
  const turn = controlRegister("turn", widthFor(rate.length - 1));
  turn.set(gated(not(or(flush, and(accept, equal(turn, rate.length - 1)))), add(turn, 0, accept)));
  return rom(turn, width, rate);
}

function traffic(
  { protocol }: Circuit,
  capacity: number,
  ports: Signals,
): Record<"flush" | "accept" | "deliver" | "unanswered" | "isInvented" | "isOverfull", Signal> {
  const flush = protocol.kind === "stream" && protocol.flush ? ports.flush : LOW;
  const rate = (protocol.kind === "stream" && protocol.rate) || [1];
  const unanswered = controlRegister("unanswered", widthFor(capacity + largest(rate)));
  const [accept, deliver] = [and(ports.in_valid, ports.in_ready), and(ports.out_valid, ports.out_ready)];
  const owed = add(
    unanswered,
    gated(
      and(accept, protocol.kind === "stream" && protocol.last ? ports[protocol.last] : HIGH),
      owedResults(rate, unanswered.width, accept, flush),
    ),
  );
  unanswered.set(gated(not(flush), subtract(owed, 0, deliver)));
  const [isInvented, isOverfull] = [and(ports.out_valid, equal(owed, 0)), not(less(unanswered, capacity + 1))];
  return { flush, accept, deliver, unanswered, isInvented, isOverfull };
}

/** `bad` must stay 0, whatever the two sides do: a stalled result stays, none comes without an input, and no more are taken than fit. */
export function handshakeFrame(stream: Circuit, capacity: number): Module {
  return defineModule("frame", portWidths(stream.module.inputs), (inputs) => {
    const { in_ready, out_valid, ...results } = instantiate(stream.module, inputs, "core");
    const { word } = bundle(results);
    const { flush, accept, isInvented, isOverfull } = traffic(stream, capacity, { ...inputs, in_ready, out_valid });
    const wasStalled = registered("was_stalled", and(out_valid, not(inputs.out_ready), not(flush)), { reset: 0 });
    const changed = and(wasStalled, not(and(out_valid, equal(word, registered("stalled_result", word)))));
    return { bad: or(changed, isInvented, and(flush, accept), isOverfull) };
  });
}

/** The most clocks for which a stream may make no progress while both sides are willing. */
export const patienceOf = ({ latency, interval }: Circuit): number => latency.max + interval.max + 2;

/**
 * Follows one beat, which the free input `is_picked` chooses. While `due` is 1 its result is offered: `given_*` are its
 * inputs and `got_*` the outputs. `bad` must stay 0: no result is invented, and the stream never sticks.
 */
export function deliveryFrame(stream: Circuit, capacity: number, isIndependent: boolean): Module {
  return defineModule(
    "frame",
    { is_picked: 1, ...portWidths(stream.module.inputs) },
    ({ is_picked, ...inputs }: Signals) => {
      const outputs = instantiate(stream.module, inputs, "core");
      const { flush, accept, deliver, unanswered, isInvented, isOverfull } = traffic(stream, capacity, {
        ...inputs,
        ...outputs,
      });
      const [following, ahead] = [controlRegister("following"), controlRegister("ahead", unanswered.width)];
      const [isFollowed, place] = [or(following, and(is_picked, accept)), mux(following, ahead, unanswered)];
      const due = and(isFollowed, equal(place, 0), outputs.out_valid);
      following.set(and(isFollowed, not(and(due, deliver)), not(flush)));
      ahead.set(subtract(place, 0, deliver));
      const given = mapValues(inputs, (input, name) => {
        const kept = dataRegister(`kept_${name}`, input.width);
        const value = mux(following, kept, input);
        kept.set(value);
        return value;
      });

      const isEmpty = equal(unanswered, 0);
      const isWilling = and(inputs.out_ready, or(inputs.in_valid, isIndependent ? not(isEmpty) : LOW));
      const waited = controlRegister("waited", widthFor(patienceOf(stream) + 1));
      waited.set(gated(not(or(accept, deliver, flush)), add(waited, 0, isWilling)));
      const named = (prefix: string, words: Signals): Signals =>
        Object.fromEntries(Object.entries(words).map(([name, word]) => [prefix + name, word]));
      return {
        bad: or(isInvented, isOverfull, equal(waited, patienceOf(stream) + 1)),
        due,
        ...named("given_", given),
        ...named("got_", outputs),
      };
    },
  );
}
