// Multipliers on a periodic cellular automaton, which rotates the product P a place each clock while b[i]*A is added.
import { iterationControl } from "../../blocks/control/iteration.js";
import { highestFirst } from "../../blocks/stream/digits.js";
import {
  concat,
  dataRegister,
  gated,
  invertedIf,
  LOW,
  registered,
  type Signals,
  shiftUp,
  when,
  xor,
  zeroExtend,
} from "../../netlist/index.js";
import type { IterativeDesign } from "../../unit/unit.js";
import type { Field } from "./field.js";

export const KIM_AND_YOO = {
  authors: "Kim and Yoo",
  title: "Cellular Automata Based Multiplier for Public-Key Cryptosystem",
};

/** Kim and Yoo's general multiplier: the bit that wraps around also adds the polynomial. */
export function automatonMultiplier(field: Field): IterativeDesign {
  const { degree } = field;
  const circuit = (inputs: Signals): Signals => {
    const { load, busy, done } = iterationControl(inputs.start, degree);
    const multiplicand = registered("multiplicand", inputs.a, { enable: load });
    const multiplierBit = highestFirst("multiplier", inputs.b, load);
    const g = field.heldLowTerms(inputs, load);

    const product = dataRegister("product", degree);
    const overflow = product.msb.named("overflow");
    // An addend's bits enter at the bottom, one a clock, and so end up in their own places.
    const rotated = shiftUp(product, inputs.c ? xor(overflow, highestFirst("addend", inputs.c, load)) : overflow).named(
      "rotated",
    );
    // The rotation has added the overflow to bit 0 already.
    const reduction = gated(overflow, concat(g.slice(degree - 1, 1), LOW)).named("reduction");
    when(busy, () => product.set(xor(rotated, reduction, gated(multiplierBit, multiplicand))));
    when(load, () => product.set(0));
    return { busy, done, y: product };
  };
  return {
    kind: "iterative",
    latency: degree + 1,
    papers: [KIM_AND_YOO],
    departures: [
      "In the automaton multiplier, bit 0 gets the overflow once: the paper both rotates it in and adds it, and the two cancel.",
      "Its addend is shifted in bit by bit, since preloading it would give a*b + c*x^m.",
    ],
    circuit,
  };
}

/** For the all-one polynomial, a factor of x^(m+1) + 1: in a ring of m + 1 cells the rotation is the whole reduction. */
export function ringMultiplier({ degree }: Field): IterativeDesign {
  const cells = degree + 1;
  const circuit = ({ start, a, b, c }: Signals): Signals => {
    const { load, busy, done } = iterationControl(start, cells);
    const multiplicand = zeroExtend(registered("multiplicand", a, { enable: load }), cells);
    const multiplierBit = highestFirst("multiplier", zeroExtend(b, cells), load);
    const ring = dataRegister("ring", cells);
    when(busy, () => ring.set(xor(shiftUp(ring, ring.msb).named("rotated"), gated(multiplierBit, multiplicand))));
    // An addend goes once around the ring, back to its own place.
    when(load, () => ring.set(c ? zeroExtend(c, cells) : 0));
    // x^m is the sum of all lower powers.
    return { busy, done, y: invertedIf(ring.msb, ring.slice(degree - 1, 0)) };
  };
  return {
    kind: "iterative",
    latency: cells + 1,
    papers: [
      { authors: "Jeon, Kim, Lee and Yoo", title: "Cellular Automata based on VLSI architecture over GF(2^m)" },
      KIM_AND_YOO,
    ],
    departures: ["The ring's m + 1 bits are folded back to m at the output, by XORs that neither paper counts."],
    circuit,
  };
}
