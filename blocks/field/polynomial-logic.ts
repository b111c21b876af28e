// Combinational arithmetic on polynomials over GF(2): products, squares, and reduction into the field.

import { mask, onePositions } from "../../math/bits.js";
import { range, reduceTree, total } from "../../math/lists.js";
import { xorNetwork } from "../../math/xor-network.js";
import {
  block,
  constant,
  defineModule,
  fromBits,
  gated,
  instantiate,
  LOW,
  type Module,
  resize,
  type Signal,
  shiftUp,
  xor,
} from "../../netlist/index.js";

/** GF(2^degree). Without a modulus, the polynomial is given at run time. */
export interface FieldShape {
  degree: number;
  modulus?: bigint;
}

/** low + high * x^distance. */
export function shiftedSum(low: Signal, high: Signal, distance: number): Signal {
  const width = Math.max(low.width, high.width + distance);
  return xor(resize(low, width), shiftUp(resize(high, width), distance));
}

/** A row of `a` for each bit of `b`, and a balanced XOR tree. */
export function schoolbookProduct(a: Signal, b: Signal): Signal {
  const rows = b.bits().map((bit, place) => ({ from: place, to: place, sum: gated(bit, a).named(`row${place}`) }));
  return reduceTree(rows, (low, high) => ({
    from: low.from,
    to: high.to,
    sum: shiftedSum(low.sum, high.sum, high.from - low.from).named(`rows_${low.from}_to_${high.to}`),
  })).sum;
}

/** At this width and below, a split saves too few gates to pay for its three levels of XOR. */
const KARATSUBA_LEAF = 9;

/** Three half-size products: (1 + x^h)(low + x^h * high) + x^h * middle, a form that shares one sum. */
export function karatsubaProduct(multiplicand: Signal, multiplier: Signal): Signal {
  const leaves: Record<number, Module> = {};
  const part = (name: string, a: Signal, b: Signal): Signal => {
    const { width } = a;
    if (width > KARATSUBA_LEAF) return split(name, a, b);
    leaves[width] ??= defineModule(
      `schoolbook${width}`,
      { a: width, b: width },
      (leaf) => ({
        y: schoolbookProduct(leaf.a, leaf.b),
      }),
      "The product of two short polynomials, row by row.",
    );
    return instantiate(leaves[width], { a, b }, name).y;
  };
  // A product is named by its path from the root: l for low, h for high, m for middle.
  const split = (name: string, a: Signal, b: Signal): Signal => {
    const half = Math.ceil(a.width / 2);
    const [[aLow, aHigh], [bLow, bHigh]] = [a.split(half), b.split(half)];
    const [low, high] = [part(`${name}_l`, aLow, bLow), part(`${name}_h`, aHigh, bHigh)];
    const [aSum, bSum] = [
      shiftedSum(aLow, aHigh, 0).named(`${name}_a_sum`),
      shiftedSum(bLow, bHigh, 0).named(`${name}_b_sum`),
    ];
    const outer = shiftedSum(low, high, half).named(`${name}_outer`);
    const inner = shiftedSum(outer, part(`${name}_m`, aSum, bSum), 0).named(`${name}_inner`);
    return resize(shiftedSum(outer, inner, half).named(name), 2 * a.width - 1);
  };
  return split("part", multiplicand, multiplier);
}

/** A square is its root's coefficients with zeros between them. */
export function spread(a: Signal): Signal {
  return fromBits(a.bits().flatMap((bit, index) => (index === 0 ? [bit] : [LOW, bit])));
}

/** x^m, x^(m+1), ... modulo the polynomial. */
function highPowers(degree: number, modulus: bigint, count: number): bigint[] {
  let power = 1n << BigInt(degree - 1);
  return range(count).map(() => {
    power <<= 1n;
    if (power > mask(degree)) power ^= modulus;
    return power;
  });
}

/** With more ones than this in the mean row of the reduction matrix, whole rows are shorter to write than single bits. */
const SPARSE_ROW = 12;

function reducedByMatrix(value: Signal, degree: number, modulus: bigint): Signal {
  const low = value.slice(degree - 1, 0);
  const high = value.slice(value.width - 1, degree).bits();
  const rows = highPowers(degree, modulus, high.length);
  const places = rows.map(onePositions);
  if (total(places.map((row) => row.length)) > SPARSE_ROW * rows.length) {
    return xor(low, ...rows.map((row, index) => gated(high[index], constant(degree, row))));
  }
  const columns = low.bits().map((bit) => [bit]);
  for (const [index, row] of places.entries()) for (const place of row) columns[place].push(high[index]);
  return fromBits(columns.map((column) => xor(...column.filter((bit) => bit !== LOW))));
}

function reducedByDivision(value: Signal, lowTerms: Signal): Signal {
  const excess = value.width - lowTerms.width;
  return range(excess).reduce(
    (rest, step) =>
      xor(shiftUp(rest, value.bit(excess - 1 - step)), gated(rest.msb, lowTerms)).named(`remainder${step + 1}`),
    value.slice(value.width - 1, excess),
  );
}

/** `value` modulo the field's polynomial. Only a run-time polynomial reads `lowTerms`, and takes a step for each bit. */
export function reduced(value: Signal, { degree, modulus }: FieldShape, lowTerms?: Signal): Signal {
  if (value.width <= degree) return resize(value, degree);
  return block("reduction", "Reduces a polynomial modulo the field's.", () => {
    if (modulus !== undefined) return reducedByMatrix(value, degree, modulus).named("reduced");
    if (!lowTerms) throw new TypeError("a run-time polynomial needs its low terms");
    return reducedByDivision(value, lowTerms);
  });
}

/** A linear map, given by its columns, with the XORs that outputs have in common built once. */
export function linearMap(word: Signal, columns: readonly bigint[], width = word.width): Signal {
  const { pairs, outputs } = xorNetwork(columns, width);
  const nodes = word.bits();
  for (const [x, y] of pairs) nodes.push(xor(nodes[x], nodes[y]));
  return fromBits(outputs.map((own) => xor(...own.map((node) => nodes[node]))));
}
