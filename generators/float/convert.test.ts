import { expect, test } from "vitest";
import { coreFor } from "../../flow/request.js";
import { runCore } from "../../flow/run.js";
import { expectEvaluatedRight } from "../../testing/cores.js";

/** The netlist beside the model, on every operand in every mode. */
test("convert is right between small formats of every kind", () => {
  const words = ["u5", "s6.3", "s1", "s8", "u3.7", "f6e2", "e3m2", "e2m1", "e4m3"];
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
  { inFormat: "e2m3", bFormat: "e5m2", outFormat: "e3m2", terms: 2, addend: true, scaled: true },
  { inFormat: "s8.6", outFormat: "s10.3", terms: 2, addend: true, scaled: true },
  { inFormat: "bf16", bFormat: "u4", outFormat: "u9.2", terms: 2, addend: true },
  { inFormat: "e5m2", outFormat: "s20.8", terms: 3, addend: true },
  { inFormat: "e5m2", outFormat: "f16", terms: 3, addend: true },
  { inFormat: "bf16", outFormat: "f32", terms: 3, addend: true },
  { inFormat: "f12e8", outFormat: "e4m3", terms: 1, saturate: true },
])("fp-dot %j on hard operands", (options) => {
  expectEvaluatedRight({ unit: "fp-dot", target: "fpga", ...options }, 1500);
});

test.each([
  { inFormat: "bf16", outFormat: "e2m1" },
  { inFormat: "e4m3", outFormat: "e5m2" },
  { inFormat: "f32", outFormat: "s8.6" },
  { inFormat: "f64", outFormat: "e4m3" },
])("mx-quantize %j", (options) => {
  expectEvaluatedRight({ unit: "mx-quantize", target: "fpga", terms: 3, ...options }, 500);
});

test("the formats without a NaN are read and shown as text", async () => {
  const core = coreFor({ unit: "convert", inFormat: "e3m2", outFormat: "e2m1" });
  expect((await runCore(core, { a: "-28" })).outputs.y).toBe("-6 (0xf)");
  await expect(runCore(core, { a: "nan" })).rejects.toThrow(/e3m2 has no nan/);
  await expect(runCore(core, { a: "32" })).rejects.toThrow(/overflows e3m2, whose largest number is 28;/);
});

test("a block's scale comes from its largest number", async () => {
  const core = coreFor({ unit: "mx-quantize", inFormat: "f32", outFormat: "e2m1", terms: 2 });
  const { outputs } = await runCore(core, { x0: "100", x1: "-20" });
  expect(outputs).toEqual({ scale: "16 (0x83)", y0: "6 (0x7)", y1: "-1 (0xa)" });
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
