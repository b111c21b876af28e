// A bit-parallel multiplier: the rows a*x^i mod G, each masked by a bit of b, and one XOR tree.
import { block, gated, type Signal, type Signals, shiftUp, xor } from "../../netlist/index.js";
import type { Design } from "../unit.js";
import type { Field } from "./field.js";

/** x * value, modulo the polynomial with these low terms. */
export function timesX(value: Signal, lowTerms: Signal): Signal {
  return xor(shiftUp(value, 1), gated(value.msb, lowTerms));
}

export function parallelMultiplier(field: Field): Design {
  const circuit = (inputs: Signals): Signals => {
    const { a, b, c } = inputs;
    const rows = block("multiples", () => {
      const multiples = [a];
      while (multiples.length < field.degree) {
        multiples.push(
          timesX(multiples[multiples.length - 1], field.lowTerms(inputs)).named(`a_times_x${multiples.length}`),
        );
      }
      return multiples;
    });
    const terms = rows.map((row, index) => gated(b.bit(index), row).named(`row${index}`));
    return { y: xor(...(c ? [c] : []), ...terms) };
  };
  return { kind: "feed-forward", circuit };
}
