import { expect, test } from "vitest";
import { proveCore } from "../flow/prove.js";
import { coreFor } from "../flow/request.js";
import { verify } from "../index.js";
import { editedRtl } from "../testing/cores.js";

const stream = { interface: "stream", flush: true, tagWidth: 2, name: "dut" };
const pipeline = { unit: "add", width: 4, stages: 1, ...stream };
const iterative = { unit: "sqrt", width: 4, ...stream };
const serial = { unit: "gf-mul", width: 3, arch: "systolic", ...stream };

test.each([
  [pipeline, "skid_full <= ~flush &", "skid_full <="],
  [pipeline, "skid_full <= 1'b0", "skid_full <= skid_full === 1'b1 && !out_ready"],
  [pipeline, "valid_r1 <= ~flushing &", "valid_r1 <= ~(flushing & en) &"],
  [pipeline, "skid_loads = skid_ready &", "skid_loads ="],
  [pipeline, "in_ready = skid_ready & ~flush", "in_ready = skid_ready"],
  [pipeline, ".en(skid_ready)", ".en(1'b1)"],
  [iterative, "skid_full <= ~flush &", "skid_full <="],
  [iterative, "result_waiting <= ~flush &", "result_waiting <="],
  [iterative, "result_waiting <= 1'b0", "result_waiting <= result_waiting === 1'b1"],
  [serial, "(flushing) results_held", "(flushing & out_ready) results_held"],
  [serial, "(flushing) results_head", "(flushing & out_ready) results_head"],
])("%# a wrapper's control fault fails verify", async (request, from, to) => {
  const { failure } = await verify(request, { vectors: 300, rtl: [editedRtl(request, from, to)] });
  expect(failure?.clock).toBeGreaterThan(0);
});

const adder = { unit: "add", width: 4, name: "dut" };
const withBody = (body) => [
  editedRtl(
    adder,
    /^[\s\S]*$/,
    `module dut(input [3:0] a, b, output [4:0] y);\nwire [4:0] s = a + b;\n${body}\nendmodule\n`,
  ),
];

test.each(["assign y = a - b; assign y = s;", "assign y = s; assign y[0] = 0;", "assign y = s; assign a = b;"])(
  "two drivers are refused: %s",
  async (body) => {
    const rtl = withBody(body);
    expect((await verify(adder, { rtl, sim: "builtin" })).failure.message).toMatch(/more than one driver/);
    await expect(proveCore(coreFor(adder), { rtl })).rejects.toThrow(/more than one driver/);
  },
);

test.each([
  "assign y = s == 0 ? 5'bx : s;",
  "reg [4:0] r; always @* if (s == 0) r = 5'bx; else r = s; assign y = r;",
  "wire x = 1'bx; assign y = s ^ (s == 0 && (x ^ 1'bx));",
  "wire [2:0] zeros = a[2:0] & 3'd0; assign y = s | zeros[s == 0 ? 2'd3 : 2'd0];",
])("an X for 0 is neither passed nor proved: %s", async (body) => {
  const rtl = withBody(body);
  expect((await verify(adder, { rtl, sim: "builtin" })).failure.message).toMatch(/unknown \(X\)/);
  expect((await proveCore(coreFor(adder), { rtl })).verdict).toBe("refuted");
});

test("the built-in simulator takes RTL with a product in it", async () => {
  const product = { unit: "mul", width: 4, target: "fpga" };
  expect(await verify(product, { sim: "builtin", vectors: 50 })).toMatchObject({ passed: true });
});
