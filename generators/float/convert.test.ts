import { expect, test } from "vitest";
import { coreFor } from "../../flow/request.js";
import { runCore } from "../../flow/run.js";
import { expectEvaluatedRight } from "../../testing/cores.js";

/** The netlist beside the model, on every operand in every mode. */
test("convert is right between small formats of every kind", () => {
  const words = ["u5", "s6.3", "s1", "s8", "u3.7", "f6e2", "f6e3", "e4m3"];
  for (const inFormat of words)
    for (const outFormat of words) expectEvaluatedRight({ unit: "convert", inFormat, outFormat, target: "fpga" });
  expectEvaluatedRight({ unit: "convert", inFormat: "e5m2", outFormat: "e4m3", saturate: true });
});

test.each([
  ["f32", "s32"],
  ["s32", "f32"],
  ["f64", "f16"],
  ["f16", "f32"],
  ["f64", "u20.4"],
])("convert %s to %s on hard operands", (inFormat, outFormat) => {
  expectEvaluatedRight({ unit: "convert", inFormat, outFormat }, 1000);
});

test("fp-compare on every pair of 5-bit numbers", () => {
  expectEvaluatedRight({ unit: "fp-compare", width: 5, exponentBits: 2 });
});

test.each([
  { inFormat: "e4m3", outFormat: "f32", terms: 4, addend: true },
  { inFormat: "e5m2", outFormat: "f16", terms: 3, addend: true },
  { inFormat: "bf16", outFormat: "f32", terms: 3, addend: true },
  { inFormat: "f12e8", outFormat: "e4m3", terms: 1, saturate: true },
])("fp-dot %j on hard operands", (options) => {
  expectEvaluatedRight({ unit: "fp-dot", target: "fpga", ...options }, 1500);
});

test("a format with infinities is never called e4m3", () => {
  const { contract } = coreFor({ unit: "fp-mul", width: 8, exponentBits: 4 });
  expect(contract.inputs[0].format.name).toBe("f8e4");
  expect(contract.description).not.toContain("e4m3");
});

test("e4m3 is read and shown as text", async () => {
  const core = coreFor({ unit: "convert", inFormat: "e4m3", outFormat: "e5m2" });
  expect((await runCore(core, { a: "448" })).outputs.y).toBe("448 (0x5f)");
  await expect(runCore(core, { a: "inf" })).rejects.toThrow(/e4m3 has no inf/);
  await expect(runCore(core, { a: "480" })).rejects.toThrow(/overflows e4m3, whose largest number is 448;/);
});

test.each([
  [{ unit: "convert", inFormat: "f24", outFormat: "f32" }, /--in-format: .*f24e8/],
  [{ unit: "convert", inFormat: "f32" }, /--out-format: convert needs it/],
  [{ unit: "fp-dot", inFormat: "s8", outFormat: "f32" }, /--in-format: s8 is fixed point/],
  [{ unit: "fp-dot", inFormat: "f64", outFormat: "f64", terms: 200 }, /--terms: at most \d+ products/],
])("%j is refused", (request, message) => {
  expect(() => coreFor(request)).toThrow(message);
});
