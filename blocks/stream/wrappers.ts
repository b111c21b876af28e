// Stream wrappers for cores that take whole words. Each gets the stream's inputs and returns its outputs.
import {
  and,
  controlRegister,
  instantiate,
  type Module,
  mux,
  not,
  or,
  registered,
  type Signals,
  wire,
} from "../../netlist/index.js";
import { occupancy, queue } from "./fifo.js";
import { skidBuffer } from "./skid-buffer.js";

/** A core with registers carries the valid bit and the tag itself. It moves unless a stalled result has filled the skid buffer. */
export function wrapFeedForward(core: Module, { out_ready, ...offered }: Signals): Signals {
  const skid = skidBuffer();
  const { in_valid, in_tag, ...operands } = offered;
  const { out_valid, ...results }: Signals = core.inputs.some(({ name }) => name === "in_valid")
    ? instantiate(core, { en: skid.ready, ...offered }, "core")
    : { out_valid: in_valid, ...instantiate(core, operands, "core"), ...(in_tag && { out_tag: in_tag }) };
  return { in_ready: skid.ready, ...skid.offer(out_valid, results, out_ready) };
}

/** The core holds its result until the next start, which waits until that result has somewhere to go. */
export function wrapIterative(core: Module, stream: Signals): Signals {
  const { in_valid, out_ready, in_tag, ...operands } = stream;
  const skid = skidBuffer();
  const start = wire("start", 1);
  const { busy, done, ...results } = instantiate(core, { start, ...operands }, "core");
  const inReady = and(not(busy), skid.ready);
  start.drive(and(in_valid, inReady));
  if (in_tag) results.out_tag = registered("tag", in_tag, { enable: start });
  const waiting = controlRegister("result_waiting");
  const valid = or(done, waiting).named("result_valid");
  waiting.set(and(valid, not(skid.ready)));
  return { in_ready: inReady, ...skid.offer(valid, results, out_ready) };
}

/**
 * Adds tags to a core that is a stream already and has at most `capacity` inputs unanswered.
 * If it can answer in the clock of its operands, their tag must pass the empty queue.
 */
export function wrapWithTags(core: Module, capacity: number, answersAtOnce: boolean, stream: Signals): Signals {
  const { in_tag, in_valid, ...others } = stream;
  const room = wire("tag_room", 1);
  const { in_ready, ...outputs } = instantiate(core, { in_valid: and(in_valid, room), ...others }, "core");
  const accept = and(in_valid, room, in_ready).named("accept");
  const deliver = and(outputs.out_valid, stream.out_ready).named("deliver");
  const held = occupancy("tags_held", capacity + 1, accept, deliver);
  room.drive(held.room);
  const { oldest } = queue("tags", capacity + 1, accept, { oldest: in_tag }, deliver);
  return { in_ready: and(in_ready, room), ...outputs, out_tag: answersAtOnce ? mux(held.any, oldest, in_tag) : oldest };
}
