// The controller of a scheduled core. Its clocks come in rounds of one interval each, and an input enters between two.
// A time counts the clocks since an input was taken, from 0, so it names a round of that input and a slot in it.
import { widthFor } from "../../math/bits.js";
import { distinctBy, groupBy, range } from "../../math/lists.js";
import type { Signal, Signals } from "../../netlist/graph.js";
import { and, cases, mux, not, or } from "../../netlist/logic.js";
import { add, equal } from "../../netlist/operators.js";
import { constant, HIGH, LOW } from "../../netlist/signal.js";
import { controlRegister, registered, type Variable, when } from "../../netlist/state.js";
import { concat, zeros } from "../../netlist/wiring.js";

export type Timed = readonly [time: number, value: Signal];

/** Tables that choose by the slot and by another word are joined, up to an address of this many bits. */
const WIDEST_ADDRESS = 14;

const isOfConstants = ({ op, args }: Signal): boolean =>
  op.kind === "table" && args.slice(1).every(({ owner }) => !owner);

export class Rounds {
  /** 0 while a result waits to be taken, which freezes everything. */
  readonly running = controlRegister("running", 1, 1).explained("0 while a result waits to be taken");
  readonly accept: Signal;
  private readonly slot: Variable;
  private readonly isLastSlot = controlRegister("is_last_slot", 1, 1);
  /** For each round: whether an input is in it. */
  private readonly valids: Variable[] = [];
  private readonly strobes = new Map<string, Signal>();
  private end: number;

  constructor(
    readonly interval: number,
    inValid: Signal,
  ) {
    this.slot = controlRegister("slot", widthFor(interval - 1), interval - 1);
    this.slot.explained("the clock within a round; it rests at the last");
    this.accept = and(inValid, this.inReady).named("accept");
    this.end = interval - 1;
  }

  private get inReady(): Signal {
    return and(this.running, this.isLastSlot);
  }

  private slotOf(time: number): number {
    return ((time % this.interval) + this.interval) % this.interval;
  }

  /** Each time's constant, from a register, so that the decoding of the slot is on no path through the data. */
  private decoded(name: string, width: number, values: readonly (readonly [time: number, value: number])[]): Signal {
    const entries = values.map(([time, value]) => [this.slotOf(time - 1), constant(width, value)] as const);
    const isOneSlot = width === 1 && entries.length === 1 && values[0][1] === 1;
    const next = isOneSlot ? equal(this.slot, entries[0][0]) : cases(this.slot, entries, zeros(width));
    return registered(name, next, { enable: this.running });
  }

  /** 1 in the slots of these times, whether or not an input is there. */
  inSlots(times: readonly number[]): Signal {
    const slots = [...new Set(times.map((time) => this.slotOf(time)))].sort((a, b) => a - b);
    if (slots.length === 0 || slots.length === this.interval) return slots.length === 0 ? LOW : HIGH;
    if (slots[0] === this.interval - 1) return this.isLastSlot;
    const name = slots.length === 1 ? `in_slot${slots[0]}` : `in_slots${slots[0]}_to${slots.at(-1)}`;
    const strobe =
      this.strobes.get(`${slots}`) ??
      this.decoded(
        name,
        1,
        slots.map((slot) => [slot, 1]),
      );
    this.strobes.set(`${slots}`, strobe);
    return strobe;
  }

  /** 1 at the times of `ones` and 0 at those of `zeros`, and a constant if that will do. */
  flag(ones: readonly number[], zeros: readonly number[]): Signal {
    return zeros.length === 0 && ones.length > 0 ? HIGH : this.inSlots(ones);
  }

  private validIn(round: number): Signal {
    while (this.valids.length <= round) this.valids.push(controlRegister(`round${this.valids.length}_valid`));
    return this.valids[round];
  }

  /** 1 in the clocks in which an input is at one of these times, and moves on. */
  during(times: readonly number[]): Signal {
    const rounds = groupBy(times, (time) => Math.floor(time / this.interval));
    this.end = times.reduce((a, b) => Math.max(a, b), this.end);
    const name = times.length === 1 ? `at_time${times[0]}` : `from_time${times.reduce((a, b) => Math.min(a, b))}`;
    return and(
      this.running,
      or(
        ...[...rounds].map(([round, own]) =>
          and(this.validIn(round), this.inSlots(own)).labelled({ base: `round${round}_is_due`, provisional: true }),
        ),
      ),
    ).named(name);
  }

  /** Each value at its time, and any of them at other times. No two of the times have one slot. */
  multiplexed(name: string, timed: readonly Timed[]): Signal {
    const choices = this.withJoinedTables(name, timed);
    const keyOf = ([, value]: Timed): unknown => value.value ?? value;
    const sources = distinctBy(choices, keyOf);
    if (sources.length === 1) return sources[0][1];
    const places = new Map(sources.map((source, index) => [keyOf(source), index]));
    const indices = choices.map((choice) => [choice[0], places.get(keyOf(choice)) ?? 0] as const);
    const index = this.decoded(`${name}_source`, widthFor(sources.length - 1), indices);
    const level = (words: Signal[], bit: Signal): Signal[] =>
      range(Math.ceil(words.length / 2)).map((at) => mux(bit, words[2 * at + 1] ?? words[2 * at], words[2 * at]));
    return index
      .bits()
      .reduce(
        level,
        sources.map(([, value]) => value),
      )[0]
      .named(`${name}_chosen`);
  }

  /** Constants, and tables of constants with one selector, become one table that the slot addresses too. */
  private withJoinedTables(name: string, timed: readonly Timed[]): Timed[] {
    const selectorOf = ([, value]: Timed): Signal | undefined =>
      isOfConstants(value) && value.args[0].width + this.slot.width <= WIDEST_ADDRESS ? value.args[0] : undefined;
    const first = timed.map(selectorOf).find(Boolean) ?? LOW;
    const groups = groupBy(timed, (each) => (each[1].owner ? selectorOf(each) : first));
    return [...groups].flatMap(([selector, group]): Timed[] => {
      if (!selector || distinctBy(group, ([, value]) => value.value ?? value).length === 1) return group;
      const codes = selector.owner ? range(2 ** selector.width) : [0];
      const entries = group.flatMap(([time, value]) => {
        const keys = value.op.kind === "table" ? value.op.keys : [];
        const words = new Map(keys.map((key, index) => [Number(key.value), value.args[index + 2]]));
        return codes.map(
          (code) => [this.slotOf(time) * codes.length + code, words.get(code) ?? value.args[1] ?? value] as const,
        );
      });
      const address = selector.owner ? concat(this.slot, selector) : this.slot;
      const table = cases(
        address,
        entries.sort(([a], [b]) => a - b),
        zeros(group[0][1].width),
      ).named(`${name}_table`);
      return group.map(([time]) => [time, table]);
    });
  }

  /** Completes the controller, with a result on offer at this time. Returns `in_ready` and `out_valid`. */
  offering(time: number, outReady: Signal): Signals {
    const { interval, slot, isLastSlot, valids, running, accept } = this;
    const outValid = or(this.during([time]), not(running));
    running.set(or(not(outValid), outReady));

    const isEnding = this.slotOf(this.end) < interval - 2 ? this.during([this.end]) : LOW;
    const hasYounger = or(...valids.slice(0, -1)).named("has_younger_input");
    when(running, () => {
      slot.set(add(slot, 1));
      isLastSlot.set(equal(slot, interval - 2));
      // The rest of a round that has no work is skipped, so that the next input need not wait for it.
      when(and(isEnding, not(hasYounger)).named("ends_early"), () => {
        slot.set(interval - 1);
        isLastSlot.set(1);
        valids.at(-1)?.set(0);
      });
      when(isLastSlot, () => {
        const goesOn = or(accept, hasYounger).named("has_work");
        slot.set(mux(goesOn, zeros(slot.width), constant(slot.width, interval - 1)));
        isLastSlot.set(not(goesOn));
        for (const [round, valid] of valids.entries()) valid.set(valids[round - 1] ?? accept);
      });
    });
    return { in_ready: this.inReady, out_valid: outValid };
  }
}
