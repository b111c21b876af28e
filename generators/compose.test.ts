import { describe, expect, test } from "vitest";
import { Fixed } from "../blocks/index.js";
import { longestDelay } from "../compile/timing/paths.js";
import { lint } from "../flow/lint.js";
import { coreFor } from "../flow/request.js";
import {
  add,
  defineUnit,
  delay,
  generate,
  historyModel,
  modelOf,
  place,
  prove,
  timingOf,
  variable,
  verify,
  when,
  wire,
  zeroExtend,
  zeros,
} from "../index.js";
import { defineModule } from "../netlist/index.js";
import { cellCounts, structureOf } from "../netlist/structure.js";
import { evaluateRows } from "../testing/circuits.js";

const ports = (widths) => Object.entries(widths).map(([name, width]) => ({ name, width, meaning: name }));
const unitOf = (inputs, outputs, model, design) =>
  defineUnit({
    name: "own",
    summary: "",
    options: {},
    contract: () => ({ description: "A test.", inputs: ports(inputs), outputs: ports(outputs), model }),
    design: () => (typeof design === "function" ? { kind: "feed-forward", circuit: design } : design),
    sweep: [{}],
  });
const moduleOf = (request) => coreFor(request).circuit.module;
const passes = async (request, settings) => {
  expect((await verify(request, { vectors: 120, ...settings })).failure).toBeUndefined();
  expect(await lint("top", [generate({ ...request, name: "top" }).verilog])).toEqual([]);
};

describe("a feed-forward child", () => {
  const [product, sum] = ["fp-mul", "fp-add"].map((name) => modelOf(name, { width: 16 }));
  const model = { expect: ({ a, b, c }) => ({ y: sum({ a: product({ a, b }).y, b: c }).y }) };
  const macBy = (build) =>
    unitOf({ a: 16, b: 16, c: 16 }, { y: 16 }, model, ({ a, b, c }) => ({
      y: build("fp-add", { a: build("fp-mul", { a, b }).y, b: c, sub: zeros(1) }).y,
    }));
  const mac = macBy((name, inputs) => place(name, { width: 16 }, inputs));

  test.each([{}, { stages: 3, target: "fpga", interface: "stream" }])("agrees with the composed model: %j", (options) =>
    passes({ unit: mac, ...options }),
  );

  test("is cut by its parent's pipeline", () => {
    const [two, eight] = [2, 8].map((stages) => longestDelay(moduleOf({ unit: mac, stages })));
    expect(eight / two).toBeLessThan(0.35);
  });

  test("is built for its parent's target, and shrinks around constants", () => {
    const scaled = (b) =>
      unitOf({ a: 16, b: 16 }, { y: 32 }, {}, (inputs) =>
        place("mul", { width: 16 }, { a: inputs.a, b: b ?? inputs.b }),
      );
    expect(generate({ unit: scaled(), target: "fpga" }).verilog).toContain("a * b");
    const [general, byThree] = [undefined, 3].map((b) => structureOf(moduleOf({ unit: scaled(b) })).gates);
    expect(byThree).toBeLessThan(general / 4);
  });

  test("is not under a `when` that is open around it", async () => {
    const copy = unitOf({ a: 4 }, { y: 4 }, {}, ({ a }) => {
      const y = variable("copied", zeros(4));
      y.set(a);
      return { y };
    });
    const parent = unitOf({ a: 4, s: 1 }, { y: 4 }, { expect: ({ a }) => ({ y: a }) }, ({ a, s }) => {
      const placed = {};
      when(s, () => {
        Object.assign(placed, place(copy, {}, { a }));
      });
      return placed;
    });
    await passes({ unit: parent });
  });

  test("as a cell, is written once for all equal uses", () => {
    const module = defineModule("twice", { a: 8 }, ({ a }) => {
      const [x, y] = [0, 1].map(() => place("add", { width: 8, stages: 1 }, { a, b: 5 }));
      expect(timingOf(x).latency).toEqual({ min: 1, max: 1 });
      return { x: x.y, y: y.y };
    });
    expect(cellCounts(module)).toEqual({ add_core: 2 });
  });

  test.each([
    [(a) => place("add", { width: 8 }, { a, bb: a }), /add has no input bb. Did you mean b/],
    [(a) => place("add", { width: 8 }, { a }), /input b of add has no driver/],
    [(a) => place("add", { width: 9 }, { a, b: 1 }), /input a of add has 9 bits/],
    [(a) => place("add", { width: 0 }, { a, b: 1 }), /in the placed unit add, --width/],
    [(a) => place("ad", { width: 8 }, { a, b: 1 }), /Did you mean add/],
    [(a) => place("add", { width: 8, stages: 1 }, { a, b: a }), /give --stages to the whole/],
  ])("a wrong use is named: %#", (circuit, message) => {
    expect(() => moduleOf({ unit: unitOf({ a: 8 }, { y: 9 }, {}, ({ a }) => circuit(a)) })).toThrow(message);
  });
});

describe("a clocked child", () => {
  test.each([
    ["div", { width: 6, earlyExit: true }, { a: 6, b: 6 }, { q: 6, r: 6 }],
    ["gf-mul", { width: 4, arch: "systolic", interface: "stream" }, { a: 4, b: 4 }, { y: 4 }],
    ["online-square", { width: 4 }, { x: 4 }, { y: 8 }],
  ])("%s brings its protocol and latency", async (name, options, inputs, outputs) => {
    const { protocol, ...clocks } = timingOf(name, options);
    const design = { kind: protocol, ...clocks, capacity: 8, circuit: (given) => place(name, options, given) };
    await passes({ unit: unitOf(inputs, outputs, { expect: modelOf(name, options) }, design) });
  });
});

test("modelOf fills in defaults, takes negative numbers, and refuses what is wrong", () => {
  const product = modelOf("mul", { width: 4, signed: true });
  expect(product({ a: -2n, b: 3n })).toEqual({ y: 0xfan });
  expect(() => product({ a: 16n, b: 1n })).toThrow(/16 for a, which has 4 bits/);
  expect(() => product({ a: 1n })).toThrow(/needs a value for b/);
  expect(() => product({ a: 1n, b: 1n, c: 1n })).toThrow(/no input c/);
});

describe("delay", () => {
  // A history of the input, and one of a product, which a pipeline puts in a later stage.
  const model = historyModel(ports({ x: 8 }), 3, (rows) => ({ y: rows[0].x + rows[2].x + rows[3].x * rows[3].x }));
  const filter = unitOf({ x: 8 }, { y: 17 }, model, ({ x }) => {
    const square = Fixed.of(x).times(Fixed.of(x)).word();
    return {
      y: Fixed.of(x)
        .plus(Fixed.of(delay(x, 2)))
        .plus(Fixed.of(delay(square, 3)))
        .word(17),
    };
  });

  test.each([
    {},
    { enable: false, reset: "async" },
    { stages: 4 },
    { stages: 3, registerInputs: true, enable: false },
    { interface: "stream" },
    { stages: 5, interface: "stream", flush: true, tagWidth: 3 },
    { targetDelay: 25, target: "fpga", interface: "stream", registerInputs: true, reset: "async-n" },
  ])("counts inputs, not clocks, with %j", (options) => passes({ unit: filter, ...options }));

  test("leaves the design free to be pipelined", () => {
    const [one, four] = [1, 4].map((stages) => longestDelay(moduleOf({ unit: filter, stages })));
    expect(four / one).toBeLessThan(0.5);
  });

  test("the model answers a user's own beats", async () => {
    const trials = [3n, 1n, 4n, 1n, 5n].map((x) => ({ inputs: { x }, expected: {} }));
    expect((await verify({ unit: filter, stages: 2 }, { trials })).passed).toBe(true);
    const forgetful = unitOf({ x: 8 }, { y: 17 }, model, ({ x }) => ({ y: zeroExtend(delay(x), 17) }));
    expect((await verify({ unit: forgetful }, { trials })).passed).toBe(false);
  });

  test("takes feedback through a wire", () => {
    const loop = ({ x }) => {
      const total = wire("total", 8);
      total.drive(add(x, delay(total, 1, { initial: 100 })));
      return { total };
    };
    const rows = evaluateRows(
      defineModule("loop", { x: 8 }, loop),
      [1n, 2n, 3n].map((x) => ({ x })),
    );
    expect(rows.map(({ total }) => total)).toEqual([101n, 103n, 106n]);
  });
});

test("a unit of one's own is proved, and says truthfully how it is remade", async () => {
  const unit = unitOf({ a: 4, b: 4 }, { y: 5 }, { expect: modelOf("add", { width: 4 }) }, (inputs) =>
    place("add", { width: 4 }, inputs),
  );
  expect((await prove({ unit, stages: 2 })).verdict).toBe("proved");
  expect(generate({ unit }).manifest.command).toContain("<a module whose default export is own>");
});
