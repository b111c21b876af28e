// The circuit of an approximation's plan: tables, powers of t, and one sum.

import type { OffsetTable, Plan } from "../../math/approximation/plan.js";
import { isEven } from "../../math/approximation/plan.js";
import { spanIndex } from "../../math/approximation/reference.js";
import { bitLength, ceilLog2, widthFor, widthOfRange } from "../../math/bits.js";
import { largest, range } from "../../math/lists.js";
import { spanOf } from "../../math/range.js";
import {
  block,
  concat,
  constant,
  invertedIf,
  LOW,
  mux,
  not,
  resize,
  rom,
  type Signal,
  shiftLeft,
  xor,
} from "../../netlist/index.js";
import { Fixed } from "../fixed/fixed.js";
import { truncatedProduct } from "./truncated-product.js";

/** `entries[0]` is at the address `first`, and the others follow it modulo the address's range. */
function lookUp(address: Signal, first: bigint, entries: readonly bigint[], name: string): Fixed {
  const { min, max } = spanOf(entries);
  if (min === max) return Fixed.constant(min);
  const [width, addressBits] = [widthOfRange(min, max), ceilLog2(entries.length)];
  const words = range(2 ** addressBits).map((place) => {
    const index = Number(BigInt.asUintN(addressBits, BigInt(place) - first));
    // A place without an entry repeats the other half's, which then needs no multiplexer.
    return BigInt.asUintN(width, entries[index] ?? entries[index - 2 ** (addressBits - 1)]);
  });
  return Fixed.of(rom(resize(address, addressBits), width, words).named(name), { signed: min < 0n }).within(min, max);
}

/** A tree of decisions on the input's high bits, with a leaf for each segment. */
function bySegment(
  segments: Plan["segments"],
  x: Signal,
  leaf: (index: number) => Signal,
  from = 0,
  to = segments.length - 1,
): Signal {
  if (from === to) return leaf(from);
  const [first, last] = [segments[from].start, segments[to].start];
  const place = first < 0n && last >= 0n ? x.width - 1 : bitLength(first ^ last) - 1;
  const split = spanIndex(segments, first < 0n && last >= 0n ? 0n : (last >> BigInt(place)) << BigInt(place));
  const [lower, upper] = [bySegment(segments, x, leaf, from, split - 1), bySegment(segments, x, leaf, split, to)];
  return place === x.width - 1 ? mux(x.msb, lower, upper) : mux(x.bit(place), upper, lower);
}

/** The segment's address in the tables, that of the first segment, and the input's place in its segment. */
function located(plan: Plan, x: Signal): { address: Signal; first: bigint; position: Signal } {
  const { segments, bits } = plan;
  const low = resize(x, Math.max(bits, 1));
  if (isEven(plan))
    return { address: x.slice(x.width - 1, bits), first: segments[0].start >> BigInt(bits), position: low };
  return block("segments", "Finds the input's segment, and scales its place there to that of the widest.", () => {
    const gaps = segments.map((segment) => bits - segment.bits);
    const address = bySegment(segments, x, (index) => constant(widthFor(segments.length - 1), index));
    const distance = bySegment(segments, x, (index) => constant(widthFor(largest(gaps)), gaps[index]));
    return {
      address: address.named("segment"),
      first: 0n,
      position: shiftLeft(low, distance.named("narrowness")).named("position"),
    };
  });
}

function offsetTerm(plan: Plan, x: Signal, { groupLow, low, bits, entries }: OffsetTable, name: string): Fixed {
  const isLower = not(x.bit(low + bits - 1));
  const step = bits > 1 ? [invertedIf(isLower, x.slice(low + bits - 2, low))] : [];
  const first = (plan.segments[0].first >> BigInt(groupLow)) << BigInt(bits - 1);
  const entry = lookUp(concat(x.slice(x.width - 1, Math.min(groupLow, x.width - 1)), ...step), first, entries, name);
  return Fixed.of(invertedIf(isLower, entry.word(entry.width + Number(!entry.signed))), { signed: true });
}

function powersOf({ powers }: Plan, position: Signal): Fixed[] {
  const t = Fixed.of(xor(position, constant(position.width, 1n << BigInt(position.width - 1))).named("t"), {
    signed: true,
  });
  const values = [Fixed.constant(1), t];
  for (const { factors, product, bias, min, max } of powers) {
    const name = `t${values.length}`;
    const sum = truncatedProduct(values[factors[0]], values[factors[1]], product, `${name}_row`).plus(bias);
    values.push(Fixed.of(sum.word(widthOfRange(min, max)).named(name), { signed: min < 0n }).within(min, max));
  }
  return values;
}

/** A sum in the given range without its guard bits; or the negative of that, while `negated` is 1. */
export function signedFloor(
  sum: Fixed,
  range: Pick<Plan, "min" | "max" | "guard">,
  negated: Signal,
  name: string,
): Fixed {
  const { guard } = range;
  const [least, most] = [range.min, range.max].map((end) => end >> BigInt(guard));
  const { min, max } = spanOf(negated === LOW ? [least, most] : [least, most, -least, -most]);
  const top = widthOfRange(min, max) + guard;
  // -n is the complement of n - 1, and the 1 joins the sum.
  const lessened = sum
    .minus(Fixed.of(negated).scaled(guard))
    .word(top)
    .slice(top - 1, guard);
  return Fixed.of(invertedIf(negated, lessened).named(name), { signed: min < 0n }).within(min, max);
}

/**
 * The plan's result for a whole x, before it is clamped; or its negative, while `negated` is 1.
 * Outside the plan's inputs it is some value of the same width.
 */
export function evaluated(plan: Plan, input: Fixed, name: string, negated: Signal = LOW): Fixed {
  return block(name, `Approximates a function: ${PURPOSES[plan.arch]}.`, () => {
    const x = input.word(Math.max(input.width, plan.bits) + 1);
    const { address, first, position } = located(plan, x);
    const powers = plan.monomials.length > 0 ? powersOf(plan, position) : [];
    const sum = Fixed.sum([
      lookUp(address, first, plan.constants, "c0"),
      ...plan.offsets.map((table, index) => offsetTerm(plan, x, table, `offset${index}`)),
      ...plan.monomials.map(({ degree, coefficients, product }) =>
        truncatedProduct(
          lookUp(address, first, coefficients, `c${degree}`),
          powers[degree],
          product,
          `term${degree}_row`,
        ),
      ),
    ]);
    return signedFloor(sum, plan, negated, `${name}_value`);
  });
}

const PURPOSES = {
  table: "a table with an entry for each input",
  multipartite: "a table of initial values, plus symmetric tables of offsets",
  polynomial: "a polynomial for each segment, with all its products in one sum",
};
