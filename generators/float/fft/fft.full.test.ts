import { expect, test } from "vitest";
import { coreFor } from "../../../flow/request.js";
import { BINARY16, BINARY32 } from "../../../formats/binary-float.js";
import { range } from "../../../math/lists.js";
import { Random } from "../../../math/random.js";
import { expectClean, expectVerified } from "../../../testing/cores.js";
import { noise, trialsOf } from "./frames.js";
import { sizesOf } from "./plan.js";

test.each([
  { width: 16, points: 16, lanes: 8 },
  { width: 16, points: 32, lanes: 8, reset: "async-n", stages: 2 },
  { width: 32, points: 16, lanes: 4, dual: true },
  { width: 16, points: 16, lanes: 1, target: "asic" },
  { width: 16, points: 256, lanes: 1, stages: 15 },
  { width: 16, points: 512, lanes: 4, order: "bit-reversed" },
])("%j is lint-clean and right", async (options) => {
  await expectClean({ unit: "fft", target: "fpga", ...options }, { vectors: options.points > 32 ? 600 : 60 });
});

test("the paper's dual processor, at every size and in both modes", async () => {
  const request = { unit: "fft", width: 32, dual: true, target: "fpga" };
  const { options } = coreFor(request);
  const random = new Random(1);
  const frames = sizesOf(2048).flatMap((log2n) =>
    [BINARY32, BINARY16, BINARY32].map((format, index) => ({
      format,
      inverse: (log2n + index) % 2 === 0,
      channels: range(32 / format.width).map(() =>
        range(2 ** log2n).map(() => [noise(format, random), noise(format, random)]),
      ),
    })),
  );
  const trials = frames.flatMap((frame) => trialsOf(options, frame));
  const verdict = await expectVerified(request, { trials, sim: "verilator", timeout: 1500 });
  expect(verdict.vectors).toBeGreaterThanOrEqual(trials.length);
});
