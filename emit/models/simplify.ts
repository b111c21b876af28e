// Leaves a graph with only the operations that both languages have: one kind of sum, short shifts and dense tables.

import { ceilLog2 } from "../../math/bits.js";
import { groupBy } from "../../math/lists.js";
import type { Factor, Module, Signal, Term } from "../../netlist/graph.js";
import { anySet, constant, equal, mux, resize, shiftLeft, shiftRight, zeros } from "../../netlist/index.js";
import { rebuild } from "../../netlist/rebuild.js";
import { sumAt, sumOf, wordTerm } from "../../netlist/sums.js";
import { vectorised } from "./vectorise.js";

const WIDEST_TABLE_ADDRESS = 20;
const MOST_SLOTS_PER_ENTRY = 8;

/** Shifted copies of one word become its product with a constant. */
function withMultiplesJoined(width: number, terms: readonly Term[]): Term[] {
  const keyOf = (term: Term): unknown => {
    const [{ word, signed }, other] = term.factors;
    return other || !word.owner ? term : `${word.id} ${Boolean(signed)}`;
  };
  return [...groupBy(terms, keyOf).values()].map((group) => {
    if (group.length === 1) return group[0];
    const weights = group.map(({ shift = 0, negative }) => (negative ? -1n : 1n) << BigInt(shift));
    const weight = weights.reduce((a, b) => a + b);
    const size = constant(width, BigInt.asUintN(width, weight < 0n ? -weight : weight));
    return { factors: [group[0].factors[0], { word: size }], negative: weight < 0n };
  });
}

/** No factor is wider than the sum. */
function plainSum(width: number, terms: readonly Term[], offset?: bigint): Signal {
  const cut = (factor: Factor): Factor => (factor.word.width < width ? factor : { word: resize(factor.word, width) });
  const narrowed = withMultiplesJoined(width, terms).map((term): Term => {
    const [first, second] = term.factors.map(cut);
    return { ...term, factors: second ? [first, second] : [first] };
  });
  return sumOf(width, narrowed, { offset });
}

/** The distance has no more bits than the value's width needs. */
function shortShift(left: boolean, value: Signal, distance: Signal): Signal | undefined {
  const bits = ceilLog2(value.width);
  if (distance.width <= bits) return undefined;
  const near = bits === 0 ? value : (left ? shiftLeft : shiftRight)(value, resize(distance, bits));
  return mux(anySet(distance.slice(distance.width - 1, bits)), zeros(value.width), near);
}

function simpler(node: Signal, args: Signal[]): Signal | undefined {
  const { op, width } = node;
  if (op.kind === "shift") return shortShift(op.left, args[0], args[1]);
  if (op.kind === "compound") {
    const addends = args.map((word) => wordTerm(word));
    return plainSum(op.low + width, addends).slice(op.low + width - 1, op.low);
  }
  if (op.kind === "table") {
    const [selector, ...entries] = args;
    const isDense =
      selector.width <= WIDEST_TABLE_ADDRESS && 2 ** selector.width <= MOST_SLOTS_PER_ENTRY * entries.length;
    if (isDense && entries.every(({ value }) => value !== undefined)) return undefined;
    return op.keys.reduceRight((rest, key, index) => mux(equal(selector, key), entries[index + 1], rest), entries[0]);
  }
  const sum = sumAt(node, args);
  return sum && plainSum(width, sum.terms, sum.offset);
}

export function simplified(module: Module): Module {
  return rebuild(vectorised({ ...module, hints: [] }), { replace: simpler });
}
