import { expect, test } from "vitest";
import { generateCore } from "../../flow/generate.js";
import { coreFor } from "../../flow/request.js";
import { runCore } from "../../flow/run.js";
import { expectAccepted, expectFaithful, expectFaithfulFloat } from "../../testing/functions.js";

const request = (formula, inFormat, outFormat, more = {}) => ({
  unit: "function",
  function: formula,
  inFormat,
  outFormat,
  ...more,
});

test.each([
  ["sqrt(x)", "u9.9", "u10.10", Math.sqrt],
  ["tanh(x)", "s10.7", "s9.8", Math.tanh],
  ["cos(3*x)", "s9.8", "s10.9", (x) => Math.cos(3 * x)],
  ["exp(x)", "s9.4", "u9.5", Math.exp],
  ["x^3", "s8.6", "u8.6", (x) => x ** 3],
  ["abs(x-0.3)^1.5 - atan(x)", "s9.7", "s10.7", (x) => Math.abs(x - 0.3) ** 1.5 - Math.atan(x)],
  ["1/x", "s10.7", "s10.8", (x) => 1 / x, "-3.3,-0.7"],
  ["sqrt(1-x^2)", "s8.6", "u8.7", (x) => Math.sqrt(1 - x * x), "-1,1"],
  ["e", "u1", "u6.4", () => Math.E],
  ["tan(x)", "u6.5", "s8.2", Math.tan, "0.5,0.5"],
])("%s from %s to %s is faithful in every architecture", (formula, source, goal, f, domain = undefined) => {
  for (const more of [
    { arch: "table" },
    { arch: "multipartite" },
    { arch: "polynomial" },
    { arch: "polynomial", target: "fpga" },
  ])
    expectFaithful(request(formula, source, goal, { ...more, domain }), f);
});

test.each([
  ["log2(1+x)", "u24.24", "u25.24", (x) => Math.log2(1 + x), {}],
  ["sqrt(x)", "u22.22", "u16.16", Math.sqrt, { target: "fpga" }],
  ["exp2(x)", "u22.22", "u14.13", (x) => 2 ** x, { arch: "multipartite" }],
])("%s from %s is faithful by its bound alone", (formula, source, goal, f, more) => {
  expectFaithful(request(formula, source, goal, more), f, 600);
});

test.each([
  ["ln(x + 2) + log10(x + 3) - log1p(x/2)", (x) => Math.log(x + 2) + Math.log10(x + 3) - Math.log1p(x / 2)],
  ["pow(2, x)*sin(PI*x) + expm1(x)", (x) => 2 ** x * Math.sin(Math.PI * x) + Math.expm1(x)],
  ["asin(x) - 0.5*arccos(x)", (x) => Math.asin(x) - 0.5 * Math.acos(x)],
  ["sinh(x) + cosh(x) - asinh(3*x)", (x) => Math.sinh(x) + Math.cosh(x) - Math.asinh(3 * x)],
  ["acosh(x + 2) + atanh(x/2) + rsqrt(x + 2)", (x) => Math.acosh(x + 2) + Math.atanh(x / 2) + 1 / Math.sqrt(x + 2)],
  ["cbrt(x) + hypot(x, 0.5)", (x) => Math.cbrt(x) + Math.hypot(x, 0.5)],
  [
    "max(x, 0.1*x, x*x - 0.5) + clip(3*x, -1, 0.7)",
    (x) => Math.max(x, 0.1 * x, x * x - 0.5) + Math.min(Math.max(3 * x, -1), 0.7),
  ],
  ["x > 0 && x != 0.5 ? sqrt(x) : exp(x) - 1", (x) => (x > 0 && x !== 0.5 ? Math.sqrt(x) : Math.exp(x) - 1)],
])("%s is faithful", (formula, f) => expectFaithful(request(formula, "s9.8", "s11.8"), f));

test.each([
  ["sigmoid(x)", (x) => 1 / (1 + Math.exp(-x))],
  ["1/(1 + exp(-2*x))", (x) => 1 / (1 + Math.exp(-2 * x))],
  ["0.25 - tanh(x)/2", (x) => 0.25 - Math.tanh(x) / 2],
])("%s is built on the magnitude of x, about its value at 0", (formula, f) => {
  const options = request(formula, "s11.8", "u10.10", { goal: "area", arch: "table" });
  expect(coreFor(options).contract.sections()[0].text).toMatch(/less its value at 0 is odd/);
  expectFaithful(options, f, 2048);
});

test.each([
  ["exp(x)", "e4m3", "e4m3", Math.exp],
  ["log(x)", "e5m2", "e4m3", Math.log],
  ["1/x", "e5m2", "e5m2", (x) => 1 / x],
  ["sinh(x)", "e4m3", "e4m3", Math.sinh],
  ["cos(x)", "e4m3", "f16", Math.cos],
  ["sqrt(x)", "f10e4", "f10e4", Math.sqrt],
  ["x**2", "e4m3", "bf16", (x) => x * x, "-3,-0.5"],
])("%s from %s to %s is faithful for every code", (formula, source, goal, f, domain = undefined) => {
  expectFaithfulFloat(request(formula, source, goal, { domain }), f);
  expectAccepted(request(formula, source, goal, { domain }));
});

test("the model takes the two neighbours of a value, and only an exact value itself", () => {
  const { accepted } = coreFor(request("erf(x)", "s4.2", "s16.15")).contract.model.relation;
  // erf(1) is 0.84270079..., or 27613.6 last places.
  expect([4n, 0n].map((x) => accepted({ x }).y)).toEqual([[27613n, 27614n], [0n]]);
  expectAccepted(request("erf(x)", "s7.5", "s12.11", { arch: "polynomial" }));
});

test.each([
  ["1/x", {}, /pole.* at x = 0\./],
  ["tan(x)", {}, /pole.* at x = 1\.5707963/],
  ["1/(x-0.3)^2", {}, /pole.* at x = 0\.3\./],
  ["log(1-x)", {}, /logarithm.* at x = 1\./],
  ["sqrt(x-1)", {}, /negative number at x = 0\./],
  ["gamma(x)", {}, /gamma is no function/],
  ["max(x)", {}, /max takes at least 2/],
  ["asin(x)", {}, /negative number at x = 1\.0/],
  ["x", { inFormat: "f16" }, /--out-format: both formats/],
  ["x", { inFormat: "f32", outFormat: "f32" }, /--in-format: .* at most 16 bits/],
  ["y", {}, /y is unknown/],
  ["x & 1", {}, /operator of whole numbers/],
  ["x", { domain: "3,1" }, /--domain: no value/],
  ["x", { domain: "1" }, /--domain: expected two numbers/],
  ["x", { inFormat: "u24", arch: "table" }, /over 65536 entries/],
])("%s with %o is refused", (formula, more, message) => {
  expect(() => coreFor(request(formula, "u8.7", "s8.4", more)).circuit).toThrow(message);
});

test("the datasheet gives the figures and both plots, and a root gets uneven segments", () => {
  const [{ table }, curve, error] = coreFor(
    request("sqrt(x)", "u14.14", "u12.12", { arch: "polynomial" }),
  ).contract.sections();
  const figures = Object.fromEntries(table);
  expect(figures.Segments).toMatch(/uneven/);
  expect(figures["Worst error"]).toMatch(/^0\.[5-9]\d+ last places, over every input/);
  expect(figures.Products).toMatch(/\d+ by \d+/);
  expect([
    curve.lines[0].endsWith("#"),
    curve.lines[16].includes("|#"),
    error.lines[8].includes("#".repeat(64)),
  ]).toEqual([true, true, true]);
});

test("an operand outside the domain is refused", async () => {
  const core = coreFor(request("sqrt(x)", "u6.4", "u6.4", { domain: "1,2" }));
  await expect(runCore(core, { x: "0.5" }, { sim: "builtin" })).rejects.toThrow(/domain/);
});

test("clamping is told with its place and its size, but not that of a last place", () => {
  const warningsOf = (outFormat) => generateCore(coreFor(request("sin(x)", "u8.5", outFormat))).manifest.warnings;
  expect(warningsOf("u8.7")).toEqual([
    expect.stringMatching(/below .* by 1 or so, .* about 3\.1\d* to 6\.2\d*\. .* to 0/),
  ]);
  expect(warningsOf("s8.7")).toBeUndefined();
});

test("a function that swings too often is refused as such", () => {
  expect(() => coreFor(request("sin(1000000*x)", "u24.24", "s24.22"))).toThrow(/--function: /);
});
