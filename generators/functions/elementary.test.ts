import { expect, test } from "vitest";
import { coreFor } from "../../flow/request.js";
import { expectAccepted } from "../../testing/functions.js";

test.each(["table", "cordic"])("sincos by %s is faithful", (arch) => {
  for (const [width, outWidth] of [
    [3, 2],
    [8, 8],
    [5, 14],
    [8, 3],
  ])
    expectAccepted({ unit: "sincos", arch, width, outWidth });
  expectAccepted({ unit: "sincos", arch, width: 26, outWidth: 18 }, 100);
});

test("polar is faithful, for short vectors too", () => {
  for (const width of [2, 3, 4]) expectAccepted({ unit: "polar", width });
  expectAccepted({ unit: "polar", width: 20, target: "fpga" }, 200);
});

test.each(["fp-exp", "fp-log"])("%s is faithful", (unit) => {
  for (const [width, exponentBits] of [
    [4, 2],
    [8, 2],
    [8, 4],
    [8, 6],
    [9, 5],
  ])
    expectAccepted({ unit, width, exponentBits });
  expectAccepted({ unit, width: 32 }, 300);
});

test.each([
  [{ unit: "fp-exp", width: 32 }, { a: 0x3f800000n }, { y: [0x402df854n, 0x402df855n] }],
  [{ unit: "fp-exp", width: 32 }, { a: 0x42b17218n }, { y: [0x7f800000n] }],
  [{ unit: "fp-log", width: 32 }, { a: 0x3f000000n }, { y: [0xbf317217n, 0xbf317218n] }],
  [{ unit: "sincos", width: 8 }, { phase: 128n }, { sine: [0n], cosine: [128n] }],
  [
    { unit: "polar", width: 8 },
    { x: 253n, y: 4n },
    { magnitude: [5n], angle: [90n, 91n] },
  ],
])("the model of %o knows a textbook value", (request, inputs, accepted) => {
  expect(coreFor(request).contract.model.relation.accepted(inputs)).toEqual(accepted);
});
