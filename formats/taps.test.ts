import { expect, test } from "vitest";
import { readTaps, tapText } from "./taps.js";

const S8_4 = { width: 8, signed: true, fractionBits: 4 };
const read = (text, format) => readTaps(text, format).map(tapText).join(" ");

test.each([
  "3,-0.5,0",
  "# savetxt\n3.000000000000000000e+00\n-5.000000000000000000e-01\n0.000000000000000000e+00\n",
  "[ 3.  -0.5\n  0. ]",
  "array([ 3. , -0.5,\n        0. ], dtype=float32)",
  "[np.float64(3.0), np.float64(-0.5), np.float64(-0.0)]",
  "% low pass\r\nh = [3 -.5 ...\r\n 0]';\r\n",
  "h = [3; -0.5; 0];",
  '"3","-0.5","0"',
  "   3.0000000e+00  -5.0000000e-01   0.0000000e+00\r\n",
  "; radix = 16; was wrong\nRadix = 10;\nCoefficient_Width = 8;\nCoefData = 3,\n-0.5,\n0;\n; done\n",
])("reads %j", (text) => expect(read(text)).toBe("3 -0.5 0"));

test("bits in a .coe file are two's complement", () => {
  expect(read("radix=16;\ncoefficient_width=10;\ncoefdata=3ff,0ff;")).toBe("-1 255");
  expect(read("memory_initialization_radix=2;\nmemory_initialization_vector=11111000 1;", S8_4)).toBe("-0.5 0.0625");
});

test("taps are rounded to the nearest of their format", () => expect(read("0.1,-0.09375", S8_4)).toBe("0.125 -0.125"));

test.each([
  ["", /no tap/],
  ["0,0", /every tap is 0/],
  ["1\n0.1", /line 2: "0.1" is no binary fraction/],
  ["1,,2", /no tap before it/],
  ["0,5\n0,25", /several rows and several columns/],
  ["[[1, 2],\n [3, 4]]", /several rows and several columns/],
  ["h = [1 2; 3 4];", /several rows and several columns/],
  ["[1 2 ... 8 9]", /numpy left out/],
  ["[1 2 ...\n 8 9]", /numpy left out/],
  ["0,25;-0,5", /decimal commas/],
  ['1,"3,000"', /comma in it/],
  ["1\n(0.5)", /line 2: .* in brackets/],
  ["1\n#DIV/0!\n2", /spreadsheet's error/],
  ["1\n50%", /percent/],
  ["Low pass\n1\n2", /"Low" is no number/],
  ["1 nan", /"nan" is no number/],
  ["radix=16;\ncoefdata=ff;", /need a width/],
  ["radix=10;\ncoefdata=1,2", /cut short/],
  ["1,".repeat(5000), /more than 4096 taps/],
])("refuses %#", (text, message) => expect(() => read(text)).toThrow(message));
