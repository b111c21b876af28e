// Random formulas, and their comparison with the model.
import { expect } from "vitest";
import { coreFor } from "../flow/request.js";
import { FIXED_ROUNDINGS, OVERFLOWS } from "../formats/fixed-point.js";
import { range, take } from "../math/lists.js";
import { Evaluator } from "../netlist/evaluate.js";
import { DEVICE_NAMES } from "../targets/target.js";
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

/** With `hasState`, the statements also read earlier values: of each other too, so that they form loops. */
export function randomFormulaRequest(random, hasState = false) {
  const names = ["a", "b", "c"].slice(0, random.between(1, 3));
  const inputs = names.map((name) => `${name}:${randomFormat(random)}`).join(",");
  const count = random.between(1, 4);
  const earlier = (name) => `prev(${name}, ${random.pick([1, 1, 1, 2, 3, random.between(16, 40)])})`;
  const fedBack = range(count).flatMap((index) => (hasState && random.chance(0.5) ? `t${index}` : []));
  const statements = range(count).map((index) => {
    const pasts = hasState ? [...names, ...fedBack, ...fedBack].map(earlier) : [];
    const formula = randomFormula(random, [...names, ...pasts], random.between(1, 3));
    const mayBeInexact = /\/|0\.1|2\.4|e-/.test(formula);
    names.push(`t${index}`);
    return `t${index}${mayBeInexact || fedBack.includes(`t${index}`) || random.chance(0.4) ? `:${randomFormat(random, 14)}` : ""} = ${formula}`;
  });
  const [rounding, overflow, target] = [FIXED_ROUNDINGS, OVERFLOWS, ["asic", "fpga"]].map((list) => random.pick(list));
  return { unit: "expr", inputs, expr: statements.join("\n"), rounding, overflow, target };
}

/** Few names, in many products and choices, so that most rewrites find something. */
export function randomAlgebraRequest(random) {
  const names = ["a", "b", "c", "d"];
  const width = random.between(5, 10);
  const formats = names.map(
    (name) => `${name}:${random.chance(0.6) ? `${random.pick("su")}${width}` : randomFormat(random, 10)}`,
  );
  const name = () => random.pick(names);
  const sign = () => random.pick("++-");
  const factor = () =>
    random.pick([name(), name(), name(), `(${name()} ${sign()} ${random.pick([name(), "1", "64"])})`]);
  const product = () =>
    `${random.pick(["", "", "", "2*", "3*"])}${factor()}*${factor()}${random.chance(0.1) ? `*${name()}` : ""}`;
  const sum = (term) =>
    range(random.between(1, 3)).reduce((text, index) => (index ? `${text} ${sign()} ${term()}` : term()), "");
  const simple = () => random.pick([product, product, name, () => "5"])();
  const side = () => random.pick([sum(simple), sum(simple), `floor((${product()})/4)`, `abs(${product()})`]);
  const term = () =>
    random.pick([
      simple,
      simple,
      simple,
      () => `(${random.pick(["k", "k", `${name()} > ${name()}`])} ? ${side()} : ${side()})`,
      () => `(floor(${sum(simple)}) & ${random.pick([15, 255])})`,
      () => `(${sum(name)} ${random.pick(["==", "<"])} ${sum(name)})`,
    ])();
  const shared = product();
  const formulas = random.pick([
    () => [sum(term)],
    () => [sum(term), sum(term)],
    () => [`${shared} + ${term()}`, `${term()} - ${shared}`],
    () => [`a*c ${sign()} b*d + ${name()}`, `2*a*d ${sign()} 2*b*c`],
    () => [`a*a ${sign()} 2*a*b ${sign()} b*b + ${term()}`, `c*c - d*d`],
  ])();
  return {
    unit: "expr",
    inputs: `k:u1,${formats}`,
    expr: formulas
      .map((formula, index) => `y${index}${random.chance(0.5) ? `:${randomFormat(random, 12)}` : ""} = ${formula}`)
      .join(";"),
    rounding: random.pick(FIXED_ROUNDINGS),
    overflow: random.pick(OVERFLOWS),
    goal: random.pick(["balanced", "area", "delay"]),
    ...random.pick([{}, {}, { target: "fpga" }, { device: "ice40-hx" }]),
  };
}

/** The statements under "As built" in the datasheet. */
export function builtStatements(request) {
  return coreFor(request)
    .contract.sections()
    .find(({ title }) => title === "As built").lines;
}

/** The core and its datasheet's formula both have the results of the formula as it was typed. */
export function expectSimplifiedRight(request, random, vectors = 40) {
  expectMatchesModel(request, random, vectors);
  const { contract } = coreFor(request);
  const expr = builtStatements(request).join("\n");
  const built = coreFor({ ...request, expr }).contract.model;
  for (const { inputs, expected } of take(mixedTrials(contract, contract.model, random), vectors))
    expect({ request, expr, inputs, ...built.expect(inputs) }).toEqual({ request, expr, inputs, ...expected });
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

/** How a datapath is timed and where it is built, none of which may change its bits. */
export function randomTiming(random, least = 1) {
  return {
    interval: least * random.pick([1, 1, 2, 2, 3, 4, 5, 8, 13, 24]) + random.pick([0, 0, 1]),
    stages: random.pick([0, 0, 1, 2, 4]),
    ...random.pick([{ target: "asic" }, { target: "fpga" }, { target: "fpga", device: random.pick(DEVICE_NAMES) }]),
  };
}

export function randomFilterRequest(random) {
  const unit = random.pick(["fir", "fir", "fir", "fir", "cic", "iir"]);
  const [rounding, overflow] = [FIXED_ROUNDINGS, OVERFLOWS].map((list) => random.pick(list));
  const common = {
    unit,
    inFormat: randomFormat(random),
    outFormat: random.pick([undefined, randomFormat(random, 14)]),
    rounding,
    overflow,
  };
  const [interpolate, decimate] = random.pick([
    [1, 1],
    [1, 2],
    [1, random.between(2, 9)],
    [random.between(2, 5), 1],
    [random.between(2, 7), random.between(2, 7)],
  ]);
  const channels = interpolate === 1 ? random.pick([1, 1, 2, 5]) : 1;
  if (unit === "iir") {
    const section = () => [
      ...range(3).map(() => random.between(-40, 40) / 32 || 1),
      1,
      random.between(-15, 15) / 32,
      random.between(-16, 30) / 32,
    ];
    const sos = `${range(random.between(1, 3)).map(section)}`;
    return {
      ...common,
      sos,
      channels: random.pick([1, 1, 3, 9]),
      stateFormat: randomFormat(random, 14),
      ...randomTiming(random),
    };
  }
  if (unit === "cic") {
    const rate = interpolate > 1 ? { interpolate } : { decimate: decimate + 1, channels };
    return {
      ...common,
      ...rate,
      order: random.between(1, 4),
      delay: random.between(1, 4),
      shift: random.between(0, 5),
      ...randomTiming(random, interpolate),
    };
  }
  const half = range(random.between(1, 20)).map(
    () => random.pick([0, 1, -2, random.between(-99, 99), random.between(-99, 99)]) / 8,
  );
  const mirrored = half.toReversed().map((tap) => tap * random.pick([[1], [1], [-1]][half.length % 3]) + 0);
  const taps = random.pick([
    [...half, 3],
    [...half, 5, ...mirrored],
    [1, ...half, ...mirrored, 1],
  ]);
  const reload = random.chance(0.2) && { reload: true, tapFormat: "s8.3" };
  return {
    ...common,
    taps: `${taps}`,
    interpolate,
    decimate,
    channels,
    ...reload,
    ...randomTiming(random, Math.ceil(interpolate / decimate)),
  };
}
