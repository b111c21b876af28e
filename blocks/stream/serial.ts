// The stream wrapper of a systolic array, which runs free and takes its words a digit a clock.
import { mapValues } from "../../math/lists.js";
import {
  and,
  block,
  concat,
  dataRegister,
  gated,
  instantiate,
  type Module,
  mux,
  not,
  or,
  registered,
  type Signal,
  type Signals,
  shiftDown,
  shiftUp,
  wire,
  zeroExtend,
  zeros,
} from "../../netlist/index.js";
import { countdown } from "../control/iteration.js";
import { occupancy, queue } from "./fifo.js";

export interface SerialFormat {
  /** A word that does not fill its slots is followed by zeros, in either order. */
  order: "msb-first" | "lsb-first";
  /** Bits a clock. */
  digit: number;
  /** Clocks a word. */
  slots: number;
  /** Inputs that are not serial: they stand at full width through all of a word's slots. */
  held?: readonly string[];
}

function serialised(name: string, word: Signal, load: Signal, { order, digit, slots }: SerialFormat): Signal {
  const register = dataRegister(`${name}_sending`, digit * slots);
  const padding = register.width - word.width;
  if (order === "lsb-first") {
    register.set(mux(load, zeroExtend(word, register.width), shiftDown(register, digit)));
    return register.slice(digit - 1, 0);
  }
  register.set(mux(load, padding > 0 ? concat(word, zeros(padding)) : word, shiftUp(register, digit)));
  return register.slice(register.width - 1, register.width - digit);
}

/**
 * Sends `words` in the slots after `load`, and zeros when idle. Returns `in_first` and the lanes, and whether the next
 * clock is free for another word.
 */
export function serialiser(load: Signal, words: Signals, format: SerialFormat): { lanes: Signals; free: Signal } {
  return block("serialiser", "Sends each word into the array a digit a clock, and zeros while idle.", () => {
    const { running, last } = countdown("sending", load, format.slots);
    const lanes = mapValues(words, (word, name) => {
      const isHeld = format.held?.includes(name);
      const value = isHeld ? registered(`${name}_held`, word, { enable: load }) : serialised(name, word, load, format);
      return gated(running, value).named(`${name}_lane`);
    });
    const first = registered("first_slot", load, { reset: 0 });
    return { lanes: { in_first: first, ...lanes }, free: or(not(running), last).named("sender_free") };
  });
}

/** Gathers lanes into words of the given widths, which are whole in the clock of their last slot: `complete`. */
export function deserialiser(
  first: Signal,
  lanes: Signals,
  widths: Record<string, number>,
  { order, digit, slots }: SerialFormat,
): { words: Signals; complete: Signal } {
  return block("deserialiser", "Gathers the array's digits into words.", () => {
    const words = mapValues(widths, (width, name) => {
      let all = lanes[name];
      if (slots > 1) {
        const earlier = dataRegister(`${name}_received`, digit * (slots - 1));
        all = order === "msb-first" ? concat(earlier, all) : concat(all, earlier);
        earlier.set((order === "msb-first" ? shiftUp : shiftDown)(earlier, lanes[name]));
      }
      return order === "msb-first" ? all.slice(all.width - 1, all.width - width) : all.slice(width - 1, 0);
    });
    return { words, complete: slots > 1 ? countdown("receiving", first, slots - 1).last : first };
  });
}

/**
 * The output side for a core that cannot stall: a word is admitted only against a credit for a place in the queue.
 * Returns whether there is a credit, and `out_valid` with the results.
 */
export function creditQueue(
  depth: number,
  events: { accept: Signal; complete: Signal; outReady: Signal },
  results: Signals,
): { credit: Signal; outputs: Signals } {
  const deliver = wire("deliver", 1);
  const valid = occupancy("results_held", depth, events.complete, deliver).any;
  deliver.drive(and(valid, events.outReady));
  return {
    credit: occupancy("credits_used", depth, events.accept, deliver).room.named("credit"),
    outputs: { out_valid: valid, ...queue("results", depth, events.complete, results, deliver) },
  };
}

/** Through the wrapper of a core whose first slot takes `latency` clocks: the clocks to a result, and the words in flight. */
export function serialStreamTiming(latency: number, slots: number): { latency: number; capacity: number } {
  const total = 1 + latency + slots;
  return { latency: total, capacity: Math.ceil((total + 1) / slots) };
}

export function wrapSerial(
  core: Module,
  format: SerialFormat & { latency: number },
  resultWidths: Record<string, number>,
  stream: Signals,
): Signals {
  const { in_valid, out_ready, ...operands } = stream;
  const accept = wire("accept", 1);
  const { lanes, free } = serialiser(accept, operands, format);
  const { out_first, ...resultLanes } = instantiate(core, lanes, "core");
  const { words, complete } = deserialiser(out_first, resultLanes, resultWidths, format);
  const { capacity } = serialStreamTiming(format.latency, format.slots);
  const { credit, outputs } = creditQueue(capacity, { accept, complete, outReady: out_ready }, words);
  const inReady = and(free, credit);
  accept.drive(and(in_valid, inReady));
  return { in_ready: inReady, ...outputs };
}
