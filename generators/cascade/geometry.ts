// The machine's sizes and features, and arithmetic on digit positions.
import { widthFor } from "../../math/bits.js";
import {
  add,
  and,
  anySet,
  concat,
  constant,
  equal,
  isZero,
  less,
  mux,
  not,
  or,
  resize,
  type Signal,
  shiftDown,
  subtract,
  zeros,
} from "../../netlist/index.js";

export const MODULE_DIGITS = 16;
export const MODULE_BITS = 4 * MODULE_DIGITS;
/** A number has fewer digits than 2 to this power, so that the counts of SAVE and ASSIM never look like errors. */
export const LENGTH_BITS = 21;

interface MachineOptions {
  width: number;
  memory: number;
  shortcuts?: boolean;
  fastDigits?: boolean;
}

/**
 * A position, or a length, is a word's index above a digit's index in that word. So nothing is ever divided by the
 * digits in a word, which need not be a power of two. Positions compare as plain numbers.
 */
export class Geometry {
  readonly modules: number;
  /** In a word of digit memory. */
  readonly digits: number;
  /** In each of the two memories. */
  readonly words: number;
  /** The most words in one block. */
  readonly longest: number;
  readonly digitBits: number;
  /** For addresses and counts of words. The largest request is GCD's, for three numbers. */
  readonly countBits: number;
  readonly positionBits: number;
  /** 0, 1 and -1 need no digit memory, and operations on them are copies. */
  readonly shortcuts: boolean;
  /** Digits are selected in one clock, from normalised estimates. */
  readonly fastDigits: boolean;
  private readonly isBinary: boolean;

  constructor({ width, memory, shortcuts = false, fastDigits = false }: MachineOptions) {
    this.shortcuts = shortcuts;
    this.fastDigits = fastDigits;
    this.modules = width / MODULE_BITS;
    this.digits = width / 4;
    this.words = memory;
    this.longest = Math.min(memory, Math.floor((2 ** LENGTH_BITS - 8) / this.digits));
    this.digitBits = widthFor(this.digits - 1);
    this.countBits = widthFor(3 * (memory + 2));
    this.positionBits = this.countBits + this.digitBits;
    this.isBinary = this.digits === 2 ** this.digitBits;
  }

  wordOf(position: Signal): Signal {
    return position.slice(position.width - 1, this.digitBits);
  }

  digitOf(position: Signal): Signal {
    return position.slice(this.digitBits - 1, 0);
  }

  startOf(word: Signal): Signal {
    return concat(word, zeros(this.digitBits));
  }

  endsWord(position: Signal): Signal {
    return equal(this.digitOf(position), this.digits - 1);
  }

  /** The words of the smallest block for a number of this length. Zero takes one. */
  wordsFor(length: Signal): Signal {
    return add(this.wordOf(length), 0, or(isZero(length), anySet(this.digitOf(length))));
  }

  /** The words that a finished number keeps. With shortcuts, the descriptor alone holds 0, 1 or -1. */
  keptWords(length: Signal, isUnit: Signal): Signal {
    if (!this.shortcuts) return this.wordsFor(length);
    return add(this.wordOf(length), 0, and(not(isUnit), anySet(this.digitOf(length))));
  }

  next(position: Signal): Signal {
    const stepped = add(position, 1);
    return this.isBinary ? stepped : mux(this.endsWord(position), this.startOf(add(this.wordOf(position), 1)), stepped);
  }

  previous(position: Signal): Signal {
    const stepped = subtract(position, 1);
    if (this.isBinary) return stepped;
    const last = constant(this.digitBits, this.digits - 1);
    return concat(this.wordOf(stepped), mux(isZero(this.digitOf(position)), last, this.digitOf(stepped)));
  }

  /** The word that a + b falls in. */
  wordOfSum(a: Signal, b: Signal): Signal {
    if (this.isBinary) return this.wordOf(add(a, b));
    const [low, otherLow] = [a, b].map((position) => resize(this.digitOf(position), this.digitBits + 1));
    return add(this.wordOf(a), this.wordOf(b), not(less(add(low, otherLow), this.digits)));
  }

  /** a - b; its top bit is set if it is negative. */
  difference(a: Signal, b: Signal): Signal {
    const plain = subtract(a, b);
    if (this.isBinary) return plain;
    const digit = this.digitOf(plain);
    return concat(this.wordOf(plain), mux(less(this.digitOf(a), this.digitOf(b)), add(digit, this.digits), digit));
  }

  /** Rounded down. */
  half(position: Signal): Signal {
    if (this.isBinary) return shiftDown(position, 1);
    const [word, digit] = [this.wordOf(position), shiftDown(this.digitOf(position), 1)];
    return concat(shiftDown(word, 1), mux(word.bit(0), add(digit, this.digits / 2), digit));
  }
}
