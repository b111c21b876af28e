// Euclid's algorithm specifies wide quotients, so here it is itself held against multiplying back.
import { describe, expect, test } from "vitest";
import { mapValues, range } from "../../math/lists.js";
import { Random } from "../../math/random.js";
import { fieldMultiply } from "../../models/binary-field.js";
import { Evaluator } from "../../netlist/evaluate.js";
import { and, defineModule, not, zeros } from "../../netlist/index.js";
import { Aig } from "../../proof/aig.js";
import { blastLogic } from "../../proof/blast.js";
import { exhausted } from "../../proof/exhaustion.js";
import { afterSteps, BINARY_EUCLID, isEuclidsQuotient, LONG_EUCLID } from "./euclid.js";
import { Field } from "./field.js";
import { inField, isQuotient } from "./specifications.js";

describe.each([
  ["from the lowest coefficients", BINARY_EUCLID, "s", (a) => zeros(a.width)],
  ["from the highest", LONG_EUCLID, "u", (a) => a],
])("%s", (_, euclid, result, overZero) => {
  test.each([{ width: 10 }, ...[2, 3, 4, 7].map((width) => ({ width, poly: "runtime" }))])(
    "it gives every quotient of %j",
    (options) => {
      const [aig, field] = [new Aig(), new Field(options)];
      const widths = { a: field.degree, b: field.degree, ...(options.poly && { g: field.degree }) };
      const operands = mapValues(widths, (width) => range(width).map(() => aig.input()));
      const { assume, holds } = inField(field, (times, ports) => isQuotient(times, ports, overZero(ports.a)));
      const { outputs } = blastLogic(aig, [operands], (given) => {
        const g = field.lowTerms(given);
        const last = afterSteps(euclid, euclid.begin(given.a, given.b, g), g, euclid.steps(field.degree));
        const y = last[result];
        return { fails: and(assume(given), not(and(euclid.isResult(last, y), holds(given, { y })))) };
      });
      expect(exhausted(aig, outputs.fails[0], () => {})).toEqual({ answer: "never" });
    },
  );

  test("it gives the quotients of 163 bits that take it furthest, and random ones", () => {
    const [field, random] = [new Field({ width: 163 }), new Random(1)];
    const statement = new Evaluator(
      defineModule("statement", { a: 163, b: 163, y: 163 }, (ports) => ({
        holds: isEuclidsQuotient(euclid, ports, field.lowTerms({})),
      })),
    );
    for (const b of [...field.hardDivisors.filter(Boolean), ...range(20).map(() => random.bits(163))]) {
      const y = random.bits(163);
      expect(statement.step({ a: fieldMultiply(y, b, field.modulus), b, y }).holds).toBe(1n);
    }
  });
});
