import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { splitMultipliers } from "../compile/pipeline/split-operators.js";
import { bitLength, mask } from "../math/bits.js";
import { range } from "../math/lists.js";
import { covers, literalCount, minimise } from "../math/minimise.js";
import { defineModule, fromBits, HIGH, LOW, multiply } from "../netlist/index.js";
import { netlistGates } from "../netlist/logic.js";
import { concat } from "../netlist/wiring.js";
import { evaluateRows, expectCircuit } from "../testing/circuits.js";
import { compoundAdder, flaggedAdder } from "./integer/adders/compound.js";
import { recipeSum } from "./integer/adders/recipe.js";
import { RECIPES } from "./integer/adders/tuned.js";
import { BitHeap, compressByArrival, compressDadda, compressWallace } from "./integer/bit-heap.js";
import { compare } from "./integer/comparator.js";
import { leadingZeros } from "./integer/leading-zeros.js";
import { addBoothArray } from "./integer/multipliers/partial-products.js";
import { finalAdder } from "./integer/multipliers/tuned.js";
import { PREFIX_NETWORKS, prefixes } from "./integer/prefix.js";
import { barrelLeft, barrelRight } from "./integer/shifters.js";
import { truthTable } from "./truth-table.js";

const WIDTHS = [1, 2, 3, 4, 5, 8, 15, 16, 17, 53];

describe.each(PREFIX_NETWORKS)("the %s network", (network) => {
  test("combines each prefix in order", () => {
    for (const length of range(40)) {
      const letters = range(length).map((index) => `${index},`);
      expect(prefixes(network, letters, (high, low) => low + high)).toEqual(
        letters.map((_, end) => letters.slice(0, end + 1).join("")),
      );
    }
  });

  test("has the textbook's depth and size at 32 bits", () => {
    let size = 0;
    const depths = prefixes(network, new Array(32).fill(0), (high, low) => {
      size++;
      return Math.max(high, low) + 1;
    });
    const textbook = {
      ripple: [31, 31],
      "brent-kung": [8, 57],
      sklansky: [5, 80],
      "kogge-stone": [5, 129],
      "han-carlson": [6, 80],
    };
    expect([Math.max(...depths), size]).toEqual(textbook[network]);
  });
});

describe.each(WIDTHS)("at %i bits", (width) => {
  const pair = { a: width, b: width };

  test("every adder recipe adds, with any carry in", () => {
    for (const recipe of RECIPES) {
      const sum = (a, b, carry) => fromBits(recipeSum(netlistGates, recipe, a.bits(), b.bits(), carry));
      expectCircuit(
        { ...pair, c: 1 },
        ({ a, b, c }) => ({ given: sum(a, b, c), none: sum(a, b, LOW), forced: sum(a, b, HIGH) }),
        ({ a, b, c }) => ({ given: a + b + c, none: a + b, forced: a + b + 1n }),
      );
    }
  });

  test("the compound adder gives both sums", () => {
    expectCircuit(
      pair,
      ({ a, b }) => {
        const adder = compoundAdder(a, b);
        const [sum, sumPlusOne] = [LOW, HIGH].map((carry) => concat(adder.carry(carry), adder.sum(carry)));
        return { sum, sumPlusOne };
      },
      ({ a, b }) => ({ sum: a + b, sumPlusOne: a + b + 1n }),
    );
  });

  test("the flagged adder flags the bits that an increment inverts", () => {
    expectCircuit(
      pair,
      ({ a, b }) => flaggedAdder(a, b),
      ({ a, b }) => ({ sum: a + b, flags: (a + b) ^ (a + b + 1n), carries: (a + b) ^ a ^ b }),
    );
  });

  test.each([false, true])("the comparator (signed: %s) orders", (signed) => {
    const number = (bits) => (signed ? BigInt.asIntN(width, bits) : bits);
    expectCircuit(
      pair,
      ({ a, b }) => compare(a, b, signed),
      ({ a, b }) => ({ less: number(a) < number(b), equal: a === b, lessOrEqual: number(a) <= number(b) }),
    );
  });

  test("leading zeros are counted", () => {
    expectCircuit(
      { a: width },
      ({ a }) => leadingZeros(a),
      ({ a }) => ({ count: width - bitLength(a), isZero: a === 0n }),
    );
  });

  test.each([1, 4])("the shifters move by steps of %i, past the end too", (step) => {
    expectCircuit(
      { a: width, by: width > 8 ? 7 : 4 },
      ({ a, by }) => ({
        left: barrelLeft(a, by, step),
        ...barrelRight(a, by, step),
        arithmetic: barrelRight(a, by, step, a.msb).shifted,
      }),
      ({ a, by }) => {
        const places = by * BigInt(step);
        const arithmetic = (BigInt.asIntN(width, a) >> places) & mask(width);
        return {
          left: (a << places) & mask(width),
          shifted: a >> places,
          sticky: (a >> places) << places !== a,
          arithmetic,
        };
      },
    );
  });
});

test.each([compressByArrival, compressWallace, compressDadda])("%o keeps the value of a ragged heap", (compress) => {
  const terms = fc.array(fc.record({ column: fc.nat(6), negative: fc.boolean() }), {
    minLength: 1,
    maxLength: 40,
    size: "max",
  });
  const property = fc.property(terms, fc.integer({ min: -99, max: 99 }), (bits, offset) => {
    const circuit = ({ x }) => {
      const heap = new BitHeap(9);
      heap.addConstant(BigInt(offset));
      for (const [index, { column, negative }] of bits.entries())
        heap[negative ? "subtractBit" : "addBit"](x.bit(index), column);
      return { y: finalAdder(heap, compress(heap)) };
    };
    const sumOf = (x) =>
      bits.reduce(
        (sum, { column, negative }, index) =>
          sum + (negative ? -1n : 1n) * (((x >> BigInt(index)) & 1n) << BigInt(column)),
        BigInt(offset),
      );
    expectCircuit({ x: 40 }, circuit, ({ x }) => ({ y: sumOf(x) & mask(9) }));
  });
  fc.assert(property, { seed: 4, numRuns: 15 });
});

test.each([false, true])("Booth recoding (signed: %s) is right at every small pair of widths", (signed) => {
  for (const [m, n] of range(20).map((index) => [1 + (index % 4), 1 + (index >> 2)])) {
    const circuit = ({ a, b }) => {
      const heap = new BitHeap(m + n + 2);
      addBoothArray(heap, { a, b, signed }, 1);
      return { y: finalAdder(heap, compressByArrival(heap)) };
    };
    const number = (bits, width) => (signed ? BigInt.asIntN(width, bits) : bits);
    expectCircuit({ a: m, b: n }, circuit, ({ a, b }) => ({ y: (2n * number(a, m) * number(b, n)) & mask(m + n + 2) }));
  }
});

test.each([false, true])("a multiplier in DSP tiles (signed: %s) has operands of 18 bits at most", (signed) => {
  for (const [m, n] of [
    [18, 18],
    [19, 35],
    [36, 17],
    [53, 53],
    [70, 3],
  ]) {
    const whole = defineModule("whole", { a: m, b: n }, ({ a, b }) => ({ y: multiply(a, b, signed) }));
    const tiled = splitMultipliers(whole, 0);
    const operands = tiled.nodes
      .filter(({ op }) => op.kind === "multiply")
      .flatMap(({ args }) => args.map((arg) => arg.width));
    expect(Math.max(...operands)).toBeLessThanOrEqual(signed ? 18 : 17);
    const rows = [0n, 1n, -1n, 0x5a5a5a5a5a5a5a5a5an].flatMap((x) => [
      { a: x, b: -1n },
      { a: 1n << BigInt(m - 1), b: x },
      { a: x, b: ~x },
      { a: mask(m - 1), b: mask(n - 1) },
    ]);
    expect(evaluateRows(tiled, rows)).toEqual(evaluateRows(whole, rows));
  }
});

describe("truth tables", () => {
  test("a minimised function agrees wherever it matters, and each product is prime", () => {
    const tables = fc
      .integer({ min: 0, max: 6 })
      .chain((n) => fc.array(fc.constantFrom(true, false, undefined), { minLength: 2 ** n, maxLength: 2 ** n }));
    const property = fc.property(tables, (table) => {
      const cubes = minimise(table);
      expect(
        table.map((entry, index) => (entry === undefined ? entry : cubes.some((cube) => covers(cube, index)))),
      ).toEqual(table);
      const widened = cubes.flatMap(({ care, value }) =>
        range(6).flatMap((bit) => ((care >> bit) & 1 ? [{ care: care ^ (1 << bit), value: value & ~(1 << bit) }] : [])),
      );
      expect(widened.filter((cube) => !table.some((entry, index) => entry === false && covers(cube, index)))).toEqual(
        [],
      );
    });
    fc.assert(property, { seed: 5, numRuns: 150 });
  });

  test("don't-cares are used: a BCD digit is 5 or more by five literals", () => {
    expect(literalCount(minimise(range(16).map((digit) => (digit > 9 ? undefined : digit >= 5))))).toBe(5);
  });

  test("a table becomes logic", () => {
    const square = truthTable(9, 6, (x) => (x % 3 === 0 && x > 0 ? undefined : -x * x));
    expectCircuit(
      { x: 9 },
      ({ x }) => ({ y: square(x) }),
      ({ x }) => (x % 3n === 0n && x > 0n ? {} : { y: (-x * x) & mask(6) }),
    );
  });
});
