import { expect, test } from "vitest";
import { coreFor } from "../flow/request.js";
import { Random } from "../math/random.js";
import { Evaluator } from "../netlist/evaluate.js";
import { flatten } from "../netlist/flatten.js";
import { expectVerified } from "../testing/cores.js";

/** Steps a stream core on random data, and gives the watched nodes that changed in the last ten clocks of each phase. */
function changesIn(request, isWatched, phases) {
  const module = flatten(coreFor({ ...request, interface: "stream" }).circuit.module);
  const watched = module.nodes.filter(isWatched);
  const evaluator = new Evaluator({ ...module, outputs: watched.map((signal) => ({ name: signal.id, signal })) });
  const random = new Random(1);
  const step = (held) => {
    const data = module.inputs.map(({ name, signal }) => [name, random.bits(signal.width)]);
    return evaluator.step({ ...Object.fromEntries(data), out_ready: 1n, ...held });
  };
  return phases.map((held) => {
    const seen = Array.from({ length: 90 }, () => step(held)).slice(-10);
    return watched.filter(({ id }) => seen.some((values) => values[id] !== seen[0][id]));
  });
}

const isRegister = ({ op }) => op.kind === "register";
const [BUSY, IDLE] = [{ in_valid: 1n }, { in_valid: 0n }];

test.each([
  { unit: "add", width: 8, tagWidth: 2 },
  { unit: "fp-mul", width: 16, stages: 3, registerInputs: true, tagWidth: 2 },
  { unit: "fir", inFormat: "s8", taps: "3,-5,7", stages: 2 },
  { unit: "div", width: 16 },
  { unit: "sqrt", width: 16, target: "fpga" },
  { unit: "gf-mul", width: 8, arch: "ca" },
  { unit: "dfp-add", width: 32, stages: 3, target: "fpga" },
  { unit: "fft", width: 8, fixed: true, points: 16, lanes: 2, target: "fpga" },
  { unit: "fpu", width: 32, target: "fpga" },
])("no register of %j changes while it idles", (request) => {
  const [busy, idle] = changesIn(request, isRegister, [BUSY, IDLE]);
  expect(busy.length).toBeGreaterThan(0);
  expect(idle.map(({ name }) => name)).toEqual([]);
});

test("--isolate-operands holds the logic still too", async () => {
  const request = { unit: "fp-fma", width: 16, stages: 2, target: "fpga" };
  const isInner = ({ scope }) => scope.parent !== undefined;
  const idleChanges = (isolateOperands) => changesIn({ ...request, isolateOperands }, isInner, [BUSY, IDLE])[1];
  expect(idleChanges(false).length).toBeGreaterThan(0);
  expect(idleChanges(true)).toEqual([]);
  await expectVerified({ ...request, isolateOperands: true, interface: "stream", flush: true }, { vectors: 50 });
  expect(() => coreFor({ ...request, isolateOperands: true })).toThrow(/--isolate-operands: needs --interface stream/);
});

test.each([
  ["fmul", 2n, ["to_integer", "divider"]],
  ["feq", 14n, ["to_integer", "divider", "multiplier", "magnitude_adder"]],
  ["fcvt.w.f", 18n, ["compare", "divider", "multiplier", "magnitude_adder"]],
])("in fpu, %s leaves the other datapaths' words alone", (_, op, resting) => {
  const isIn = (scope) => scope !== undefined && (resting.includes(scope.name) || isIn(scope.parent));
  const isWatched = ({ scope, width, op }) => isIn(scope) && width > 8 && op.kind !== "slice" && op.kind !== "concat";
  const request = { unit: "fpu", width: 32, target: "fpga", stages: 0 };
  const [mixed, alone] = changesIn(request, isWatched, [BUSY, { ...BUSY, op, rm: 0n }]);
  expect(mixed.length).toBeGreaterThan(0);
  expect(alone.map(({ name }) => name)).toEqual([]);
});
