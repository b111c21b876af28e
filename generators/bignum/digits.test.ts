import { expect, test } from "vitest";
import { range } from "../../math/lists.js";
import { Evaluator } from "../../netlist/evaluate.js";
import { concat, defineModule } from "../../netlist/index.js";
import { structureOf } from "../../netlist/structure.js";
import { carryFreeAdd, eachRow, fitted } from "./digits.js";

function adder(width) {
  return defineModule("adder", { ap: width, am: width, bp: width, bm: width }, ({ ap, am, bp, bm }) => {
    const { sum, carry } = carryFreeAdd("cells", { plus: ap, minus: am }, { plus: bp, minus: bm });
    return { ...eachRow(concat, carry, sum) };
  });
}

test("the carry-free adder is exact on every code of three digits", () => {
  const core = new Evaluator(adder(3));
  for (const code of range(2 ** 12)) {
    const [ap, am, bp, bm] = range(4).map((row) => BigInt((code >> (3 * row)) & 7));
    const { plus, minus } = core.step({ ap, am, bp, bm });
    expect(plus - minus).toBe(ap - am + bp - bm);
  }
});

test("its depth does not grow with its width", () => {
  expect(structureOf(adder(512)).depth).toBe(structureOf(adder(3)).depth);
});

test("a small value keeps its worth when its spare digits are dropped", () => {
  const core = new Evaluator(
    defineModule("fit", { ip: 5, im: 5 }, ({ ip, im }) => ({ ...fitted({ plus: ip, minus: im }, 3) })),
  );
  for (const code of range(2 ** 10)) {
    const [ip, im] = [BigInt(code & 31), BigInt(code >> 5)];
    const value = BigInt.asIntN(4, ip - im);
    if (value < -4n || value > 4n) continue;
    const { plus, minus } = core.step({ ip, im });
    expect(plus - minus).toBe(value);
  }
});
