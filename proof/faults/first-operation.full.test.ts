import { expect, test } from "vitest";
import { rtlFiles } from "../../emit/rtl-files.js";
import { coreFor } from "../../flow/request.js";
import { Random } from "../../math/random.js";
import { faultSimulationOf } from "../../sim/faults/fault-simulation.js";
import { calmScript } from "../../testbench/episodes.js";
import { harnessFor } from "../../testbench/harness.js";
import { exhaustiveTrials } from "../../testbench/trials.js";
import { harmlessInFirstOperation } from "./first-operation.js";

test("a fault is called harmless only if no operands expose it", async () => {
  const core = coreFor({ unit: "div", width: 6 });
  const harness = harnessFor(core);
  const simulation = await faultSimulationOf(harness, [rtlFiles(core)[0].text]);
  const trials = [...exhaustiveTrials(core.contract, core.contract.model).trials];
  // The idle clocks at the end expose faults that only spoil the holding of a result. Those count for this spare trial.
  const script = calmScript(harness, [...trials, { ...trials[0] }], new Random(1));
  const exposed = await simulation.exposedBy(script, simulation.faults);
  const rare = [...exposed].sort((a, b) => trials.indexOf(b[1]) - trials.indexOf(a[1])).map(([fault]) => fault);
  const hidden = simulation.faults.filter((fault) => !exposed.has(fault));
  const asked = [...rare.slice(0, 8), ...hidden.slice(0, 32)];
  const harmless = await harmlessInFirstOperation(core, simulation.netlist, asked, Infinity);
  expect(harmless.length).toBeGreaterThan(0);
  expect(harmless.filter((fault) => exposed.has(fault))).toEqual([]);
});
