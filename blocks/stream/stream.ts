// Words under a valid/ready handshake, and what a design does with them between the cores that it places.
import { largest, mapValues, range } from "../../math/lists.js";
import { fail } from "../../netlist/draft.js";
import {
  and,
  block,
  controlRegister,
  mux,
  not,
  or,
  type Signal,
  type Signals,
  type Wire,
  wire,
} from "../../netlist/index.js";
import { occupancy, queue } from "./fifo.js";
import { branched, type Flow, isSameRate, merged, SOURCE, through } from "./flow.js";

const DEEPEST_BUFFER = 65_536;

type Joined<All> = All extends readonly [Stream<infer First>, ...infer Rest] ? First & Joined<Rest> : unknown;

/** A beat moves in each clock in which `valid` and `ready` are both 1. A stream has one reader; for more, `fork` it. */
export class Stream<Payload extends Signals = Signals> {
  /** Its reader drives this. */
  readonly ready: Wire;

  constructor(
    readonly valid: Signal,
    readonly data: Payload,
    readonly flow: Flow = SOURCE,
    readonly name = "stream",
  ) {
    this.ready = wire(`${name}_ready`, 1);
  }

  /** A stream that can be read before its source is built; `connect` that source to it. */
  static open<Name extends string>(name: string, widths: Record<Name, number>): Stream<Record<Name, Wire>> {
    return new Stream(
      wire(`${name}_valid`, 1),
      mapValues(widths, (width, field) => wire(`${name}_${field}`, width)),
      SOURCE,
      name,
    );
  }

  /**
   * One beat of each, side by side. The streams that come early get a buffer, so that the branches of a fork
   * meet again at full rate.
   */
  static join<const All extends readonly Stream[]>(...streams: All): Stream<Joined<All> & Signals> {
    const fields = streams.flatMap(({ data }) => Object.keys(data));
    const repeated = fields.find((field, index) => fields.indexOf(field) < index);
    if (repeated) fail(`two streams of a join have the field ${repeated}; rename one with map`);
    if (!streams.every(({ flow }) => isSameRate(flow.rate, streams[0].flow.rate)))
      fail("the streams of a join have different rates");
    const latest = largest(streams.map(({ flow }) => flow.latency.max));
    const level = streams.map((stream) =>
      stream.flow.latency.min < latest ? stream.buffer(latest - stream.flow.latency.min + 1) : stream,
    );
    const data = Object.assign({}, ...level.map((stream) => stream.data));
    const joined = new Stream(
      and(...level.map(({ valid }) => valid)).named("joined_valid"),
      data,
      merged(level.map(({ flow }) => flow)),
      "joined",
    );
    for (const stream of level) stream.take(and(joined.valid, joined.ready));
    return joined;
  }

  /** Becomes the stream's one reader. Returns its ports under the names that a stream design gives. */
  take(ready: Signal): Payload & { out_valid: Signal } {
    if (this.ready.args.length > 0) fail(`the stream ${this.name} has two readers; fork it`);
    this.ready.drive(ready);
    return { out_valid: this.valid, ...this.data };
  }

  /** Makes this the source of a stream from `open`. */
  connect(sink: Stream<Record<keyof Payload & string, Wire>>): void {
    const given: Signals = this.take(sink.ready);
    (sink.valid as Wire).drive(this.valid);
    for (const [field, word] of Object.entries<Wire>(sink.data))
      word.drive(given[field] ?? fail(`the stream ${this.name} has no field ${field}`));
  }

  /** The same beats with other words, by logic without state. */
  map<Next extends Signals>(change: (data: Payload) => Next): Stream<Next> {
    const mapped = new Stream(this.valid, change(this.data), this.flow, this.name);
    this.take(mapped.ready);
    return mapped;
  }

  /** Copies. Each takes a beat in its own time, and the beat moves on when all have. */
  fork(count = 2): Stream<Payload>[] {
    return block("fork_control", "Offers each beat to several readers, until all have taken it.", () => {
      const served = range(count).map((branch) => controlRegister(`branch${branch}_served`));
      const copies = served.map(
        (has, branch) =>
          new Stream(
            and(this.valid, not(has)).named(`branch${branch}_valid`),
            this.data,
            branched(this.flow),
            `branch${branch}`,
          ),
      );
      const content = copies.map(({ ready }, branch) => or(served[branch], ready));
      const ready = and(...content).named("all_served");
      this.take(ready);
      for (const [branch, has] of served.entries()) has.set(mux(this.valid, and(content[branch], not(ready)), has));
      return copies;
    });
  }

  /** A queue of `depth` beats, which adds a clock. No path leads through it, and from a depth of 2 it keeps the full rate. */
  buffer(depth = 2): Stream<Payload> {
    if (!Number.isInteger(depth) || depth < 2 || depth > DEEPEST_BUFFER)
      fail(`a buffer holds 2 to ${DEEPEST_BUFFER} beats, not ${depth}`);
    return block("buffer", `A queue of ${depth} beats.`, () => {
      const [push, pop] = [wire("push", 1), wire("pop", 1)];
      const { any, room } = occupancy("beats_held", depth, push, pop);
      const data = Object.keys(this.data).length > 0 ? queue("beats", depth, push, this.data, pop) : {};
      const stage = { rate: [1], latency: { min: 1, max: 1 }, interval: 1, capacity: depth };
      const buffered = new Stream(any.named("buffered_valid"), data as Payload, through(this.flow, stage), "buffered");
      this.take(room);
      push.drive(and(this.valid, room));
      pop.drive(and(any, buffered.ready));
      return buffered;
    });
  }
}
