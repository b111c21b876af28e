import { expect, test } from "vitest";
import { range } from "../../math/lists.js";
import { Evaluator } from "../../netlist/evaluate.js";
import { defineModule, not, variable, when, zeros } from "../../netlist/index.js";
import { microprogram } from "./microprogram.js";

function machine(routines) {
  return defineModule("machine", { go: 1 }, ({ go }) => {
    const shown = variable("shown", zeros(4));
    microprogram("step", 2, (flow) => routines(flow, go, shown));
    return { shown };
  });
}

test("steps follow each other, wait, jump, and return from nested calls", () => {
  const showing = (shown, steps) =>
    Object.fromEntries(
      Object.entries(steps).map(([name, body], index) => [
        name,
        () => {
          shown.set(index);
          body();
        },
      ]),
    );
  const evaluator = new Evaluator(
    machine((flow, go, shown) => [
      showing(shown, {
        idle: () => when(not(go), flow.stay),
        first: () => flow.call("outer"),
        second: () => flow.call("inner", "last"),
        skipped: () => {},
        last: () => flow.goTo("idle"),
        outer: () => flow.call("inner"),
        outer_end: flow.leave,
        inner: () => {},
        inner_end: flow.leave,
      }),
    ]),
  );
  const trace = range(14).map((clock) => Number(evaluator.step({ go: BigInt(clock === 1) }).shown));
  expect(trace).toEqual([0, 0, 1, 5, 7, 8, 6, 2, 7, 8, 4, 0, 0, 0]);
});

test("a missing or repeated step is refused", () => {
  expect(() => machine((flow) => [{ idle: () => flow.goTo("nowhere") }])).toThrow('has no step "nowhere"');
  expect(() => machine((flow) => [{ idle: flow.stay }, { idle: flow.stay }])).toThrow('two steps named "idle"');
});
