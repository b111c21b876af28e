// Rearranging bits, which costs no gates.
import { mask } from "../math/bits.js";
import { fail } from "./draft.js";
import type { Signal } from "./graph.js";
import { constant, fromBits } from "./signal.js";

/** A constant with every bit 0. */
export function zeros(width: number): Signal {
  return constant(width, 0);
}

/** A constant with every bit 1. */
export function ones(width: number): Signal {
  return constant(width, mask(width));
}

/** Joins words, the highest first, as in Verilog. */
export function concat(...parts: Signal[]): Signal {
  return fromBits(parts.reverse());
}

/** `{count{signal}}`. */
export function repeat(signal: Signal, count: number): Signal {
  return fromBits(new Array<Signal>(count).fill(signal));
}

/** The bits in the opposite order. */
export function reverse(signal: Signal): Signal {
  return fromBits(signal.bits().reverse());
}

function extend(signal: Signal, width: number, padding: (count: number) => Signal): Signal {
  if (width < signal.width) fail(`${signal} cannot be extended to ${width} bits`);
  return width === signal.width ? signal : concat(padding(width - signal.width), signal);
}

/** Widens to `width` bits, with zeros. */
export function zeroExtend(signal: Signal, width: number): Signal {
  return extend(signal, width, zeros);
}

/** Widens to `width` bits, with copies of the top bit. */
export function signExtend(signal: Signal, width: number): Signal {
  return extend(signal, width, (count) => repeat(signal.msb, count));
}

/** The value modulo 2^width: truncated, or extended with zeros (or with its sign). */
export function resize(signal: Signal, width: number, signed = false): Signal {
  if (width <= signal.width) return signal.slice(width - 1, 0);
  return signed ? signExtend(signal, width) : zeroExtend(signal, width);
}

/** Moves the word up, keeping its width. `entering` is the bits that come in below, or a number of zeros. */
export function shiftUp(signal: Signal, entering: Signal | number): Signal {
  if (entering === 0) return signal;
  return concat(signal, typeof entering === "number" ? zeros(entering) : entering).slice(signal.width - 1, 0);
}

/** Moves the word down, keeping its width. `entering` is the bits that come in above, or a number of zeros. */
export function shiftDown(signal: Signal, entering: Signal | number): Signal {
  if (entering === 0) return signal;
  const longer = concat(typeof entering === "number" ? zeros(entering) : entering, signal);
  return longer.slice(longer.width - 1, longer.width - signal.width);
}

/** Packs named signals into one word, and gives the way back. */
export function bundle<K extends string>(
  signals: Record<K, Signal>,
): { word: Signal; unpack: (word: Signal) => Record<K, Signal> } {
  const entries = Object.entries<Signal>(signals);
  const unpack = (word: Signal): Record<K, Signal> => {
    let low = 0;
    const fields = entries.map(([name, { width }]) => {
      low += width;
      return [name, word.slice(low - 1, low - width)];
    });
    return Object.fromEntries(fields);
  };
  return { word: fromBits(entries.map(([, signal]) => signal)), unpack };
}
