import { expect, test } from "vitest";
import { digitloom } from "../../testing/programs.js";
import { coreFor } from "../request.js";
import { reporter } from "./index.js";

const report = (request, settings = {}) => reporter(settings).measure(coreFor(request));
const adder = { unit: "add", width: 32 };

test("the default adder and multiplier beat Kogge-Stone and Dadda in area times delay", async () => {
  const cost = async (request) => report(request).then(({ areaNand2, delayFo4 }) => areaNand2 * delayFo4);
  expect(await cost(adder)).toBeLessThan(await cost({ ...adder, arch: "kogge-stone" }));
  expect(await cost({ unit: "mul", width: 16 })).toBeLessThan(await cost({ unit: "mul", width: 16, arch: "dadda" }));
});

test("an 18-bit signed multiplier is one DSP block", async () => {
  expect(await report({ unit: "mul", width: 18, signed: true, target: "fpga" }, { fpga: "xilinx" })).toMatchObject({
    dsp: 1,
    luts: 0,
  });
});

test.each(["ice40", "ecp5"])("an adder for the %s uses its carry chain", async (fpga) => {
  const { carry, flipFlops, luts } = await report({ ...adder, target: "fpga", stages: 1 }, { fpga, place: false });
  expect([carry >= 16, luts >= 32, flipFlops]).toEqual([true, true, 33]);
});

test("an iCE40 report has a clock rate, or says why not", async () => {
  const words = "report --unit add --width 8 --target fpga --fpga ice40";
  expect((await digitloom(words)).stdout).toMatch(/^Fmax +[\d.]+ MHz \(hx8k, nextpnr-ice40/m);
  expect((await digitloom(words, { env: { PATH: "" } })).stdout).toMatch(
    /nextpnr-ice40 is not on PATH[\s\S]*\(bundled\), ice40/,
  );
});
