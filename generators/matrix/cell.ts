// The one cell of the array. It hands a to its right and b downwards, and keeps the sum of their products.

import { pipelineOf } from "../../blocks/stream/pipeline.js";
import { mapValues } from "../../math/lists.js";
import {
  and,
  defineModule,
  type Module,
  mux,
  registered,
  type Signal,
  type Signals,
  wire,
  zeros,
} from "../../netlist/index.js";

/** What differs between number formats. */
export interface CellArithmetic {
  /** An element of A (0) or B (1) as it travels, by the ends of its ports' names. */
  lanes(side: number, word: Signal, name: string): Signals;
  /** The work ahead of the accumulator's loop, in two parts. Without it, `added` gets the operands. */
  multiplied?(operands: Signals): Signals;
  aligned?(product: Signals): Signals;
  /** The accumulator, which is all zeros before a product's first term. */
  stateWidths: Record<string, number>;
  added(state: Signals, term: Signals): Signals;
  /** A finished accumulator, in the result's format. */
  result(state: Signals): Signal;
}

export const CELL_NAME = "mac";

const MULTIPLIER = ["multiplier", "Multiplies the cell's operands."] as const;

/**
 * `depth` is the clocks from the operands to the accumulator's adder. The accumulator is finished while `done` is 1,
 * one clock later still, and may start on the next product straight after.
 */
export function cellModule(arithmetic: CellArithmetic, lanes: Record<string, number>, depth: number): Module {
  const { multiplied, aligned = (product) => product, stateWidths, added } = arithmetic;
  const build = ({ en, valid, ...passed }: Signals): Signals => {
    const loads = and(en, valid).named("loads");
    const handed: Signals = {
      valid: registered("valid_out", valid, { enable: en, reset: 0 }),
      ...mapValues(passed, (lane, name) => registered(`${name}_out`, lane, { enable: loads })),
    };

    // With one register it follows the multiplier, where the word is narrowest. More also cover the shifter.
    const [early, late] = depth > 1 ? [aligned, undefined] : [undefined, aligned];
    const { out_valid, ends, ...product }: Signals = multiplied
      ? pipelineOf(MULTIPLIER, { en, in_valid: valid, ...passed }, { stages: depth }, ({ last, ...operands }) => {
          const words = multiplied(operands);
          return { ...(early?.(words) ?? words), ends: last };
        })
      : { ...handed, out_valid: handed.valid, ends: handed.last };

    const adds = and(en, out_valid).named("adds");
    const starts = registered("starts", ends, { enable: adds, reset: 1 });
    const next = mapValues(stateWidths, (width, name) => wire(`next_${name}`, width));
    const state = mapValues(next, (word, name) => registered(name, word, { enable: adds }));
    const before = mapValues(state, (word, name) => mux(starts, zeros(word.width), word).named(`${name}_so_far`));
    for (const [name, word] of Object.entries(added(before, late?.(product) ?? product))) next[name].drive(word);

    const outputs = Object.entries(handed).map(([name, lane]) => [`${name}_out`, lane]);
    const done = registered("done", and(out_valid, ends), { enable: en, reset: 0 });
    return { ...Object.fromEntries(outputs), done, ...state };
  };
  const purpose = "Adds up one element of the product, and hands its operands to its neighbours.";
  return defineModule(CELL_NAME, { en: 1, valid: 1, last: 1, ...lanes }, build, purpose);
}
