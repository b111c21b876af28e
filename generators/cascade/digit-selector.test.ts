import { expect, test } from "vitest";
import { range } from "../../math/lists.js";
import { Evaluator } from "../../netlist/evaluate.js";
import { defineModule, LOW } from "../../netlist/index.js";
import { DIVISOR_BITS, digitSelector, ESTIMATE_BITS } from "./digit-selector.js";
import { normalised } from "./normalisation.js";

const signed = (value) => Number(BigInt.asIntN(5, value));
const within = (most) => range(2 * most + 1).map((index) => index - most);

const INPUTS = { remainder: ESTIMATE_BITS, divisor: DIVISOR_BITS };
/** The least and the greatest divisor, and those on both sides of each change of scale. */
const EDGES = [1366, ...[2560, 5120, 10240, 20480].flatMap((edge) => [edge - 1, edge]), 20495, 43690];
/** What the digits below an estimate can add to it. */
const TAILS = [-2 / 3, 2 / 3];

test("the selector gives the digit nearest to 256 P / D", () => {
  const selector = new Evaluator(
    defineModule("selector", { p: 12, d: 16, negative: 1 }, ({ p, d, negative }) => ({
      q: digitSelector({ remainder: p, divisor: d }, negative, false),
    })),
  );
  const select = (p, d, negative) => {
    const inputs = { p: BigInt(p), d: BigInt(d), negative: BigInt(negative) };
    return signed(range(3).map(() => selector.step(inputs))[2].q);
  };
  expect([1, 15, 244, 204, -434].map((p) => select(p, 19744, 0))).toEqual([0, 0, 3, 3, -6]);
  for (const d of [1366, 2560, 4096, 19744, 43690]) {
    for (const p of within(Math.ceil((11 * d) / 256))) {
      const negative = p & 1;
      const exact = Math.max(-10, Math.min(10, (256 * p) / d)) * (negative ? -1 : 1);
      expect(Math.abs(select(p, d, negative) - exact)).toBeLessThanOrEqual(0.5);
    }
  }
});

test("normalisation leaves 9 bits of the remainder, and 12 of a divisor that is at least 1280", () => {
  const module = defineModule("normalising", INPUTS, (inputs) => {
    const { remainder, divisor } = normalised(inputs);
    expect([remainder.width, divisor.width]).toEqual([9, 12]);
    return { normal: divisor };
  });
  const core = new Evaluator(module);
  const normal = (divisor) => range(2).map(() => Number(core.step({ divisor: BigInt(divisor) }).normal))[1];
  expect(EDGES.map(normal)).toEqual([1366, 2559, 1280, 2559, 1280, 2559, 1280, 2559, 1280, 1280, 2730]);
});

test.each(EDGES)("the digit chosen in one clock keeps the remainder within 2/3 of a divisor of %i", (divisor) => {
  const core = new Evaluator(
    defineModule("selecting", INPUTS, (inputs) => ({ digit: digitSelector(normalised(inputs), LOW, true) })),
  );
  const step = (estimate) => signed(core.step({ divisor: BigInt(divisor), remainder: BigInt(estimate & 0xfff) }).digit);
  const most = Math.floor(((32 / 3) * divisor) / 256 + 2 / 3);
  const estimates = within(most);
  const digits = [0, ...estimates, 0].map(step).slice(2);
  const overshoots = (estimate, digit) =>
    TAILS.some((tail) =>
      TAILS.some((divisorTail) => {
        const quotient = (256 * (estimate + tail)) / (divisor + divisorTail);
        return Math.abs(quotient) <= 32 / 3 && Math.abs(quotient - digit) > 2 / 3;
      }),
    );
  expect(estimates.filter((estimate, index) => overshoots(estimate, digits[index]))).toEqual([]);
});
