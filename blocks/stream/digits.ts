// A word, taken apart into a digit for each clock.

import type { Signal } from "../../netlist/index.js";
import { dataRegister, mux, shiftDown, shiftUp, zeroExtend } from "../../netlist/index.js";

/** The digits of `word`, highest first, one on each clock after `load`. */
export function highestFirst(name: string, word: Signal, load: Signal, digit = 1): Signal {
  const register = dataRegister(name, digit * Math.ceil(word.width / digit));
  register.set(mux(load, zeroExtend(word, register.width), shiftUp(register, digit)));
  return register.slice(register.width - 1, register.width - digit);
}

/** Likewise, lowest first. Zeros follow. */
export function lowestFirst(name: string, word: Signal, load: Signal, digit = 1): Signal {
  const register = dataRegister(name, digit * Math.ceil(word.width / digit));
  register.set(mux(load, zeroExtend(word, register.width), shiftDown(register, digit)));
  return register.slice(digit - 1, 0);
}
