import { expect, test } from "vitest";
import { longestDelay } from "../compile/timing/paths.js";
import { defineUnit, generate, integerOption } from "../index.js";
import { moduleFor, reachableMegahertz } from "../testing/cores.js";
import { clockOf } from "./clock.js";
import { flagOption, textOption } from "./options.js";

const latencyOf = (request) => generate(request).manifest.timing.latency;
const mostMegahertz = (request) => reachableMegahertz({ ...request, frequency: 100_000 });

test.each([{ device: "ice40-hx" }, { device: "ice40-up" }, { device: "ecp5" }, { device: "xilinx7" }, { fo4: 61 }])(
  "with %j, a faster clock takes more stages, up to the most that a refusal names",
  (where) => {
    const request = { unit: "sum", width: 20, operands: 6, ...where };
    const most = mostMegahertz(request);
    const [slow, middle, fast] = [most / 20, most / 1.6, most].map((frequency) => latencyOf({ ...request, frequency }));
    expect([slow, middle > 1, fast >= middle]).toEqual([1, true, true]);
    expect(() => generate({ ...request, frequency: most + 1 })).toThrow(/--frequency: this core cannot reach/);
  },
);

test("a device's pipeline meets its period, and its constraints ask for it", () => {
  const request = { unit: "mul", width: 12, device: "ice40-hx", frequency: 125 };
  expect(longestDelay(moduleFor(request))).toBeLessThanOrEqual(clockOf(request).period);
  expect(generate(request).files.find(({ name }) => name.endsWith(".sdc")).text).toMatch(/set period 8.000/);
});

test("a clocked unit's frequency is checked, and changes no timing", () => {
  const request = { unit: "div", width: 16, device: "ice40-hx" };
  const most = mostMegahertz(request);
  expect(latencyOf({ ...request, frequency: most })).toBe(latencyOf(request));
  expect(() => generate({ ...request, frequency: most + 1 })).toThrow(/cannot reach/);
});

test.each([
  [{ frequency: 100 }, /needs --device for an FPGA, or --fo4/],
  [{ frequency: 100, target: "fpga", fo4: 60 }, /on an FPGA it needs --device/],
  [{ frequency: 100, fo4: 60, stages: 2 }, /either it or --stages/],
  [{ frequency: 0, fo4: 60 }, /expected a positive number/],
  [{ fo4: 60 }, /--fo4: needs --frequency/],
  [{ device: "ecp5", target: "asic" }, /leave out --target asic/],
  [{ device: "ecp5", targetDelay: 20 }, /give --frequency/],
  [{ device: "ecp" }, /Did you mean ecp5/],
])("%j is refused", (options, message) => {
  expect(() => generate({ unit: "add", width: 8, ...options })).toThrow(message);
});

test("a unit keeps its own options of these names", () => {
  const unit = defineUnit({
    name: "tone",
    summary: "passes a word on",
    options: { device: textOption("a label"), frequency: integerOption(1, 9999, "in Hz"), fo4: flagOption("unused") },
    contract: () => ({
      description: "y = a.",
      inputs: [{ name: "a", width: 4, meaning: "in" }],
      outputs: [{ name: "y", width: 4, meaning: "out" }],
      model: { expect: ({ a }) => ({ y: a }) },
    }),
    design: () => ({ kind: "feed-forward", circuit: ({ a }) => ({ y: a }) }),
    sweep: [],
  });
  const { options, timing } = generate({ unit, device: "bell", frequency: 440, fo4: true, stages: 2 }).manifest;
  expect([options.target, options.device, options.frequency, timing.latency]).toEqual(["asic", "bell", 440, 2]);
});
