// A light graph of two-input ANDs and XORs with inverting edges, for weighing and mapping logic bit by bit.

import type { Gates } from "./word-gates.js";

export const GATE = { INPUT: 0, AND: 1, XOR: 2 } as const;

/** A bit is twice its gate's number, plus 1 if it is inverted. Gate 0 is the constant 0, and each follows what it reads. */
export class GateGraph implements Gates<number> {
  readonly zero = 0;
  readonly one = 1;
  readonly kinds: number[] = [GATE.INPUT];
  readonly lefts = [0];
  readonly rights = [0];

  input(): number {
    return this.add(GATE.INPUT, 0, 0);
  }

  not(a: number): number {
    return a ^ 1;
  }

  and(a: number, b: number): number {
    return a === 0 || b === 0 || a === (b ^ 1) ? 0 : a === 1 || a === b ? b : b === 1 ? a : this.add(GATE.AND, a, b);
  }

  or(a: number, b: number): number {
    return this.and(a ^ 1, b ^ 1) ^ 1;
  }

  xor(a: number, b: number): number {
    return a < 2 || b < 2 || a >> 1 === b >> 1 ? a ^ b : this.add(GATE.XOR, a, b);
  }

  mux(select: number, ifOne: number, ifZero: number): number {
    return ifOne === ifZero ? ifOne : this.or(this.and(select, ifOne), this.and(select ^ 1, ifZero));
  }

  protected add(kind: number, left: number, right: number): number {
    this.lefts.push(left);
    this.rights.push(right);
    return 2 * (this.kinds.push(kind) - 1);
  }
}
