import { expect, test } from "vitest";
import { proveCore } from "../../flow/prove.js";
import { coreFor } from "../../flow/request.js";
import { editedRtl } from "../../testing/cores.js";
import { digitloom } from "../../testing/programs.js";

const stream = { unit: "add", width: 4, stages: 1, interface: "stream", flush: true, tagWidth: 2, name: "dut" };
const root = { unit: "sqrt", width: 8, name: "dut" };
const array = { unit: "gf-mul", width: 4, arch: "systolic", name: "dut" };
const pipeline = { unit: "add", width: 4, stages: 2, name: "dut" };

const proofOf = (request, from, to, claim = "function") =>
  proveCore(coreFor(request), { claim, timeout: 2, rtl: [editedRtl(request, from, to)] });

test.each([
  stream,
  { ...root, interface: "stream", tagWidth: 1 },
  { unit: "fir", inFormat: "s4", taps: "1 2", interface: "stream", tagWidth: 1, stages: 1 },
])("every claim about %j is proved", async (request) => {
  const { verdict, claims } = await proveCore(coreFor(request));
  expect([verdict, claims.at(-1).claim]).toEqual(["proved", "delivery"]);
});

test.each([[{ ...array, width: 2, interface: "stream" }], [{ ...stream, width: 32, stages: 24 }]])(
  "every operation of %j is proved",
  async (request) => {
    expect((await proveCore(coreFor(request), { claim: "function" })).verdict).toBe("proved");
  },
);

test.each([
  ["an inverted tag", stream, "assign out_tag = ", "assign out_tag = 2'd3 ^ ", "delivery"],
  ["a pipeline that does not stall", stream, ".en(skid_ready)", ".en(1'b1)"],
  ["a result that a stall overwrites", stream, "en & in_valid", "in_valid"],
  ["a skid buffer that a flush leaves full", stream, "skid_full <= ~flush &", "skid_full <="],
  ["a skid buffer that loads while full", stream, "skid_loads = skid_ready &", "skid_loads ="],
  ["a busy that never falls", root, /busy <= load \|.*;/, "busy <= load | busy;"],
  ["a start that is taken while busy", root, "start & ~busy", "start"],
  ["a result that en hides", pipeline, "assign y = ", "assign y = {5{en}} & "],
  ["words that run into each other", array, "~first & t", "t"],
])("%s is refuted", async (_, ...edit) => {
  expect((await proofOf(...edit)).verdict).toBe("refuted");
});

test("a core that fails only after a million operations is partial, and the command fails", async () => {
  const counter = "reg [19:0] uses; always @(posedge clk) uses <= rst ? 0 : uses + done; wire load = ~&uses &";
  const words = [..."prove --unit sqrt --width 8 --name dut --rtl".split(" "), editedRtl(root, "wire load =", counter)];
  expect(await digitloom(words)).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/^partial +function.*only for the first operation.*dut: partial/s),
  });
});
