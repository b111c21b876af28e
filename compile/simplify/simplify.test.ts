import { expect, test } from "vitest";
import { proveCore } from "../../flow/prove.js";
import { coreFor } from "../../flow/request.js";
import { defineUnit } from "../../index.js";
import { range } from "../../math/lists.js";
import { Random } from "../../math/random.js";
import { withTarget } from "../../netlist/draft.js";
import {
  add,
  concat,
  constant,
  controlRegister,
  defineModule,
  equal,
  less,
  multiply,
  mux,
  not,
  resize,
  subtract,
  xor,
  zeros,
} from "../../netlist/index.js";
import { ASIC, FPGA } from "../../targets/index.js";
import { evaluateRows } from "../../testing/circuits.js";
import { lower } from "../lower/lower.js";
import { simplify } from "./index.js";

const productsIn = ({ nodes }) =>
  nodes.flatMap(({ op }) =>
    op.kind === "sum" ? op.terms.filter(({ signed }) => signed.length > 1) : op.kind === "multiply" ? op : [],
  ).length;

function randomArithmetic(random) {
  const width = random.between(5, 9);
  return defineModule("tried", { k: 1, a: width, b: width, c: width, d: random.between(2, 9) }, ({ k, ...ports }) => {
    const state = controlRegister("state", width);
    const [words, flags] = [[...Object.values(ports), state], [k]];
    const any = () => random.pick(random.chance(0.6) ? words.slice(-3) : words);
    const alike = () => {
      const [a, b, signed] = [any(), any(), random.chance(0.5)];
      const size = Math.min(Math.max(a.width, b.width) + random.between(-1, 1), 24) || 1;
      return [a, b].map((word) => resize(word, size, signed));
    };
    const product = () => multiply(random.pick(words.slice(0, 3)), resize(any(), width), random.chance(0.5));
    for (const _ of range(random.between(3, 10))) {
      if (random.chance(0.2)) flags.push(random.pick([less, equal])(...alike()));
      const makers = [
        product,
        product,
        () => add(...alike()),
        () => add(...alike(), random.pick(flags)),
        () => subtract(...alike()),
        () => mux(random.pick(flags), ...alike()),
        random.pick([
          () => not(any()),
          () => xor(...alike()),
          () => concat(any(), zeros(2)),
          () => resize(any(), 9).slice(8, 2),
          () => constant(6, 37),
        ]),
      ];
      words.push(random.pick(makers)());
    }
    state.set(resize(any(), width));
    return { y: words.at(-1), z: any(), flag: flags.at(-1) };
  });
}

test("random designs, with registers and other logic among their arithmetic, keep their results", () => {
  const random = new Random(1);
  let changed = 0;
  for (const count of range(120)) {
    const module = withTarget(count % 3 ? ASIC : FPGA, () => randomArithmetic(random));
    const simple = simplify(module, random.pick(["balanced", "area", "delay"]));
    if (simple === module) continue;
    changed++;
    const rows = range(25).map(() =>
      Object.fromEntries(module.inputs.map(({ name, signal }) => [name, random.word(signal.width)])),
    );
    expect({ count, rows: evaluateRows(lower(simple), rows) }).toEqual({ count, rows: evaluateRows(module, rows) });
  }
  expect(changed).toBeGreaterThan(25);
});

const CIRCUITS = {
  factor: ({ a, b, c }) => add(...[b, c].map((word) => resize(multiply(a, word, true), 25, true))),
  choice: ({ k, a, b, c, d }) => add(resize(mux(k, multiply(a, b), multiply(c, d)), 25), resize(d, 25)),
};
const MODELS = {
  factor: ({ a, b, c }) => BigInt.asIntN(12, a) * (BigInt.asIntN(12, b) + BigInt.asIntN(12, c)),
  choice: ({ k, a, b, c, d }) => (k ? a * b : c * d) + d,
};

const unitOf = (name, more) =>
  defineUnit({
    name,
    summary: "",
    options: {},
    contract: () => ({
      description: "Two products.",
      inputs: [..."kabcd"].map((port) => ({ name: port, width: port === "k" ? 1 : 12, meaning: "an operand" })),
      outputs: [{ name: "y", width: 25, meaning: "the result" }],
      model: {
        expect: (row) => ({ y: BigInt.asUintN(25, MODELS[name](row)) }),
        specification: { holds: (ports, { y }) => equal(y, CIRCUITS[name](ports)) },
      },
    }),
    design: () => ({ kind: "feed-forward", circuit: (ports) => ({ y: CIRCUITS[name](ports) }) }),
    sweep: [],
    ...more,
  });

test.each(Object.keys(CIRCUITS))(
  "a user's unit loses a multiplier to a common %s, unless it asks not to",
  async (name) => {
    const cores = [{}, { simplify: false }].map((more) => coreFor({ unit: unitOf(name, more) }));
    expect(cores.map(({ circuit }) => productsIn(circuit.wordLevel))).toEqual([1, 2]);
    expect((await proveCore(cores[0], { timeout: 30 })).verdict).toBe("proved");
  },
);
