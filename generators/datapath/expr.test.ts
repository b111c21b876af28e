import { expect, test } from "vitest";
import { coreFor } from "../../flow/request.js";
import { generate, modelOf } from "../../index.js";
import { range, take } from "../../math/lists.js";
import { Random } from "../../math/random.js";
import { mixedTrials } from "../../testbench/trials.js";
import { expectClean } from "../../testing/cores.js";
import { expectMatchesModel, randomFormulaRequest } from "../../testing/formulas.js";
import { expectSpecified } from "../../testing/specifications.js";

test.each(range(4))("random formulas, formats and roundings agree with the model, seed %i", (seed) => {
  const random = new Random(seed);
  for (const _ of range(40)) expectMatchesModel(randomFormulaRequest(random), random);
});

test("the specification that proofs use agrees with the model on random formulas", () => {
  const random = new Random(7);
  for (const _ of range(60))
    expectSpecified(randomFormulaRequest(random), (contract, model) => take(mixedTrials(contract, model, random), 15));
});

const expr = (inputs, text, more = {}) => ({ unit: "expr", inputs, expr: text, ...more });
const nodesOf = (request, kind) => coreFor(request).circuit.wordLevel.nodes.filter(({ op }) => op.kind === kind);
const productsIn = (request) =>
  nodesOf(request, "sum").flatMap(({ op }) => op.terms.filter(({ signed }) => signed.length > 1));

test("the model has the values worked out by hand", () => {
  const model = modelOf("expr", {
    inputs: "a:s8.4,b:u4",
    expr: "t = a/3 + 0.1; y:s6.1 = t*b; z = a < -1 ? floor(a) : max(b, 2)",
  });
  // (-1.5/3 + 0.1) * 7 = -2.8, nearest to -6 halves; and (7/3 + 0.1) * 15 = 36.5 saturates.
  expect(model({ a: -24n, b: 7n })).toEqual({ y: 64n - 6n, z: 32n - 2n });
  expect(model({ a: 112n, b: 15n })).toEqual({ y: 31n, z: 15n });
});

test.each([
  ["(a*b) >> 2", -6],
  ["a >> b", -1],
  ["a << b", -56],
  ["a & 0b1100 | 1", 9],
  ["(a & 255) % 10", 9],
  ["-b**2 + pow(a, 3)*2**-1*2", -352],
  ["a < 0 && b > 3 || !b", 0],
  ["a[7:4] + c[3]", 16],
  ["clip(a, -b, b) + round(c) + ceil(c) + sign(a)", 1],
])("with a = -7, b = 3 and c = 2.5, %s is %i", (text, value) => {
  const request = expr("a:s8,b:u2,c:u8.4", `y:s12 = ${text}`);
  expect(modelOf("expr", { inputs: request.inputs, expr: request.expr })({ a: -7n, b: 3n, c: 40n }).y).toBe(
    BigInt.asUintN(12, BigInt(value)),
  );
  expectMatchesModel(request, new Random(1));
});

test("a sum of products is one sum, with its rounding constant", () => {
  const sums = nodesOf(expr("a:s8,b:s8,c:s8,d:s8", "t = a*b - c*d; y:s10 = (t + 4*a + 5)/256"), "sum");
  expect(sums.map(({ op }) => [op.terms.length, op.offset])).toEqual([[3, 128n + 5n]]);
});

test("common terms are built once", () => {
  expect(
    productsIn(expr("a:s8,b:s8,c:s8,d:s8", "y = a*b + c*c + d; z = d - 2*(c*c + b*a)", { target: "fpga" })),
  ).toHaveLength(2);
});

test("saturation logic appears only where the range needs it", () => {
  expect(["y:s16 = a*b", "y:s15 = a*b"].map((text) => nodesOf(expr("a:s8,b:s8", text), "mux").length)).toEqual([0, 1]);
});

test.each([
  ["a:s8", "y = a*a", "u15, from 0 to 16384"],
  ["a:u4", "y = a*a - 7*a", "s8, from -12 to 120"],
  ["a:u4,b:u4", "t = a + b; y = t - a", "u4, from 0 to 15"],
  ["a:u4,b:u4", "y = a*b - 15*a", "s9, from -225 to 0"],
  ["a:s8.4", "y = min(max(a, 0), 1.5)", "u5.4, from 0 to 1.5"],
])("with %s, %s is %s", (inputs, text, meaning) => {
  expect(coreFor(expr(inputs, text)).contract.outputs[0].meaning).toBe(meaning);
});

test.each([
  ["y = a + c", /line 1, column 9: "c" is an unknown name.*\n {2}y = a \+ c\n {10}\^$/],
  ["t = a\r\ny = t/3", /line 2, column 1: y is inexact in binary and has no format/],
  ["y:s8 = a/b", /column 9: this divides by a variable/],
  ["y:s8 = a/(1 - 1)", /divides by zero/],
  ["wire = a", /column 1: "wire" is a Verilog or SystemVerilog keyword/],
  ["en = a", /control port/],
  ["__proto__ = a", /reserved/],
  ["y = a; y = b", /column 8: "y" has a value already/],
  ["y = t; t = a", /"t" is read before it has a value/],
  ["y = (a + b", /column 11: expected "\)" or an operator, but the text ends/],
  ["y = a + * b", /column 9: expected a value, not "\*"/],
  ["y = a < b < 3", /do not chain/],
  ["y = a^2", /write a\*\*2, or/],
  ["y = a // 2", /column 7: .*floor\(a\/b\)/],
  ["y = a % 10", /may be negative/],
  ["y = abs(a) % abs(b)", /constant divisor/],
  ["y = a & 1 == 0", /column 7: C and Python group &/],
  ["y = a > 0 | b", /add brackets, or write \|\|/],
  ["y = a/2 >> 1", /takes whole numbers/],
  ["y = a << b", /may be negative/],
  ["y = a[8:0]", /s8 has the bits 7 to 0/],
  ["y = a[0:3]", /as in \[3:0\]/],
  ["y = a[b]", /select bits by numbers/],
  ["y = ~a", /write !a/],
  ["y = a > 0 and b > 0", /write &&/],
  ["y = np.abs(a)", /the name alone/],
  ["y = a & 8'hff", /no width/],
  ["y = 0.5f*a", /no suffix/],
  ["y:Q1.15 = a", /write s16.15 if the sign is among .* or else s17.15/],
  ["y:ap_fixed<16, 4> = a", /write s16.12/],
  ["y:uint8_t = a", /write u8/],
  ["y = gamma(a)", /fixed point has no function "gamma"/],
  ["y:u8 = sqrt(a)", /column 8: there is a root of a negative number where the operand is -128; .* max or clamp/],
  ["y = b*tanh(a)", /y is inexact and has no format/],
  ["y:u1 = tanh(a) > b", /step or a corner behind a function/],
  ["y:s8 = sin(a, b)", /sin takes 1 argument/],
  ["y:s8 = exp(a)", /passes 2\^64/],
  ["y = abs(a, b)", /abs takes 1 argument, not 2/],
  ["y:q15 = a", /column 3: "q15" is no format/],
  ["y:f32 = a", /every value is fixed point/],
  ["# nothing", /there is no statement/],
  ["y = process.exit(1)", /column 12: expected/],
  [`y = ${"(".repeat(300)}a${")".repeat(300)}`, /nested more than 256 deep/],
  [`y = ${"-".repeat(5000)}a`, /nested more than 256 deep/],
  [`y = a${" + a".repeat(30_000)}`, /the limit is 100000/],
  ["y = 1e9999*a", /more than 4096 bits/],
  [
    `t0 = a; ${range(20)
      .map((step) => `t${step + 1} = t${step}*t${step}`)
      .join(";")}`,
    /which is the limit/,
  ],
])("mistake %# gets its place and cause", (text, message) => {
  expect(() => coreFor(expr("a:s8,b:s8", text))).toThrow(message);
});

test.each([
  [expr("a:s8,b:f16", "y = a"), /--inputs: line 1, column 8: the inputs are all fixed point or/],
  [expr("a", "y = a"), /--inputs: .*expected ":"/],
  [expr("a:f16", "y = a < 1"), /floating point has no "<"/],
  [expr("a:f16", "y = a * 1e6"), /constant overflows binary16/],
  [expr("a:f16", "y = a", { rounding: "ties-up" }), /--rounding: /],
])("%j is refused", (request, message) => expect(() => coreFor(request)).toThrow(message));

test("a sum of thousands of terms needs no deep recursion, and its header passes the tools", async () => {
  await expectClean(expr("a:s4", `y = a${"+a".repeat(12_000)}`), { vectors: 2 });
});

test("a formula of several lines is remade from one, and the datasheet shows its values", () => {
  const { verilog, manifest, files } = generate(
    expr("a : S8.4\nb:u4\n", "# it's `t`\nt = a/3 # */\n  + b\n\ny:s8.2 = t;\n"),
  );
  expect(verilog).toContain("--inputs a:s8.4,b:u4 --expr 't = a/3 + b;y:s8.2 = t'\n");
  expect(generate({ unit: "expr", ...manifest.options }).verilog).toBe(verilog);
  expect(files.find(({ name }) => name.endsWith(".md")).text).toContain(
    "| t | an exact fraction | -8/3 to 847/48 |\n| y | s8.2 | -2.75 to 17.75 |",
  );
});
