// The serial-in, parallel-out multipliers of Satzoda, Muralidharan and Chang, for any degree up to the width.

import { countdown } from "../../blocks/control/iteration.js";
import { polynomial } from "../../formats/number-format.js";
import { widthFor } from "../../math/bits.js";
import { range } from "../../math/lists.js";
import {
  add,
  and,
  block,
  controlRegister,
  dataRegister,
  equal,
  gated,
  instantiate,
  isZero,
  LOW,
  type Module,
  mux,
  not,
  or,
  registered,
  resize,
  type Signal,
  type Signals,
  shiftUp,
  subtract,
  when,
  wire,
  xor,
  zeroExtend,
  zeros,
} from "../../netlist/index.js";
import type { CustomDesign, IterativeDesign, Port } from "../../unit/unit.js";
import { flagPort } from "../../unit/unit.js";
import type { SArray } from "./s-array.js";
import { sArray, selectorRanks, settlingClocks } from "./s-array.js";

export type BitOrder = "msb-first" | "lsb-first";

export interface ProgrammableShape {
  width: number;
  order: BitOrder;
  /** The selector is pipelined, and so taps the word some places before they overflow. */
  lookahead: boolean;
}

/** The places, and clocks, by which the selector looks ahead. */
function leadOf({ width, lookahead }: ProgrammableShape): number {
  return lookahead ? selectorRanks(width) : 0;
}

/**
 * The bit that stands `lead` places above bit m - 1 of a word that is reduced modulo f x^lead. It was tapped `lead`
 * clocks ago, and a short shift register adds what the reductions since then have done to it.
 */
function overflowAhead(array: SArray, word: Signal, f: Signal, lead: number, running: Signal): Signal {
  return block("lookahead", "Has the next overflow ready in a register, from a bit that was selected earlier.", () => {
    const overflow = dataRegister("overflow", 1);
    let change: Signal = LOW;
    for (const place of range(lead).reverse()) {
      const name = `coefficient${place}`;
      const coefficient = registered(name, array.earlierTopBitOf(name, shiftUp(f, place)));
      change = xor(change, and(overflow, coefficient));
      if (place > 0) change = registered(`change${place}`, and(running, change));
    }
    overflow.set(and(running, xor(change, array.earlierTopBitOf("tap", resize(word, f.width), running))));
    return overflow;
  });
}

function multiplier(shape: ProgrammableShape, { start, new_field, f, a, b }: Signals): Signals {
  const { width, order, lookahead } = shape;
  const [lead, falls] = [leadOf(shape), order === "msb-first"];
  const load = wire("load", 1);
  const configure = and(load, new_field).named("configure");
  const heldF = registered("held_f", f, { enable: configure });
  const array = sArray(heldF.slice(width, 1), lookahead);
  const setUp = countdown("set_up", configure, settlingClocks(width, lookahead) + 1);

  const stepping = controlRegister("stepping");
  const ready = or(and(load, not(new_field)), setUp.last).named("first_step_next");
  const index = dataRegister("b_index", array.topIndex.width);
  const last = and(stepping, falls ? isZero(index) : equal(index, array.topIndex)).named("last");
  // The reduced word moves up by the lead: a product after b's bits, a multiplicand before them.
  const leading = lookahead ? countdown("leading", falls ? last : ready, lead) : undefined;
  const begin = leading && !falls ? leading.last : ready;
  const running = or(stepping, leading?.running ?? LOW).named("running");
  stepping.set(or(begin, and(stepping, not(last))));
  when(stepping, () => index.set((falls ? subtract : add)(index, 1)));
  when(begin, () => index.set(falls ? array.topIndex : 0));

  const multiplicand = dataRegister("multiplicand", width + (falls ? 0 : lead));
  const product = dataRegister("product", width + (falls ? lead : 0));
  const reduced = falls ? product : multiplicand;
  // The polynomial's leading one clears bit m, so nothing has to be masked.
  const modulus = heldF.slice(width - 1, 0);
  const overflow = lookahead ? overflowAhead(array, reduced, modulus, lead, running) : array.topBitOf(reduced);
  const timesX = xor(shiftUp(reduced, 1), shiftUp(zeroExtend(gated(overflow, modulus), reduced.width), lead));
  const upper = (word: Signal): Signal => word.slice(word.width - 1, word.width - width);
  const row = gated(lookahead ? and(stepping, b) : b, upper(multiplicand));
  when(running, () => {
    product.set(xor(falls ? timesX : product, zeroExtend(row, product.width)));
    if (!falls) multiplicand.set(timesX);
  });
  when(load, () => {
    multiplicand.set(zeroExtend(a, multiplicand.width));
    product.set(zeros(product.width));
  });

  const busy = or(setUp.running, running);
  load.drive(and(start, not(busy)));
  const done = registered("done", leading && falls ? leading.last : last, { reset: 0 });
  return { busy, done, b_read: stepping, b_index: index, held_f: heldF, y: upper(product) };
}

/** `word[index]`, by a tree of multiplexers. */
function bitOf(word: Signal, index: Signal): Signal {
  return index.bits().reduceRight(
    (rest, upper) => {
      const [low, high] = rest.split(rest.width / 2);
      return mux(upper, high, low);
    },
    zeroExtend(word, 2 ** index.width),
  );
}

/** Holds b, and has the S-array run only when the polynomial is another than before. */
function wordAdapter(core: () => Module, latency: IterativeDesign["latency"]): IterativeDesign {
  const circuit = ({ start, a, b, f }: Signals): Signals => {
    const [newField, bit] = [wire("new_field", 1), wire("b_bit", 1)];
    const { busy, done, b_index, held_f, y } = instantiate(
      core(),
      { start, new_field: newField, f, a, b: bit },
      "core",
    );
    const load = and(start, not(busy)).named("load");
    const hasField = controlRegister("has_field");
    when(load, () => hasField.set(1));
    newField.drive(not(and(hasField, equal(f, held_f))));
    bit.drive(bitOf(registered("multiplier", b, { enable: load }), b_index));
    return { busy, done, y };
  };
  return { kind: "iterative", latency, circuit };
}

export function programmableMultiplier(shape: ProgrammableShape): CustomDesign {
  const { width, order, lookahead } = shape;
  const [setUp, lead] = [settlingClocks(width, lookahead) + 1, leadOf(shape)];
  const latency = { min: 3 + lead, max: setUp + width + 1 + lead };
  const waiting = lookahead
    ? `The lookahead adds ${lead} clocks ${order === "msb-first" ? "after" : "before"} b is read. `
    : "";
  const word = (name: string, bits: number, meaning: string): Port => ({
    name,
    width: bits,
    format: polynomial,
    meaning,
  });
  return {
    kind: "custom",
    inputs: [
      flagPort("start", "captures a, unless busy"),
      flagPort("new_field", "with start: capture f too, and find its degree first"),
      word("f", width + 1, "the modulus, with its leading term"),
      word("a", width, "multiplicand"),
      word("b", 1, "the multiplier's coefficient b_index"),
    ],
    outputs: [
      flagPort("busy", "an operation is under way"),
      flagPort("done", "1 for one clock when the product is ready"),
      flagPort("b_read", "b is read in this clock"),
      { name: "b_index", width: widthFor(width - 1), meaning: "which coefficient of b is read" },
      word("held_f", width + 1, "the modulus in use"),
      word("y", width, "the product"),
    ],
    diagram: {
      start: "1 0 ~ 0 ~ 0 0",
      new_field: "1 . ~ . ~ . .",
      f: "F . ~ . ~ . .",
      a: "A . ~ . ~ . .",
      busy: "0 1 ~ 1 ~ 1 0",
      b_read: "0 0 ~ 1 ~ 1 0",
      b: ". . ~ first ~ last .",
      done: "0 0 ~ 0 ~ 0 1",
      y: ". . ~ . ~ . Y",
    },
    protocol:
      `With m the degree of the modulus, b is read on the m clocks after start, ${order === "msb-first" ? "highest" : "lowest"} bit first, ` +
      `and done follows them. If new_field is 1 at the start, as it must be the first time, ${setUp} clocks of set-up come between. ` +
      `${waiting}y stays until the next start.`,
    latency,
    interval: latency,
    papers: [
      {
        authors: "Satzoda, Muralidharan and Chang",
        title: "Programmable LSB-first and MSB-first Modular Multipliers for ECC in GF(2^m)",
      },
    ],
    departures: [
      "The bit selectors are AND-OR trees, not tristate buffers.",
      ...(lookahead
        ? [
            "The selectors are pipelined and look ahead, which gives gates the constant delay that the paper has from its bus.",
          ]
        : []),
      "The modulus has one bit more than the operands, so that the degree can reach the width.",
      "The S-array also gives the degree in binary, for a step counter that the paper leaves out.",
    ],
    circuit: (inputs) => multiplier(shape, inputs),
    adapter: (core) => wordAdapter(core, latency),
  };
}
