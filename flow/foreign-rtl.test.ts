// Verilog from --rtl that is nearly the core, and must not pass for it.

import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { verify } from "../index.js";
import { editedRtl } from "../testing/cores.js";
import { scratchFolder } from "../testing/programs.js";
import { proveCore } from "./prove.js";
import { coreFor } from "./request.js";

const SIMULATORS = ["icarus", "verilator", "builtin"];
const clocked = { unit: "gf-mul", width: 4, arch: "ca" };

function saved(files) {
  const folder = scratchFolder();
  mkdirSync(join(folder, "inc"));
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  return [join(folder, Object.keys(files)[0])];
}
const adder = { unit: "add", width: 8, name: "adder" };
const adderText = (top) => `module adder(input [7:0] a, b, output [${top}:0] y); assign y = a + b; endmodule\n`;

test.each(SIMULATORS)("%s refuses a port of another width", async (sim) => {
  const { failure } = await verify(adder, { sim, rtl: saved({ "adder.v": adderText(11) }), vectors: 8 });
  expect(failure.message).toMatch(/ports are not the core's/);
});

test("so does prove", async () => {
  await expect(proveCore(coreFor(adder), { rtl: saved({ "adder.v": adderText(11) }) })).rejects.toThrow(
    /y has 12 bits, not 9/,
  );
});

describe.each([
  ["async", " or posedge rst", ""],
  ["async-n", " or negedge rst_n", ""],
  ["sync", /posedge clk(?=\) begin\s+if \(rst\))/, "posedge clk or posedge rst"],
])("a core with --reset %s whose reset is of the other kind", (reset, from, to) => {
  const request = { ...clocked, reset };
  test.each(reset === "async" ? SIMULATORS : ["icarus", "builtin"])(
    "fails in %s, where the true one passes",
    async (sim) => {
      expect((await verify(request, { sim, vectors: 200 })).failure).toBeUndefined();
      expect((await verify(request, { sim, vectors: 200, rtl: [editedRtl(request, from, to)] })).passed).toBe(false);
    },
  );
  test("is refuted", async () => {
    expect((await proveCore(coreFor(request), { claim: "reset" })).verdict).toBe("proved");
    expect((await proveCore(coreFor(request), { rtl: [editedRtl(request, from, to)] })).verdict).toBe("refuted");
  });
});

test("an include is found beside its file, and a missing one is named", async () => {
  const files = {
    "top.v": '`include "inc/outer.vh"\n',
    "inc/outer.vh": '`include "inner.vh"\n',
    "inc/inner.vh": adderText(8),
  };
  expect((await verify(adder, { rtl: saved(files), vectors: 8 })).passed).toBe(true);
  const { failure } = await verify(adder, { rtl: saved({ "top.v": `\`include "gone.vh"\n${adderText(8)}` }) });
  expect(failure.message).toMatch(/gone\.vh/);
});
