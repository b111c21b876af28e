// Arithmetic on words of single bits, in the plainest gates. A proof builds every `+` and `*` this way, whether it
// stands in the Verilog or in a netlist, so that equal operators get equal gates.

import { bitAt } from "../math/bits.js";
import { range, reduceTree } from "../math/lists.js";

/** Makes gates on single bits: nodes of a netlist, literals of a graph, or whatever an analysis needs to know of a bit. */
export interface Gates<Bit> {
  readonly zero: Bit;
  readonly one: Bit;
  not(a: Bit): Bit;
  and(a: Bit, b: Bit): Bit;
  or(a: Bit, b: Bit): Bit;
  xor(a: Bit, b: Bit): Bit;
  mux(select: Bit, ifOne: Bit, ifZero: Bit): Bit;
  /** Told of each bit that has a weight in a sum. */
  weigh?(bit: Bit): void;
  /** Told of each gate that synthesis should leave as it is. */
  keep?(bit: Bit): void;
  /** Told of each bit that a generator names. */
  name?(bit: Bit, base: string, index?: number): void;
}

/** Lowest bit first. As numbers, 0 and 1 are the constants. */
export type Bits<Bit = number> = readonly Bit[];

export function constantBits(value: bigint, width: number): number[] {
  return range(width).map((index) => Number(bitAt(value, index)));
}

export function extendedBits(bits: Bits, width: number, signed = false): number[] {
  return range(width).map((index) => bits[index] ?? (signed ? bits[bits.length - 1] : 0));
}

/** The sum of columns of bits, by full adders that work through each column in turn. Two rows make a ripple adder. */
export function sumOfColumns<Bit>(gates: Gates<Bit>, columns: readonly Bits<Bit>[]): Bit[] {
  let carries: Bit[] = [];
  return columns.map((own) => {
    const bits = [...own, ...carries];
    carries = [];
    let next = 0;
    while (bits.length - next > 1) {
      const [a, b, c = gates.zero] = bits.slice(next, next + 3);
      next = Math.min(next + 3, bits.length);
      const half = gates.xor(a, b);
      const [sum, carry] = [gates.xor(half, c), gates.or(gates.and(a, b), gates.and(half, c))];
      for (const bit of [a, b, c, sum, carry]) gates.weigh?.(bit);
      bits.push(sum);
      carries.push(carry);
    }
    return bits[next] ?? gates.zero;
  });
}

export function addedBits<Bit>(gates: Gates<Bit>, a: Bits<Bit>, b: Bits<Bit>, carry = gates.zero): Bit[] {
  return sumOfColumns(
    gates,
    a.map((bit, index) => (index === 0 ? [bit, b[0], carry] : [bit, b[index]])),
  );
}

export function subtractedBits<Bit>(gates: Gates<Bit>, a: Bits<Bit>, b: Bits<Bit>): Bit[] {
  return addedBits(
    gates,
    a,
    b.map((bit) => gates.not(bit)),
    gates.one,
  );
}

/** The factors have the product's width. */
export function multipliedBits<Bit>(gates: Gates<Bit>, a: Bits<Bit>, b: Bits<Bit>): Bit[] {
  return sumOfColumns(
    gates,
    a.map((_, column) => range(column + 1).map((row) => gates.and(a[column - row], b[row]))),
  );
}

/** a < b, unsigned: the highest bit that differs decides. */
export function lessBit<Bit>(gates: Gates<Bit>, a: Bits<Bit>, b: Bits<Bit>): Bit {
  return a.reduce((below, bit, index) => gates.mux(gates.xor(bit, b[index]), b[index], below), gates.zero);
}

export function anyBit<Bit>(gates: Gates<Bit>, bits: Bits<Bit>): Bit {
  return bits.length === 0 ? gates.zero : reduceTree(bits, (a, b) => gates.or(a, b));
}

export function differenceBit<Bit>(gates: Gates<Bit>, a: Bits<Bit>, b: Bits<Bit>): Bit {
  return anyBit(
    gates,
    a.map((bit, index) => gates.xor(bit, b[index])),
  );
}

export function shiftedBits<Bit>(gates: Gates<Bit>, value: Bits<Bit>, distance: Bits<Bit>, left: boolean): Bits<Bit> {
  return distance.reduce(
    (word, select, level) =>
      word.map((bit, index) => gates.mux(select, word[index + (left ? -1 : 1) * 2 ** level] ?? gates.zero, bit)),
    value,
  );
}
