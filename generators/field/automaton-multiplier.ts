// The general multiplier of Kim and Yoo: a periodic cellular automaton rotates P, and each clock adds t*G and b[i]*A.
import { iterationControl } from "../../blocks/control.js";
import {
  concat,
  dataRegister,
  gated,
  LOW,
  registered,
  type Signal,
  type Signals,
  shiftUp,
  when,
  xor,
} from "../../netlist/index.js";
import type { Design } from "../unit.js";
import type { Field } from "./field.js";

export function automatonMultiplier(field: Field): Design {
  const { degree } = field;
  const circuit = (inputs: Signals): Signals => {
    const { load, busy, done } = iterationControl(inputs.start, degree);
    const highestFirst = (name: string, word: Signal): Signal => {
      const register = dataRegister(name, degree);
      register.set(shiftUp(register, 1));
      when(load, () => register.set(word));
      return register.msb;
    };
    const multiplicand = registered("multiplicand", inputs.a, { enable: load });
    const multiplierBit = highestFirst("multiplier", inputs.b);
    const g =
      field.modulus === undefined ? registered("polynomial", inputs.g, { enable: load }) : field.lowTerms(inputs);

    const product = dataRegister("product", degree);
    const overflow = product.msb.named("overflow");
    // An addend's bits enter at the bottom, one a clock, and so end up in their own places.
    const rotated = shiftUp(product, inputs.c ? xor(overflow, highestFirst("addend", inputs.c)) : overflow).named(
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
    papers: [{ authors: "Kim and Yoo", title: "Cellular Automata Based Multiplier for Public-Key Cryptosystem" }],
    departures: [
      "In the automaton multiplier, bit 0 gets the overflow once: the paper both rotates it in and adds it, and the two cancel.",
      "Its addend is shifted in bit by bit, since preloading it would give a*b + c*x^m.",
    ],
    circuit,
  };
}
