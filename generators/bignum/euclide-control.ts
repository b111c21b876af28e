// EUCLIDE's decisions. They read the two heads, the top digits of the sum and the two sizes, and nothing else.
import { range } from "../../math/lists.js";
import {
  add,
  and,
  block,
  concat,
  constant,
  equal,
  fromBits,
  invertedIf,
  isZero,
  less,
  mux,
  not,
  or,
  type Signal,
  shiftUp,
  subtract,
  xnor,
  xor,
  zeros,
} from "../../netlist/index.js";
import { type BorrowSave, canonical, isNonZero, movedUp, topDigit } from "./digits.js";

/** Half the range of a head's magnitude. A head is normalised from here up. */
function halfRange(head: Signal): number {
  return 2 ** (head.width - 2);
}

function isNormalised(head: Signal): Signal {
  return or(xor(head.msb, head.bit(head.width - 2)), equal(head, -halfRange(head)));
}

function magnitude(head: Signal): Signal {
  return add(invertedIf(head.msb, head), zeros(head.width), head.msb);
}

export interface Reduction {
  exchange: Signal;
  /** B becomes B + quotient * A. */
  quotient: BorrowSave;
}

/** `lead` is B's size less A's, in two's complement. */
export function chooseReduction(enable: Signal, headA: Signal, headB: Signal, lead: Signal): Reduction {
  return block("reduction_control", "Chooses which number to reduce, and by which multiple of the other.", () => {
    const ready = and(enable, isNormalised(headB)).named("b_normalised");
    const aIsLarger = or(lead.msb, and(isZero(lead), less(magnitude(headB), magnitude(headA)))).named("a_is_larger");
    // Only the operand as loaded can be an A that is not normalised. It is exchanged, to be shifted as B.
    const adds = and(ready, isNormalised(headA)).named("adds");
    const sameSign = xnor(headA.msb, headB.msb);
    return {
      exchange: and(ready, aIsLarger).named("exchange"),
      quotient: { plus: and(adds, not(sameSign)).named("add_a"), minus: and(adds, sameSign).named("subtract_a") },
    };
  });
}

export interface SumToNormalise {
  enable: Signal;
  head: Signal;
  tail: BorrowSave;
  size: Signal;
  /** As for `chooseReduction`: from before the exchange. */
  lead: Signal;
  exchange: Signal;
}

export interface Normalisation {
  /** Bit i says that the sum moves up by more than i places. */
  shifts: Signal;
  /** The head has taken one unit from the digit that is then on top, which must be negated. */
  recode: Signal;
  head: Signal;
  size: Signal;
}

export function chooseNormalisation(mostShift: number, sum: SumToNormalise): Normalisation {
  return block("normalisation_control", "Decides from a number's leading digits how far to move it up.", () => {
    const { lead } = sum;
    const half = halfRange(sum.head);
    const [shifts, recodes]: Signal[][] = [[], []];
    let { head, size, enable: reached } = sum;
    let candidate = head;
    for (const place of range(mostShift)) {
      const digit = canonical(topDigit(movedUp(sum.tail, place)));
      const leadsByAtMost = (sign: number): Signal => or(...range(place + 1).map((by) => equal(lead, sign * by)));
      const mayBecomeA = mux(sum.exchange, leadsByAtMost(-1), or(lead.msb, leadsByAtMost(1)));
      const small = and(reached, not(isNormalised(candidate)), not(less(sum.size, place + 1)));
      // Shifting would make the largest head. As A's, it could flip B's sign for ever without shrinking B.
      const wouldFill = or(and(digit.plus, equal(candidate, half - 1)), and(digit.minus, equal(candidate, 1 - half)));
      const recode = and(small, mayBecomeA, wouldFill).named("recode_at", place);
      reached = and(small, not(recode)).named("shift_past", place);

      const recoded = concat(candidate.msb, constant(head.width - 1, half));
      candidate = shiftUp(subtract(candidate, 0, digit.minus), isNonZero(digit)).named("head_shifted", place + 1);
      head = mux(reached, candidate, mux(recode, recoded, head));
      size = mux(reached, subtract(sum.size, place + 1), size);
      shifts.push(reached);
      recodes.push(recode);
    }
    return {
      shifts: fromBits(shifts),
      recode: or(...recodes).named("recode"),
      head: head.named("normalised_head"),
      size: size.named("normalised_size"),
    };
  });
}
