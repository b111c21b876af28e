import fc from "fast-check";
import { expect, test } from "vitest";
import { addressOf, requestIn } from "./address.js";

test("any text comes back from an address, also after a browser has tidied it", () => {
  const text = fc.oneof(fc.string({ unit: "binary" }), fc.string({ unit: fc.constantFrom(..."%2B3D+= &#\n") }));
  fc.assert(
    fc.property(text, text, (expr, inFormat) => {
      const request = { unit: "expr", options: { expr, inFormat } };
      expect(requestIn(new URL(addressOf(request), "http://localhost/").hash)).toEqual(request);
    }),
    { seed: 1, numRuns: 500 },
  );
});

test.each([
  ["width=13&carry-in&no-enable", { width: "13", carryIn: "true", enable: "false" }],
  ["no-subnormals=true&--no-enable=1&no-keep=false", { subnormals: "false", enable: "false", keep: "true" }],
  ["inFormat=s8&--out-format=s4&", { inFormat: "s8", outFormat: "s4" }],
  ["expr=y=a+b", { expr: "y=a+b" }],
  [`${new URLSearchParams({ expr: "y = a + b" })}`, { expr: "y = a + b" }],
  ["name=100%&poly=%ff", { name: "100%", poly: "%ff" }],
])("an address may be written as %s", (written, options) => {
  expect(requestIn(`#unit=add&${written}`)).toEqual({ unit: "add", options });
});

test("an address without a unit is no request", () => {
  expect(["", "#", "#width=8"].map(requestIn)).toEqual([undefined, undefined, undefined]);
});
