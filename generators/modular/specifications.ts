// Arithmetic in either field in plain operators, for proofs.

import { bitLength } from "../../math/bits.js";
import { range } from "../../math/lists.js";
import { amount } from "../../netlist/balance.js";
import type { Amount, Balance } from "../../netlist/graph.js";
import {
  add,
  allSet,
  and,
  equal,
  gated,
  HIGH,
  isZero,
  less,
  mux,
  not,
  or,
  type Signal,
  type Signals,
  shiftDown,
  shiftUp,
  subtract,
  xor,
  zeroExtend,
  zeros,
} from "../../netlist/index.js";
import type { Specification } from "../../unit/unit.js";

/** Residues modulo the input `m`, on words as wide as that. */
class Residues {
  constructor(private readonly ports: Signals) {}

  word(name: string): Signal {
    return zeroExtend(this.ports[name], this.ports.m.width);
  }

  /** A polynomial is of the modulus's degree if adding the modulus lessens it. */
  isReduced(value: Signal): Signal {
    const { m, prime } = this.ports;
    return and(less(value, m), or(prime, less(value, xor(value, m))));
  }

  doubled(value: Signal): Signal {
    return this.reduced(shiftUp(value, 1));
  }

  times(a: Signal, b: Signal): Signal {
    const plus = (x: Signal, y: Signal): Signal => this.reduced(mux(this.ports.prime, add(x, y), xor(x, y)));
    return b.bits().reduceRight((sum, bit) => plus(this.doubled(sum), gated(bit, a)), zeros(a.width));
  }

  /** Whether a binary GCD with the odd modulus ends at 1. */
  isInvertible(value: Signal): Signal {
    const { m, prime } = this.ports;
    const [, divisor] = range(2 * m.width).reduce(
      ([u, v]) => {
        const [larger, smaller] = [mux(less(u, v), v, u), mux(less(u, v), u, v)];
        const difference = mux(prime, subtract(larger, smaller), xor(u, v));
        return [shiftDown(mux(u.bit(0), difference, u), 1), mux(u.bit(0), smaller, v)];
      },
      [value, m],
    );
    return equal(divisor, 1);
  }

  /** For a value below twice the modulus. */
  private reduced(value: Signal): Signal {
    const { m, prime } = this.ports;
    return mux(this.isReduced(value), value, mux(prime, subtract(value, m), xor(value, m)));
  }
}

function areLegal(inputs: Signals, divides: Signal): Signal {
  const { m, prime } = inputs;
  const residues = new Residues(inputs);
  const [a, b] = [residues.word("a"), residues.word("b")];
  const isModulus = and(m.bit(0), not(less(m, 3)), not(and(prime, m.msb)));
  return and(
    isModulus,
    residues.isReduced(a),
    residues.isReduced(b),
    or(not(divides), isZero(b), residues.isInvertible(b)),
  );
}

function isQuotient(residues: Residues): Signal {
  const [a, b, y] = ["a", "b", "y"].map((name) => residues.word(name));
  return mux(isZero(b), isZero(y), and(residues.isReduced(y), equal(residues.times(y, b), a)));
}

export const dualFieldDivision: Specification = {
  assume: (inputs) => areLegal(inputs, HIGH),
  holds: (inputs, outputs) => isQuotient(new Residues({ ...inputs, ...outputs })),
};

/** Whether y / u = a / b, where an integer y lies between -m and m, and u is 1 or -1; or y = 0 and u = m, for b = 0. */
export function isUncorrectedQuotient(inputs: Signals, { y, u }: Signals): Signal {
  const { b, m, prime } = inputs;
  const negates = and(prime, allSet(u));
  const signed = mux(negates, subtract(zeros(y.width), y), y);
  const corrected = add(signed, gated(and(prime, signed.msb), m));
  return and(
    mux(isZero(b), equal(u, m), or(negates, equal(u, 1))),
    not(and(prime, signed.msb, isZero(corrected))),
    isQuotient(new Residues({ ...inputs, y: corrected })),
  );
}

/** `spareBits` of the precision must lie above the modulus's length or degree. */
export function divisionOrMontgomeryProduct(word: number, mostWords: number, spareBits: number): Specification {
  const precisions = range(mostWords).map((index) => index + 1);
  return {
    assume(inputs) {
      const { m, prime, words, div } = inputs;
      const isBelow = (bits: number): Signal => (bits >= m.width ? HIGH : isZero(shiftDown(m, Math.max(bits, 0))));
      const fits = (count: number): Signal =>
        mux(prime, isBelow(word * count - spareBits), isBelow(word * count - spareBits + 1));
      return and(areLegal(inputs, div), or(...precisions.map((count) => and(equal(words, count), fits(count)))));
    },
    holds(inputs, outputs) {
      const residues = new Residues({ ...inputs, ...outputs });
      const [a, b, y] = ["a", "b", "y"].map((name) => residues.word(name));
      const byOneWord = (value: Signal): Signal => range(word).reduce((scaled) => residues.doubled(scaled), value);
      const scaled = precisions.reduce((value, count) => mux(less(inputs.words, count), value, byOneWord(value)), y);
      return mux(inputs.div, isQuotient(residues), and(residues.isReduced(y), equal(scaled, residues.times(a, b))));
    },
  };
}

/** `word` is the residue of the amounts, once it is multiplied by `scale`. */
export function residueBalance(word: Signal, amounts: readonly Amount[], modulus: bigint, scale = 1n): Balance {
  return {
    amounts: [...amounts, amount(word, -scale)],
    modulus,
    keeps: [less(zeroExtend(word, word.width + 1), modulus)],
  };
}

/** Whether `word` is the residue of `value` modulo a constant, by long division. */
export function isResidueOf(word: Signal, value: Signal, modulus: bigint): Signal {
  const width = bitLength(modulus) + 1;
  const remainder = value.bits().reduceRight((rest, bit) => {
    const doubled = shiftUp(rest, bit);
    return mux(less(doubled, modulus), doubled, subtract(doubled, modulus));
  }, zeros(width));
  return equal(zeroExtend(word, width), remainder);
}
