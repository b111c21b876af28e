import { expect, test } from "vitest";
import { coreFor } from "../flow/request.js";

test.each([
  [{ unit: "convert", inFormat: "f16", outFormat: "s12.3" }, /^convert_f16_to_s12p3$/],
  [
    { unit: "function", function: "1-sin(x)", inFormat: "u4.4", outFormat: "u5.4" },
    /^function_sin_\w{12}_u4p4_to_u5p4_auto$/,
  ],
  [{ unit: "fir", inFormat: "s6", taps: "0.1,2", tapFormat: "s8.4" }, /^fir_s6_taps_\w{12}_in_s8p4$/],
  [{ unit: "expr", inputs: "a:s4", expr: "y = 3*a" }, /^expr_\w{12}_\w{12}$/],
])("the default name of %j is short, and shows its formats", (request, name) => {
  expect(coreFor(request).name).toMatch(name);
});

test("formats and formulas that differ only in their punctuation get different names", () => {
  const names = [
    ...["s1.23", "s12.3", "s123"].map((outFormat) => ({ unit: "convert", inFormat: "s4", outFormat })),
    ...["x+x/2", "x-x/2", "x*x/2"].map((text) => ({
      unit: "function",
      function: text,
      inFormat: "u4.4",
      outFormat: "u5.4",
    })),
  ].map((request) => coreFor(request).name);
  expect(new Set(names).size).toBe(names.length);
});
