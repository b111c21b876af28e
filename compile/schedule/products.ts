// Reads a sum as products that a multiplier with an accumulator can work off, one after another.
import { bitLength, magnitude, onePositions, widthOfRange } from "../../math/bits.js";
import { digitsOf } from "../../math/constant-sharing.js";
import { groupBy, largest } from "../../math/lists.js";
import { imageOf, productRange, type Range, sumRange, widthOf, wordRange } from "../../math/range.js";
import type { Factor, Signal, Term } from "../../netlist/graph.js";
import { constant } from "../../netlist/signal.js";
import { sumAt, termsOf } from "../../netlist/sums.js";
import { rangeOf } from "../lower/addends.js";

/** A constant with fewer signed digits than this is cheaper as adders than as a turn on a multiplier. */
const LEAST_DIGITS = 3;
/** A sum of at least this many words is worth an accumulator, though it has no product. */
const LEAST_WORDS = 4;

/** A word times 2^shift. */
export interface Operand extends Factor {
  readonly shift: number;
}

/** a * b * 2^shift, or with a `pair` the sum of two words in place of a. */
export interface Product {
  readonly a: Operand;
  /** Its second word may be taken away. */
  readonly pair?: readonly [Operand, Operand & { negative: boolean }];
  readonly b: Operand;
  readonly shift: number;
  readonly negative: boolean;
  /** It could as well be left to an adder. */
  readonly isLight?: boolean;
}

export interface SumOfProducts {
  readonly node: Signal;
  readonly products: readonly Product[];
  readonly rest: readonly Term[];
  readonly offset: bigint;
}

export const bitsOf = ({ word, shift }: Operand): number => word.width + shift;

export function operandRange(operand: Operand): Range {
  return imageOf(rangeOf(operand), (end) => end << BigInt(operand.shift));
}

export function rangeOfProduct({ a, b, negative }: Product): Range {
  return imageOf(productRange(operandRange(a), operandRange(b)), (end) => (negative ? -end : end));
}

export function termOf({ a, b, shift, negative }: Product): Term {
  return { factors: [a, b], shift: shift + a.shift + b.shift, negative };
}

export function constantOperand(value: bigint): Operand {
  return { word: constant(widthOfRange(value, value), value), signed: value < 0n, shift: 0 };
}

/** The two words of a factor that is their sum or difference, if it never wraps. */
function pairIn({ word: { op, args, width }, signed }: Factor): Product["pair"] {
  if (op.kind !== "sum" || args.length !== 2 || op.terms.length !== 2 || op.offset) return undefined;
  const [first, second] = termsOf(op, args)
    .map(({ factors: [factor], shift = 0, negative = false }) => ({ ...factor, shift, negative }))
    .sort((x, y) => Number(x.negative) - Number(y.negative));
  const { min, max } = sumRange(
    [first, second].map((part) => imageOf(operandRange(part), (end) => (part.negative ? -end : end))),
  );
  const room = wordRange({ width, signed });
  return first.negative || min < room.min || max > room.max ? undefined : [first, second];
}

function variableProduct({ factors, shift = 0, negative = false }: Term): Product {
  const rank = (factor: Factor): number =>
    pairIn(factor) ? Number.MAX_SAFE_INTEGER : factor.word.op.kind === "table" ? 0 : factor.word.width;
  const [a, b] = factors.toSorted((x, y) => rank(y) - rank(x));
  return {
    a: { ...a, shift: 0 },
    pair: a.word === b.word ? undefined : pairIn(a),
    b: { ...b, shift: 0 },
    shift,
    negative,
  };
}

/** The terms of one word, gathered into one product with a constant. */
function constantProducts(terms: readonly Term[], width: number): { product: Product; terms: Term[] }[] {
  const variableIn = ({ factors }: Term): Factor => factors.find(({ word }) => word.owner) as Factor;
  const alike = groupBy(terms, (term) => `${variableIn(term).word.id} ${Boolean(variableIn(term).signed)}`);
  return [...alike.values()].flatMap((own) => {
    const weights = own.map(({ factors, shift = 0, negative }) => {
      const known = factors.find(({ word }) => !word.owner);
      return ((known ? rangeOf(known).min : 1n) * (negative ? -1n : 1n)) << BigInt(shift);
    });
    const weight = BigInt.asIntN(
      width,
      weights.reduce((sum, each) => sum + each),
    );
    if (weight === 0n) return [];
    const [[shift], a] = [onePositions(magnitude(weight)), variableIn(own[0])];
    const b = constantOperand(weight >> BigInt(shift));
    const isLight = digitsOf(weight).length < LEAST_DIGITS;
    return { product: { a: { ...a, shift: 0 }, pair: pairIn(a), b, shift, negative: false, isLight }, terms: own };
  });
}

/** Undefined for a node that is no sum, or is not worth a multiplier's time. */
export function sumOfProductsAt(node: Signal): SumOfProducts | undefined {
  const sum = node.op.kind === "sum" || node.op.kind === "multiply" ? sumAt(node, node.args) : undefined;
  if (!sum) return undefined;
  const kinds = groupBy(sum.terms, ({ factors }) => {
    const variables = factors.filter(({ word }) => word.owner);
    return variables.some(({ word }) => word.width === 1) ? "bits" : variables.length;
  });
  const scaled = constantProducts(kinds.get(1) ?? [], node.width);
  const heavy = [
    ...(kinds.get(2) ?? []).map(variableProduct),
    ...scaled.flatMap(({ product }) => (product.isLight ? [] : product)),
  ];
  const light = scaled.filter(({ product }) => product.isLight);
  if (heavy.length === 0 && light.length < LEAST_WORDS) return undefined;

  // A light term joins in only if it makes the multiplier no larger.
  const shape = heavy.length > 0 ? heavy : light.map(({ product }) => product);
  const lowest = Math.min(...shape.map(({ shift }) => shift));
  const widest = largest(shape.map(({ a }) => bitsOf(a)));
  const highest = largest(shape.map(({ b, shift }) => bitsOf(b) + shift));
  const hasConstants = shape.some(({ b }) => !b.word.owner);
  const fits = ({ a, b, shift }: Product): boolean =>
    hasConstants && shift >= lowest && bitsOf(a) <= widest && bitsOf(a) + bitsOf(b) + shift <= widest + highest + 1;
  return {
    node,
    products: [...heavy, ...light.flatMap(({ product }) => (fits(product) ? product : []))],
    rest: [...(kinds.get("bits") ?? []), ...light.flatMap(({ product, terms }) => (fits(product) ? [] : terms))],
    offset: BigInt.asIntN(node.width, sum.offset ?? 0n),
  };
}

/** A product of a pair, as two. */
export function multipliedOut(product: Product): Product[] {
  const { pair, b } = product;
  if (!pair) return [product];
  return pair.map((a, index) => {
    const isTakenAway = index === 1 && pair[1].negative;
    const sign = !isTakenAway
      ? {}
      : b.word.owner
        ? { negative: !product.negative }
        : { b: constantOperand(-rangeOf(b).min) };
    return {
      ...product,
      a: { word: a.word, signed: a.signed, shift: 0 },
      shift: product.shift + a.shift,
      pair: undefined,
      ...sign,
    };
  });
}

/** Products that share an accumulator, whose last place weighs 2^shift. */
export interface AlignedProducts {
  readonly products: readonly Product[];
  readonly shift: number;
}

/** Moves each product's shift into the room that its operands leave. Those that have too little form another group. */
export function aligned(products: readonly Product[], widest: Record<"a" | "b", number>): AlignedProducts[] {
  const groups: AlignedProducts[] = [];
  for (let left = products; left.length > 0; ) {
    const lowest = left.reduce((least, { shift }) => Math.min(least, shift), Number.POSITIVE_INFINITY);
    const roomInA = ({ a, pair }: Product): number => (pair ? 0 : widest.a - bitsOf(a));
    const joins = (product: Product): boolean =>
      !product.b.word.owner || product.shift - lowest <= roomInA(product) + widest.b - bitsOf(product.b);
    const moved = left.filter(joins).map((product): Product => {
      const intoA = Math.min(product.shift - lowest, roomInA(product));
      const [a, b] = [
        { ...product.a, shift: intoA },
        { ...product.b, shift: product.shift - lowest - intoA },
      ];
      return { ...product, a, b, shift: 0 };
    });
    groups.push({ products: moved, shift: lowest });
    left = left.filter((product) => !joins(product));
  }
  return groups;
}

/** The bits of a two's complement word that holds the sum. */
export function exactWidth(products: readonly Product[], offset: bigint): number {
  const { min, max } = sumRange(products.map(rangeOfProduct), offset);
  return min < 0n ? widthOf({ min, max }) : bitLength(max) + 1;
}
