import { expect, test } from "vitest";
import { readSamples } from "./samples.js";

const numbersIn = (text, signals = 1) => readSamples(text, signals).map(({ parts }) => parts.map(Number));

test.each([
  ["two columns", "1.5,0\n-2,0.25\n"],
  [
    "numpy.savetxt",
    "1.500000000000000000e+00 0.000000000000000000e+00\n-2.000000000000000000e+00 2.500000000000000000e-01\n",
  ],
  ["numpy.savetxt of complex numbers", " (1.5e+00+0.0e+00j)\n (-2.0e+00+2.5e-01j)\n"],
  ["a header behind #", "# imag real\n0 1.5\n0.25 -2\n"],
  ["a pandas series", ",0\n0,(1.5+0j)\n1,(-2+0.25j)\n"],
  ["a pandas frame", ",0,1\n0,1.5,0.0\n1,-2.0,0.25\n"],
  ["MATLAB", "1.5\n-2+0.25i\n"],
  ["decimal commas", "A signal\ntime;Re(x);Im(x)\n0;1,5;\n1;-2;0,25\n"],
])("%s", (_, text) => {
  expect(numbersIn(text)).toEqual([
    [1.5, 0],
    [-2, 0.25],
  ]);
});

test("an imaginary number alone, and two signals side by side", () => {
  expect(numbersIn("1j,(2-3j)\n", 2)).toEqual([[0, 1, 2, -3]]);
});

test.each([
  ["time,value\n0,1\n1,0.5\n", /time, value are ambiguous/],
  ["# time value\n0 1\n", /time, value are ambiguous/],
  ["1\n0,7071\n", /line 2: 0,7071 is ambiguous/],
  ["value\n0,7071\n", /ambiguous/],
  ["1.0,2,3\n", /it has 3 columns/],
])("%j is refused", (text, message) => {
  expect(() => readSamples(text, 1)).toThrow(message);
});
