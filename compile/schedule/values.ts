// Keeps each word from the clock that makes it to the last that reads it, in registers or in a memory.
import { bitLength } from "../../math/bits.js";
import { distinctBy, groupBy, largest, range } from "../../math/lists.js";
import type { Signal } from "../../netlist/graph.js";
import { and, cases, mux, not, or } from "../../netlist/logic.js";
import { memory } from "../../netlist/memory.js";
import { add, subtract } from "../../netlist/operators.js";
import { copyNode } from "../../netlist/rebuild.js";
import { constant, HIGH, LOW } from "../../netlist/signal.js";
import { controlRegister, registered, type Wire, wire } from "../../netlist/state.js";
import { concat, resize } from "../../netlist/wiring.js";
import type { Rounds, Timed } from "./rounds.js";
import { feedersOf, initialOf, isLong, type Line, type Sources } from "./sources.js";
import type { Timetable } from "./timetable.js";

/** A memory must have this many words for each read port, as most devices copy it for each. */
const WORDS_PER_PORT = 4;

export type Read = readonly [time: number, word: Signal];

/** A word that stands until some time. Registers pass it on from there, each for one interval. */
class Held {
  private readonly copies: Signal[];

  constructor(
    private readonly rounds: Rounds,
    private readonly name: string,
    first: Signal,
    readonly until: number,
  ) {
    this.copies = [first];
  }

  at(time: number): Signal {
    const { rounds, copies, until } = this;
    const wanted = Math.max(0, Math.ceil((time - until) / rounds.interval));
    for (let count = copies.length; count <= wanted; count++) {
      const enable = rounds.during([until + (count - 1) * rounds.interval]);
      copies.push(registered(`${this.name}_held${count}`, copies[count - 1], { enable }));
    }
    return copies[wanted];
  }
}

/** A delay line in a memory, as a ring. Reset does not clear a memory, so a word from before it reads as the initial one. */
class Ring {
  private readonly ports: { data: Wire; reads: Map<number, { time: number; age: Signal }> }[] = [];
  private readonly known = new Map<string, Signal>();
  private readonly name: string;

  constructor(
    private readonly rounds: Rounds,
    private readonly line: Line,
    readonly filled: number,
    readonly addressBits: number,
  ) {
    this.name = `${line.histories[0].name}`.replace(/(_ago1)?$/, "_line");
  }

  /** `age` is needed a clock earlier. */
  read(time: number, age: Signal): Signal {
    const [slot, key] = [time % this.rounds.interval, `${time} ${age.id} ${age.value}`];
    let data = this.known.get(key);
    if (data) return data;
    const free = this.ports.find(({ reads }) => !reads.has(slot));
    const port = free ?? {
      data: wire(`${this.name}_word${this.ports.length}`, this.line.source.width),
      reads: new Map(),
    };
    if (!free) this.ports.push(port);
    port.reads.set(slot, { time, age });
    data = port.data;
    this.known.set(key, data);
    return data;
  }

  build(wordAt: (word: Signal, time: number) => Signal): () => void {
    const { rounds, line, name, addressBits, filled } = this;
    // Its top bit stays 1 once the ring has been gone round.
    const count = controlRegister(`${name}_count`, addressBits + 1);
    const moves = Math.max(line.when ? filled : 0, rounds.interval - 1);
    const advance = and(rounds.during([moves]), line.when ? wordAt(line.when, moves) : HIGH);
    const next = add(concat(LOW, resize(count, addressBits)), 1);
    count.set(mux(advance, concat(or(count.msb, next.msb), resize(next, addressBits)), count));
    const position = new Held(rounds, `${name}_count`, count, moves);
    const address = resize(position.at(filled), addressBits);
    const write = { enable: rounds.during([filled]), address, data: wordAt(line.source, filled) };

    return () => {
      const reads = this.ports.map(({ reads: own }, port) => {
        const chosen = (what: string, of: (read: { time: number; age: Signal }) => Signal): Signal =>
          rounds.multiplexed(
            `${name}_${what}${port}`,
            [...own.values()].map((read): Timed => [read.time - 1, of(read)]),
          );
        const newest = chosen("newest", ({ time }) => position.at(time - 1));
        const back = subtract(
          concat(LOW, resize(newest, addressBits)),
          concat(
            LOW,
            chosen("age", ({ age }) => age),
          ),
        );
        const enable = rounds.during([...own.values()].map(({ time }) => time - 1));
        const isWritten = registered(`${name}_written${port}`, or(newest.msb, not(back.msb)), { enable });
        return { address: resize(back, addressBits).named(`${name}_address${port}`), enable, isWritten };
      });
      const initial = constant(line.source.width, initialOf(line.histories[0]));
      const words = memory(name, { depth: 2 ** addressBits, write, reads, registeredRead: true });
      for (const [port, { data }] of this.ports.entries()) data.drive(mux(reads[port].isWritten, words[port], initial));
    };
  }
}

export class Values {
  private readonly held = new Map<Signal, Held>();
  readonly rings = new Map<Line, Ring>();
  /** For each line of registers: when it shifts, and its registers from age 1, with one more than it has histories. */
  private readonly shifted = new Map<Line, { time: number; registers: ReturnType<typeof controlRegister>[] }>();
  private readonly lineOfSource = new Map<Signal, Line>();

  constructor(
    private readonly rounds: Rounds,
    private readonly sources: Sources,
    private readonly timetable: Timetable,
  ) {}

  /** `signal` is the node's value until that time. */
  define(node: Signal, name: string, signal: Signal, until: number): void {
    this.held.set(node, new Held(this.rounds, name, signal, until));
  }

  /** Decides how each line is kept, from all that will be read. Every other word has been defined. */
  planLines(reads: readonly Read[]): void {
    const { sources, timetable } = this;
    const fillOf = (line: Line): number => timetable.fills.get(line) ?? 0;
    const all = [
      ...reads,
      ...sources.lines.flatMap((line) => feedersOf(line).map((word): Read => [fillOf(line), word])),
    ];
    const ofLines = all.flatMap(([time, word]) => {
      const whole = sources.lineOfLookup(word);
      const parts = sources.behindOperand(whole ? word.args[0] : word).flatMap((leaf) => {
        const line = sources.places.get(leaf)?.line;
        return line ? { line, time: whole ? time - 1 : time, word: leaf } : [];
      });
      return whole ? [...parts, { line: whole, time, word }] : parts;
    });
    const byLine = groupBy(ofLines, ({ line }) => line);
    for (const line of sources.lines) {
      const own = distinctBy(byLine.get(line) ?? [], ({ time, word }) => `${time} ${word.id}`);
      const ports = largest(
        [...groupBy(own, ({ time }) => time % this.rounds.interval).values()].map(({ length }) => length),
      );
      const times = own.map(({ time }) => time);
      if (!line.when) this.lineOfSource.set(line.source, line);
      // A memory is read a clock earlier than a register, which may be too early for the word before this input's.
      const isTooEarly = ({ time, word }: (typeof own)[number]): boolean =>
        time - 1 <= fillOf(line) - this.rounds.interval && (line.when !== undefined || word === line.histories[0]);
      if (!isLong(line) || ports * WORDS_PER_PORT > line.histories.length || own.some(isTooEarly))
        this.planRegisters(line, fillOf(line), times);
      else {
        // Later inputs write while this one still reads.
        const ahead = Math.max(0, Math.ceil((largest(times) - 1 - fillOf(line)) / this.rounds.interval));
        this.rings.set(line, new Ring(this.rounds, line, fillOf(line), bitLength(line.histories.length + ahead)));
      }
    }
  }

  /** A line shifts as late as its source stands anyway, and so that its last read finds the word one place further on. */
  private planRegisters(line: Line, fill: number, times: readonly number[]): void {
    const { rounds, sources } = this;
    const [first, last] = [times.reduce((a, b) => Math.min(a, b), Number.MAX_SAFE_INTEGER), largest(times)];
    const feeders = feedersOf(line).flatMap((word) => sources.behind(word));
    const stands = Math.min(last, ...feeders.map((leaf) => this.held.get(leaf)?.until ?? 0));
    const isFixed = feeders.some((leaf) => sources.places.has(leaf));
    const time = isFixed
      ? fill
      : Math.max(fill, Math.min(Math.max(stands, last - rounds.interval), first + rounds.interval - 1));
    const [{ width }, { length }] = [line.source, line.histories];
    const nameAt = (age: number): string => line.histories[age]?.name ?? `${line.histories[length - 1].name}_held`;
    const registers = range(length + 1).map((age) => controlRegister(nameAt(age), width, initialOf(line.histories[0])));
    this.shifted.set(line, { time, registers });
    for (const [age, history] of line.histories.entries()) {
      const after = line.when ? undefined : registers[age + 1];
      this.define(history, `${history.name}`, after ?? registers[age], after ? time + rounds.interval : time);
    }
  }

  at(word: Signal, time: number): Signal {
    if (!word.owner) return word;
    const place = this.sources.places.get(word);
    const ring = place && this.rings.get(place.line);
    if (ring) return ring.read(time, constant(ring.addressBits, place.age));
    const own = place && this.shifted.get(place.line);
    if (own && time <= own.time) return own.registers[place.age - 1];
    const held = this.held.get(word);
    if (!held)
      return copyNode(
        word,
        word.args.map((arg) => this.at(arg, time)),
      );
    const line = this.shifted.get(this.lineOfSource.get(word) as Line);
    const isInLine = line && time > Math.max(held.until, line.time) && time <= line.time + this.rounds.interval;
    return isInLine ? line.registers[0] : held.at(time);
  }

  /** As `at`, for a multiplier's operand, which `shape` gives its place and width. */
  operandAt(word: Signal, time: number, shape: (word: Signal) => Signal): Signal {
    const { sources } = this;
    const lookUp = (at: number, entry: (word: Signal) => Signal): Signal => {
      const [selector, otherwise, ...entries] = word.args;
      const keys = word.op.kind === "table" ? word.op.keys : [];
      return cases(
        this.at(selector, at),
        keys.map((key, index) => [key, entry(entries[index])]),
        entry(otherwise),
      );
    };
    const ring = this.rings.get((sources.lineOfLookup(word) ?? this.lineOfSource.get(word)) as Line);
    const ageOf = (entry: Signal): Signal => constant(ring?.addressBits ?? 1, sources.places.get(entry)?.age ?? 0);
    if (sources.lookups.has(word))
      return ring && sources.lineOfLookup(word)
        ? shape(ring.read(time, lookUp(time - 1, ageOf)))
        : lookUp(time, (entry) => shape(this.at(entry, time)));
    // The newest word comes from the memory too, which saves a multiplexer.
    const isInRing = ring && time > ring.filled + 1 && !sources.places.has(word);
    return shape(isInRing ? ring.read(time, ageOf(word)) : this.at(word, time));
  }

  /** Whether one signal has the word at all of these times. */
  standsThrough(word: Signal, times: readonly number[]): boolean {
    const isInMemory = (leaf: Signal): boolean => this.rings.has(this.sources.places.get(leaf)?.line as Line);
    if (this.sources.lookups.has(word) || this.sources.behind(word).some(isInMemory)) return false;
    return this.sources
      .behind(word)
      .every((leaf) => times.every((time) => this.at(leaf, time) === this.at(leaf, times[0])));
  }

  /** Connects the lines, once all that reads them has been built. */
  finish(): void {
    for (const [{ source, when }, { time, registers }] of this.shifted) {
      const enable = and(this.rounds.during([time]), when ? this.at(when, time) : HIGH);
      for (const [age, register] of registers.entries())
        register.set(mux(enable, registers[age - 1] ?? this.at(source, time), register));
    }
    const readers = [...this.rings.values()].map((ring) => ring.build((word, time) => this.at(word, time)));
    for (const connect of readers) connect();
  }
}
