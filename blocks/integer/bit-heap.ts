// A sum as columns of bits of equal weight, and the ways to compress it to two rows.

import { bitAt } from "../../math/bits.js";
import { largest, range } from "../../math/lists.js";
import { weighed } from "../../netlist/hints.js";
import { and, fromBits, HIGH, LOW, not, or, type Signal, xor } from "../../netlist/index.js";

export interface SumAndCarry {
  sum: Signal;
  carry: Signal;
}

/** Of single bits or, position by position, of words. The third input is the quickest through. */
export function fullAdder(a: Signal, b: Signal, c: Signal, fastCarry = false): SumAndCarry {
  const half = xor(a, b);
  const needsNoXor = fastCarry || c.value !== undefined;
  const sum = xor(half, c);
  const carry = c === HIGH ? or(a, b) : or(and(a, b), and(needsNoXor ? or(a, b) : half, c));
  return { sum: weighed(sum), carry: weighed(carry) };
}

export function halfAdder(a: Signal, b: Signal): SumAndCarry {
  return { sum: weighed(xor(a, b)), carry: weighed(and(a, b)) };
}

/** A number as two rows whose sum, modulo 2^width, is its value. */
export type CarrySave = readonly [Signal, Signal];

/** A sum modulo 2^width. Constants, those of sign extension too, are gathered into one. */
export class BitHeap {
  private readonly variable: Signal[][];
  private offset = 0n;

  constructor(readonly width: number) {
    this.variable = range(width).map(() => []);
  }

  /** Adds a bit of weight 2^column. */
  addBit(bit: Signal, column: number): void {
    if (bit.value !== undefined) this.addConstant(bit.value << BigInt(column));
    else this.variable[column]?.push(weighed(bit));
  }

  /** -x = ~x - 1. */
  subtractBit(bit: Signal, column: number): void {
    this.addBit(not(weighed(bit)), column);
    this.addConstant(-1n << BigInt(column));
  }

  /** Adds each bit of a word to its column. */
  addWord(word: Signal, column = 0, signed = false): void {
    word.bits().forEach((bit, index) => {
      if (signed && index === word.width - 1) this.subtractBit(bit, column + index);
      else this.addBit(bit, column + index);
    });
  }

  /** Subtracts the value of another heap. */
  subtractHeap(other: BitHeap): void {
    for (const [column, bits] of other.variable.entries()) for (const bit of bits) this.subtractBit(bit, column);
    this.addConstant(-other.offset);
  }

  /** Adds a number, which may be negative. */
  addConstant(value: bigint): void {
    this.offset += value;
  }

  /** Each column's bits in the order in which they were added, after the constant's. */
  columns(): Signal[][] {
    return this.variable.map((bits, column) => [...(bitAt(this.offset, column) ? [HIGH] : []), ...bits]);
  }

  /** Each column's bits, without the constant's. */
  variableColumns(): readonly (readonly Signal[])[] {
    return this.variable;
  }

  /** The sum of all the constants that were added. */
  get constant(): bigint {
    return this.offset;
  }
}

function rowsOf(columns: readonly Signal[][]): CarrySave {
  const row = (index: number): Signal => fromBits(columns.map((bits) => bits[index] ?? LOW)).named(`row${index}`);
  return [row(0), row(1)];
}

/** Adds two or three bits of a column. A constant goes to the pin where it folds best. */
function count(bits: readonly Signal[], name: string, serial: number, fastCarry = false): SumAndCarry {
  const [a, b, c] = bits[0] === HIGH ? [...bits.slice(1), HIGH] : bits;
  const { sum, carry } = c ? fullAdder(a, b, c, fastCarry) : halfAdder(a, b);
  // A bit that ends up in one of the two rows takes that row's name.
  const named = (bit: Signal, role: string): Signal =>
    bit.labelled({ base: `${name}_${role}${serial}`, provisional: true });
  if (c && sum.op.kind === "xor") named(sum.args[0], "half");
  return { sum: named(sum, "sum"), carry: named(carry, "carry") };
}

/** Column by column, each adder takes the earliest bits that are left, and a half adder, if one is needed, goes first. */
export function compressByArrival(heap: BitHeap, fastCarry = false): CarrySave {
  const columns = heap.columns();
  const timeOf = (bit: Signal): number => (bit === HIGH ? -1 : bit.arrival);
  columns.forEach((bits, column) => {
    bits.sort((a, b) => timeOf(a) - timeOf(b));
    for (let serial = 0; bits.length > 2; serial++) {
      const taken = bits.splice(0, bits.length % 2 === 1 ? 2 : 3);
      const { sum, carry } = count(taken, `column${column}`, serial, fastCarry);
      let [early, late] = [0, bits.length];
      while (early < late) {
        const middle = (early + late) >> 1;
        if (timeOf(bits[middle]) <= sum.arrival) early = middle + 1;
        else late = middle;
      }
      bits.splice(early, 0, sum);
      columns[column + 1]?.push(carry);
    }
  });
  return rowsOf(columns);
}

/** Compresses level by level. `addersFor` says how many bits each adder of a column takes, given the carries coming in. */
function compressInLevels(
  heap: BitHeap,
  levelPlan: (height: number) => (bits: number, carriesIn: number) => number[],
): CarrySave {
  let columns = heap.columns();
  const heightOf = (): number => largest(columns.map((bits) => bits.length));
  for (let level = 1; heightOf() > 2; level++) {
    const addersFor = levelPlan(heightOf());
    let carries: Signal[] = [];
    columns = columns.map((bits, column) => {
      const adders = addersFor(bits.length, carries.length).map((size, serial) =>
        count(bits.splice(0, size), `level${level}_column${column}`, serial),
      );
      const next = [...bits, ...carries, ...adders.map((adder) => adder.sum)];
      carries = adders.map((adder) => adder.carry);
      return next;
    });
  }
  return rowsOf(columns);
}

const repeated = (size: number, times: number): number[] => new Array<number>(Math.max(0, times)).fill(size);

/** Wallace: as many adders as each level allows. */
export function compressWallace(heap: BitHeap): CarrySave {
  return compressInLevels(heap, () => (bits) => [
    ...repeated(3, Math.floor(bits / 3)),
    ...repeated(2, bits % 3 === 2 ? 1 : 0),
  ]);
}

/** Dadda: only as many as bring each level down to the next of the heights 2, 3, 4, 6, 9, ... */
export function compressDadda(heap: BitHeap): CarrySave {
  return compressInLevels(heap, (height) => {
    let target = 2;
    while (Math.floor(1.5 * target) < height) target = Math.floor(1.5 * target);
    return (bits, carriesIn) => {
      const excess = Math.max(0, bits + carriesIn - target);
      return [...repeated(3, Math.floor(excess / 2)), ...repeated(2, excess % 2)];
    };
  });
}
