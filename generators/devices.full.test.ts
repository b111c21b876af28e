import { expect, test } from "vitest";
import { longestDelay } from "../compile/timing/paths.js";
import { DEVICES } from "../targets/devices.js";
import { DEVICE_NAMES } from "../targets/target.js";
import { expectClean, moduleFor, mostMegahertz } from "../testing/cores.js";
import { catalog } from "./catalog.js";

const cases = catalog.map((unit, index) => [unit.name, DEVICE_NAMES[index % DEVICE_NAMES.length], unit]);

test.each(cases)("%s meets two thirds of its fastest clock, lints and is right on the %s", (_, device, unit) => {
  const { stages, targetDelay, fo4, target, ...options } = unit.sweep[0];
  const frequency = Math.floor((2 * mostMegahertz({ ...options, unit, device })) / 3);
  const request = { ...options, unit, device, frequency };
  expect(frequency).toBeGreaterThan(5);
  expect(longestDelay(moduleFor(request)) + DEVICES[device].delays.register).toBeLessThanOrEqual(1000 / frequency);
  return expectClean(request, { vectors: 16 });
});
