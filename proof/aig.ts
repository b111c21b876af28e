// A graph of ANDs, XORs and multiplexers with inverting edges, in which equal gates are built once.

import type { Gates } from "../netlist/word-gates.js";

/** A literal is twice its node's number, plus 1 if it is inverted. */
export const [FALSE, TRUE] = [0, 1];
/** Any negative literal is a value that nothing is known of. It spreads as X does. */
export const UNKNOWN = -2;

export const NODE = { INPUT: 0, AND: 1, XOR: 2, MUX: 3 } as const;

const MOST_LITERALS = 2 ** 26;

/** A pipeline that is unrolled beside its combinational twin collapses onto it. Every node follows its operands. */
export class Aig implements Gates<number> {
  readonly zero = FALSE;
  readonly one = TRUE;
  /** By node. Node 0 is the constant. */
  readonly kinds: number[] = [NODE.INPUT];
  /** By node, its literals: for a multiplexer the select, then the value if it is 1. */
  readonly operands: (readonly number[])[] = [[]];
  /** The nodes that have a weight in some sum. */
  readonly weighed = new Set<number>();
  /** Each latch's next value, by its node. */
  readonly latches = new Map<number, number>();
  private readonly known = new Map<number | string, number>();

  get size(): number {
    return this.kinds.length;
  }

  input(): number {
    this.operands.push([]);
    return 2 * (this.kinds.push(NODE.INPUT) - 1);
  }

  /** Makes an input the output of a latch that starts at 0. */
  latch(output: number, next: number): void {
    this.latches.set(output >> 1, next);
  }

  weigh(literal: number): void {
    this.weighed.add(literal >> 1);
  }

  not(a: number): number {
    return a ^ 1;
  }

  and(a: number, b: number): number {
    if (a === FALSE || b === FALSE) return FALSE;
    if (a < 0 || b < 0) return UNKNOWN;
    if (a === TRUE || a === b) return b;
    if (b === TRUE) return a;
    if (a === (b ^ 1)) return FALSE;
    return a < b ? this.gate(NODE.AND, a * MOST_LITERALS + b, [a, b]) : this.and(b, a);
  }

  or(a: number, b: number): number {
    return this.and(a ^ 1, b ^ 1) ^ 1;
  }

  xor(a: number, b: number): number {
    if (a < 0 || b < 0) return UNKNOWN;
    if (a <= TRUE || b <= TRUE || a >> 1 === b >> 1) return a ^ b;
    const [low, high] = a < b ? [a & ~1, b & ~1] : [b & ~1, a & ~1];
    return this.gate(NODE.XOR, -(low * MOST_LITERALS + high), [low, high]) ^ ((a ^ b) & 1);
  }

  mux(select: number, ifOne: number, ifZero: number): number {
    if (select === TRUE || (ifOne === ifZero && ifOne >= 0)) return ifOne;
    if (select === FALSE) return ifZero;
    if (select < 0 || ifOne < 0 || ifZero < 0) return UNKNOWN;
    if (ifOne === (ifZero ^ 1)) return this.xor(select, ifZero);
    if (ifOne <= TRUE || ifZero <= TRUE)
      return ifOne === TRUE
        ? this.or(select, ifZero)
        : ifZero === TRUE
          ? this.or(select ^ 1, ifOne)
          : this.or(this.and(select, ifOne), this.and(select ^ 1, ifZero));
    if (select & 1) return this.mux(select ^ 1, ifZero, ifOne);
    if (ifZero & 1) return this.mux(select, ifOne ^ 1, ifZero ^ 1) ^ 1;
    return this.gate(NODE.MUX, `${select} ${ifOne} ${ifZero}`, [select, ifOne, ifZero]);
  }

  /** The nodes that the literals depend on, in rising order, down to those at which it `stops`. */
  cone(roots: readonly number[], stops?: (node: number) => boolean): number[] {
    const cone = new Set(roots.map((literal) => literal >> 1));
    for (const node of cone) {
      if (stops?.(node)) continue;
      for (const literal of this.operands[node]) cone.add(literal >> 1);
      if (this.latches.has(node)) cone.add((this.latches.get(node) ?? FALSE) >> 1);
    }
    return [...Int32Array.from(cone).sort()];
  }

  /**
   * The literals, built again with others in the place of some nodes. What stands in is itself rebuilt, but a node is
   * never replaced by way of itself.
   */
  substituted(roots: readonly number[], standIns: ReadonlyMap<number, number>): number[] {
    const [copies, open] = [new Map<number, number>(), new Set<number>()];
    const copyOf = (literal: number): number => standInFor(copies, literal);
    const stack = roots.map((literal) => literal >> 1);
    while (stack.length > 0) {
      const node = stack[stack.length - 1];
      const standIn = standIns.get(node);
      const sources = standIn === undefined ? this.operands[node] : [standIn];
      if (!open.has(node)) {
        open.add(node);
        for (const source of sources) if (!open.has(source >> 1)) stack.push(source >> 1);
        continue;
      }
      stack.pop();
      if (copies.has(node)) continue;
      const [a, b, c] = sources.map(copyOf);
      const kind = this.kinds[node];
      if (standIn !== undefined) copies.set(node, a);
      else if (kind === NODE.INPUT) copies.set(node, 2 * node);
      else
        copies.set(node, kind === NODE.AND ? this.and(a, b) : kind === NODE.XOR ? this.xor(a, b) : this.mux(a, b, c));
    }
    return roots.map(copyOf);
  }

  /** Every literal's value in 32 trials at once, a bit for each, given those of the input nodes. */
  simulate(inputValue: (node: number) => number): (literal: number) => number {
    const values = new Int32Array(this.size);
    const read = (literal: number): number => values[literal >> 1] ^ -(literal & 1);
    for (let node = 1; node < values.length; node++) {
      const [kind, operands] = [this.kinds[node], this.operands[node]];
      if (kind === NODE.INPUT) values[node] = inputValue(node);
      else if (kind === NODE.AND) values[node] = read(operands[0]) & read(operands[1]);
      else if (kind === NODE.XOR) values[node] = read(operands[0]) ^ read(operands[1]);
      else values[node] = read(operands[2]) ^ (read(operands[0]) & (read(operands[1]) ^ read(operands[2])));
    }
    return read;
  }

  /** Every literal's value when just the inputs with these numbers are 1. */
  evaluate(ones: ReadonlySet<number>): (literal: number) => number {
    const read = this.simulate((node) => Number(ones.has(node)));
    return (literal) => read(literal) & 1;
  }

  private gate(kind: number, key: number | string, operands: readonly number[]): number {
    const known = this.known.get(key);
    if (known !== undefined) return known;
    if (2 * this.size >= MOST_LITERALS) throw new RangeError("the graph of a proof is too large");
    this.operands.push(operands);
    this.known.set(key, 2 * this.size);
    return 2 * (this.kinds.push(kind) - 1);
  }
}

/** Makes `standIns` say that a literal is replaced by another, unless it is a constant or is replaced already. */
export function replaceBit(standIns: Map<number, number>, literal: number, standIn: number): void {
  if (literal > TRUE && literal >> 1 !== standIn >> 1 && !standIns.has(literal >> 1))
    standIns.set(literal >> 1, standIn ^ (literal & 1));
}

/** Puts inputs, new ones or else those given, in the place of some literals. Whatever is then impossible was so before. */
export function freeing(aig: Aig, freed: readonly number[], inputs: number[] = []): Map<number, number> {
  const standIns = new Map<number, number>();
  freed.forEach((literal, index) => {
    inputs[index] ??= aig.input();
    replaceBit(standIns, literal, inputs[index]);
  });
  return standIns;
}

const DEEPEST_DEPENDENCE = 12;

/**
 * The bits to free, with a constant in the place of each that a few gates make of the others. The logic that reads them may have the very same
 * gates, and would no longer know what they compute.
 */
export function independent(aig: Aig, bits: readonly number[]): number[] {
  const nodes = new Set(bits.map((bit) => bit >> 1));
  const isMade = (node: number, depth: number): boolean =>
    depth > 0 &&
    aig.kinds[node] !== NODE.INPUT &&
    aig.operands[node].every((literal) => nodes.has(literal >> 1) || isMade(literal >> 1, depth - 1));
  return bits.map((bit) => (isMade(bit >> 1, DEEPEST_DEPENDENCE) ? FALSE : bit));
}

export function standInFor(standIns: ReadonlyMap<number, number>, literal: number): number {
  return (standIns.get(literal >> 1) ?? literal & ~1) ^ (literal & 1);
}
