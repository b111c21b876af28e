import { expect, test } from "vitest";
import { coreFor } from "../../flow/request.js";
import { rtlSources } from "../../flow/rtl-sources.js";
import { range, take } from "../../math/lists.js";
import { Random } from "../../math/random.js";
import { calmScript } from "../../testbench/episodes.js";
import { harnessFor } from "../../testbench/harness.js";
import { mixedTrials, trialFor } from "../../testbench/trials.js";
import { settle, TRUE_NET } from "../builtin/gates.js";
import { exposingClocks } from "./clocked-faults.js";
import { compacted } from "./compaction.js";
import { faultSimulationOf } from "./fault-simulation.js";
import { LogicFaultSimulator } from "./logic-faults.js";

async function prepared(request) {
  const core = coreFor(request);
  const harness = harnessFor(core);
  const trials = (count, seed = 1) => take(mixedTrials(core.contract, core.contract.model, new Random(seed)), count);
  return { core, harness, trials, ...(await faultSimulationOf(harness, rtlSources(core))) };
}

/** The outputs in each clock, with the fault wired into a copy of the gates. Each clock has a word for every input net. */
function outputsWith({ gates, netCount, inputs, outputs, flipFlops }, fault, clocks, state = []) {
  const [wired, nets] = [gates.slice(), new Int32Array(netCount)];
  if (fault?.pin % 5 === 1) wired.set([0, gates[fault.pin], fault.stuckAt, fault.stuckAt], fault.pin - 1);
  else if (fault) wired[fault.pin] = fault.stuckAt;
  nets[TRUE_NET] = -1;
  let now = state;
  return clocks.map((words) => {
    for (const [index, net] of Object.values(inputs).flat().entries()) nets[net] = words[index];
    for (const [index, word] of now.entries()) nets[flipFlops[2 * index + 1]] = word;
    settle(wired, nets);
    now = now.map((_, index) => nets[flipFlops[2 * index]]);
    return Object.values(outputs).flatMap((bits) => bits.map((net) => nets[net]));
  });
}

test("each fault shows for just the vectors that rewiring gives, and collapsing loses none", async () => {
  const { netlist, faults, logic, trials } = await prepared({ unit: "fp-add", width: 7, exponentBits: 3 });
  const applied = trials(232).slice(200);
  const words = Object.entries(netlist.inputs).flatMap(([name, nets]) =>
    nets.map((_, bit) =>
      applied.reduce((word, { inputs }, lane) => word | (Number((inputs[name] >> BigInt(bit)) & 1n) << lane), 0),
    ),
  );
  const [good] = outputsWith(netlist, undefined, [words]);
  const errorsOf = (fault) => outputsWith(netlist, fault, [words])[0].map((word, index) => word ^ good[index]);
  expect(logic.exposing(applied, faults)).toEqual(faults.map((fault) => errorsOf(fault).reduce((a, b) => a | b)));

  const kept = new Set(faults.map((fault) => `${errorsOf(fault)}`));
  const pins = range(netlist.gates.length).filter((pin) => pin % 5 > 0 && netlist.gates[pin] > TRUE_NET);
  const every = pins.flatMap((pin) => [0, 1].map((stuckAt) => ({ pin, stuckAt })));
  expect(every.filter((fault) => !kept.has(`${errorsOf(fault)}`))).toEqual([]);
  expect(faults.length).toBeLessThan(0.6 * every.length);
});

test("a clocked core's faults show at the clock that rewiring gives", async () => {
  const { netlist, faults } = await prepared({ unit: "div", width: 4, arch: "restoring" });
  const random = new Random(2);
  const clocks = range(80).map((clock) =>
    Object.entries(netlist.inputs).flatMap(([name, nets]) =>
      nets.map(() => (name === "rst" ? Number(clock === 0) : random.between(0, 1))),
    ),
  );
  const powerUp = new Random(1);
  const state = range(netlist.flipFlops.length / 2).map(() => powerUp.between(0, 1));
  const shown = (fault) =>
    outputsWith(netlist, fault, clocks, state).map((words) => `${words.map((word) => word & 1)}`);
  const good = shown(undefined);
  const watched = Object.values(netlist.outputs).flat();
  const found = exposingClocks(
    netlist,
    clocks.map((bits) => ({ inputs: bits.join(""), watched })),
    faults,
  );
  expect(faults.map((fault) => found.get(fault) ?? -1)).toEqual(
    faults.map((fault) => shown(fault).findIndex((row, clock) => row !== good[clock])),
  );
  expect(found.size).toBeGreaterThan(faults.length / 2);
});

test("a compacted set is far smaller, and exposes the same faults", async () => {
  const { harness, faults, logic, trials, exposedBy } = await prepared({ unit: "mul", width: 6 });
  const count = async (applied) => (await exposedBy(calmScript(harness, applied, new Random(1)), faults)).size;
  const few = compacted(logic, trials(300), faults);
  expect(few.length).toBeLessThan(40);
  expect(await count(few)).toBe(await count(trials(300)));
});

test("the default vectors catch whatever gives a sum of nearly equal magnitudes the wrong sign", async () => {
  const { core, harness, netlist, faults, trials, exposedBy } = await prepared({ unit: "fp-add", width: 32 });
  const nearlyEqual = trialFor(core.contract.model, { a: 0x93c47400n, b: 0x13c473ffn, sub: 0n, rm: 2n });
  const sign = new LogicFaultSimulator({ ...netlist, outputs: { y: netlist.outputs.y.slice(31) } }, () => true);
  const lanes = sign.exposing([nearlyEqual], faults);
  const turning = faults.filter((_, index) => lanes[index]);
  expect(turning.length).toBeGreaterThan(20);
  for (const seed of [1, 2, 3])
    expect((await exposedBy(calmScript(harness, trials(1000, seed), new Random(1)), turning)).size).toBe(
      turning.length,
    );
});
