// Deals a design's products out to the fewest multipliers.
import { largest, range } from "../../math/lists.js";
import type { Module, Signal, Term } from "../../netlist/graph.js";
import { rebuild } from "../../netlist/rebuild.js";
import { sumOf, wordTerm } from "../../netlist/sums.js";
import { shiftUp, zeroExtend } from "../../netlist/wiring.js";
import { hardMultiplierOf } from "../../targets/target.js";
import type { AlignedProducts, Operand, Product, SumOfProducts } from "./products.js";
import { aligned, bitsOf, exactWidth, multipliedOut, sumOfProductsAt, termOf } from "./products.js";

/** Up to this many light terms go to adders of their own, if that saves a multiplier. */
const MOST_LEFT_TO_ADDERS = 4;

/** Products that one multiplier adds up in a row. `node` is their sum with the offset, modulo 2^width. */
export interface Job {
  readonly node: Signal;
  readonly products: readonly Product[];
  readonly offset: bigint;
}

const productsIn = (sums: readonly SumOfProducts[]): Product[] => sums.flatMap(({ products }) => products);

/** A pre-adder is kept only where it saves a multiplier or much of one, and a light term only where it costs none. */
function withFewestParts(given: readonly SumOfProducts[], turns: number, hasDsp: boolean): readonly SumOfProducts[] {
  const all = productsIn(given);
  const excess = all.length % turns;
  const light = all.filter(({ isLight }) => isLight);
  const leaves =
    all.length > turns && excess <= Math.min(light.length, MOST_LEFT_TO_ADDERS) ? light.slice(0, excess) : [];
  const sums = given.map((sum) => ({
    ...sum,
    products: sum.products.filter((product) => !leaves.includes(product)),
    rest: [...sum.rest, ...sum.products.filter((product) => leaves.includes(product)).map(termOf)],
  }));
  const [count, pairs] = [productsIn(sums).length, productsIn(sums).filter(({ pair }) => pair).length];
  const opensPairs = count + pairs <= turns * Math.ceil(count / turns) && (hasDsp || 2 * pairs < count);
  return opensPairs ? sums.map((sum) => ({ ...sum, products: sum.products.flatMap(multipliedOut) })) : sums;
}

type Share = AlignedProducts & { multiplier: number };

/** Wide products go first, so that they end up together. A sum is split only if no multiplier has room for it. */
function dealt(sums: readonly SumOfProducts[], turns: number): Map<Signal, Share[]> {
  const all = productsIn(sums);
  const widest = { a: largest(all.map(({ a }) => bitsOf(a))), b: largest(all.map(({ b }) => bitsOf(b))) };
  const sizeOf = ({ products }: AlignedProducts): number => largest(products.map(({ a, b }) => bitsOf(a) * bitsOf(b)));
  const groups = sums.flatMap(({ node, products }) => aligned(products, widest).map((group) => ({ ...group, node })));
  const room = range(Math.ceil(all.length / turns)).map(() => turns);
  const shares = new Map(sums.map(({ node }): [Signal, Share[]] => [node, []]));
  for (const { node, products, shift } of groups.sort((x, y) => sizeOf(y) - sizeOf(x))) {
    for (const left = [...products]; left.length > 0; ) {
      const whole = room.findIndex((free) => free >= left.length);
      const multiplier = whole >= 0 ? whole : room.indexOf(largest(room));
      const taken = left.splice(0, room[multiplier]);
      room[multiplier] -= taken.length;
      shares.get(node)?.push({ products: taken, shift, multiplier });
    }
  }
  return shares;
}

/**
 * The same logic with a node for each job, and each multiplier's jobs. A multiplier takes at most `turns` products.
 * Nodes that are not `isShared` stay as they are.
 */
export function packedProducts(
  source: Module,
  turns: number,
  isShared: (node: Signal) => boolean,
): { module: Module; multipliers: Job[][] } {
  const found = source.nodes.filter(isShared).flatMap((node) => sumOfProductsAt(node) ?? []);
  const sums = withFewestParts(found, turns, hardMultiplierOf(source.target) !== undefined);
  const [shares, sumAt] = [dealt(sums, turns), new Map(sums.map((sum) => [sum.node, sum]))];
  const jobs = new Map<Signal, Job & { multiplier: number }>();

  const split = ({ node, rest, offset }: SumOfProducts, copyOf: (word: Signal) => Signal): Signal => {
    const copied = <Kind extends Pick<Operand, "word">>(operand: Kind): Kind => ({
      ...operand,
      word: copyOf(operand.word),
    });
    const own = shares.get(node) ?? [];
    const takesOffset = own.length > 0 && offset % (1n << BigInt(own[0].shift)) === 0n;
    const parts = own.map(({ products: given, shift, multiplier }, index): Term => {
      const products = given.map(
        ({ a, b, pair, ...product }): Product => ({
          ...product,
          a: copied(a),
          b: copied(b),
          pair: pair && [copied(pair[0]), copied(pair[1])],
        }),
      );
      const start = index === 0 && takesOffset ? offset >> BigInt(shift) : 0n;
      const width = Math.min(node.width - shift, exactWidth(products, start));
      const sum = sumOf(width, products.map(termOf), { offset: start });
      if (sum.owner) jobs.set(sum, { node: sum, products, offset: start, multiplier });
      return wordTerm(sum, true, shift);
    });
    const [
      {
        factors: [{ word }],
        shift = 0,
      } = wordTerm(node),
    ] = parts;
    if (parts.length === 1 && rest.length === 0 && takesOffset && word.width + shift === node.width)
      return shiftUp(zeroExtend(word.named(node.name ?? "products"), node.width), shift);
    for (const { factors } of parts) factors[0].word.named(`${node.name ?? "products"}_part`);
    const others = rest.map((term): Term => ({ ...term, factors: term.factors.map(copied) as [Operand] }));
    const whole = sumOf(node.width, [...parts, ...others], { offset: takesOffset ? 0n : offset });
    return node.label ? whole.labelled(node.label) : whole;
  };
  const module = rebuild(source, {
    standIn(node, copyOf) {
      const sum = sumAt.get(node);
      return sum && split(sum, copyOf);
    },
  });
  const live = module.nodes.flatMap((node) => jobs.get(node) ?? []);
  const multipliers = range(1 + largest(live.map(({ multiplier }) => multiplier)))
    .map((index) => live.filter(({ multiplier }) => multiplier === index))
    .filter(({ length }) => length > 0);
  return { module, multipliers };
}
