// Arithmetic modulo a constant, on values whose ranges are known.

import { widthFor } from "../../math/bits.js";
import { largest, range } from "../../math/lists.js";
import type { Barrett, Fold } from "../../math/modular-reduction.js";
import { cheapestPlan, subtractionsFor } from "../../math/modular-reduction.js";
import { modularInverse, residueOf } from "../../math/residues.js";
import { amount, hintCell } from "../../netlist/balance.js";
import {
  add,
  block,
  concat,
  constant,
  HIGH,
  invertedIf,
  LOW,
  less,
  mux,
  not,
  resize,
  type Signal,
  zeroExtend,
} from "../../netlist/index.js";
import { Fixed } from "../fixed/fixed.js";

/** A port's word, which is promised to be below the modulus. */
export function residue(word: Signal, modulus: bigint): Fixed {
  return Fixed.of(word).within(0n, modulus - 1n);
}

/** The value added up once, so that each later use reads that word and not its terms. */
function addedUp(value: Fixed, name: string): Fixed {
  return Fixed.of(value.hintedWord().named(name)).within(value.min, value.max);
}

function folded(value: Fixed, { low, fields, offset }: Fold): Fixed {
  const word = value.word(largest(fields.map((field) => field.low + field.width)));
  const parts = fields.map((field) => Fixed.of(word.slice(field.low + field.width - 1, field.low)).times(field.factor));
  return parts.reduce((sum, part) => sum.plus(part), Fixed.of(resize(word, low)).plus(offset));
}

function lessMultiple(value: Fixed, modulus: bigint, { dropped, reciprocal, fractionBits }: Barrett): Fixed {
  const quotient = block(
    "quotient_estimate",
    "The top bits times the modulus's reciprocal: the quotient, or a little less.",
    () => {
      const estimate = value.scaled(-dropped).floored(0).times(Fixed.constant(reciprocal, fractionBits));
      estimate.hintedWord();
      return addedUp(estimate.floored(0), "quotient");
    },
  );
  return value.minus(quotient.times(modulus));
}

/** A congruent value of a few times the modulus at most. `plan` says how to get there, from the value's bound. */
export function looselyReduced(value: Fixed, modulus: bigint, plan = cheapestPlan): Fixed {
  return plan(value.max, modulus).reduce(
    (before, step, index) => {
      const purpose =
        step.kind === "fold"
          ? "Replaces the high bits by their weights' residues, which the modulus's form makes short."
          : "Barrett's reduction: subtracts the modulus times an estimate of the quotient.";
      return block(`${step.kind}${index}`, purpose, () => {
        const after = step.kind === "fold" ? folded(before, step) : lessMultiple(before, modulus, step);
        return addedUp(after.within(0n, step.max), `remainder${index}`);
      });
    },
    addedUp(value, "unreduced"),
  );
}

/** The residue of a value that is not negative, by as many conditional subtractions as its bound needs. */
export function fullyReduced(value: Fixed, modulus: bigint): Signal {
  const levels = range(subtractionsFor(value.max, modulus)).reverse();
  const first = addedUp(value, "loose");
  return block(
    "final_subtractions",
    "Subtracts the modulus, and its doubles from the largest down, wherever they fit.",
    () =>
      levels
        .reduce((rest, level) => {
          const multiple = modulus << BigInt(level);
          const [difference, width] = [rest.minus(multiple), widthFor(multiple - 1n)];
          const isShort = difference.word(difference.width + 1).msb.named(`short${level}`);
          const [before, after] = [
            rest.word(),
            mux(isShort, rest.word(width), difference.word(width)).named(`rest${level}`),
          ];
          hintCell({ operands: [before], results: [after], others: [isShort] }, (at) => ({
            amounts: [amount(at(before)), amount(not(at(isShort)), -multiple), amount(at(after), -1)],
            keeps: [less(concat(LOW, at(after)), multiple)],
          }));
          return residue(after, multiple);
        }, first)
        .word(widthFor(modulus - 1n))
        .named("residue"),
  );
}

/** A value congruent to `value` / 2^shift, for an odd modulus. */
export function montgomeryReduced(value: Fixed, modulus: bigint, shift: number): Fixed {
  if (shift === 0) return value;
  const whole = addedUp(value, "unreduced");
  return block("montgomery", "Adds the multiple of the modulus that clears the low bits, and drops them.", () => {
    const radix = 1n << BigInt(shift);
    const inverse = residueOf(-(modularInverse(modulus, radix) ?? 0n), radix);
    const low = Fixed.of(whole.word(Math.min(shift, whole.width)));
    const multiplier = Fixed.of(low.times(inverse).hintedWord({ wraps: shift }).named("multiplier"));
    const cleared = whole.plus(multiplier.times(modulus)).scaled(-shift);
    cleared.hintedWord();
    return addedUp(cleared.floored(0), "divided");
  });
}

/** a + b, or a - b while `subtracts` is 1, for residues. */
export function modularSum(a: Signal, b: Signal, subtracts: Signal, modulus: bigint): Signal {
  return block(
    "modular_adder",
    "Adds or subtracts two residues, and corrects by the modulus where the result leaves the range.",
    () => {
      const width = a.width + 1;
      const plain = add(zeroExtend(a, width), invertedIf(subtracts, zeroExtend(b, width)), subtracts).named("plain");
      const corrected = add(plain, mux(subtracts, constant(width, modulus), constant(width, -modulus))).named(
        "corrected",
      );
      const isOutside = mux(subtracts, plain.msb, not(corrected.msb)).named("outside");
      const result = mux(isOutside, resize(corrected, a.width), resize(plain, a.width));
      const operands = a.bits().flatMap((bit, place) => [bit, b.bit(place)]);
      const sign = subtracts === HIGH ? -1n : 1n;
      if (subtracts.value !== undefined)
        hintCell({ operands, results: [result], others: [a, b, isOutside] }, (at) => ({
          amounts: [amount(at(a)), amount(at(b), sign), amount(at(isOutside), -sign * modulus), amount(at(result), -1)],
          keeps: [less(concat(LOW, at(result)), modulus)],
        }));
      return result.named(subtracts === HIGH ? "difference" : "sum");
    },
  );
}
