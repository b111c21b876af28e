import { expect, test } from "vitest";
import { coreFor } from "../../flow/request.js";
import { parseFormatWord } from "../../formats/format-words.js";
import { integerOf } from "../../formats/integers.js";
import { take } from "../../math/lists.js";
import { Random } from "../../math/random.js";
import { wordRange } from "../../math/range.js";
import { Evaluator } from "../../netlist/evaluate.js";
import { mixedTrials } from "../../testbench/trials.js";
import { builtStatements } from "../../testing/formulas.js";

const FORMATS = { x: "s10.7", g: "s8.6", u: "u8.4" };
const inputs = Object.entries(FORMATS)
  .map((pair) => pair.join(":"))
  .join();
const request = (expr, more = {}) => ({ unit: "expr", inputs, expr, ...more });
const boundsOf = (core) => Object.fromEntries(core.contract.sections().find(({ title }) => title === "Error").table);

function numberIn(word, bits) {
  const { width, signed, fractionBits } = parseFormatWord(word);
  return Number(integerOf(bits, width, signed)) / 2 ** fractionBits;
}

test.each([
  ["y:s12.10 = g*tanh(x)", ({ x, g }) => g * Math.tanh(x), 1],
  ["y:u10.10 = 1/(1 + exp(-x))", ({ x }) => 1 / (1 + Math.exp(-x)), 1],
  [
    "t = sin(pi*x); y:s12.6 = u*t - g*cos(pi*x)",
    ({ x, g, u }) => u * Math.sin(Math.PI * x) - g * Math.cos(Math.PI * x),
    1,
  ],
  ["y:s12.4 = pi*x*u + g/sqrt(2)", ({ x, g, u }) => Math.PI * x * u + g / Math.SQRT2, 1],
  ["y:s9.7 = tanh(g*sin(x) + u/10)", ({ x, g, u }) => Math.tanh(g * Math.sin(x) + u / 10), 1],
  ["y:u8.5 = hypot(x, g)", ({ x, g }) => Math.hypot(x, g), 1],
  [
    "y:s10.5 = x > 0 ? ln(max(u, 0.1)) : u**0.5*g",
    ({ x, g, u }) => (x > 0 ? Math.log(Math.max(u, 0.1)) : Math.sqrt(u) * g),
    1,
  ],
  ["t:s6.4 = tanh(x); y:s10.6 = g*t", ({ x, g }) => g * Math.tanh(x), 8.5],
])("%s is within its stated bound, and the model has its bits", (expr, f, most) => {
  const core = coreFor(request(expr));
  const bound = Number(boundsOf(core).y);
  expect(bound).toBeLessThanOrEqual(most);
  const [, word] = /y:(\S+)/.exec(expr);
  const format = parseFormatWord(word);
  const [evaluator, scale, { min, max }] = [
    new Evaluator(core.circuit.module),
    2 ** format.fractionBits,
    wordRange(format),
  ];
  for (const { inputs: row, expected } of take(mixedTrials(core.contract, core.contract.model, new Random(1)), 200)) {
    const { y } = evaluator.step(row);
    const exact = f(
      Object.fromEntries(Object.entries(FORMATS).map(([name, each]) => [name, numberIn(each, row[name])])),
    );
    const wanted = Math.min(Math.max(exact * scale, Number(min)), Number(max));
    expect({ row, y }).toEqual({ row, y: expected.y });
    expect(Math.abs(numberIn(word, y) * scale - wanted)).toBeLessThan(bound);
  }
});

test("the datasheet shows each function with its format, and a function that is used twice is built once", () => {
  expect(builtStatements(request("y:s12.10 = g*tanh(2*x) + tanh(2*x)*u/16"))).toEqual([
    expect.stringMatching(/^t1:s1\d\.1\d = tanh\(2\*x\) {2}# faithful$/),
    expect.stringMatching(/^y:s12.10 = [^t]*t1[^t]*$/),
  ]);
});

test.each([
  ["y:s12.8 = prev(y)/2 + tanh(x)", {}],
  ["t:s8.6 = sin(x); y = t > g", {}],
  ["y:s6.5 = g*tanh(x)", { overflow: "wrap" }],
])("%s with %o has no bound", (expr, more) => expect(boundsOf(coreFor(request(expr, more))).y).toBe("no bound"));
