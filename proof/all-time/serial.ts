// Every word of a free-running array, whatever came before it and whatever follows.

import type { SerialFormat } from "../../blocks/stream/serial.js";
import { mapValues, range } from "../../math/lists.js";
import type { GateNetlist } from "../../sim/builtin/gates.js";
import type { Core } from "../../unit/core.js";
import { FALSE, TRUE } from "../aig.js";
import type { Words } from "../blast.js";
import { covers, type Forced, joined, Machine, type State } from "./states.js";
import type { Stream } from "./stream.js";

/** Whether `out_first` is `in_first`, so many clocks later, and 0 until then. */
export function marksResults(machine: Machine, latency: number): boolean {
  const mark = machine.aig.input();
  let [marked, fresh] = [machine.anyState, machine.afterReset()];
  for (let age = 0; ; age++) {
    const [late, early] = [machine.clock(marked, age === 0 ? { in_first: mark } : {}), machine.clock(fresh, {})];
    if (age === latency) return late.outputs.out_first[0] === mark;
    if (early.outputs.out_first[0] !== FALSE) return false;
    [marked, fresh] = [late.nextState, early.nextState];
  }
}

/** The states in which a word may begin: after a reset or a whole word, and any number of idle clocks. */
export function statesBetweenWords(machine: Machine, slots: number): State {
  const after = (state: State, in_first: number): State => machine.clock(state, { in_first }).nextState;
  for (let between = machine.afterReset(); ; ) {
    let next = after(between, FALSE);
    if (covers(between, next)) next = range(slots - 1).reduce((state) => after(state, FALSE), after(between, TRUE));
    if (covers(between, next)) return between;
    between = joined(between, next);
  }
}

/** The array in some clock of a word's passage, with the result's lanes in each slot so far. */
interface Passage {
  age: number;
  state: State;
  slots: readonly Words[];
}

export async function servesEveryWord(
  core: Core,
  format: SerialFormat,
  netlist: GateNetlist,
  stream: Stream,
  seconds?: number,
): Promise<boolean> {
  const { slots, digit, order, held } = format;
  const { aig, operands } = stream.beat;
  const [machine, latency] = [new Machine(aig, netlist, core.reset), core.circuit.latency.max];
  if (!marksResults(machine, latency)) return false;

  const placeOf = (width: number, slot: number): number =>
    order === "lsb-first" ? slot * digit : width - (slot + 1) * digit;
  const lanesIn = (slot: number): Words =>
    mapValues(operands, (bits, name) =>
      held?.includes(name) ? bits : range(digit).map((bit) => bits[placeOf(bits.length, slot) + bit] ?? FALSE),
    );
  const wordsIn = (lanes: readonly Words[]): Words =>
    Object.fromEntries(
      core.contract.outputs.map(({ name, width }) => {
        const bits = (order === "lsb-first" ? lanes : lanes.toReversed()).flatMap((slot) => slot[name]);
        return [name, order === "lsb-first" ? bits.slice(0, width) : bits.slice(-width)];
      }),
    );
  const clocked = ({ age, state, slots: seen }: Passage, inputs: Forced): Passage => {
    const { outputs, nextState } = machine.clock(state, inputs);
    return { age: age + 1, state: nextState, slots: age < latency ? seen : [...seen, outputs] };
  };
  const resultsOf = (from: Passage, inputsIn: (clock: number) => Forced): Words =>
    wordsIn(
      range(latency + slots - from.age).reduce((passage, clock) => clocked(passage, inputsIn(clock)), from).slots,
    );
  const markIn = (slot: number): Forced => (slot < slots ? { in_first: slot === 0 ? TRUE : FALSE } : {});

  const start: Passage = { age: 0, state: statesBetweenWords(machine, slots), slots: [] };
  let passage = range(slots).reduce((before, slot) => clocked(before, { ...lanesIn(slot), ...markIn(slot) }), start);
  const [seen, deadline] = [[] as Words[], performance.now() + 1000 * (seconds ?? Infinity)];
  const idle = { ...mapValues(operands, () => FALSE), in_first: FALSE };
  // An array may need the zeros of its idle clocks. Then each gap before the next word is a case, until none matters.
  for (let gap = 0; performance.now() < deadline; gap++) {
    const isOver = gap === latency;
    const whateverFollows = gap % slots === 0 || isOver ? resultsOf(passage, () => ({})) : undefined;
    if (
      whateverFollows &&
      (isOver ||
        Object.values(whateverFollows)
          .flat()
          .every((bit) => bit >= 0))
    )
      return stream.areResults([...seen, whateverFollows].map((outputs) => ({ outputs, when: TRUE })));
    seen.push(resultsOf(passage, markIn));
    passage = clocked(passage, idle);
  }
  return false;
}
