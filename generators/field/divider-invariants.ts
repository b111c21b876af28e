// What the dividers hold between their steps, in terms of Euclid's algorithm. These are hints for `prove`.

import { widthFor } from "../../math/bits.js";
import { range } from "../../math/lists.js";
import {
  add,
  and,
  anySet,
  concat,
  constant,
  equal,
  fromBits,
  isZero,
  LOW,
  less,
  mux,
  not,
  ones,
  or,
  resize,
  reverse,
  type Signal,
  type Signals,
  shiftDown,
  shiftLeft,
  shiftUp,
  subtract,
  xnor,
} from "../../netlist/index.js";
import type { ArrayInvariant, Invariant } from "../../unit/unit.js";
import { afterSteps, BINARY_EUCLID, LONG_EUCLID, overX } from "./euclid.js";
import type { Field } from "./field.js";
import { HIGHEST_MULTIPLIED_DEGREE } from "./specifications.js";

const isAtMost = (word: Signal, most: number): Signal => not(less(constant(word.width, most), word));
const fitsIn = (word: Signal, bits: Signal): Signal => isZero(and(word, shiftLeft(ones(word.width), bits)));

const PREFIX = "stated_";

function statedIn(words: Signals): Signals {
  const own = Object.entries(words).filter(([name]) => name.startsWith(PREFIX));
  return Object.fromEntries(own.map(([name, word]) => [name.slice(PREFIX.length), word]));
}

/** The counter has the sign and the size of u_bits - v_bits; at two steps a clock that is odd, and its size is halved. */
function isCounted({ u, difference, is_positive, falls, is_one }: Signals, { u_bits, v_bits }: Signals): Signal {
  const isNegative = less(u_bits, v_bits);
  const size = mux(isNegative, subtract(v_bits, u_bits), subtract(u_bits, v_bits));
  const isSize = (word: Signal): Signal => equal(difference, resize(word, difference.width));
  return and(
    xnor(is_positive, not(isNegative)),
    falls
      ? and(isSize(size), xnor(falls, mux(isNegative, u.bit(0), anySet(size))))
      : and(size.bit(0), isSize(add(shiftDown(size, 1), 1)), xnor(is_one, equal(size, 1))),
  );
}

/** At two steps a clock, u and r are kept times x. */
export function iterativeInvariant(field: Field, perClock: 1 | 2, steppingClocks: number): Invariant | undefined {
  const { degree } = field;
  if (degree <= HIGHEST_MULTIPLIED_DEGREE) return undefined;
  const counter: Record<string, number> =
    perClock === 1
      ? { difference: widthFor(degree), falls: 1 }
      : { difference: widthFor(Math.ceil(degree / 2)), is_one: 1 };
  // The first clock moves the operands into place.
  const stepsAt = (clock: number): number => (clock - 2) * perClock;
  return {
    registers: { u: degree + 1, v: degree + 1, r: degree + 1, s: degree + 1, is_positive: 1, ...counter },
    clocks: range(steppingClocks + 1).map((done) => done + 2),
    witnesses(_clock, _registers, operands, earlier) {
      const g = field.lowTerms(operands);
      const stated = earlier
        ? afterSteps(BINARY_EUCLID, statedIn(earlier), g, perClock)
        : BINARY_EUCLID.begin(operands.a, operands.b, g);
      return Object.fromEntries(Object.entries(stated).map(([name, word]) => [PREFIX + name, word]));
    },
    holds(clock, words, operands) {
      const [g, stated] = [field.lowTerms(operands), statedIn(words)];
      const { u, v, r, s, u_bits, v_bits } = stated;
      const hasEnded = isZero(u_bits);
      return {
        aligned: [
          and(g.bit(0), v.bit(0), fitsIn(u, u_bits), fitsIn(v, v_bits)),
          and(isAtMost(u_bits, degree), isAtMost(v_bits, degree + 1)),
          perClock === 1
            ? and(equal(words.u, u), equal(words.r, concat(LOW, r)))
            : and(equal(words.u, shiftUp(u, 1)), equal(overX(words.r, g), r)),
          and(equal(words.v, v), equal(words.s, concat(LOW, s))),
          or(hasEnded, isCounted(words, stated)),
        ],
        others: [or(hasEnded, equal(add(u_bits, v_bits), 2 * degree + 1 - stepsAt(clock)))],
      };
    },
    groups: [],
  };
}

/** Each cell of Guo and Wang's array is one step. Only a divisor of zero takes the count's flag beyond the word's slots. */
export function systolicInvariant(field: Field): ArrayInvariant | undefined {
  if (field.degree <= HIGHEST_MULTIPLIED_DEGREE) return undefined;
  return {
    cell: "divider_cell",
    begin: (operands) => {
      const g = field.lowTerms(operands);
      return { ...LONG_EUCLID.begin(operands.a, operands.b, g), g };
    },
    step: (words) => ({ ...LONG_EUCLID.step(words, words.g), g: words.g }),
    holds: ({ r, count, dividing }) =>
      mux(
        dividing,
        and(anySet(count), isAtMost(count, field.degree)),
        isZero(and(r, not(shiftLeft(ones(r.width), count)))),
      ),
    lanes({ count, dividing, ...polynomials }, slots) {
      const flags = range(slots).map((slot) => equal(count, slot + 1));
      const highestFirst = Object.entries(polynomials).map(([name, word]) => [name, resize(reverse(word), slots)]);
      return { ...Object.fromEntries(highestFirst), count: fromBits(flags), state: dividing, zero: isZero(count) };
    },
  };
}
