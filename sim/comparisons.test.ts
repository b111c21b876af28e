import { expect, test } from "vitest";
import { writeCore } from "../flow/core-files.js";
import { proveCore } from "../flow/prove.js";
import { coreFor } from "../flow/request.js";
import { generate, verify } from "../index.js";
import { not } from "../netlist/logic.js";
import { equal } from "../netlist/operators.js";
import { LOW } from "../netlist/signal.js";
import { runProgram, scratchFolder } from "../testing/programs.js";
import { defineUnit } from "../unit/define.js";

const unitWith = (model) =>
  defineUnit({
    name: "pair",
    summary: "passes its input on, twice",
    options: {},
    contract: () => ({
      description: "y = z = a.",
      inputs: [{ name: "a", width: 4, meaning: "input" }],
      outputs: ["y", "z"].map((name) => ({ name, width: 4, meaning: "a copy" })),
      model,
    }),
    design: () => ({ kind: "feed-forward", circuit: ({ a }) => ({ y: a, z: a }) }),
    sweep: [{}],
  });
const right = { expect: ({ a }) => ({ y: a, z: a }) };

test.each([
  ["a stray key", { expect: ({ a }) => ({ y: a, z: a, yy: a }) }, /"yy", which is no output\. Did you mean y\?/],
  ["no model", {}, /no vector checked the outputs y, z/],
  ["an output left out", { expect: ({ a }) => ({ y: a, z: undefined }) }, /no vector checked the output z/],
  ["a relation on one output", { relation: { statement: "y = a", holds: ({ a }, { y }) => y === a } }, /output z/],
  ["no trials", { sequence: () => ({ trials: [] }) }, /gave no vector/],
])("a model with %s is an error", async (_, model, message) => {
  await expect(verify({ unit: unitWith(model) }, { vectors: 8 })).rejects.toThrow(message);
});

test.each([
  [{ inputs: { a: 1n }, expected: { yy: 9n } }, /trial 1 has the key "yy"/],
  [{ inputs: { a: 1n, b: 1n }, expected: {} }, /"b", which is no input/],
  [{ inputs: {}, expected: {} }, /no value for the input a/],
])("a wrong trial is an error: %#", async (trial, message) => {
  await expect(verify({ unit: unitWith(right) }, { trials: [trial] })).rejects.toThrow(message);
});

test("the model fills in what a trial leaves out", async () => {
  const unit = unitWith({ expect: ({ a }) => ({ y: a, z: a + 1n }) });
  const { failure } = await verify({ unit }, { trials: [{ inputs: { a: 1n }, expected: { y: 1n } }] });
  expect(failure.message).toBe("z is wrong");
});

test("the shipped bench of a unit with no model fails", async () => {
  const cwd = scratchFolder();
  writeCore(generate({ unit: unitWith({}), name: "core" }), cwd);
  expect(await runProgram("sh", ["-c", "iverilog -g2005 -o b core_tb.v core.v && vvp b"], { cwd })).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/expects nothing of y, z\nFAIL/),
  });
});

test("a specification that ignores an output, or admits no operands, proves nothing", async () => {
  const proved = (specification) => proveCore(coreFor({ unit: unitWith({ ...right, specification }) }));
  await expect(proved({ holds: ({ a }, { y }) => equal(y, a) })).rejects.toThrow(/nothing of the output z/);
  expect((await proved({ assume: () => LOW, holds: (_, { y, z }) => equal(y, not(z)) })).verdict).toBe("undecided");
});
