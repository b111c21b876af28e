import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { coreFor } from "../../../flow/request.js";
import { runCore } from "../../../flow/run.js";
import { BINARY16, BINARY32 } from "../../../formats/binary-float.js";
import { range } from "../../../math/lists.js";
import { Random } from "../../../math/random.js";
import { roundedTransform, sqnrOf } from "../../../models/fft.js";
import { cellCounts } from "../../../netlist/structure.js";
import { expectVerified, moduleFor } from "../../../testing/cores.js";
import { scratchFolder } from "../../../testing/programs.js";
import { leastSqnr, noise, randomFrames, trialsOf } from "./frames.js";
import { delayOf, latencyOf, sizesOf, stagePlans } from "./plan.js";
import { runFrames } from "./run.js";

const SMALL = { width: 16, dual: false, points: 16, lanes: 2, order: "natural", target: "fpga", stages: 3 };
const noiseOf = (format, random, log2n) => range(2 ** log2n).map(() => [noise(format, random), noise(format, random)]);

test.each([7, 8, 9, 10, 11])("the rounding of 2^%i points leaves 135 dB and 60 dB", (log2n) => {
  for (const format of [BINARY32, BINARY16]) {
    const samples = noiseOf(format, new Random(log2n), log2n);
    const sqnr = sqnrOf(format, samples, roundedTransform(format, samples, false), false);
    expect(sqnr).toBeGreaterThan(format === BINARY32 ? 135 : 60);
  }
  expect([BINARY32, BINARY16].map((format) => leastSqnr(format, log2n))).toEqual([135, 60]);
});

test("a spectrum with poor accuracy fails the verdict", () => {
  const { trials, verdict } = randomFrames(SMALL, new Random(1), 64);
  expect(verdict(trials.map(({ expected }) => expected))).toBeUndefined();
  expect(verdict(trials.map(({ expected }) => ({ y: expected.y & ~0xfn })))).toMatch(/SQNR of \d+\.\d dB/);
});

test("the paper's processor has eight delays of 2040 samples, and multipliers in seven stages", () => {
  const stages = stagePlans({ points: 2048, lanes: 8 });
  const delays = stages.filter((stage) => stage.laneStride === 0).map((stage) => delayOf(stage, 11, 8));
  expect(delays).toEqual([128, 64, 32, 16, 8, 4, 2, 1]);
  expect(stages.map(({ baseBits }) => 2 ** baseBits)).toEqual([4, 8, 32, 4, 2048, 4, 8, 64, 16, 8, 1]);
});

test.each([1, 2, 4, 8])("with %i lanes, every size passes through its own rotations in order", (lanes) => {
  for (const points of [16, 128, 256, 2048, 65536]) {
    const stages = stagePlans({ points, lanes });
    for (const log2n of sizesOf(points)) {
      const passed = stages.flatMap(({ rotations }) => rotations.get(log2n)?.subStage ?? []);
      expect(passed).toEqual(range(log2n - 1).map((index) => index + 1));
    }
  }
});

test("lanes that only ever turn by quarters have no multiplier", () => {
  const counts = cellCounts(moduleFor({ unit: "fft", ...SMALL, lanes: 8 }));
  expect(counts).toMatchObject({ fp_addsub_core: 2 * (8 + 3 * 4), fp_dot2_core: 2 * 6 });
});

test("frames of one size follow with no gap, whatever their direction, and the latency is exact", async () => {
  const options = { ...SMALL, points: 256 };
  const random = new Random(3);
  const frames = [false, true].map((inverse) => ({
    format: BINARY16,
    inverse,
    channels: [noiseOf(BINARY16, random, 7)],
  }));
  const trials = frames.flatMap((frame) => trialsOf(options, frame));
  const { latency, interval } = await expectVerified({ unit: "fft", ...options }, { trials });
  expect(interval).toMatchObject({ min: 1, max: 1 });
  expect(latency).toMatchObject({ min: latencyOf(options, 7), max: latencyOf(options, 7) });
});

test("sizes change from frame to frame", async () => {
  const options = { ...SMALL, points: 256, stages: 5 };
  const random = new Random(4);
  const trials = [8, 7].flatMap((log2n) =>
    trialsOf(options, { format: BINARY16, inverse: false, channels: [noiseOf(BINARY16, random, log2n)] }),
  );
  await expectVerified({ unit: "fft", ...options }, { trials });
});

describe("in fixed point", () => {
  const FIXED = { ...SMALL, fixed: true };

  test.each([
    [8, 4],
    [8, 11],
    [16, 8],
    [24, 10],
    [32, 7],
  ])("%i bits and 2^%i points leave 6N - 10 dB", (width, log2n) => {
    const [format, random] = [{ width, signed: true, fractionBits: 0 }, new Random(width)];
    const samples = range(2 ** log2n).map(() => range(2).map(() => BigInt.asIntN(width, random.bits(width))));
    expect(sqnrOf(format, samples, roundedTransform(format, samples, true), true)).toBeGreaterThan(6 * width - 10);
  });

  test("the square wave that grows most does not overflow, as sizes change", async () => {
    const options = { ...FIXED, width: 8, points: 256, lanes: 1 };
    const format = { width: 8, signed: true, fractionBits: 0 };
    const frames = [8, 7].map((log2n) => {
      const wave = range(2 ** log2n).map((time) => [time + 2, time].map((step) => (step % 8 < 4 ? 127n : -128n)));
      return { format, inverse: false, channels: [wave] };
    });
    const spectrum = roundedTransform(format, frames[0].channels[0], false).flat();
    expect(spectrum.some((part) => part !== BigInt.asIntN(16, part))).toBe(true);
    await expectVerified({ unit: "fft", ...options }, { trials: frames.flatMap((frame) => trialsOf(options, frame)) });
  });

  test("run takes and prints integers", async () => {
    const x = join(scratchFolder(), "x.csv");
    writeFileSync(x, "-128,1.0e+02\n".repeat(16));
    const request = { unit: "fft", ...FIXED, width: 8 };
    expect((await runCore(coreFor(request), { x })).text).toMatch(/^bin,real,imag\n0,-2048,1600\n1,0,0\n/);
    writeFileSync(x, "0.5,0\n".repeat(16));
    await expect(runCore(coreFor(request), { x })).rejects.toThrow(/line 1: 0.5 is no integer; scale/);
  });
});

describe("run", () => {
  /** Answers each beat with its own samples, which shows what was read. */
  const echoed = async (text, values = {}, options = SMALL) => {
    const exchange = async (rows) => rows.map(({ x }) => ({ outputs: { y: x }, acceptedAt: 0, deliveredAt: 1 }));
    const answer = await runFrames(options, { x: "in.csv", ...values }, { readText: () => text, exchange });
    return answer.text.split("\n");
  };
  const lines = (line, count = 16) => `${line}\r\n`.repeat(count);

  test.each([
    [lines("1.5,-2"), "0,1.5,-2"],
    [lines("1.5"), "0,1.5,0"],
    [`\ufeffre;im\n${lines("1,5;-2e1")}`, "0,1.5,-20"],
    [`# a comment\nt,Imag,Real\n${lines("9,inf,0x3c00")}`, "0,1,inf"],
    [`I\tQ\n${lines("3\t4", 32)}`, "0,3,4"],
  ])("reads %#", async (text, first) => {
    expect((await echoed(text)).slice(0, 2)).toEqual(["bin,real,imag", first]);
  });

  test("reads two transforms in half mode", async () => {
    const printed = await echoed(lines("1,2,3,4"), { half: "1" }, { ...SMALL, width: 32, dual: true });
    expect(printed.slice(0, 2)).toEqual(["bin,real,imag,real2,imag2", "0,1,2,3,4"]);
  });

  test.each([
    ["", {}, /0 samples/],
    [lines("1", 15), {}, /15 samples are no whole frame of 16/],
    [`${lines("1", 15)}one`, {}, /in.csv: line 16: "one" is no floating-point number/],
    [lines("0,1,2"), {}, /line 1: it has 3 columns/],
    [lines("1"), { log2n: "5" }, /log2n: expected one of 4/],
    [lines("1"), { invers: "1" }, /Did you mean inverse/],
    [lines("1"), { x: "" }, /add x=FILE/],
  ])("refuses %#", async (text, values, message) => {
    await expect(echoed(text, values)).rejects.toThrow(message);
  });
});

test.each([
  [{ points: 1000 }, /--points: .*512 or 1024/],
  [{ stages: 16 }, /--stages: .*at most 15/],
  [{ lanes: 3 }, /--lanes: /],
  [{ width: 64 }, /--width: /],
  [{ width: 12 }, /--width: .*add --fixed/],
  [{ width: 32, dual: true, fixed: true }, /--dual: /],
  [{ dual: true }, /--dual: /],
])("%j is refused", (options, message) => {
  expect(() => coreFor({ unit: "fft", width: 16, ...options })).toThrow(message);
});
