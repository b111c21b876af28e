import { expect } from "vitest";
import { configureRequest } from "../flow/request.js";
import { Random } from "../math/random.js";
import { Evaluator } from "../netlist/evaluate.js";
import { add, and, constant, defineModule, HIGH, isZero, multiply, resize, xnor } from "../netlist/index.js";
import { widthsOf } from "../unit/circuit.js";

function isKept({ amounts, keeps = [] }) {
  const width = 256;
  const worth = ({ factors, weight }) =>
    factors.reduce(
      (product, { word, signed }) => resize(multiply(product, resize(word, width, signed)), width),
      constant(width, BigInt.asUintN(width, weight)),
    );
  return and(isZero(amounts.map(worth).reduce((sum, term) => add(sum, term))), ...keeps);
}

/** A unit's specification admits each trial's inputs with the model's results, and not with one bit of them changed. */
export function expectSpecified(request, trialsOf) {
  const { contract } = configureRequest(request);
  const { inputs, outputs, model } = contract;
  const { assume = () => HIGH, holds, balances } = model.specification;
  const statement = new Evaluator(
    defineModule("statement", widthsOf([...inputs, ...outputs]), (ports) => {
      const only = (list) => Object.fromEntries(list.map(({ name }) => [name, ports[name]]));
      const held = holds(only(inputs), only(outputs));
      const balanced = balances ? and(...balances(only(inputs), only(outputs)).map(isKept)) : held;
      return { assumed: and(assume(only(inputs)), xnor(held, balanced)), held, balanced };
    }),
  );
  const random = new Random(1);
  let count = 0;
  for (const { inputs: given, expected } of trialsOf(contract, model)) {
    const { assumed, held } = statement.step({ ...given, ...expected });
    if (!(assumed && held)) expect({ given, expected, assumed, held }).toMatchObject({ assumed: 1n, held: 1n });
    if (count++ >= 100) continue;
    const { name, width } = random.pick(outputs);
    const wrong = { ...expected, [name]: expected[name] ^ (1n << BigInt(random.between(0, width - 1))) };
    expect(statement.step({ ...given, ...wrong })).toMatchObject({ held: 0n, balanced: 0n });
  }
  expect(count).toBeGreaterThan(0);
}
