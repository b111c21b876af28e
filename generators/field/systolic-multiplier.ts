// The bit-serial systolic multiplier of Lee and Yoo. Cell i does T = (x*T mod G) + b[m-1-i] * A, highest bit first.
import { delayLine } from "../../blocks/control/iteration.js";
import { systolicCell, systolicChain } from "../../blocks/systolic.js";
import { and, type Module, mux, type Signals, xor } from "../../netlist/index.js";
import type { SerialDesign } from "../../unit/unit.js";
import type { Field } from "./field.js";
import { polynomialLane } from "./polynomial-lane.js";

/** It has no T to take in and nothing to reduce, which saves the array a clock. */
function firstCell(): Module {
  return systolicCell(
    ["first_cell", "Starts the product: the multiplicand times the multiplier's top bit."],
    { lanes: { a: 1, b: 1, g: 1 }, pace: 1, delays: { b: 0 } },
    ({ now, hold }) => ({
      t: and(now.a, mux(now.first, now.b, hold("held_b", now.b))),
    }),
  );
}

function mainCell(): Module {
  // B gains a slot in each cell, so that each finds its own bit in the first slot.
  const shape = { lanes: { a: 1, b: 1, g: 1, t: 1 }, pace: 2, delays: { b: 1 } };
  return systolicCell(
    [
      "main_cell",
      "One step of Horner's rule: times x, reduced, plus the multiplicand times one bit of the multiplier.",
    ],
    shape,
    ({ now, ago, following, hold }) => ({
      t: xor(following("t"), and(hold("held_b", now.b), ago("a")), and(hold("held_t", now.t), ago("g"))),
    }),
  );
}

export function systolicMultiplier(field: Field): SerialDesign {
  const { degree } = field;
  const latency = 2 * degree - 1;
  const circuit = (inputs: Signals): Signals => {
    const { in_first, a, b, c } = inputs;
    const head = systolicChain(firstCell(), 1, { first: in_first, a, b, g: polynomialLane(field, inputs) }, "head");
    const { first, t } = systolicChain(mainCell(), degree - 1, head);
    return { out_first: first, y: c ? xor(t, delayLine("addend", c, latency)) : t };
  };
  return {
    kind: "serial",
    order: "msb-first",
    slots: degree,
    latency,
    papers: [{ authors: "Lee and Yoo", title: "An Efficient Bit-serial Systolic Multiplier over GF(2^m)" }],
    departures: [
      "The systolic multiplier's cells mask T in a word's first slot, a gate that the paper's count leaves out.",
    ],
    circuit,
  };
}
