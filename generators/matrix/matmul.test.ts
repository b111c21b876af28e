import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { coreFor } from "../../flow/request.js";
import { runCore } from "../../flow/run.js";
import { Random } from "../../math/random.js";
import { scratchFolder } from "../../testing/programs.js";
import { expectStreamMatches } from "../../testing/streams.js";
import { modelOf } from "../compose.js";

const array = (options) => ({ unit: "matmul", target: "fpga", rows: 2, columns: 2, terms: 4, ...options });
const INTEGERS = array({ inFormat: "s8", outFormat: "s32" });

test.each([
  { inFormat: "s4", outFormat: "s8", rows: 6, columns: 3 },
  { inFormat: "u3", outFormat: "u7", rows: 1, columns: 1, terms: 1 },
  { inFormat: "s6.4", bFormat: "u5.1", outFormat: "s7.2", rounding: "down", stages: 2 },
  { inFormat: "u4", outFormat: "e4m3", saturate: true },
  { inFormat: "e2m1", outFormat: "e3m2" },
  { inFormat: "e2m3", bFormat: "e3m2", outFormat: "f16", rounding: "up" },
  { inFormat: "e5m2", outFormat: "f16", rounding: "down" },
  { inFormat: "e4m3", bFormat: "s4", outFormat: "s12.2" },
  { inFormat: "u2", bFormat: "f6e2", outFormat: "e5m2" },
  { inFormat: "e4m3", outFormat: "f32", device: "ice40-hx", target: undefined, frequency: 70 },
  { inFormat: "e5m2", bFormat: "e2m1", outFormat: "bf16", arch: "rounded", rounding: "down" },
])("matmul %j gives the model's rows, in time and under stalls", (options) => {
  expectStreamMatches(array(options), new Random(1), 120);
});

function run(a, b, request = INTEGERS) {
  const folder = scratchFolder();
  const paths = Object.entries({ a, b }).map(([side, text]) => {
    writeFileSync(join(folder, `${side}.csv`), text);
    return [side, join(folder, `${side}.csv`)];
  });
  return runCore(coreFor(request), Object.fromEntries(paths));
}

test.each([
  ["plain", "1,2\n3,-4\n5,6\n", "7,8,9\n-1,0,2\n"],
  ["from numpy", "1.0e+00 2.0e+00\n3.0e+00 -4.0e+00\n5.0e+00 6.0e+00\n", "# B\n7.0 8.0 9.0\n-1.0 0.0 2.0\n"],
  ["from pandas", ",0,1\n0,1,2\n1,3,-4\n2,5,6\n", ",x,y,z\n0,7,8,9\n1,-1,0,2\n"],
  ["from pandas, with no index", "0,1\n1,2\n3,-4\n5,6\n", "0,1,2\n7,8,9\n-1,0,2\n"],
  ["under a title", "Weights\n\n1,2\n3,-4\n5,6\n", ",7,8,9\n,-1,0,2\n"],
  ["from a spreadsheet", "\uFEFF1;2\r\n3;-4\r\n5;6\r\n", "7;8;9\r\n-1;0;2\r\n\r\n"],
])("run multiplies matrices larger than the array, %s", async (_, a, b) => {
  expect((await run(a, b)).text.trim().split(/\r?\n/)).toEqual(["5,8,13", "25,24,19", "29,40,57"]);
});

test.each([
  ["1,2\n", "1\n2\n3\n", /has 3 rows, where .* has 2 columns/],
  ["1,2\n3\n", "1\n2\n", /line 2 has 1 numbers/],
  [",2\n3,4\n", "1\n2\n", /line 1 has an empty cell/],
  ["1,200\n", "1\n2\n", /a: .*line 1: .*200/],
  ["1,1,1,1,1\n", "1\n1\n1\n1\n1\n", /has 5 terms, and the array is made for 4/],
  ["0,1,2\n3,4,5\n", "1\n2\n3\n", /may be numbers or the columns' numbers/],
])("run refuses %j times %j", async (a, b, message) => {
  await expect(run(a, b)).rejects.toThrow(message);
});

test("the model refuses a product of too many beats", () => {
  const model = modelOf("matmul", { inFormat: "s8", outFormat: "s32", terms: 4 });
  const beat = { a: 1n, b: 1n, last: 0n };
  for (let count = 0; count < 3; count++) expect(model.step(beat)).toEqual([]);
  expect(() => model.step(beat)).toThrow(/last must be 1 within 4 beats/);
});

test.each([
  [{ rows: 129 }, /--rows: .*128/],
  [{ arch: "rounded" }, /--arch: rounded is for floats/],
  [{ inFormat: "f64", outFormat: "f64" }, /use --arch rounded/],
])("%j is refused", (options, message) => {
  expect(() => coreFor({ ...INTEGERS, ...options })).toThrow(message);
});
