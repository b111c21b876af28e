import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { expect, test } from "vitest";
import { defineUnit, generate, modelOf, place, portsOf, run, timingOf, verify, writeCore } from "../../index.js";
import { expectVerified } from "../../testing/cores.js";
import { expectSilentC, written } from "../../testing/models.js";

const FILTER = { unit: "fir", inFormat: "s8.7", outFormat: "s8.7", taps: "0.25,0.5,0.25" };
const FFT = { fixed: true, width: 8, points: 16, target: "fpga" };

test.each([
  { ...FILTER, stages: 2, interface: "axis", tlast: true },
  { unit: "div", width: 7, interface: "stream", tagWidth: 3 },
  { unit: "fft", ...FFT },
])("the models of $unit give the RTL's bits", async (request) => {
  const verdict = await expectVerified({ ...request, model: "python,c" }, { vectors: 40 });
  expect(verdict.models).toEqual(["c", "python"]);
});

test("stages change no line of a model", () => {
  const codeOf = (more) => {
    const { files } = generate({ unit: "fp-mul", width: 16, name: "m16", model: "c", ...more });
    return files.find(({ name }) => name === "m16.c").text.replace(/^\/\/.*\n/gm, "");
  };
  expect(codeOf({ stages: 3, interface: "stream" })).toBe(codeOf({}));
  expect(codeOf({})).toContain("product = (a_significand * b_significand)");
});

test.each([
  ["dut.c", "the C model's y is not the RTL's"],
  ["dut.py", "the Python model's y is not the RTL's"],
])("a fault planted in %s is caught", async (file, message) => {
  const request = { unit: "add", width: 8, name: "dut", model: "c,python" };
  const folder = written(request);
  const text = readFileSync(join(folder, file), "utf8");
  writeFileSync(join(folder, file), text.replace("(a + b)", "(a | b)"));
  const verdict = await verify(request, { rtl: [join(folder, "dut.v")], vectors: 20 });
  expect(verdict).toMatchObject({ passed: false, failure: { message } });
});

test("a model does not outlast its core", () => {
  const folder = written({ unit: "add", width: 4, model: "c,python" });
  const paths = writeCore(generate({ unit: "add", width: 5, name: "dut", model: "python" }), folder);
  expect(readdirSync(folder).sort()).toEqual(paths.map((path) => basename(path)).sort());
});

test.each([{ stages: 3 }, { frequency: 300, fo4: 100 }])("a placed unit keeps the ranks of %j", async (ranks) => {
  const options = { width: 8, ...ranks, interface: "stream" };
  const { a, b, y } = portsOf("mul", options);
  const { latency, interval } = timingOf("mul", options);
  const unit = defineUnit({
    name: "own",
    summary: "",
    options: {},
    contract: () => ({ description: "", inputs: [a, b], outputs: [y], model: { expect: modelOf("mul", options) } }),
    design: () => ({
      kind: "stream",
      latency,
      interval,
      capacity: 9,
      circuit: (given) => place("mul", options, given),
    }),
    sweep: [],
  });
  await expectVerified({ unit, model: "python" }, { vectors: 20 });
});

test("ports may be called what C or Python reserves", async () => {
  const request = {
    unit: "expr",
    inputs: "lambda:u4,errno:u4,self:u4,NULL:u4,state:u4,in:u4,port_errno:u4,_Bool:u4",
    expr: "None = lambda + 2*errno + 3*self + 5*NULL + 7*state + 11*in; EOF = port_errno - _Bool",
    model: "c,python",
  };
  await expectVerified(request, { vectors: 10 });
  const folder = written(request);
  await expectSilentC(folder);
  expect(readFileSync(join(folder, "dut.h"), "utf8")).toContain("uint64_t port_EOF;");
});

test.each([
  ["lambda", "python", /"lambda" is a keyword of Python/],
  ["math", "python", /"math" is a module of Python/],
  ["stdint", "c", /"stdint" is a header of C/],
])("a core called %s is refused a model", (name, model, message) => {
  expect(() => generate({ unit: "add", width: 2, name, model })).toThrow(message);
});

test("modelOf remembers a filter's samples until its reset", () => {
  const filter = modelOf("fir", { inFormat: "s8", taps: "1,-2" });
  expect([3n, 7n].map((x) => filter({ x }).y)).toEqual([3n, 1n]);
  filter.reset();
  expect(filter.step({ x: 7n })).toEqual([{ y: 7n }]);
});

test("modelOf gives the RTL's own choice among faithful results", async () => {
  const options = { width: 10, arch: "cordic" };
  const sincos = modelOf("sincos", options);
  for (const phase of [77n, 600n]) {
    const { bits } = await run({ unit: "sincos", ...options }, { phase });
    expect(sincos({ phase })).toEqual(bits);
  }
});

test("modelOf gives a frame's results as its beats complete them", () => {
  const fft = modelOf("fft", FFT);
  const [first, second] = [1n << 8n, 0n].map((x) => fft.step({ x, log2n: 4n }));
  expect(first).toEqual([]);
  expect(second.map(({ last }) => last)).toEqual([0n, 1n]);
  expect(second[0].y).toBe(second[1].y);
  expect(() => fft({ x: 0n, log2n: 4n })).toThrow(/gives 0 results for this beat; call its `step`/);
});
