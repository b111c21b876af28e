// Visits every state of a stream's control, with one beat symbolic and the data of all others unknown. Equal gates are
// built once, so that beat's words are the same wherever it has stalled, and the states are finite.

import { createHash } from "node:crypto";
import { range } from "../../math/lists.js";
import type { Circuit } from "../../unit/circuit.js";
import { FALSE, TRUE } from "../aig.js";
import type { Words } from "../blast.js";
import { patienceOf } from "../handshake-frame.js";
import { MOST_GATES } from "../operation.js";
import type { Machine, State } from "./states.js";

interface Search {
  circuit: Circuit;
  capacity: number;
  /** Each beat is answered without the following ones. */
  isIndependent: boolean;
  beat: { operands: Words; results: Words };
  /** Operands of one bit whose values are visited in turn, as the control may depend on them. */
  modes: readonly string[];
  /** Whether `out_ready` may be 0. */
  stalls: boolean;
  seconds?: number;
}

interface Place {
  state: State;
  unanswered: number;
  /** The place of the next input in the rate's period. */
  turn: number;
  /** How many results come before that of the symbolic beat; negative if it is not in the core. */
  ahead: number;
  /** 1 for the operands that the symbolic beat stands for: those with its modes. */
  when: number;
}

export interface Offer {
  outputs: Words;
  when: number;
}

/** By place, the clocks in which nothing goes in or out, each with 1 if both sides were willing. */
type Waits = Map<number, [to: number, cost: number][]>;

/** `broken`: it invents, hoards or withholds results. `steered`: its control depends on its data. `open`: anything else. */
type Halt = "broken" | "steered" | "open";

const MOST_PLACES = 1 << 20;

const valuesOf = (bits: readonly string[]): Record<string, number>[] =>
  range(2 ** bits.length).map((code) => Object.fromEntries(bits.map((name, bit) => [name, (code >> bit) & 1])));

function waitsLongerThan(patience: number, waits: Waits): boolean {
  const longest = new Map<number, number>();
  const open = new Set(waits.keys());
  for (const from of open) {
    open.delete(from);
    for (const [to, cost] of waits.get(from) ?? []) {
      const waited = (longest.get(from) ?? 0) + cost;
      if (waited > patience) return true;
      if (waited <= (longest.get(to) ?? 0)) continue;
      longest.set(to, waited);
      open.add(to);
    }
  }
  return false;
}

/** The outputs with which the symbolic beat may be offered. */
export function searchStream(
  machine: Machine,
  { circuit, capacity, isIndependent, beat, modes, stalls, seconds = Infinity }: Search,
): Offer[] | Halt {
  const deadline = performance.now() + 1000 * seconds;
  const names = Object.keys(beat.results);
  const numbers = new Map<string, number>();
  const open: [number, Place][] = [];
  const numberOf = (place: Place): number => {
    const words = Int32Array.from(place.state);
    const key = createHash("sha256")
      .update(words)
      .update(`${place.unanswered} ${place.turn} ${place.ahead} ${place.when}`)
      .digest("base64");
    const number = numbers.get(key) ?? numbers.size;
    if (number === numbers.size) open.push([number, place]);
    numbers.set(key, number);
    return number;
  };
  const hasFlush = circuit.protocol.kind === "stream" && circuit.protocol.flush;
  const rate = (circuit.protocol.kind === "stream" && circuit.protocol.rate) || [1];
  const last = circuit.protocol.kind === "stream" ? circuit.protocol.last : undefined;
  const sides = valuesOf([...(stalls ? ["out_ready"] : []), ...(hasFlush ? ["flush"] : [])]);
  const offered = [
    { in_valid: FALSE },
    ...valuesOf(last ? [...modes, last] : modes).map((values) => ({ ...values, in_valid: TRUE })),
  ];
  const controls = sides.flatMap((side) =>
    offered.map((offer): Record<string, number> => ({ out_ready: TRUE, ...side, ...offer })),
  );
  const { aig } = machine;
  const offers = new Map<string, Offer>();
  const waits: Waits = new Map();

  /** Undefined if the clock keeps the rules. */
  const visit = (from: number, place: Place, control: (typeof controls)[number], picks: boolean): Halt | undefined => {
    const { outputs, nextState } = machine.clock(place.state, { ...(picks && beat.operands), ...control });
    const [[ready], [valid]] = [outputs.in_ready, outputs.out_valid];
    if (![ready, valid].every((bit) => bit === FALSE || bit === TRUE)) return "steered";
    const [accept, deliver] = [control.in_valid & ready, control.out_ready & valid];
    const owed = place.unanswered + (last && !control[last] ? 0 : accept * rate[place.turn]);
    const unanswered = owed - deliver;
    if (valid > owed || unanswered > capacity || (accept && control.flush)) return "broken";
    const ahead = picks ? place.unanswered : place.ahead;
    const when = picks
      ? modes.reduce((all, name) => aig.and(all, beat.operands[name][0] ^ control[name] ^ 1), TRUE)
      : place.when;
    if (ahead === 0 && valid) {
      const bits = names.flatMap((name) => outputs[name]);
      if (bits.some((bit) => bit < 0)) return "open";
      offers.set(`${bits} ${when}`, { outputs, when });
    }
    // Once the symbolic beat has left, the places without it cover what follows.
    if (control.flush && ahead >= 0) return undefined;
    if (ahead === 0 && deliver) return undefined;
    const to = numberOf({
      state: nextState,
      unanswered: control.flush ? 0 : unanswered,
      turn: control.flush ? 0 : (place.turn + accept) % rate.length,
      ahead: ahead < 0 ? ahead : ahead - deliver,
      when,
    });
    if (ahead >= 0) return undefined;
    if (accept) return names.length > 0 ? visit(from, place, control, true) : undefined;
    const isWilling = control.out_ready && (control.in_valid || (isIndependent && unanswered > 0));
    if (!deliver && !control.flush) waits.set(from, [...(waits.get(from) ?? []), [to, Number(isWilling)]]);
    return undefined;
  };

  numberOf({ state: machine.afterReset(), unanswered: 0, turn: 0, ahead: -1, when: TRUE });
  for (let next = open.pop(); next; next = open.pop()) {
    if (numbers.size > MOST_PLACES || aig.size > MOST_GATES || performance.now() > deadline) return "open";
    for (const control of controls) {
      const fault = visit(...next, control, false);
      if (fault) return fault;
    }
  }
  return waitsLongerThan(patienceOf(circuit), waits) ? "broken" : [...offers.values()];
}
