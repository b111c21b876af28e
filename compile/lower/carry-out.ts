// The top of a carry chain on an iCE40. A bare carry out passes through an idle cell and a route before anything can
// use it, and nextpnr may never finish routing a cell whose two operands are one net.

import { bitAt } from "../../math/bits.js";
import { currentTarget } from "../../netlist/draft.js";
import { add, concat, fromBits, LOW, resize, type Signal, xor } from "../../netlist/index.js";
import type { Target } from "../../targets/target.js";

/** What drives one bit of a word, as text that is equal for equal bits. It builds nothing. */
function sourceOf({ op, args, id, value }: Signal, index: number): string {
  if (value !== undefined) return `${bitAt(value, index)}`;
  if (op.kind === "slice") return sourceOf(args[0], op.low + index);
  if (op.kind !== "concat") return `${id} ${index}`;
  const piece = op.offsets.findLastIndex((offset) => offset <= index);
  return sourceOf(args[piece], index - op.offsets[piece]);
}

/** The bits of an addition below those in which its operands are the same, if there are such and the device minds. */
export function filledWidth(a: Signal, b: Signal, { fabric }: Target): number | undefined {
  if (!fabric?.logicAfterCarry) return undefined;
  let filled = a.width;
  while (filled > 0 && sourceOf(a, filled - 1) === sourceOf(b, filled - 1)) filled--;
  return filled > 0 && filled < a.width ? filled : undefined;
}

/** a + b or a - b. A spare bit goes in on top and is taken out again, so that the carry out has a LUT on the chain. */
export function onCarryChain(operation: typeof add, a: Signal, b: Signal, carry: Signal = LOW): Signal {
  const filled = filledWidth(a, b, currentTarget());
  const spare = filled && [b, a].map((word) => word.bit(filled - 1)).find(({ owner }) => owner);
  const addsNothing = b.value === 0n && carry.value === 0n;
  if (!filled || !spare || addsNothing) return operation(a, b, carry);
  const sum = operation(concat(spare, resize(a, filled)), concat(LOW, resize(b, filled)), carry).named("spare_sum");
  const carryOut = xor(sum.msb, spare).named("carry_out");
  // Above it, equal bits add up to themselves one place higher, and their difference is the borrow.
  const above = a
    .bits()
    .slice(filled, -1)
    .map((bit) => (operation === add ? bit : carryOut));
  return fromBits([resize(sum, filled), carryOut, ...above]);
}
