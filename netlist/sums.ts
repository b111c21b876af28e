// Sums that are more than one `+`. They say what is wanted, and lowering builds them in the target's way.
import type { Goal, Signal, SumSettings, SumShape, Term } from "./graph.js";
import { checkSameWidth, checkSingleBit } from "./logic.js";
import { constant, sharedNode } from "./signal.js";

export const GOALS = ["balanced", "delay", "area"] as const satisfies readonly Goal[];

/** word * 2^shift, as a term of `sumOf`. */
export function wordTerm(word: Signal, signed = false, shift = 0): Term {
  return { factors: [{ word, signed }], shift };
}

/** a * b * 2^shift, as a term of `sumOf`. */
export function productTerm(a: Signal, b: Signal, signed = false, shift = 0): Term {
  return {
    factors: [
      { word: a, signed },
      { word: b, signed },
    ],
    shift,
  };
}

/** The terms of a sum node, on these arguments. */
export function termsOf({ terms }: SumShape, args: readonly Signal[]): Term[] {
  let next = 0;
  return terms.map(({ signed, shift, negative }) => {
    const [first, second] = signed.map((isSigned) => ({ word: args[next++], signed: isSigned }));
    return { factors: second ? [first, second] : [first], shift, negative };
  });
}

export function termValue({ factors, shift = 0, negative }: Term, bitsOf: (word: Signal) => bigint): bigint {
  const values = factors.map(({ word, signed }) => (signed ? BigInt.asIntN(word.width, bitsOf(word)) : bitsOf(word)));
  return values.reduce((product, value) => product * value, negative ? -1n : 1n) << BigInt(shift);
}

let usual: Omit<SumSettings, "offset"> = {};

/** The sums that `build` makes have these settings, unless they have their own. */
export function withSumSettings<T>(settings: typeof usual, build: () => T): T {
  const outer = usual;
  usual = settings;
  try {
    return build();
  } finally {
    usual = outer;
  }
}

/** The sum of all terms, modulo 2^width, with one carry chain where the target builds gates. */
export function sumOf(
  width: number,
  all: readonly Term[],
  { offset = 0n, goal = usual.goal, areaBefore = usual.areaBefore, fastCarries = usual.fastCarries }: SumSettings = {},
): Signal {
  const isKnown = ({ factors, shift = 0 }: Term): boolean =>
    shift >= width ||
    factors.every(({ word }) => word.value !== undefined) ||
    factors.some(({ word }) => word.value === 0n);
  const known = all.filter(isKnown).reduce((sum, term) => sum + termValue(term, (word) => word.value ?? 0n), offset);
  const terms = all.filter((term) => !isKnown(term));
  if (terms.length === 0) return constant(width, BigInt.asUintN(width, known));
  const shapes = terms.map(({ factors, shift = 0, negative = false }) => ({
    signed: factors.map(({ signed = false }) => signed),
    shift,
    negative,
  }));
  const args = terms.flatMap(({ factors }) => factors.map(({ word }) => word));
  const op = {
    kind: "sum",
    terms: shapes,
    offset: BigInt.asUintN(width, known),
    goal,
    areaBefore,
    fastCarries,
  } as const;
  return sharedNode(op, width, args, JSON.stringify([width, shapes, `${op.offset}`, goal, areaBefore, fastCarries]));
}

/** `width` bits of a + b + carry, from bit `low` up. Nodes on the same a and b share all logic but the carry's. */
export function compoundBits([a, b, carry]: Signal[], low: number, width: number, network: string): Signal {
  checkSameWidth("a compound adder", a, b);
  checkSingleBit("a carry", carry);
  if (a.value === undefined || b.value === undefined || carry.value === undefined)
    return sharedNode({ kind: "compound", low, network }, width, [a, b, carry], `${low} ${width} ${network}`);
  return constant(width, BigInt.asUintN(width, (a.value + b.value + carry.value) >> BigInt(low)));
}

/** What a node adds up on these arguments, modulo 2^width, if it is a sum of any kind. */
export function sumAt({ op }: Signal, args: readonly Signal[]): { terms: Term[]; offset?: bigint } | undefined {
  if (op.kind === "sum") return { terms: termsOf(op, args), offset: op.offset };
  if (op.kind === "multiply") return { terms: [productTerm(args[0], args[1], op.signed)] };
  if (op.kind !== "add" && op.kind !== "subtract" && (op.kind !== "compound" || op.low > 0)) return undefined;
  return { terms: args.map((word, index) => ({ ...wordTerm(word), negative: op.kind === "subtract" && index > 0 })) };
}
