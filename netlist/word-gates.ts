// Arithmetic on words of single bits, in the plainest gates. A proof builds every `+` and `*` this way, whether it
// stands in the Verilog or in a netlist, so that equal operators get equal gates.

import { bitAt } from "../math/bits.js";
import { range, reduceTree } from "../math/lists.js";

const [FALSE, TRUE] = [0, 1];

/** Lowest bit first. */
export type Bits = readonly number[];

/** Makes gates. Its bits are numbers, of which 0 and 1 are the constants. */
export interface GateMaker {
  not(a: number): number;
  and(a: number, b: number): number;
  or(a: number, b: number): number;
  xor(a: number, b: number): number;
  mux(select: number, ifOne: number, ifZero: number): number;
  /** Told of each bit that has a weight in a sum. */
  weigh?(bit: number): void;
}

export function constantBits(value: bigint, width: number): number[] {
  return range(width).map((index) => (bitAt(value, index) ? TRUE : FALSE));
}

export function extendedBits(bits: Bits, width: number, signed = false): number[] {
  return range(width).map((index) => bits[index] ?? (signed ? bits[bits.length - 1] : FALSE));
}

/** The sum of columns of bits, by full adders that work through each column in turn. Two rows make a ripple adder. */
export function sumOfColumns(gates: GateMaker, columns: readonly Bits[]): number[] {
  let carries: number[] = [];
  return columns.map((own) => {
    const bits = [...own, ...carries];
    carries = [];
    let next = 0;
    while (bits.length - next > 1) {
      const [a, b, c = FALSE] = bits.slice(next, next + 3);
      next = Math.min(next + 3, bits.length);
      const half = gates.xor(a, b);
      const [sum, carry] = [gates.xor(half, c), gates.or(gates.and(a, b), gates.and(half, c))];
      for (const bit of [a, b, c, sum, carry]) gates.weigh?.(bit);
      bits.push(sum);
      carries.push(carry);
    }
    return bits[next] ?? FALSE;
  });
}

export function addedBits(gates: GateMaker, a: Bits, b: Bits, carry = FALSE): number[] {
  return sumOfColumns(
    gates,
    a.map((bit, index) => (index === 0 ? [bit, b[0], carry] : [bit, b[index]])),
  );
}

export function subtractedBits(gates: GateMaker, a: Bits, b: Bits): number[] {
  return addedBits(
    gates,
    a,
    b.map((bit) => gates.not(bit)),
    TRUE,
  );
}

/** The factors have the product's width. */
export function multipliedBits(gates: GateMaker, a: Bits, b: Bits): number[] {
  return sumOfColumns(
    gates,
    a.map((_, column) => range(column + 1).map((row) => gates.and(a[column - row], b[row]))),
  );
}

/** a < b, unsigned: the highest bit that differs decides. */
export function lessBit(gates: GateMaker, a: Bits, b: Bits): number {
  return a.reduce((below, bit, index) => gates.mux(gates.xor(bit, b[index]), b[index], below), FALSE);
}

export function anyBit(gates: GateMaker, bits: Bits): number {
  return bits.length === 0 ? FALSE : reduceTree(bits, (a, b) => gates.or(a, b));
}

export function differenceBit(gates: GateMaker, a: Bits, b: Bits): number {
  return anyBit(
    gates,
    a.map((bit, index) => gates.xor(bit, b[index])),
  );
}

export function shiftedBits(gates: GateMaker, value: Bits, distance: Bits, left: boolean): Bits {
  return distance.reduce(
    (word, select, level) =>
      word.map((bit, index) => gates.mux(select, word[index + (left ? -1 : 1) * 2 ** level] ?? FALSE, bit)),
    value,
  );
}
