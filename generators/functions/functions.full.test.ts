import { test } from "vitest";
import { expectAccepted, expectFaithful, expectFaithfulFloat } from "../../testing/functions.js";

test.each([
  ["sin(pi/2*x)", "u16.16", "u17.16", "auto", (x) => Math.sin((Math.PI / 2) * x)],
  ["tanh(x)", "s16.12", "s16.15", "auto", Math.tanh],
  ["log2(1+x)", "u16.16", "u16.16", "multipartite", (x) => Math.log2(1 + x)],
  ["sqrt(x)", "u16.16", "u16.16", "polynomial", Math.sqrt],
])("%s from %s to %s by %s, on every input", (formula, inFormat, outFormat, arch, f) => {
  expectFaithful({ function: formula, inFormat, outFormat, arch }, f, 2 ** 16);
});

test.each([
  { unit: "fp-exp", width: 16 },
  { unit: "fp-exp", width: 16, exponentBits: 8 },
  { unit: "fp-log", width: 16 },
  { unit: "fp-log", width: 16, exponentBits: 8 },
  { unit: "sincos", width: 16 },
  { unit: "sincos", width: 16, arch: "cordic" },
  { unit: "polar", width: 8 },
])("%o, on every input", (request) => expectAccepted(request));

test.each([
  { unit: "fp-exp", width: 64 },
  { unit: "fp-log", width: 64 },
  { unit: "sincos", width: 32 },
  { unit: "sincos", width: 64 },
  { unit: "polar", width: 64 },
  { unit: "function", function: "atan(x)", inFormat: "s40.38", outFormat: "s40.38" },
])("%o, on hard inputs", (request) => expectAccepted(request, 500));

test.each([
  ["tanh(x)", "f16", Math.tanh],
  ["exp(x)", "bf16", Math.exp],
  ["log(x)", "f16", Math.log],
  ["1/x", "bf16", (x) => 1 / x],
  ["x*sigmoid(x)", "f16", (x) => x / (1 + Math.exp(-x))],
])("%s in %s is faithful", (formula, format, f) => {
  expectFaithfulFloat({ function: formula, inFormat: format, outFormat: format }, f);
});
