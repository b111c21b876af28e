import { expect, test } from "vitest";
import { longestDelay } from "../compile/timing/paths.js";
import { DEVICES } from "../targets/devices.js";
import { DEVICE_NAMES } from "../targets/target.js";
import { expectClean, moduleFor, reachableMegahertz } from "../testing/cores.js";
import { catalog } from "./catalog.js";

const cases = catalog.map((unit, index) => [unit.name, DEVICE_NAMES[index % DEVICE_NAMES.length], unit]);

test.each(cases)("%s meets a demanding clock, lints and is right on the %s", (_, device, unit) => {
  const { stages, targetDelay, fo4, target, ...options } = unit.sweep[0];
  const at = (frequency) => ({ ...options, unit, device, frequency });
  const megahertzAt = (frequency) => 1000 / (longestDelay(moduleFor(at(frequency))) + DEVICES[device].delays.register);
  // Half as fast again as the core is unasked, or else as fast as it can be.
  const unasked = megahertzAt(1);
  const frequency = reachableMegahertz(at(Math.ceil(1.5 * unasked)));
  expect(frequency).toBeGreaterThan(0.8 * unasked);
  expect(megahertzAt(frequency)).toBeGreaterThanOrEqual(frequency);
  return expectClean(at(frequency), { vectors: 16 });
});
