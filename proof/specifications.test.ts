// A proof is worth only what its statement says, so each statement is held against its unit's model.
import { expect, test } from "vitest";
import { configureRequest } from "../flow/request.js";
import { catalog } from "../generators/catalog.js";
import { take } from "../math/lists.js";
import { Random } from "../math/random.js";
import { Evaluator } from "../netlist/evaluate.js";
import { defineModule, HIGH } from "../netlist/index.js";
import { mixedTrials } from "../sim/trials.js";
import { widthsOf } from "../unit/native-core.js";

const specified = catalog
  .flatMap((unit) => unit.sweep.map((options) => ({ unit: unit.name, ...options })))
  .filter((request) => configureRequest(request).contract.model.specification?.holds);

test.each(specified)("%j admits the model's inputs and results, and no other result", (request) => {
  const { contract } = configureRequest(request);
  const { inputs, outputs, model } = contract;
  const { assume = () => HIGH, holds } = model.specification;
  const statement = new Evaluator(
    defineModule("statement", widthsOf([...inputs, ...outputs]), (ports) => {
      const only = (list) => Object.fromEntries(list.map(({ name }) => [name, ports[name]]));
      return { assumed: assume(only(inputs)), held: holds(only(inputs), only(outputs)) };
    }),
  );
  const random = new Random(1);
  for (const { inputs: given, expected } of take(mixedTrials(contract, model, random), 40)) {
    const { name, width } = random.pick(outputs);
    const wrong = { ...expected, [name]: expected[name] ^ (1n << BigInt(random.between(0, width - 1))) };
    expect(statement.step({ ...given, ...expected })).toEqual({ assumed: 1n, held: 1n });
    expect(statement.step({ ...given, ...wrong }).held).toBe(0n);
  }
});
