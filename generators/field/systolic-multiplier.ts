// The bit-serial systolic multiplier of Lee and Yoo. Cell i does T = (x*T mod G) + b[m-1-i] * A, highest bit first.
import { delayLine } from "../../blocks/control.js";
import { bitAt } from "../../math/bits.js";
import { range } from "../../math/lists.js";
import {
  and,
  defineModule,
  instantiate,
  type Module,
  mux,
  not,
  registered,
  type Signals,
  xor,
} from "../../netlist/index.js";
import type { Design } from "../unit.js";
import type { Field } from "./field.js";
import { constantLane } from "./polynomial-lane.js";

/** It has no T to take in and nothing to reduce, which saves the array a clock. */
function firstCell(): Module {
  return defineModule("first_cell", { first: 1, a: 1, b: 1, g: 1 }, ({ first, a, b, g }) => {
    const heldB = registered("held_b", b, { enable: first });
    return {
      first_out: registered("first_out", first, { reset: 0 }),
      a_out: registered("a_out", a),
      b_out: b,
      g_out: registered("g_out", g),
      t_out: registered("t_out", and(a, mux(first, b, heldB))),
    };
  });
}

function mainCell(): Module {
  return defineModule("main_cell", { first: 1, a: 1, b: 1, g: 1, t: 1 }, ({ first, a, b, g, t }) => {
    const heldB = registered("held_b", b, { enable: first });
    const heldT = registered("held_t", t, { enable: first });
    const [a1, g1] = [registered("a1", a), registered("g1", g)];
    // T has one register where A and G have two: that is the multiplication by x.
    const shiftedT = and(t, not(first)).named("shifted_t");
    return {
      first_out: registered("first_out", registered("first1", first, { reset: 0 }), { reset: 0 }),
      a_out: registered("a_out", a1),
      b_out: registered("b_out", b),
      g_out: registered("g_out", g1),
      t_out: registered("t_out", xor(shiftedT, and(heldB, a1), and(heldT, g1))),
    };
  });
}

export function systolicMultiplier({ degree, modulus }: Field): Design {
  const latency = 2 * degree - 1;
  const circuit = ({ in_first, a, b, c, g }: Signals): Signals => {
    const highestFirst = (word: bigint): bigint =>
      range(degree).reduce((bits, index) => (bits << 1n) | BigInt(bitAt(word, index)), 0n);
    const gLane = modulus === undefined ? g : constantLane("polynomial", in_first, highestFirst(modulus), degree);
    const cell = mainCell();
    const last = range(degree - 1).reduce(
      (lanes, index) =>
        instantiate(
          cell,
          { first: lanes.first_out, a: lanes.a_out, b: lanes.b_out, g: lanes.g_out, t: lanes.t_out },
          `cell${index + 1}`,
        ),
      instantiate(firstCell(), { first: in_first, a, b, g: gLane }, "cell0"),
    );
    return { out_first: last.first_out, y: c ? xor(last.t_out, delayLine("addend", c, latency)) : last.t_out };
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
