// The field units' functions in plain operators, for proofs.

import { irreduciblePolynomials } from "../../math/field-polynomials.js";
import {
  add,
  and,
  concat,
  equal,
  gated,
  HIGH,
  isOneOf,
  isZero,
  LOW,
  less,
  mux,
  not,
  resize,
  type Signal,
  type Signals,
  shiftUp,
  subtract,
  xor,
  zeros,
} from "../../netlist/index.js";
import type { Specification } from "../../unit/unit.js";
import { type Euclid, isEuclidsQuotient } from "./euclid.js";
import type { Field } from "./field.js";

/** The irreducible values of `g` are listed one by one, which only a small degree allows. */
const HIGHEST_LISTED_DEGREE = 12;

/** a * b modulo a polynomial of any degree up to their width, by Horner's rule. A value of that degree is lessened by adding it. */
function product(a: Signal, b: Signal, modulus: Signal): Signal {
  const sum = b.bits().reduceRight((partial, bit) => {
    const doubled = shiftUp(partial, 1);
    const reduced = xor(doubled, modulus);
    const overflows = modulus.msb.value === 1n ? doubled.msb : less(reduced, doubled);
    return xor(mux(overflows, reduced, doubled), gated(bit, concat(LOW, a)));
  }, zeros(modulus.width));
  return resize(sum, a.width);
}

export function inField(
  field: Field,
  holds: (times: (a: Signal, b: Signal) => Signal, ports: Signals) => Signal,
): Specification | undefined {
  const { degree, modulus } = field;
  if (modulus === undefined && degree > HIGHEST_LISTED_DEGREE) return undefined;
  return {
    assume: (inputs) =>
      inputs.g ? isOneOf(concat(HIGH, field.lowTerms(inputs)), irreduciblePolynomials(degree)) : HIGH,
    holds: (inputs, outputs) =>
      holds((a, b) => product(a, b, concat(HIGH, field.lowTerms(inputs))), { ...inputs, ...outputs }),
  };
}

/** Whether y = a / b, by multiplying back; or y = `ifZero`, where b is 0. */
export function isQuotient(times: (a: Signal, b: Signal) => Signal, { a, b, y }: Signals, ifZero: Signal): Signal {
  return mux(isZero(b), equal(y, ifZero), equal(times(y, b), a));
}

/** Above this degree, a proof cannot multiply a quotient back. */
export const HIGHEST_MULTIPLIED_DEGREE = 6;

/** It needs only that the polynomial has a constant term, as every irreducible one has. */
export function byEuclid(field: Field, euclid: Euclid): Specification {
  return {
    ...(field.modulus === undefined && { assume: ({ g }: Signals): Signal => g.bit(0) }),
    holds: (inputs, { y }) => isEuclidsQuotient(euclid, { ...inputs, y }, field.lowTerms(inputs)),
  };
}

export const programmableProduct: Specification = {
  assume({ a, b, f }) {
    const isReduced = (word: Signal): Signal =>
      and(less(concat(LOW, word), f), less(concat(LOW, word), xor(concat(LOW, word), f)));
    return and(f.bit(0), not(less(f, 4)), isReduced(a), isReduced(b));
  },
  holds: ({ a, b, f }, { y }) => equal(y, product(a, b, f)),
};

export function residueProduct(modulus: number): Specification {
  const reduced = (value: Signal): Signal => mux(less(value, modulus), value, subtract(value, modulus));
  return {
    assume: ({ a, b }) => and(less(concat(LOW, a), modulus), less(concat(LOW, b), modulus)),
    holds({ a, b }, { y }) {
      const step = (partial: Signal, bit: Signal): Signal =>
        reduced(add(reduced(shiftUp(partial, 1)), gated(bit, concat(LOW, a))));
      return equal(concat(LOW, y), b.bits().reduceRight(step, zeros(a.width + 1)));
    },
  };
}
