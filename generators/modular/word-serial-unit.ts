// Park's scalable divider and Montgomery multiplier: a register file, one carry-save datapath a word wide, and the
// counters that are all that knows the precision.
import { widthFor } from "../../math/bits.js";
import { mapValues, range } from "../../math/lists.js";
import {
  add,
  addressWidth,
  and,
  block,
  dataRegister,
  equal,
  fromBits,
  gated,
  instantiate,
  isZero,
  type Module,
  mux,
  not,
  or,
  registered,
  resize,
  type Signal,
  type Signals,
  select,
  shiftDown,
  shiftUp,
  subtract,
  when,
  wire,
  zeros,
} from "../../netlist/index.js";
import type { CustomDesign, IterativeDesign, Port } from "../../unit/unit.js";
import { passController } from "./pass-controller.js";
import { REGISTERS, registerFile } from "./register-file.js";
import { type CarrySaveWord, wordDatapath, wordResolver } from "./word-datapath.js";

/** Sums reach 4p and may be negative, and halving a carry-save number is exact only in half of its range. */
export const SPARE_BITS = 4;

export interface WordFormat {
  width: number;
  word: number;
}

export function wordsFor(size: number, word: number): number {
  return Math.ceil((size + SPARE_BITS) / word);
}

/** The difference of the sizes of C and D, as a sign and a one-hot magnitude. Returns the sign. */
function deltaCounter(width: number, { load, swapping, delta_falls }: Signals): Signal {
  const [magnitude, negative] = [dataRegister("delta", width + 2), dataRegister("delta_negative", 1)];
  const grows = or(negative, magnitude.bit(0)).named("delta_grows");
  when(delta_falls, () => {
    magnitude.set(mux(grows, shiftUp(magnitude, 1), shiftDown(magnitude, 1)));
    negative.set(grows);
  });
  when(or(load, swapping), () => negative.set(0));
  when(load, () => magnitude.set(1));
  return negative;
}

/** Which word a pass is at, and which bit of which word the multiplier is at. */
function counters({ width, word }: WordFormat, words: Signal, control: Signals): Signals {
  const { load, steps, fetching, multiplying } = control;
  const bits = addressWidth(wordsFor(width, word));
  const topIndex = registered("top_index", subtract(resize(words, bits), 1), { enable: load });
  const [index, multiplierWord] = [dataRegister("word_index", bits), dataRegister("multiplier_word", bits)];
  const multiplierPlace = dataRegister("multiplier_place", widthFor(word - 1));
  const [top, next] = [equal(index, topIndex).named("top_word"), add(index, 1).named("next_index")];
  const lastBit = equal(multiplierPlace, word - 1).named("last_bit");
  when(steps, () => index.set(mux(top, zeros(bits), next)));
  when(and(multiplying, top), () => {
    multiplierPlace.set(add(multiplierPlace, 1));
    when(lastBit, () => multiplierWord.set(add(multiplierWord, 1)));
  });
  when(fetching, () => multiplierPlace.set(0));
  when(load, () => {
    index.set(0);
    multiplierWord.set(0);
  });
  return {
    index,
    next,
    address: mux(fetching, multiplierWord, index).named("address"),
    first_word: isZero(index).named("first_word"),
    top_word: top,
    last_bit: lastBit,
    last_multiplier_word: equal(multiplierWord, topIndex).named("last_multiplier_word"),
  };
}

/** To divide, U = a, W = 0, C = b and D = m. To multiply, U = 0, C = b, and W has a and m as its two vectors. */
function loadedWord({ a, b, m }: Signals, { write_to, divides }: Signals): CarrySaveWord {
  const sums = { u: gated(divides, a), w: gated(not(divides), m), c: b, d: m, p: m };
  return {
    sum: select(
      write_to,
      REGISTERS.map((register) => sums[register]),
    ).named("loaded_sum"),
    carry: gated(and(not(divides), equal(write_to, REGISTERS.indexOf("w"))), a).named("loaded_carry"),
  };
}

function circuit(format: WordFormat, inputs: Signals): Signals {
  const { width, word } = format;
  const { start, div, prime, b, m } = inputs;
  const status = mapValues(
    {
      first_word: 1,
      top_word: 1,
      last_bit: 1,
      last_multiplier_word: 1,
      is_zero: 1,
      low_bits: 2,
      sign: 1,
      delta_negative: 1,
      multiplier_bit: 1,
    },
    (bits, name) => wire(name, bits),
  );
  const given = { start, div, prime, b_low_bits: b.slice(1, 0), m_bit1: m.bit(1) };
  const control = instantiate(passController(), { ...given, ...status }, "control");
  const count = block("counters", "Counts the words of a pass, and the passes of an operation.", () =>
    counters(format, inputs.words, control),
  );
  const { first_word, top_word } = count;

  const written = { sum: wire("written_sum", word), carry: wire("written_carry", word) };
  const [left, right] = block(
    "register_file",
    "Holds the working numbers, and reads two words and writes one in each clock.",
    () =>
      registerFile({
        words: wordsFor(width, word),
        index: count.address,
        nextIndex: count.next,
        topWord: top_word,
        swapped: control.swapped,
        reads: [control.read_a, control.read_b],
        write: { enable: control.writes, register: control.write_to, data: written },
      }),
  );
  const { use_b_carry, use_b_sum, by_parity, subtracts, halves } = control;
  const result = instantiate(wordDatapath(word), {
    ...{ a_sum: left.sum, a_carry: left.carry, b_sum: right.sum, b_carry: right.carry },
    ...{ prime: control.is_prime, first_word, top_word, is_signed: control.divides },
    ...{ use_b_carry, use_b_sum, by_parity, subtracts, halves },
  });
  const loaded = loadedWord(inputs, control);
  for (const half of ["sum", "carry"] as const) written[half].drive(mux(control.loading, loaded[half], result[half]));

  const [sum, carry] = [resize(left.sum, word), resize(left.carry, word)];
  const { value } = instantiate(wordResolver(word), { sum, carry, first_word });
  const multiplier = dataRegister("multiplier", word);
  when(top_word, () => multiplier.set(shiftDown(multiplier, 1)));
  when(control.fetching, () => multiplier.set(sum));

  const found: Signals = {
    ...count,
    ...result,
    sign: value.msb,
    multiplier_bit: multiplier.bit(0),
    delta_negative: block(
      "delta_counter",
      "Tracks the difference of the two numbers' lengths, and gives its sign.",
      () => deltaCounter(width, control),
    ),
  };
  for (const [name, line] of Object.entries(status)) line.drive(found[name]);
  const { busy, done, word_taken, unloading } = control;
  return { busy, done, word_taken, word_index: count.index, y_valid: unloading, y: value };
}

/** Holds whole operands and hands them over a word at a time, and gathers the result. */
function wholeWordAdapter(
  { width, word }: WordFormat,
  core: () => Module,
  latency: IterativeDesign["latency"],
): IterativeDesign {
  const adapt = ({ start, a, b, m, prime, div, words }: Signals): Signals => {
    const waiting = mapValues({ a, b, m }, (value, name) => dataRegister(`${name}_waiting`, value.width));
    const lowest = mapValues(waiting, (register) => resize(register, word));
    const { busy, done, word_taken, word_index, y_valid, y } = instantiate(
      core(),
      { start, prime, div, words, ...lowest },
      "core",
    );
    const load = and(start, not(busy)).named("load");
    for (const [name, value] of [
      ["a", a],
      ["b", b],
      ["m", m],
    ] as const) {
      when(word_taken, () => waiting[name].set(shiftDown(waiting[name], word)));
      when(load, () => waiting[name].set(value));
    }
    const gathered = range(Math.ceil(width / word)).map((place) => {
      const register = dataRegister(`y_word${place}`, Math.min(word, width - place * word));
      when(and(y_valid, equal(word_index, place)), () => register.set(resize(y, register.width)));
      when(load, () => register.set(0));
      return register;
    });
    return { busy, done, y: fromBits(gathered) };
  };
  return { kind: "iterative", latency, circuit: adapt };
}

/** The most clocks of a division's loop. Its steps have stayed within 3.5n + 2, and at most every other one is odd. */
export function divisionLoopBound(size: number, words: number): number {
  const steps = Math.floor(3.5 * size) + 2;
  const oddSteps = Math.ceil(steps / 2);
  return words * (2 * steps + oddSteps + 1) + oddSteps + 3;
}

export function wordSerialUnit(format: WordFormat): CustomDesign {
  const { width, word } = format;
  const most = wordsFor(width, word);
  const loop = Math.max(divisionLoopBound(width, most), most * most * word + most + 1);
  // Around the loop: the start, five clocks to load a word, three passes to reduce and one to unload.
  const latency = { min: 1 + 5 + 3 + 1, max: 1 + 5 * most + loop + 4 * most };
  const port = (name: string, meaning: string, bits = 1): Port => ({ name, width: bits, meaning });
  return {
    kind: "custom",
    inputs: [
      port("start", "captures prime, div and words, unless busy"),
      port("prime", "1 for integers, 0 for polynomials over GF(2)"),
      port("div", "1 divides, 0 multiplies"),
      port("words", "the precision, in words", widthFor(most)),
      port("a", "word word_index of the dividend or multiplicand", word),
      port("b", "word word_index of the divisor or multiplier", word),
      port("m", "word word_index of the modulus", word),
    ],
    outputs: [
      port("busy", "an operation is under way"),
      port("done", "1 for one clock after the result's last word"),
      port("word_taken", "the last clock in which this word of a, b and m is read"),
      port("word_index", "which word is being loaded or unloaded", addressWidth(most)),
      port("y_valid", "y is a word of the result"),
      port("y", "word word_index of the result", word),
    ],
    diagram: {
      start: "1 0 ~ 0 0 ~ 0 ~ 0 0",
      a: ". A0 ~ A0 A1 ~ . ~ . .",
      word_taken: "0 0 ~ 1 0 ~ 0 ~ 0 0",
      busy: "0 1 ~ 1 1 ~ 1 ~ 1 0",
      y_valid: "0 0 ~ 0 0 ~ 1 ~ 1 0",
      y: ". . ~ . . ~ Y0 ~ last .",
      done: "0 0 ~ 0 0 ~ 0 ~ 0 1",
    },
    protocol:
      "From the clock after start, the core reads `words` words of a, b and m, lowest first; each must stand for five clocks, until word_taken. " +
      "The result comes as `words` words on consecutive clocks of y_valid, lowest first, and done follows them.",
    latency,
    interval: latency,
    papers: [
      {
        authors: "Park",
        title: "Hardware Design of Scalable and Unified Modular Division and Montgomery Multiplication",
      },
    ],
    departures: [
      "The precision is chosen at run time, and the result is reduced, a word at a time; the thesis ends with a carry-save pair.",
      "There are four spare bits, not three, and the zero test is exact; the thesis's pattern test misses zeros.",
      "The quotient is negated when the GCD ends as -1, as in the thesis's appendix but not its algorithm.",
      "Each register is a RAM of its own, so that no address needs an adder, and a step updates C before U.",
    ],
    circuit: (inputs) => circuit(format, inputs),
    adapter: (core) => wholeWordAdapter(format, core, latency),
  };
}
