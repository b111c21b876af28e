// What the decimal adder's aligned operands are, in terms of the addition on paper. A hint for `prove`, which then shows
// the alignment and the rounded sum apart.

import type { DecimalFormat } from "../../formats/decimal-encoding.js";
import { hintWords } from "../../netlist/balance.js";
import {
  and,
  anySet,
  concat,
  equal,
  isZero,
  less,
  mux,
  not,
  or,
  resize,
  type Signal,
  shiftDown,
  shiftUp,
  xnor,
  xor,
} from "../../netlist/index.js";
import type { Invariant } from "../../unit/unit.js";
import type { Aligned } from "./alignment.js";
import { statedAlignment, statedTerms } from "./float-specification.js";
import { areDigits } from "./specifications.js";

export function hintAligned(aligned: Aligned): Aligned {
  const { upper, lower, sticky, sign, exponent, subtracts, exact } = aligned;
  hintWords({ upper, lower, sticky, sign, exponent, subtracts, exact });
  return aligned;
}

export function alignmentInvariant(format: DecimalFormat): Invariant {
  const size = 4 * format.digits;
  const topOf = (word: Signal): Signal => shiftDown(word, word.width - 4);
  return {
    registers: {
      upper: size,
      lower: size + 8,
      sticky: 1,
      sign: 1,
      exponent: format.exponentWidth,
      subtracts: 1,
      exact: 1,
    },
    clocks: [1],
    witnesses(_, { subtracts, exact }, operands) {
      const { first, addend, isSpecial } = statedTerms(format, operands);
      const { upper, lower, isCut } = statedAlignment(format, first, addend);
      return {
        stated_upper: upper.coefficient.slice(size + 11, 12),
        stated_lower: lower.slice(size + 11, 4),
        stated_sticky: lower.bit(0),
        stated_sign: upper.negative,
        stated_exponent: upper.exponent,
        is_cut: isCut,
        kind: concat(isSpecial, subtracts, exact),
      };
    },
    holds(_, words, operands) {
      const { upper, lower, sticky, sign, exponent, subtracts, exact, stated_upper, stated_lower, is_cut } = words;
      const { first, addend, isSpecial, passed } = statedTerms(format, operands);
      const special = words.kind.msb;
      // The close path has moved up a sum that cannot carry out.
      const isMoved = and(exact, not(subtracts));
      const isPlaced = (own: Signal, stated: Signal): Signal =>
        mux(isMoved, and(equal(own, shiftUp(stated, 4)), isZero(topOf(stated))), equal(own, stated));
      const ordinary = [
        isPlaced(upper, stated_upper),
        isPlaced(lower, stated_lower),
        equal(sticky, words.stated_sticky),
        and(equal(sign, words.stated_sign), equal(subtracts, xor(first.negative, addend.negative))),
        and(equal(exponent, words.stated_exponent), less(exponent, format.mostExponent - format.leastExponent + 1)),
        mux(subtracts, xnor(exact, not(is_cut)), not(and(exact, is_cut))),
        mux(
          is_cut,
          and(anySet(topOf(stated_upper)), isZero(topOf(stated_lower)), anySet(exponent)),
          and(isZero(resize(stated_lower, 8)), not(sticky)),
        ),
      ];
      const passesOn = and(
        not(or(anySet(lower), sticky, subtracts, exact)),
        equal(concat(sign, resize(upper, size - 4)), passed),
        upper.msb,
      );
      return {
        aligned: [],
        others: [
          equal(special, isSpecial),
          areDigits(upper),
          areDigits(lower),
          or(not(special), passesOn),
          ...ordinary.map((statement) => or(special, statement)),
        ],
      };
    },
    groups: [],
    cases: "kind",
  };
}
