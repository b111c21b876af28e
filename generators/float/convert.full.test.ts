import { test } from "vitest";
import { expectEvaluatedRight, expectVerified } from "../../testing/cores.js";

const WORDS = ["e2m1", "e2m3", "e3m2", "e4m3", "e5m2", "u8", "s8", "s8.4", "f16", "bf16", "u16", "s16", "s16.15"];

test.each(WORDS)("convert takes every %s to every format of up to 16 bits, in every mode", async (inFormat) => {
  for (const outFormat of WORDS)
    await expectVerified({ unit: "convert", inFormat, outFormat }, { exhaustive: true, sim: "builtin" });
});

test.each(["e4m3", "e5m2", "f16"])("convert saturates every bf16 to %s", async (outFormat) => {
  await expectVerified(
    { unit: "convert", inFormat: "bf16", outFormat, saturate: true },
    { exhaustive: true, sim: "builtin" },
  );
});

test("convert between wide and odd formats", () => {
  const words = ["u1", "s2", "u64", "s64.70", "s130.3", "f32", "f64", "f128", "f33e2", "f14e11"];
  for (const inFormat of words)
    for (const outFormat of words) expectEvaluatedRight({ unit: "convert", inFormat, outFormat, target: "fpga" }, 500);
});
