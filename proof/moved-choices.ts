// A circuit may choose operands where its specification chooses between results. Each case is then proved alone.

import { distinctBy, range } from "../math/lists.js";
import type { Bits } from "../netlist/word-gates.js";
import { type Aig, TRUE } from "./aig.js";
import type { Blasted } from "./blast.js";
import type { Identity } from "./identity.js";
import { bitsIn, withFactorBits } from "./identity.js";
import type { Samples } from "./samples.js";

const MOST_CONDITIONS = 5;

/** A select of the circuit, and the literals of both sides that seem always to equal it. */
export type Condition = readonly number[];

export function movedConditions(aig: Aig, circuit: Blasted, statement: Blasted, samples: Samples): Condition[] {
  const summed = new Set(aig.cone([...circuit.identities, ...circuit.hinted].flatMap(bitsIn)));
  const selects = [...circuit.choices, ...statement.choices].map(({ select }) => select);
  const isAlike = (a: Bits, b: Bits): boolean => a.every((bit, index) => samples.agree(bit, b[index] ?? bit));
  const moved = circuit.choices.flatMap(({ select, result }): Condition[] => {
    if (select <= TRUE || !result.some((bit) => bit > TRUE && summed.has(bit >> 1))) return [];
    const twins = selects
      .flatMap((other) => [other, other ^ 1])
      .filter((other) => other > TRUE && samples.agree(other, select));
    const stated = statement.choices.filter((choice) => twins.some((twin) => twin >> 1 === choice.select >> 1));
    const isMissing = ({ result: wanted }: Blasted["choices"][number]): boolean =>
      !circuit.choices.some((choice) => isAlike(choice.result, wanted));
    return stated.some(isMissing) ? [[...new Set([select, ...twins])]] : [];
  });
  const distinct = distinctBy(moved, (twins) => Math.min(...twins) >> 1);
  return distinct.length <= MOST_CONDITIONS ? distinct : [];
}

/** What a proof of one case works on. Its identities hold wherever `given` is 1. */
export interface AlgebraCase {
  readonly given: number;
  readonly holds: number;
  readonly known: readonly Identity[];
  readonly statement: Pick<Blasted, "identities" | "comparisons">;
}

/** One for each value of the conditions. They cover all operands for which each condition's literals are equal. */
export function casesOn(
  aig: Aig,
  conditions: readonly Condition[],
  { holds, known, statement }: AlgebraCase,
): AlgebraCase[] {
  const roots = [
    holds,
    ...[...known, ...statement.identities].flatMap((identity) => [...identity.rows.flat(), ...bitsIn(identity)]),
    ...statement.comparisons.flatMap(({ isEqual, left, right }) => [isEqual, ...left, ...right]),
  ];
  return range(2 ** conditions.length).map((values) => {
    const zeros = conditions.flatMap((literals, index) => literals.map((literal) => literal ^ ((values >> index) & 1)));
    const copies = aig.substituted(roots, new Map(zeros.map((literal) => [literal >> 1, literal & 1])));
    const copyByRoot = new Map(roots.map((root, index) => [root, copies[index]]));
    const copyOf = (bit: number): number => copyByRoot.get(bit) ?? bit;
    const copied = (identity: Identity): Identity => ({
      ...withFactorBits(identity, copyOf),
      rows: identity.rows.map((row) => row.map(copyOf)),
    });
    return {
      given: zeros.reduce((all, literal) => aig.and(all, literal ^ 1), TRUE),
      holds: copyOf(holds),
      known: known.map(copied),
      statement: {
        identities: statement.identities.map(copied),
        comparisons: statement.comparisons.map(({ isEqual, left, right }) => ({
          isEqual: copyOf(isEqual),
          left: left.map(copyOf),
          right: right.map(copyOf),
        })),
      },
    };
  });
}
