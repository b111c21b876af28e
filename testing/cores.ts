// What the tests of every family share.

import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { rtlFiles } from "../emit/rtl-files.js";
import { checkCore } from "../flow/check.js";
import { checkFailureLines, failureLines } from "../flow/failure-text.js";
import { coreFor } from "../flow/request.js";
import { verifyCore } from "../flow/verify.js";
import { take } from "../math/lists.js";
import { Random } from "../math/random.js";
import { Evaluator } from "../netlist/evaluate.js";
import { structureOf } from "../netlist/structure.js";
import { exhaustiveTrials, mixedTrials } from "../testbench/trials.js";
import { scratchFolder } from "./programs.js";

/** Widths 1 to 9, and those around each power of two up to `most`. */
export function sweptWidths(most, least = 1) {
  const aroundPowers = [16, 32, 64, 128, 256, 512, 1024].flatMap((power) => [power - 1, power, power + 1]);
  return [1, 2, 3, 4, 5, 6, 7, 8, 9, ...aroundPowers].filter((width) => width >= least && width <= most + 1);
}

/** Simulates the emitted Verilog against the model, and returns the verdict with its measured timing. */
export async function expectVerified(request, settings = {}) {
  const verdict = await verifyCore(coreFor(request), settings);
  expect(failureLines(verdict).join("\n")).toBe("");
  expect(verdict.vectors).toBeGreaterThan(0);
  return verdict;
}

/** Every input where the data ports have 16 bits or fewer, else `vectors` random ones. */
export function expectRight(request, vectors = 100) {
  const bits = coreFor(request).contract.inputs.reduce((sum, port) => sum + port.width, 0);
  if (bits > 16) return expectVerified(request, { vectors });
  return expectVerified(request, { exhaustive: true, sim: bits > 13 ? "builtin" : "icarus" });
}

/** As `expectVerified`, and both linters are silent. */
export async function expectClean(request, settings = {}) {
  const result = await checkCore(coreFor(request), settings);
  expect(checkFailureLines(result).join("\n")).toBe("");
  expect(result.verdict.vectors).toBeGreaterThan(0);
  return result.verdict;
}

/** The top module's netlist, for `Evaluator`, `cellCounts` and `supportOf`. */
export function moduleFor(request) {
  return coreFor(request).circuit.module;
}

/** The request's frequency, or if that is refused, the most that the refusal names. */
export function reachableMegahertz(request) {
  try {
    moduleFor(request);
    return request.frequency;
  } catch (error) {
    expect(error.message).toMatch(/the most is [\d.]+ MHz/);
    return Number(/the most is ([\d.]+) MHz/.exec(error.message)[1]);
  }
}

export function structureFor(request) {
  return structureOf(moduleFor(request));
}

/** The path of a file with the core's Verilog after one replacement. */
export function editedRtl(request, from, to) {
  const [{ text }] = rtlFiles(coreFor(request));
  const changed = text.replace(from, to);
  expect(changed).not.toBe(text);
  const path = join(scratchFolder(), "edited core.v");
  writeFileSync(path, changed);
  return path;
}

/** A combinational core's netlist beside its model, with no Verilog between: on every input, or on `vectors` hard ones. */
export function expectEvaluatedRight(request, vectors) {
  const { contract, circuit } = coreFor(request);
  const evaluator = new Evaluator(circuit.module);
  const trials = vectors
    ? take(mixedTrials(contract, contract.model, new Random(vectors)), vectors)
    : exhaustiveTrials(contract, contract.model).trials;
  for (const { inputs, expected } of trials) {
    const actual = evaluator.step(inputs);
    if (contract.model.relation?.holds(inputs, actual) === false)
      expect.fail(`${JSON.stringify(request)} breaks ${contract.model.relation.statement} on ${Object.values(inputs)}`);
    if (Object.keys(expected).some((name) => actual[name] !== expected[name]))
      expect({ request, inputs, ...actual }).toEqual({ request, inputs, ...expected });
  }
}
