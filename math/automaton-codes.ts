// Cellular automata whose states, in order, stand for the powers of a primitive root modulo a prime.
import { ceilLog2, onePositions } from "./bits.js";
import { groupBy, range } from "./lists.js";
import { isPrime, leastPrimitiveRoot, powersOf } from "./residues.js";

export const AUTOMATON_KINDS = ["triangle", "hybrid"] as const;
export type AutomatonKind = (typeof AUTOMATON_KINDS)[number];

/** States and sets of cells are bit masks. */
export interface Automaton {
  /** For each cell, the cells whose XOR is its next value. */
  neighbours: number[];
  /** Cell 0 has an outer neighbour that is always 1. */
  tied: boolean;
}

const HALF_SIDE = 6;

/**
 * What is left of a 12 x 12 array with a null boundary when it has the square's eight symmetries and zeros on its
 * diagonals: the 15 cells with 1 <= row < column <= 6. Each sees its four neighbours, and itself if `withCentre`.
 */
export function triangle(withCentre: boolean): Automaton {
  const places = range(HALF_SIDE).flatMap((row) =>
    range(HALF_SIDE).flatMap((column) => (row < column ? [{ row, column }] : [])),
  );
  const cellAt = (row: number, column: number): number => {
    // The column past the middle mirrors the one before it.
    const index = places.findIndex((place) => place.row === row && place.column === Math.min(column, HALF_SIDE - 1));
    return index < 0 ? 0 : 1 << index;
  };
  const neighbours = places.map(({ row, column }) => {
    const around =
      cellAt(row - 1, column) ^ cellAt(row + 1, column) ^ cellAt(row, column - 1) ^ cellAt(row, column + 1);
    return withCentre ? around ^ cellAt(row, column) : around;
  });
  return { neighbours, tied: false };
}

const LONGEST_HYBRID = 10;

/** Rows in which each cell sees both neighbours (rule 90) or also itself (rule 150), the shortest first. */
function* hybrids(): Generator<Automaton> {
  for (let cells = 1; cells <= LONGEST_HYBRID; cells++) {
    for (const tied of [false, true]) {
      for (let rules = 0; rules < 1 << cells; rules++) {
        const seenBy = (cell: number): number => (((5 << cell) >> 1) | (rules & (1 << cell))) & ((1 << cells) - 1);
        yield { neighbours: range(cells).map(seenBy), tied };
      }
    }
  }
}

/** The successor of every state. The rule is affine, so each cell's effect is added to the states without it. */
function successors({ neighbours, tied }: Automaton): Uint16Array {
  const next = new Uint16Array(1 << neighbours.length);
  next[0] = Number(tied);
  for (let source = 0; source < neighbours.length; source++) {
    const effect = neighbours.reduce((cells, seen, cell) => cells | (((seen >> source) & 1) << cell), 0);
    for (let state = 0; state < 1 << source; state++) next[state | (1 << source)] = next[state] ^ effect;
  }
  return next;
}

export function cyclesOf(automaton: Automaton): number[][] {
  const next = successors(automaton);
  const reachedFrom = new Int32Array(next.length).fill(-1);
  const cycles: number[][] = [];
  for (let start = 0; start < next.length; start++) {
    if (reachedFrom[start] >= 0) continue;
    let state = start;
    for (; reachedFrom[state] < 0; state = next[state]) reachedFrom[state] = start;
    if (reachedFrom[state] !== start) continue;
    const cycle = [state];
    for (let later = next[state]; later !== state; later = next[later]) cycle.push(later);
    cycles.push(cycle);
  }
  return cycles;
}

const surveys = new Map<AutomatonKind, Map<number, Automaton>>();

/** For each length of cycle, the first automaton of a kind that has one. */
function survey(kind: AutomatonKind): Map<number, Automaton> {
  let found = surveys.get(kind);
  if (found) return found;
  found = new Map();
  for (const automaton of kind === "triangle" ? [triangle(true), triangle(false)] : hybrids()) {
    for (const { length } of cyclesOf(automaton)) if (length > 1 && !found.has(length)) found.set(length, automaton);
  }
  surveys.set(kind, found);
  return found;
}

/** The smaller of the automata with a cycle of p - 1, and with one of half that and an overflow bit. */
function fitting(kind: AutomatonKind, prime: number): { automaton: Automaton; length: number } | undefined {
  return [(prime - 1) / 2, prime - 1]
    .flatMap((length) => {
      const automaton = survey(kind).get(length);
      return automaton ? [{ automaton, length, bits: automaton.neighbours.length + Number(length < prime - 1) }] : [];
    })
    .sort((x, y) => x.bits - y.bits)[0];
}

export function isServed(kind: AutomatonKind, modulus: number): boolean {
  return isPrime(modulus) && fitting(kind, modulus) !== undefined;
}

/** The chosen cells of a state, packed. */
export function signatureOf(state: number, cells: number): number {
  return onePositions(BigInt(cells)).reduce((packed, cell, place) => packed | (((state >> cell) & 1) << place), 0);
}

/** Of all these cycles, one whose states the fewest cells tell apart. */
function leastSignature(cycles: readonly number[][], cells: number): { cycle: number[]; signature: number } {
  const sizes = new Uint8Array(1 << cells);
  for (let set = 1; set < sizes.length; set++) sizes[set] = sizes[set >> 1] + (set & 1);
  const setsBySize = groupBy(sizes.keys(), (set) => sizes[set]);
  const seenIn = new Int32Array(1 << cells);
  let trial = 0;
  const tellsApart = (cycle: readonly number[], set: number): boolean => {
    trial++;
    for (const state of cycle) {
      if (seenIn[state & set] === trial) return false;
      seenIn[state & set] = trial;
    }
    return true;
  };
  for (let size = ceilLog2(cycles[0].length); size < cells; size++) {
    for (const cycle of cycles) {
      const signature = setsBySize.get(size)?.find((set) => tellsApart(cycle, set));
      if (signature !== undefined) return { cycle, signature };
    }
  }
  return { cycle: cycles[0], signature: (1 << cells) - 1 };
}

export interface AutomatonCode {
  automaton: Automaton;
  cycle: number[];
  /** The cells that tell the cycle's states apart. */
  signature: number;
  /** The cycle is run twice, and a bit above the cells tells the two rounds apart. */
  hasOverflow: boolean;
  /** `states[k]`, with its overflow bit, stands for `residues[k]`: the least primitive root to the power k. */
  states: number[];
  residues: number[];
}

export function automatonCode(kind: AutomatonKind, prime: number): AutomatonCode {
  const fit = fitting(kind, prime);
  if (!fit) throw new RangeError(`no ${kind} has a cycle that fits ${prime}`);
  const { automaton, length } = fit;
  const cells = automaton.neighbours.length;
  const candidates = cyclesOf(automaton).filter((cycle) => cycle.length === length);
  const { cycle, signature } = leastSignature(candidates, cells);
  const hasOverflow = length < prime - 1;
  const overflowAt = (power: number): number => (hasOverflow && length % 2 === 1 ? power % 2 : Number(power >= length));
  const states = range(prime - 1).map((power) => cycle[power % length] | (overflowAt(power) << cells));
  return { automaton, cycle, signature, hasOverflow, states, residues: powersOf(leastPrimitiveRoot(prime), prime) };
}
