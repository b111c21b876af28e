import { expect } from "vitest";
import { configureRequest } from "../flow/request.js";
import { isResidueOf } from "../generators/modular/specifications.js";
import { Random } from "../math/random.js";
import { Evaluator } from "../netlist/evaluate.js";
import { add, and, constant, defineModule, HIGH, isZero, LOW, multiply, resize, xnor } from "../netlist/index.js";
import { widthsOf } from "../unit/circuit.js";

function isKept({ amounts, keeps = [], modulus }) {
  const width = 256;
  const worth = ({ factors, weight }) =>
    factors.reduce(
      (product, { word, signed }) => resize(multiply(product, resize(word, width, signed)), width),
      constant(width, BigInt.asUintN(width, weight)),
    );
  const sum = amounts.map(worth).reduce((all, term) => add(all, term));
  // A large multiple of the modulus keeps the sum from being negative.
  return and(modulus ? isResidueOf(LOW, add(sum, modulus << 160n), modulus) : isZero(sum), ...keeps);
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
