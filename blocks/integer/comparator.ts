import { reduceTree } from "../../math/lists.js";
import { currentTarget } from "../../netlist/draft.js";
import { isInWords } from "../../netlist/in-words.js";
import { and, constant, not, or, type Signal, xor } from "../../netlist/index.js";
import { checkSameWidth } from "../../netlist/logic.js";
import { equal, less } from "../../netlist/operators.js";
import { joinGroups } from "./adders/prefix-adder.js";

export interface Comparison {
  less: Signal;
  equal: Signal;
  lessOrEqual: Signal;
}

/** One carry tree over ~a + b: it makes a carry if a < b, and passes one on if no bit of a is above b's. */
export function compare(a: Signal, b: Signal, signed = false): Comparison {
  checkSameWidth("compare", a, b);
  if (isInWords()) {
    const [x, y] = [a, b].map((word) => (signed ? xor(word, constant(a.width, 1n << BigInt(a.width - 1))) : word));
    return { less: less(x, y), equal: equal(a, b), lessOrEqual: not(less(y, x)) };
  }
  const groups = a.bits().map((bit, index) => {
    const [x, y] = signed && index === a.width - 1 ? [bit, not(b.msb)] : [not(bit), b.bit(index)];
    const propagate = or(x, y).labelled({ base: "not_above", index, provisional: true });
    return { generate: and(x, y), propagate, top: index, bottom: index };
  });
  const { generate, propagate } = reduceTree(groups, (low, high) => {
    const [joined, span] = [joinGroups(high, low), `${high.top}_${low.bottom}`];
    joined.generate.labelled({ base: `less_${span}`, provisional: true });
    joined.propagate.labelled({ base: `none_above_${span}`, provisional: true });
    return { ...joined, top: high.top, bottom: low.bottom };
  });
  return { less: generate, equal: and(propagate, not(generate)), lessOrEqual: or(generate, propagate) };
}

/** Both of a < b and a = b, unsigned: from one tree where the target builds gates. */
export function orderOf(a: Signal, b: Signal): Omit<Comparison, "lessOrEqual"> {
  return currentTarget().arithmetic === "gates" ? compare(a, b) : { less: less(a, b), equal: equal(a, b) };
}
