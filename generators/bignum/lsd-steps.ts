// The steps of the GCD that works from the lowest digits: B becomes (B + q*A) / 2^p, and its size falls.
import { widthFor } from "../../math/bits.js";
import { range } from "../../math/lists.js";
import {
  and,
  block,
  bundle,
  concat,
  constant,
  equal,
  isZero,
  LOW,
  not,
  or,
  rom,
  type Signal,
} from "../../netlist/index.js";
import { type BorrowSave, binaryValue, chosenOneHot, movedUp, times } from "./digits.js";

/** The magnitudes that q takes, 0 apart, and the values of p. */
export const LSD_VARIANTS = {
  l2: { multiples: [1], shifts: [1] },
  l3: { multiples: [1], shifts: [1, 2] },
  l4: { multiples: [1, 2], shifts: [1, 2] },
  l5: { multiples: [1, 2, 4], shifts: [1, 2, 3] },
};

export type LsdVariant = keyof typeof LSD_VARIANTS;

interface Rule {
  exchange?: boolean;
  q: number;
  p: number;
}

/** `a` (odd) and `b` are residues modulo 8. `lead` is how far B's size exceeds A's: 0 if not at all, 2 if by more. */
function ruleFor(variant: LsdVariant, a: number, b: number, lead: number): Rule {
  const signToCancel = (odd: number): number => ((odd + a) % 4 === 0 ? 1 : -1);
  if (b % 2 === 1) {
    const q = signToCancel(b);
    // L2 leaves the second zero of the sum to the next step.
    if (variant === "l2") return { exchange: lead === 0, q, p: 1 };
    return { exchange: lead === 0, q, p: variant === "l5" && (b + q * a) % 8 === 0 ? 3 : 2 };
  }
  if (variant === "l2") return { q: 0, p: 1 };
  if (variant !== "l5") {
    if (b % 4 === 0) return { q: 0, p: 2 };
    return variant === "l4" && lead >= 2 ? { q: 2, p: 2 } : { q: 0, p: 1 };
  }
  if (b === 0) return { q: 0, p: 3 };
  if (b === 4) return lead >= 2 ? { q: 4, p: 3 } : { q: 0, p: 2 };
  return lead >= 1 ? { q: 2 * signToCancel(b / 2), p: 3 } : { q: 0, p: 1 };
}

/** A multiplier 0, +-1, +-2 or +-4. */
export interface Factor {
  negative: Signal;
  /** 0 for zero, else one more than the magnitude's logarithm. */
  scale: Signal;
}

export interface Step extends Factor {
  exchange: Signal;
  p: Signal;
}

/** `lead` is B's size less A's, in two's complement. Only the lowest two or three digits of A and B are read. */
export function chooseStep(variant: LsdVariant, a: BorrowSave, b: BorrowSave, lead: Signal): Step {
  return block(
    "step_control",
    "Chooses the next step from the lowest digits of A and B and the difference of their sizes.",
    () => {
      const { multiples, shifts } = LSD_VARIANTS[variant];
      const digits = variant === "l5" ? 3 : 2;
      const leads = and(not(lead.msb), not(isZero(lead))).named("b_leads");
      const leadsFar = multiples.length === 1 ? LOW : and(leads, not(equal(lead, 1))).named("b_leads_far");
      const situation = concat(leadsFar, leads, binaryValue(a, digits).slice(digits - 1, 1), binaryValue(b, digits));
      const steps = range(2 ** situation.width).map((code) => {
        const [residueB, halfA] = [code % 2 ** digits, (code >> digits) % 2 ** (digits - 1)];
        const leadCode = code >> (2 * digits - 1);
        const { exchange = false, q, p } = ruleFor(variant, 2 * halfA + 1, residueB, Math.min(leadCode, 2));
        return bundle({
          exchange: constant(1, exchange),
          negative: constant(1, q < 0),
          scale: constant(widthFor(multiples.length), multiples.indexOf(Math.abs(q)) + 1),
          p: constant(2, p),
        });
      });
      const [{ word, unpack }] = steps;
      const table = steps.map((step) => step.word.value ?? 0n);
      const step = unpack(rom(situation.named("situation"), word.width, table).named("step"));
      return shifts.length === 1 ? { ...step, p: constant(2, shifts[0]) } : step;
    },
  );
}

/** factor * word, modulo the word's width, for a factor whose magnitude is one of the first `scales` powers of two. */
export function multiplied({ negative, scale }: Factor, scales: number, word: BorrowSave): BorrowSave {
  const magnitude =
    scales === 1 ? word : chosenOneHot(range(scales).map((power) => [equal(scale, power + 1), movedUp(word, power)]));
  const adds = scales === 1 ? or(...scale.bits()) : constant(1, 1);
  return times({ plus: and(adds, not(negative)), minus: and(adds, negative) }, magnitude);
}

/** `move(places)`, for the one of `distances` that `p` holds. */
export function movedBy(p: Signal, distances: readonly number[], move: (places: number) => BorrowSave): BorrowSave {
  return chosenOneHot(distances.map((places) => [equal(p, places), move(places)]));
}
