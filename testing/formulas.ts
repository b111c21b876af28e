// Random formulas, and their comparison with the model.
import { expect } from "vitest";
import { coreFor } from "../flow/request.js";
import { FIXED_ROUNDINGS, OVERFLOWS } from "../formats/fixed-point.js";
import { range, take } from "../math/lists.js";
import { Evaluator } from "../netlist/evaluate.js";
import { mixedTrials } from "../testbench/trials.js";

const CONSTANTS = [
  "1",
  "2",
  "3",
  "6",
  "7",
  "10",
  "45",
  "255",
  "23171",
  "0x5555555",
  "0.5",
  "0.375",
  "0.1",
  "2.4",
  "1e-2",
];

export function randomFormat(random, widest = 9) {
  const width = random.between(1, widest);
  return `${random.pick("su")}${width}.${random.chance(0.4) ? 0 : random.between(0, width + 1)}`;
}

function randomFormula(random, names, depth) {
  if (depth === 0) return random.pick(random.chance(0.8) ? names : [...CONSTANTS, "0"]);
  const inner = () => randomFormula(random, names, random.between(0, depth - 1));
  const whole = () => `floor(${inner()})`;
  const distance = () => random.pick([`${random.between(0, 12)}`, `${whole()}[${random.between(0, 2)}:0]`]);
  const onWholeNumbers = [
    () => `(${whole()} ${random.pick(["<<", ">>"])} ${distance()})`,
    () => `(${whole()} ${random.pick("&|")} ${random.pick([whole(), whole(), "7", "10", "-4", "0"])})`,
    () => `(abs(${whole()}) % ${random.pick([1, 3, 8, 10, 45])})`,
    () => `${whole()}[${random.between(3, 12)}:${random.between(0, 3)}]`,
  ];
  return random.pick([
    () => random.pick(onWholeNumbers)(),
    () => random.pick(onWholeNumbers)(),
    () => `(${inner()} ${random.pick(["&&", "||", "&& !"])} ${inner()})`,
    () =>
      random.pick([`(${random.pick(names)})**${random.between(0, 3)}`, `clamp(${inner()}, ${inner()}, ${inner()})`]),
    () => `(${inner()} + ${inner()})`,
    () => `(${inner()} - ${inner()})`,
    () => `${inner()} * ${inner()}`,
    () =>
      `(${range(random.between(2, 5))
        .map(() => `${random.pick(CONSTANTS)} * ${inner()}`)
        .join(random.pick("+-"))})`,
    () => `${inner()} / ${random.pick(["", "-"])}${random.pick(CONSTANTS)}`,
    () => `-${inner()}`,
    () => `(${inner()} ${random.pick(["<", "<=", ">", ">=", "==", "!="])} ${inner()})`,
    () => `(${inner()} ? ${inner()} : ${inner()})`,
    () => `${random.pick(["abs", "abs", "floor", "ceil", "trunc", "round", "sign"])}(${inner()})`,
    () => `${random.pick(["min", "max"])}(${inner()}, ${inner()})`,
  ])();
}

export function randomFormulaRequest(random) {
  const names = ["a", "b", "c"].slice(0, random.between(1, 3));
  const inputs = names.map((name) => `${name}:${randomFormat(random)}`).join(",");
  const statements = range(random.between(1, 4)).map((index) => {
    const formula = randomFormula(random, names, random.between(1, 3));
    const mayBeInexact = /\/|0\.1|2\.4|e-/.test(formula);
    names.push(`t${index}`);
    return `t${index}${mayBeInexact || random.chance(0.4) ? `:${randomFormat(random, 14)}` : ""} = ${formula}`;
  });
  const [rounding, overflow, target] = [FIXED_ROUNDINGS, OVERFLOWS, ["asic", "fpga"]].map((list) => random.pick(list));
  return { unit: "expr", inputs, expr: statements.join("\n"), rounding, overflow, target };
}

/** Evaluates the lowered netlist, which is far quicker than a simulator. */
export function expectMatchesModel(request, random, vectors = 60) {
  const { circuit, contract } = coreFor(request);
  const evaluator = new Evaluator(circuit.module);
  for (const { inputs, expected } of take(mixedTrials(contract, contract.model, random), vectors)) {
    const outputs = evaluator.step(inputs);
    if (Object.keys(outputs).some((name) => outputs[name] !== expected[name]))
      expect({ request, inputs, outputs }).toEqual({ request, inputs, outputs: expected });
  }
}
