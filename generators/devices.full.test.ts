import { test } from "vitest";
import { DEVICE_NAMES } from "../targets/target.js";
import { expectClean } from "../testing/cores.js";
import { catalog } from "./catalog.js";

const cases = catalog.map((unit, index) => [unit.name, DEVICE_NAMES[index % DEVICE_NAMES.length], unit]);

test.each(cases)("%s is timed, lints and is right on the %s", (_, device, unit) => {
  const { stages, targetDelay, fo4, target, ...options } = unit.sweep[0];
  return expectClean({ ...options, unit, device, frequency: 2 }, { vectors: 16 });
});
