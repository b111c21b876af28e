// The number types, and the sums that they are lowered through.
import fc from "fast-check";
import { expect, test } from "vitest";
import { lower } from "../compile/lower/lower.js";
import { BINARY_ROUNDING_MODES, decode, E4M3, floatFormat, round, toNumber } from "../formats/binary-float.js";
import { FLAGS } from "../formats/ieee-ports.js";
import { range } from "../math/lists.js";
import { Evaluator } from "../netlist/evaluate.js";
import { defineModule, HIGH, LOW, sumOf } from "../netlist/index.js";
import { ASIC, FPGA } from "../targets/index.js";
import { Fixed } from "./fixed/fixed.js";
import { roundFloat } from "./float/round.js";
import { unpackFloat } from "./float/unpack.js";
import { BitHeap } from "./integer/bit-heap.js";
import { heapSum } from "./integer/terms.js";

const WIDTHS = { a: 1, b: 3, c: 4, d: 6 };
const rows = fc.array(
  fc.record(
    Object.fromEntries(Object.entries(WIDTHS).map(([name, width]) => [name, fc.bigInt(0n, 2n ** BigInt(width) - 1n)])),
  ),
  { minLength: 12, maxLength: 12 },
);
const factor = fc.record({ name: fc.constantFrom(...Object.keys(WIDTHS)), signed: fc.boolean() });
const factorIn = ({ name, signed }, row) => (signed ? BigInt.asIntN(WIDTHS[name], row[name]) : row[name]);

function expectOnEveryTarget(module, inputs, expected) {
  for (const version of [module, lower(module, ASIC), lower(module, FPGA)]) {
    const evaluator = new Evaluator(version);
    expect(inputs.map((row) => evaluator.step(row).y)).toEqual(inputs.map(expected));
  }
}

test("a sum of words and products is right as a node, as gates and as operators", () => {
  const term = fc.record({
    factors: fc.array(factor, { minLength: 1, maxLength: 2 }),
    shift: fc.constantFrom(0, 0, 1, 5),
    negative: fc.boolean(),
  });
  const property = fc.property(
    fc.array(term, { maxLength: 5 }),
    fc.constantFrom(0n, 0n, 1n, -7n),
    fc.integer({ min: 1, max: 20 }),
    rows,
    (terms, offset, width, inputs) => {
      const module = defineModule("sum", WIDTHS, (words) => ({
        y: sumOf(
          width,
          terms.map((each) => ({
            ...each,
            factors: each.factors.map(({ name, signed }) => ({ word: words[name], signed })),
          })),
          { offset },
        ),
      }));
      const termIn = (row, { factors, shift, negative }) =>
        factors.reduce((product, each) => product * factorIn(each, row), negative ? -1n : 1n) << BigInt(shift);
      expectOnEveryTarget(module, inputs, (row) =>
        BigInt.asUintN(
          width,
          terms.reduce((sum, each) => sum + termIn(row, each), offset),
        ),
      );
    },
  );
  fc.assert(property, { seed: 1, numRuns: 600 });
});

test("a fixed-point value is exact, and stays within its range", () => {
  const { formula } = fc.letrec((tie) => ({
    formula: fc.oneof(
      { maxDepth: 3 },
      fc.tuple(fc.constant("input"), factor, fc.integer({ min: 0, max: 2 })),
      fc.tuple(fc.constant("constant"), fc.bigInt(-40n, 40n), fc.integer({ min: 0, max: 2 })),
      fc.tuple(fc.constantFrom("plus", "minus", "times"), tie("formula"), tie("formula")),
      fc.tuple(fc.constantFrom("atLeast", "atMost"), tie("formula"), fc.bigInt(-9n, 9n)),
      fc.tuple(fc.constant("floored"), tie("formula"), fc.integer({ min: -1, max: 3 })),
    ),
  }));
  const build = ([kind, x, y], words) => {
    if (kind === "input") return Fixed.of(words[x.name], { signed: x.signed, fractionBits: y });
    return kind === "constant" ? Fixed.constant(x, y) : build(x, words)[kind](Array.isArray(y) ? build(y, words) : y);
  };
  // A count of last places, and the fraction bits.
  const exact = ([kind, x, y], row) => {
    if (kind === "input" || kind === "constant") return [kind === "input" ? factorIn(x, row) : x, y];
    const [p, pBits] = exact(x, row);
    if (kind === "floored") return [p << BigInt(y - pBits), y];
    if (kind === "atLeast" || kind === "atMost") return [p < y === (kind === "atLeast") ? y : p, pBits];
    const [q, qBits] = exact(y, row);
    const bits = Math.max(pBits, qBits);
    if (kind === "times") return [p * q, pBits + qBits];
    return [(p << BigInt(bits - pBits)) + ((kind === "plus" ? q : -q) << BigInt(bits - qBits)), bits];
  };
  const property = fc.property(formula, rows, (recipe, inputs) => {
    let value = Fixed.constant(0);
    const module = defineModule("fixed", WIDTHS, (words) => {
      value = build(recipe, words);
      return { y: value.word(value.width + 2) };
    });
    for (const row of inputs) {
      const [units, fractionBits] = exact(recipe, row);
      expect([fractionBits, units >= value.min && units <= value.max]).toEqual([value.fractionBits, true]);
    }
    expectOnEveryTarget(module, inputs, (row) => BigInt.asUintN(value.width + 2, exact(recipe, row)[0]));
  });
  fc.assert(property, { seed: 1, numRuns: 600 });
});

test("a sum of products is one node, as narrow as its range", () => {
  const { nodes, outputs } = defineModule("dot", WIDTHS, (words) => {
    const [b, c, d] = [words.b, words.c, words.d].map((word) => Fixed.of(word));
    return { y: b.times(c).plus(c.times(d)).minus(d.times(3)).word() };
  });
  expect(nodes.map(({ op }) => op.kind).filter((kind) => kind !== "input")).toEqual(["sum"]);
  expect(outputs[0].signal.width).toBe(12);
});

test("a heap becomes a word", () => {
  const module = defineModule("heap", WIDTHS, ({ a, c, d }) => {
    const heap = new BitHeap(8);
    heap.addWord(c, 1, true);
    heap.addWord(d);
    heap.subtractBit(a, 2);
    return { y: heapSum(heap) };
  });
  expectOnEveryTarget(module, [{ a: 1n, c: 15n, d: 40n }], () => 34n);
});

const NARROW = floatFormat(6, 3);

test.each([
  ["a wider format into e4m3", floatFormat(11, 5), E4M3],
  ["e4m3 into a narrower format", E4M3, NARROW],
  ["a narrow format into a wider one", NARROW, floatFormat(12, 5)],
])("the unpacker and the rounder convert every number of %s", (_, from, to) => {
  for (const saturate of [false, true]) {
    const evaluator = new Evaluator(
      defineModule("convert", { a: from.width, rm: 3 }, ({ a, rm }) =>
        roundFloat(to, unpackFloat(from, a), rm, { saturate }),
      ),
    );
    const wanted = (a, mode) => {
      const value = decode(from, a);
      const sign = value.negative ? to.signBit : 0n;
      if (value.kind === "nan" || value.kind === "invalid")
        return { word: to.nan, flags: value.kind === "nan" ? 0n : FLAGS.invalid };
      const { bits, flags } =
        value.kind === "infinite"
          ? { bits: to.hasInfinity ? sign | to.infinity : to.nan, flags: 0n }
          : value.significand === 0n
            ? { bits: sign, flags: 0n }
            : round(to, value, mode);
      return { word: saturate && decode(to, bits).kind !== "finite" ? sign | (to.infinity - 1n) : bits, flags };
    };
    BINARY_ROUNDING_MODES.forEach((mode, rm) => {
      const words = range(2 ** from.width).map(BigInt);
      expect(words.map((a) => evaluator.step({ a, rm: BigInt(rm) }))).toEqual(words.map((a) => wanted(a, mode)));
    });
  }
});

test("e4m3 ends at 448, and a division by zero raises its flag", () => {
  expect([0x7en, 0x78n, 0xffn].map((bits) => toNumber(E4M3, bits))).toEqual([448, 256, Number.NaN]);
  const module = defineModule("infinite", { a: 6, rm: 3 }, ({ a, rm }) =>
    roundFloat(NARROW, { ...unpackFloat(NARROW, a), nan: LOW, infinite: HIGH, divideByZero: HIGH }, rm),
  );
  expect(new Evaluator(module).step({ a: 1n })).toEqual({ word: NARROW.infinity, flags: 8n });
});
