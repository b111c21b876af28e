// Euclid's algorithm on whole polynomials, in plain operators. It specifies a quotient where multiplying back is too
// hard for a proof. Both forms keep two remainders, each with a cofactor for which cofactor * b = remainder * a.

import { widthFor } from "../../math/bits.js";
import { range } from "../../math/lists.js";
import {
  add,
  allSet,
  and,
  anySet,
  concat,
  constant,
  equal,
  gated,
  HIGH,
  isZero,
  LOW,
  less,
  mux,
  not,
  resize,
  type Signal,
  type Signals,
  shiftDown,
  shiftUp,
  subtract,
  xor,
  zeros,
} from "../../netlist/index.js";

/** `g` is the field's polynomial without its leading term. */
export interface Euclid {
  begin(a: Signal, b: Signal, g: Signal): Signals;
  step(words: Signals, g: Signal): Signals;
  steps(degree: number): number;
  isResult(words: Signals, y: Signal): Signal;
}

/** value / x in the field, for a value with a bit more than an element. */
export function overX(value: Signal, g: Signal): Signal {
  return resize(shiftDown(xor(value, gated(value.bit(0), concat(HIGH, g))), 1), g.width);
}

/**
 * From the lowest coefficients: the remainders are u and v, of at most `u_bits` and `v_bits`, with the cofactors r and s.
 * v stays odd, so dividing u by x keeps their GCD. Once u is 0, v is that GCD, which is 1, and s is a / b.
 */
export const BINARY_EUCLID: Euclid = {
  begin(a, b, g) {
    const [u_bits, v_bits] = [0, 1].map((more) => constant(widthFor(2 * g.width + 1), g.width + more));
    return { u: concat(LOW, b), v: concat(HIGH, g), r: a, s: zeros(a.width), u_bits, v_bits };
  },
  step({ u, v, r, s, u_bits, v_bits }, g) {
    const odd = u.bit(0);
    const swaps = and(odd, less(u_bits, v_bits));
    const longer = mux(swaps, v_bits, u_bits);
    return {
      u: shiftDown(xor(u, gated(odd, v)), 1),
      v: mux(swaps, u, v),
      r: overX(concat(LOW, xor(r, gated(odd, s))), g),
      s: mux(swaps, r, s),
      u_bits: subtract(longer, 0, anySet(longer)),
      v_bits: mux(swaps, u_bits, v_bits),
    };
  },
  steps: (degree) => 2 * degree,
  isResult: ({ u, s }, y) => and(isZero(u), equal(y, s)),
};

/**
 * From the highest, as Guo and Wang give it: the remainder r moves up `count` places to its leading one, and becomes the
 * divisor s. As many steps of long division follow, in which t gathers the quotient times the cofactor u. A fall of d in
 * the degree so takes 2d steps. Within 2m - 2 the divisor is 1, and its cofactor u is a / b.
 */
export const LONG_EUCLID: Euclid = {
  begin(a, b, g) {
    const [none, count] = [zeros(a.width), zeros(widthFor(8 * g.width))];
    return { r: b, s: g, t: none, u: a, v: none, count, dividing: LOW };
  },
  step({ r, s, t, u, v, count, dividing }, g) {
    const [swaps, ends] = [and(r.msb, not(dividing)), and(dividing, equal(count, 1))];
    const gathered = mux(swaps, u, xor(shiftUp(t, 1), gated(t.msb, g), gated(r.msb, u)));
    return {
      r: xor(shiftUp(r, 1), gated(r.msb, s)),
      s: mux(swaps, shiftUp(r, 1), s),
      t: gathered,
      u: mux(ends, xor(gathered, v), u),
      v: mux(ends, u, v),
      count: mux(dividing, subtract(count, 1), add(count, 0, not(allSet(count)))),
      dividing: mux(dividing, not(ends), swaps),
    };
  },
  steps: (degree) => 2 * degree - 2,
  isResult: ({ u }, y) => equal(y, u),
};

export function afterSteps(euclid: Euclid, words: Signals, g: Signal, count: number): Signals {
  return range(count).reduce((before) => euclid.step(before, g), words);
}

export function isEuclidsQuotient(euclid: Euclid, { a, b, y }: Signals, g: Signal): Signal {
  return euclid.isResult(afterSteps(euclid, euclid.begin(a, b, g), g, euclid.steps(g.width)), y);
}
