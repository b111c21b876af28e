import { expect, test } from "vitest";
import { range } from "../../math/lists.js";
import { Evaluator } from "../../netlist/evaluate.js";
import { defineModule } from "../../netlist/index.js";
import { supportOf } from "../../netlist/structure.js";
import { digitSlice, factorOf } from "./digit-slice.js";

const within = (most) => range(2 * most + 1).map((index) => index - most);
const signed = (bits, value) => Number(BigInt.asIntN(bits, value));
const wires = new Evaluator(defineModule("factor", { digit: 5 }, ({ digit }) => ({ factor: factorOf(digit) })));
const slice = new Evaluator(digitSlice());

function apply(inputs) {
  const outputs = slice.step(Object.fromEntries(Object.entries(inputs).map(([name, value]) => [name, BigInt(value)])));
  const { sum, double_out, product_out, sum_out } = outputs;
  return { sum: signed(5, sum), double: signed(2, double_out), T: signed(4, product_out), t: signed(2, sum_out) };
}

test("a ± q * b keeps its value and its digit set, for every digit and every product transfer", () => {
  const wrong = [];
  for (const q of range(11)) {
    const { factor } = wires.step({ digit: BigInt(q) });
    expect(wires.step({ digit: BigInt(-q) }).factor).toBe(factor);
    for (const [a, b] of within(10).flatMap((a) => within(10).map((b) => [a, b]))) {
      for (const [product_in, negate] of within(6).flatMap((transfer) => [0, 1].map((flag) => [transfer, flag]))) {
        const sum_in = within(1).at((a + b + product_in) % 3);
        const { sum, T, t } = apply({ a, b, factor, multiply: 1, recode: 1, negate, product_in, sum_in });
        const isExact = sum + 16 * t === a + (negate ? -1 : 1) * (q * b + product_in - 16 * T) + sum_in;
        if (!isExact || Math.abs(sum - sum_in) > 8 || Math.abs(T) > 6 || Math.abs(t) > 1) wrong.push([a, b, q]);
      }
    }
  }
  expect(wrong).toEqual([]);
});

test("the doubler doubles every digit but the newest", () => {
  const { factor } = wires.step({ digit: 1n });
  for (const [b, double_in] of within(10).flatMap((b) => within(1).map((transfer) => [b, transfer]))) {
    const inputs = { b, double_in, factor, multiply: 1, doubled: 1, digit: -3 };
    const { sum, T, double } = apply(inputs);
    expect(sum + 16 * (T + double)).toBe(2 * b + double_in);
    expect(apply({ ...inputs, newest: 1 }).sum).toBe(-3);
  }
});

test("no transfer depends on the same transfer coming in", () => {
  const cell = digitSlice();
  const transfersInto = (output) => [
    ...new Set(supportOf(cell, output).flatMap((bits) => bits.join().match(/\w+_in/g) ?? [])),
  ];
  expect(transfersInto("double_out")).toEqual([]);
  expect(transfersInto("product_out")).toEqual(["double_in"]);
  expect(transfersInto("sum_out")).toEqual(["double_in", "product_in"]);
});
