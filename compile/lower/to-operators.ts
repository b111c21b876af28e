// Sums and compound adders as the `+` and `*` that synthesis maps to carry chains and hard multipliers.

import { ofOneSignedness, plainAddends } from "../../blocks/integer/terms.js";
import { reduceTree } from "../../math/lists.js";
import type { Factor, Signal, Term } from "../../netlist/graph.js";
import { mux } from "../../netlist/logic.js";
import { add, multiply, subtract } from "../../netlist/operators.js";
import { constant, HIGH, LOW } from "../../netlist/signal.js";
import { termsOf, wordTerm } from "../../netlist/sums.js";
import { concat, resize, zeroExtend, zeros } from "../../netlist/wiring.js";

/** A term's value, with its lowest bit at `shift`. */
interface Addend extends Required<Factor> {
  shift: number;
  negative: boolean;
}

function addendOf(term: Term): Addend {
  const { factors, shift = 0, negative = false } = term;
  if (factors.length === 1) return { word: factors[0].word, signed: factors[0].signed ?? false, shift, negative };
  const { a, b, signed } = ofOneSignedness(...factors);
  return { word: multiply(a, b, signed), signed, shift, negative };
}

function raised({ word, signed, shift }: Addend, low: number, width: number): Signal {
  return resize(shift > low ? concat(word, zeros(shift - low)) : word, width, signed);
}

/** Two addends as one that is just wide enough. Nothing at or above bit `end` is wanted. */
function joined(x: Addend, y: Addend, end: number): Addend {
  if (x.negative && !y.negative) return joined(y, x, end);
  const subtracts = x.negative !== y.negative;
  const signed = subtracts || x.signed || y.signed;
  const shift = Math.min(x.shift, y.shift);
  const tops = [x, y].map((each) => each.shift + each.word.width + Number((x.signed || y.signed) && !each.signed));
  const width = Math.min(Math.max(...tops) + 1, end) - shift;
  const word = (subtracts ? subtract : add)(raised(x, shift, width), raised(y, shift, width)).named("subtotal");
  return { word, signed, shift, negative: x.negative };
}

function sumInOperators(width: number, terms: readonly Term[], offset: bigint): Signal {
  const plain = plainAddends(width, terms, offset);
  if (plain) return add(...plain);
  const addends = terms.map(addendOf).sort((x, y) => x.shift - y.shift);
  if (offset !== 0n) addends.push(addendOf(wordTerm(constant(width, offset))));
  const sum = reduceTree(addends, (x, y) => joined(x, y, width));
  return sum.negative ? subtract(zeros(width), raised(sum, 0, width)) : raised(sum, 0, width);
}

/** Returns what stands for each node of one module, if anything does. */
export function operatorRewriter(): (node: Signal, args: Signal[]) => Signal | undefined {
  return ({ op, width }, args) => {
    if (op.kind === "sum") return sumInOperators(width, termsOf(op, args), op.offset ?? 0n);
    if (op.kind !== "compound") return undefined;
    const [a, b] = args.slice(0, 2).map((word) => zeroExtend(word, word.width + 1));
    const [plain, plusOne] = [LOW, HIGH].map((one) => add(a, b, one).slice(op.low + width - 1, op.low));
    return mux(args[2], plusOne, plain);
  };
}
