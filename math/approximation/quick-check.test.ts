import { expect, test } from "vitest";
import { realFormula } from "../../formats/formula/real-function.js";
import { range } from "../lists.js";
import { clamp } from "../range.js";
import { quickFaithfulness } from "./quick-check.js";
import { faithfulRange, trueValue } from "./reference.js";

test.each(["sin(3*x)", "sqrt(x)", "exp(4*x)", "x/2", "abs(x-0.3)"])(
  "of %s it passes no wrong result, and most right ones",
  (text) => {
    const problem = {
      ...realFormula(text),
      first: 0n,
      last: 1023n,
      inputPoint: 10,
      outputPoint: 12,
      min: 0n,
      max: 8191n,
    };
    const isFaithful = quickFaithfulness(problem);
    const passed = range(1024).flatMap((index) => {
      const [least, most] = faithfulRange(trueValue(problem, BigInt(index))).map((end) => clamp(end, problem));
      expect([least - 1n, most + 1n].some((result) => isFaithful(BigInt(index), result))).toBe(false);
      return [least, most].filter((result) => isFaithful(BigInt(index), result));
    });
    expect(passed.length).toBeGreaterThan(2000);
  },
);
