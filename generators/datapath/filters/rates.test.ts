import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { coreFor } from "../../../flow/request.js";
import { generate, modelOf, prove, run, verify } from "../../../index.js";
import { range } from "../../../math/lists.js";
import { flatten } from "../../../netlist/flatten.js";
import { editedRtl, expectClean } from "../../../testing/cores.js";
import { digitloom, scratchFolder } from "../../../testing/programs.js";

const resultsOf = (unit, options, samples) => {
  const { width } = coreFor({ unit, ...options }).contract.outputs[0];
  const model = modelOf(unit, options);
  return samples
    .flatMap((x) => model.step(typeof x === "object" ? x : { x: BigInt(x) }))
    .map(({ y }) => Number(BigInt.asIntN(width, y)));
};
const datasheetOf = (request) => generate(request).files.find(({ name }) => name.endsWith(".md")).text;
const multipliersIn = (request) =>
  flatten(coreFor(request).circuit.module).nodes.filter(({ op }) => op.kind === "multiply").length;
const FIR = { inFormat: "s8", taps: "1,10,100" };

test.each([
  ["fir", { ...FIR, decimate: 2 }, [1, 2, 3, 4, 5], [1, 123, 345]],
  ["fir", { ...FIR, interpolate: 2 }, [1, 2], [1, 10, 102, 20]],
  ["fir", { ...FIR, interpolate: 2, decimate: 3 }, [1, 2, 3, 4], [1, 20, 304]],
  ["fir", { ...FIR, channels: 2 }, [1, -1, 2, -2], [1, -1, 12, -12]],
  [
    "fir",
    { ...FIR, tapFormat: "s8", reload: true },
    [{ x: 1n, tap_write: 1n, tap_index: 1n, tap_value: 7n }, 0, 0],
    [1, 7, 100],
  ],
  ["cic", { inFormat: "s4", order: 2, decimate: 2 }, [1, 1, 1, 1, -8], [1, 4, -5]],
  ["cic", { inFormat: "s4", order: 2, interpolate: 3 }, [1, 0], [1, 2, 3, 2, 1, 0]],
  ["iir", { inFormat: "s8", stateFormat: "s8", sos: "1,0,0,1,-0.5,0" }, [20, 0, 0, 0, 0], [20, 10, 5, 2, 1]],
])("%s %j gives the results worked out on paper", (unit, options, samples, results) => {
  expect(resultsOf(unit, options, samples)).toEqual(results);
});

test("a decimator's multipliers skip the dropped results, the zeros and the mirrored taps", () => {
  const half = [341, 0, -683, 0, 1365, 0, -2731, 0, 5461, 0, 10923];
  const request = { unit: "fir", inFormat: "s12", taps: `${[...half, 21845, ...half.toReversed()]}`, device: "ecp5" };
  expect([2, 4].map((decimate) => multipliersIn({ ...request, decimate }))).toEqual([4, 2]);
});

test("cic has no multiplier", () => {
  const { nodes } = flatten(coreFor({ unit: "cic", inFormat: "s12", order: 4, decimate: 10 }).circuit.wordLevel);
  expect(nodes.filter(({ op }) => op.kind === "multiply" || op.kind === "sum")).toEqual([]);
});

test.each(["icarus", "builtin", "ghdl"])("%s counts the results of a core that changes the rate", async (sim) => {
  const request = {
    unit: "fir",
    ...FIR,
    interpolate: 3,
    decimate: 2,
    interval: 4,
    ...(sim === "ghdl" && { language: "vhdl" }),
  };
  expect(await verify(request, { sim, vectors: 40 })).toMatchObject({ passed: true });
});

test("a decimator that keeps the wrong results, or too many, fails verify and prove", async () => {
  const request = { unit: "cic", inFormat: "s4", decimate: 3, name: "slow" };
  await expectClean(request, { vectors: 40 });
  const rtl = [editedRtl(request, /out_valid = steps_out_valid & steps_out_kept/, "out_valid = steps_out_valid")];
  expect((await verify(request, { rtl, vectors: 40 })).failure.message).toMatch(/more results than the rate allows/);
  expect([(await prove(request)).verdict, (await prove(request, { rtl })).verdict]).toEqual(["proved", "refuted"]);
});

test("run takes a decimator's samples as a list or a file, and refuses a file that expects results", async () => {
  expect((await run({ unit: "fir", ...FIR, decimate: 2 }, { x: "1,2,3" })).outputs.y.replace(/ \(\w+\)/g, "")).toBe(
    "0x1, 0x7b",
  );
  const cwd = scratchFolder();
  writeFileSync(join(cwd, "x.csv"), "x\n1\n2\n3\n");
  writeFileSync(join(cwd, "xy.csv"), "x,y\n1,1\n");
  const command = "run --unit fir --in-format s8 --taps 1,10,100 --decimate 2 --from";
  expect((await digitloom(`${command} x.csv`, { cwd })).stdout.trim().split(/\r?\n/)).toEqual(["y", "0x1", "0x7b"]);
  expect((await digitloom(`${command} xy.csv`, { cwd })).stderr).toMatch(/row 2: this core changes the rate/);
});

test("a datasheet plots the given coefficients beside the rounded ones, and states the worst-case gain", () => {
  const fir = datasheetOf({ unit: "fir", inFormat: "s8", taps: "0.3,-0.45,0.3", tapFormat: "s5.4" });
  expect(fir).toMatch(/dB \|.*o/);
  expect(fir).toContain("impulse response, is 1.0625.");
  expect(datasheetOf({ unit: "iir", inFormat: "s8", stateFormat: "s12", sos: "1,0,0,1,0.75,0" })).toContain(
    "impulse response, is 4.",
  );
  expect(datasheetOf({ unit: "cic", inFormat: "s8", decimate: 4, shift: 2 })).toContain("impulse response, is 16.");
});

test("taps that round alike give one name", () => {
  const names = ["0.3,0.5", "0.3125,0.5"].map(
    (taps) => coreFor({ unit: "fir", inFormat: "s8", taps, tapFormat: "s5.4" }).name,
  );
  expect(names[0]).toBe(names[1]);
});

test("sections may stand in rows, as numpy prints them", () => {
  const iir = (sos) => coreFor({ unit: "iir", inFormat: "s8", stateFormat: "s12", sos }).options.sos;
  expect(iir("[[ 1.   2.   1.   1.  -0.5  0.25]\r\n [ 1.   0.  -1.   1.   0.5  0.  ]]")).toBe(
    "1,2,1,1,-0.5,0.25,1,0,-1,1,0.5,0",
  );
});

const IIR = { unit: "iir", inFormat: "s8", stateFormat: "s12" };
test.each([
  [{ ...IIR, sos: "1,0,0,1,0,0,1,0,0,1,-2,1" }, /section 2 is unstable/],
  [{ ...IIR, sos: "1,0,0,1,0,0.999", tapFormat: "s6.4" }, /unstable.* once it is rounded/],
  [{ ...IIR, sos: "1,0,0,2,0,0" }, /a0 of section 1, which must be 1/],
  [{ ...IIR, sos: "1,0,0,0.5,0" }, /6 numbers/],
  [{ unit: "fir", ...FIR, interpolate: 4, interval: 3 }, /--interval: an input has up to 4 results/],
  [{ unit: "fir", ...FIR, interpolate: 2, channels: 2 }, /an interpolator has one channel/],
  [{ unit: "fir", ...FIR, decimate: 2, tagWidth: 4 }, /--tag-width: this core changes the rate/],
  [{ unit: "fir", ...FIR, reload: true }, /give --tap-format/],
  [{ unit: "fir", inFormat: "s8", taps: `${range(100).map(() => 1)}`, channels: 256 }, /the limit is 16384/],
  [{ unit: "cic", inFormat: "s8" }, /cic needs it or --interpolate/],
])("a wrong filter is refused with its cause: %#", (request, cause) => {
  expect(() => coreFor(request)).toThrow(cause);
});
