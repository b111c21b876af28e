// The generic gates of `--gates`: those that every standard-cell library has, with figures for static CMOS in general.

import { range } from "../../math/lists.js";
import type { Gates } from "../../netlist/word-gates.js";

export interface GenericGate {
  /** In NAND2. */
  readonly area: number;
  /** In FO4 delays. */
  readonly delay: number;
  readonly inputs: number;
  build<Bit>(gates: Gates<Bit>, pins: readonly Bit[]): Bit;
}

export const INVERTER: GenericGate = { area: 0.75, delay: 0.6, inputs: 1, build: (g, [a]) => g.not(a) };

const LIBRARY: readonly GenericGate[] = [
  { area: 1, delay: 0.75, inputs: 2, build: (g, [a, b]) => g.not(g.and(a, b)) },
  { area: 1, delay: 0.9, inputs: 2, build: (g, [a, b]) => g.not(g.or(a, b)) },
  { area: 1.25, delay: 1.3, inputs: 2, build: (g, [a, b]) => g.and(a, b) },
  { area: 1.25, delay: 1.5, inputs: 2, build: (g, [a, b]) => g.or(a, b) },
  { area: 1.25, delay: 1.3, inputs: 2, build: (g, [a, b]) => g.and(a, g.not(b)) },
  { area: 1.25, delay: 1.25, inputs: 2, build: (g, [a, b]) => g.or(a, g.not(b)) },
  { area: 2, delay: 1.7, inputs: 2, build: (g, [a, b]) => g.xor(a, b) },
  { area: 2, delay: 1.6, inputs: 2, build: (g, [a, b]) => g.not(g.xor(a, b)) },
  { area: 1.25, delay: 1.05, inputs: 3, build: (g, [a, b, c]) => g.not(g.and(g.and(a, b), c)) },
  { area: 1.25, delay: 1.5, inputs: 3, build: (g, [a, b, c]) => g.not(g.or(g.or(a, b), c)) },
  { area: 1.25, delay: 1.2, inputs: 3, build: (g, [a, b, c]) => g.not(g.or(a, g.and(b, c))) },
  { area: 1.25, delay: 1.2, inputs: 3, build: (g, [a, b, c]) => g.not(g.and(a, g.or(b, c))) },
  { area: 1.75, delay: 1.6, inputs: 3, build: (g, [a, b, c]) => g.or(a, g.and(b, c)) },
  { area: 2.5, delay: 2, inputs: 3, build: (g, [select, a, b]) => g.mux(select, a, b) },
  { area: 1.5, delay: 1.4, inputs: 4, build: (g, [a, b, c, d]) => g.not(g.or(g.and(a, b), g.and(c, d))) },
];

export const MOST_INPUTS = 4;
/** A function of up to four variables is a number of 16 bits, one for each combination of their values. */
export const [ALWAYS, VARIABLES] = [0xffff, [0xaaaa, 0xcccc, 0xf0f0, 0xff00]];

export const truthGates: Gates<number> = {
  zero: 0,
  one: ALWAYS,
  not: (a) => a ^ ALWAYS,
  and: (a, b) => a & b,
  or: (a, b) => a | b,
  xor: (a, b) => a ^ b,
  mux: (select, ifOne, ifZero) => (select & ifOne) | (~select & ifZero),
};

/** A gate and what each of its pins reads: twice a variable's number, plus 1 for its complement. */
export interface Match {
  readonly gate: GenericGate;
  readonly pins: readonly number[];
}

/** Every way to connect `count` pins to as many variables, each plain or inverted. */
function connections(count: number, variables = range(count)): number[][] {
  if (variables.length === 0) return [[]];
  return variables.flatMap((first) =>
    connections(
      count,
      variables.filter((other) => other !== first),
    ).flatMap((rest) => [0, 1].map((inverted) => [2 * first + inverted, ...rest])),
  );
}

/** For each function, the ways in which one gate computes it. */
export function matchesByFunction(): Map<number, Match[]> {
  const matches = new Map<number, Match[]>();
  for (const gate of LIBRARY) {
    for (const pins of connections(gate.inputs)) {
      const truth = gate.build(
        truthGates,
        pins.map((pin) => VARIABLES[pin >> 1] ^ (pin & 1 ? ALWAYS : 0)),
      );
      const known = matches.get(truth) ?? [];
      const isNew = !known.some((other) => other.gate === gate && other.pins.every((pin) => pins.includes(pin)));
      if (isNew) matches.set(truth, [...known, { gate, pins }]);
    }
  }
  return matches;
}
