// The serial-in, parallel-out multipliers of Satzoda, Muralidharan and Chang, for any degree up to the width.

import { countdown } from "../../blocks/control/iteration.js";
import { polynomial } from "../../formats/number-format.js";
import { widthFor } from "../../math/bits.js";
import {
  add,
  and,
  controlRegister,
  dataRegister,
  equal,
  gated,
  instantiate,
  isZero,
  type Module,
  mux,
  not,
  or,
  registered,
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
import { sArray, settlingClocks } from "./s-array.js";

export type BitOrder = "msb-first" | "lsb-first";

function multiplier(order: BitOrder, { start, new_field, f, a, b }: Signals): Signals {
  const { width } = a;
  const load = wire("load", 1);
  const configure = and(load, new_field).named("configure");
  const heldF = registered("held_f", f, { enable: configure });
  const { topIndex, topBitOf } = sArray(heldF.slice(width, 1));
  const setUp = countdown("set_up", configure, settlingClocks(width) + 1);

  const stepping = controlRegister("stepping");
  const begin = or(and(load, not(new_field)), setUp.last).named("first_step_next");
  const index = dataRegister("b_index", topIndex.width);
  const falls = order === "msb-first";
  const last = and(stepping, falls ? isZero(index) : equal(index, topIndex)).named("last");
  stepping.set(or(begin, and(stepping, not(last))));
  when(stepping, () => index.set((falls ? subtract : add)(index, 1)));
  when(begin, () => index.set(falls ? topIndex : 0));

  // The polynomial's leading one clears bit m, so nothing has to be masked.
  const timesX = (word: Signal): Signal => xor(shiftUp(word, 1), gated(topBitOf(word), heldF.slice(width - 1, 0)));
  const [multiplicand, product] = [dataRegister("multiplicand", width), dataRegister("product", width)];
  when(stepping, () => {
    product.set(xor(falls ? timesX(product) : product, gated(b, multiplicand)));
    if (!falls) multiplicand.set(timesX(multiplicand));
  });
  when(load, () => {
    multiplicand.set(a);
    product.set(zeros(width));
  });

  const busy = or(setUp.running, stepping);
  load.drive(and(start, not(busy)));
  const done = registered("done", last, { reset: 0 });
  return { busy, done, b_read: stepping, b_index: index, held_f: heldF, y: product };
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

export function programmableMultiplier(width: number, order: BitOrder): CustomDesign {
  const setUp = settlingClocks(width) + 1;
  const latency = { min: 3, max: setUp + width + 1 };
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
      "y stays until the next start.",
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
      "The modulus has one bit more than the operands, so that the degree can reach the width.",
      "The S-array also gives the degree in binary, for a step counter that the paper leaves out.",
    ],
    circuit: (inputs) => multiplier(order, inputs),
    adapter: (core) => wordAdapter(core, latency),
  };
}
