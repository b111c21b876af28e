// The words of a sum on a device, each with its range, so that no carry chain is longer than it must be.

import { type Range, spanOf, widthOf, wordRange } from "../../math/range.js";
import { currentTarget } from "../../netlist/draft.js";
import type { Factor, Signal } from "../../netlist/graph.js";
import { hintSum } from "../../netlist/hints.js";
import type { Term } from "../../netlist/index.js";
import { HIGH } from "../../netlist/index.js";
import { gated, mux } from "../../netlist/logic.js";
import { add, subtract } from "../../netlist/operators.js";
import { fromBits, LOW } from "../../netlist/signal.js";
import { concat, resize, zeros } from "../../netlist/wiring.js";
import { onCarryChain } from "./carry-out.js";

/** How long a sum's parts may be. Longer ones are smaller and slower. */
export interface SumStyle {
  /** The rows, or the DSP blocks, that follow each other before their sum goes into the tree. */
  readonly chained: number;
  /** The bits of a row's carry chain. */
  readonly longestChain: number;
  /** Leaves the tiling of products to synthesis, which knows the device. */
  readonly wholeProducts?: boolean;
}

/** `word` times 2^shift, taken away if `negative`. It is in two's complement if `min` is below 0. */
export interface Addend extends Range {
  readonly word: Signal;
  readonly shift: number;
  readonly negative: boolean;
}

export function rangeOf({ word: { width, value }, signed }: Factor): Range {
  if (value !== undefined) {
    const exact = signed ? BigInt.asIntN(width, value) : value;
    return { min: exact, max: exact };
  }
  return wordRange({ width, signed });
}

export function addendOf(factor: Factor, shift: number, negative = false): Addend {
  return { word: factor.word, ...rangeOf(factor), shift, negative };
}

/** Bits `low` up to `low + width` of an addend's value, without its sign. */
export function fieldOf({ word, min, shift }: Addend, low: number, width: number): Signal {
  const raised = shift > low ? concat(word, zeros(shift - low)) : word;
  const skipped = Math.max(low - shift, 0);
  return resize(raised, skipped + width, min < 0n).slice(skipped + width - 1, skipped);
}

export interface Joining {
  /** Nothing at or above this bit is wanted. */
  end: number;
  /** y counts only while this is 1. */
  condition?: Signal;
  /** A bit of y's lowest weight to add as well. */
  carry?: Signal;
  /** Another adder will read the result. */
  isInner?: boolean;
  name?: string;
}

/** The width of the adder that `joined` needs, and what its result is like. */
export function outlineOf(
  x: Addend,
  y: Addend,
  { end, condition, carry }: Joining,
): Omit<Addend, "word"> & { size: number } {
  const shift = Math.min(x.shift, y.shift);
  const scaled = (each: Addend, value: bigint): bigint => value << BigInt(each.shift - shift);
  const sign = x.negative === y.negative ? 1n : -1n;
  const ys = [y.min, y.max + (carry ? 1n : 0n), ...(condition ? [0n] : [])].map((value) => sign * scaled(y, value));
  const range = spanOf([x.min, x.max].flatMap((value) => ys.map((other) => scaled(x, value) + other)));
  const top = Math.min(Math.max(shift + widthOf(range), y.shift + 1), end);
  return { ...range, shift, negative: x.negative, size: top - y.shift };
}

/** x + y on one carry chain, which starts at y's lowest bit: those of x below it need no adder. */
export function joined(x: Addend, y: Addend, how: Joining): Addend {
  const { condition, carry = LOW, isInner, name = "subtotal" } = how;
  const { size, ...outline } = outlineOf(x, y, how);
  const below = y.shift > x.shift ? [fieldOf(x, x.shift, y.shift - x.shift)] : [];
  const [upper, other] = [x, y].map((each) => fieldOf(each, y.shift, size));
  const operation = x.negative === y.negative ? add : subtract;
  let sum: Signal;
  if (condition) {
    // Either way the condition shares a LUT with the sum's bit.
    sum = currentTarget().fabric?.logicAfterCarry
      ? mux(condition, onCarryChain(operation, upper, other).named(`${name}_sum`), upper)
      : operation(upper, gated(condition, other));
  } else if (
    isInner &&
    currentTarget().fabric &&
    below.length === 0 &&
    upper.value === undefined &&
    other.value === undefined
  ) {
    // Yosys would merge this adder with the next into full adders, at two LUTs a bit. An idle low bit keeps them apart.
    const padded = onCarryChain(
      operation,
      concat(upper, operation === add && carry !== LOW ? HIGH : LOW),
      concat(other, carry),
    );
    sum = padded.named(`${name}_padded`).slice(size, 1);
  } else sum = onCarryChain(operation, upper, other, carry);
  return hinted({ ...outline, word: fromBits([...below, sum.named(name)]) }, [x, y], { condition, carry });
}

/** Tells a prover that `whole` is the sum of `parts`, of which the last may have a condition and a carry. */
export function hinted(whole: Addend, parts: readonly Addend[], { condition, carry }: Partial<Joining> = {}): Addend {
  const terms = parts.flatMap(({ word, min, shift, negative }, index): Term[] => {
    const [factor, isLast] = [{ word, signed: min < 0n }, index === parts.length - 1];
    const place = { shift: shift - whole.shift, negative: negative !== whole.negative };
    const own: Term = { ...place, factors: isLast && condition ? [factor, { word: condition }] : [factor] };
    return isLast && carry ? [own, { ...place, factors: [{ word: carry }] }] : [own];
  });
  hintSum([whole.word], terms);
  return whole;
}
