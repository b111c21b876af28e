import { expect, test } from "vitest";
import { throttled } from "./progress.js";

test("a step that follows another at once is still told", () => {
  const told = [];
  const note = throttled((doing) => told.push(doing), Number.POSITIVE_INFINITY);
  for (const doing of ["building a", "building b", "planning stage 1", "Yosys: opt", "Yosys: abc"]) note(doing);
  expect(told).toEqual(["building a", "planning stage 1", "Yosys: opt", "Yosys: abc"]);
});
