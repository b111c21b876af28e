import { describe, expect, test } from "vitest";
import { coreFor } from "../../flow/request.js";
import { defineUnit, generate, modelOf, place, portsOf, prove } from "../../index.js";
import { range } from "../../math/lists.js";
import { Random } from "../../math/random.js";
import { Evaluator } from "../../netlist/evaluate.js";
import { flatten } from "../../netlist/flatten.js";
import { structureOf } from "../../netlist/structure.js";
import { expectClean } from "../../testing/cores.js";
import { randomFilterRequest, randomFormulaRequest, randomTiming } from "../../testing/formulas.js";
import { expectStreamMatches } from "../../testing/streams.js";

const scheduleOf = (request) => coreFor(request).circuit.schedule;
const operatorsOf = (request) => scheduleOf(request).operators.filter(({ purpose }) => purpose !== "logic");
const multipliersIn = (request) =>
  flatten(coreFor(request).circuit.module).nodes.filter(({ op }) => op.kind === "multiply").length;
const COMPLEX = {
  unit: "expr",
  inputs: "p:s16,q:s16,r:s16,t:s16",
  expr: "re:s16 = (p*r - q*t)/32768; im:s16 = (p*t + q*r)/32768",
};
const tapsOf = (count) => `${range(count).map((tap) => ((tap * 7919) % 2000) - 999)}`;

test.each(range(3))(
  "random formulas give the same bits at every interval and depth, under stalls: batch %i",
  (batch) => {
    const random = new Random(100 + batch);
    for (const _ of range(5)) {
      const formula = randomFormulaRequest(random, batch > 0);
      for (const _ of range(3)) expectStreamMatches({ ...formula, ...randomTiming(random) }, random, 20);
    }
  },
);

test.each(range(3))("so do random filters: batch %i", (batch) => {
  const random = new Random(200 + batch);
  for (const _ of range(10)) expectStreamMatches(randomFilterRequest(random), random, 20);
});

describe("sharing", () => {
  test.each([
    [1, 4],
    [2, 2],
    [4, 1],
    [9, 1],
  ])("a complex product at interval %i has at most %i hard multipliers", (interval, most) => {
    expect(multipliersIn({ ...COMPLEX, interval, device: "xilinx7" })).toBeLessThanOrEqual(most);
  });

  test("a symmetric filter takes half the turns, through a pre-adder", () => {
    const half = range(8).map((tap) => 171 + 26 * tap);
    const request = { unit: "fir", inFormat: "s12", taps: `${[...half, ...half.toReversed()]}`, device: "xilinx7" };
    expect([8, 4].map((interval) => multipliersIn({ ...request, interval }))).toEqual([1, 2]);
  });

  test.each([
    [8, "32 x 4 bits, for 1 product of 8 digits"],
    [34, "32 x 1 bits, for 1 product of 32 digits"],
  ])("spare clocks make a multiplier narrow: %i", (interval, purpose) => {
    const request = { unit: "mul", width: 32, interval };
    expect(operatorsOf(request).map((operator) => operator.purpose)).toEqual([purpose]);
    expectStreamMatches(request, new Random(1), 10);
  });

  test("floating-point operations share their units, and an addition shares with a subtraction", () => {
    const request = { unit: "expr", inputs: "a:f16,b:f16,c:f16,d:f16", expr: "y = a*b + c*d - a*d", interval: 3 };
    expect(operatorsOf(request).map(({ purpose, tasks }) => [purpose, tasks.length])).toEqual([
      ["fp-mul", 3],
      ["fp-add", 2],
    ]);
  });

  test("a user's unit shares the units that it places", async () => {
    const [format, multiply] = [{ width: 8, exponentBits: 4 }, modelOf("fp-mul", { width: 8, exponentBits: 4 })];
    const { a, b, y } = portsOf("fp-mul", format);
    const unit = defineUnit({
      name: "cube",
      summary: "a*a*b",
      options: {},
      contract: () => ({
        description: "y = a*a*b",
        inputs: [a, b],
        outputs: [y],
        model: { expect: (row) => ({ y: multiply({ a: multiply({ a: row.a, b: row.a }).y, b: row.b }).y }) },
      }),
      design: () => ({
        kind: "feed-forward",
        circuit: (ports) => ({
          y: place("fp-mul", format, { a: place("fp-mul", format, { a: ports.a, b: ports.a }).y, b: ports.b }).y,
        }),
      }),
      sweep: [{}],
    });
    expect(operatorsOf({ unit, interval: 2 })).toMatchObject([{ purpose: "fp-mul", tasks: [{}, {}] }]);
    await expectClean({ unit, interval: 2, tagWidth: 3 }, { vectors: 40 });
  });

  test("a long delay line is a memory, which reads as empty after a reset", () => {
    const request = { unit: "fir", inFormat: "s12", taps: tapsOf(100), interval: 100, device: "ice40-up" };
    const { memoryBits, flipFlops } = structureOf(expectStreamMatches(request, new Random(2), 110).circuit.module);
    expect(memoryBits).toBe(128 * 12);
    expect(flipFlops).toBeLessThan(200);
  });

  test("an idle core takes its next input at once, without finishing the round", () => {
    const { module, latency } = coreFor({ unit: "mul", width: 8, interval: 8 }).circuit;
    const evaluator = new Evaluator(module);
    const clocks = range(latency.max + 2).map((clock) =>
      evaluator.step({ in_valid: BigInt(clock === 0), out_ready: 1n }),
    );
    expect(clocks.slice(-2).map(({ out_valid, in_ready }) => [out_valid, in_ready])).toEqual([
      [1n, 0n],
      [0n, 1n],
    ]);
  });

  test("the datasheet charts the schedule", () => {
    const datasheet = generate({ ...COMPLEX, interval: 4, device: "ice40-up" }).files.find(({ name }) =>
      name.endsWith(".md"),
    );
    expect(datasheet.text).toMatch(/^multiplier +\.AABB--/m);
  });

  test("a shared core is proved against its function and its unshared twin", async () => {
    const { claims } = await prove({ unit: "mul", width: 4, signed: true, interval: 4, flush: true });
    expect(claims.map(({ claim, verdict }) => `${claim} ${verdict}`)).toEqual([
      "function proved",
      "pipeline proved",
      "handshake proved",
      "delivery proved",
    ]);
  });
});

describe("loops", () => {
  const LOOP = { unit: "expr", inputs: "a:s8,g:s8.7", expr: "t = 3*a; y:s10 = g*prev(y) + t", fo4: 20 };
  const refusalOf = (request) => {
    try {
      return coreFor(request) && "built";
    } catch ({ message }) {
      return message;
    }
  };

  test("one that is too slow is refused with its statement, a clock and an interval, both of which work", () => {
    const pattern =
      /the most is (\d+) MHz\. That limit is the loop through y:s10 = g\*prev\(y\) \+ t, .* With --interval (\d+) it/;
    const message = refusalOf({ ...LOOP, frequency: 2200 });
    expect(message).toMatch(pattern);
    const [frequency, interval] = pattern.exec(message).slice(1).map(Number);
    expectStreamMatches({ ...LOOP, frequency, interface: "stream" }, new Random(3));
    expectStreamMatches({ ...LOOP, frequency: 2200, interval }, new Random(3));
    expect(refusalOf({ ...LOOP, frequency: 2200, interval: interval - 1 })).toMatch(/the loop through/);
  });

  test("what feeds a loop is pipelined outside it", () => {
    const request = {
      unit: "expr",
      inputs: "a:s16,b:s16",
      expr: "y:s36 = prev(y) + a*b",
      overflow: "wrap",
      targetDelay: 24,
    };
    const { circuit } = expectStreamMatches({ ...request, interface: "stream" }, new Random(4));
    expect(circuit.latency.max).toBeGreaterThan(2);
  });

  test.each([
    ["y = prev(y) + a", /y feeds back on itself and has no format/],
    ["y:s8 = prev(t); t = y + a", /t feeds back on itself and has no format/],
    ["y = y + a", /write prev\(y\)/],
    ["y = prev(a + 1)", /prev takes a name/],
    ["y = prev(a, 0)", /from 1 to 4096/],
    ["y = prev(b)", /"b" is an unknown name/],
  ])("%s is refused", (expr, cause) => {
    expect(refusalOf({ unit: "expr", inputs: "a:s8", expr })).toMatch(cause);
  });

  test("prev reads a later statement, and an inexact one", () => {
    const model = modelOf("expr", { inputs: "a:u4", expr: "y:u8 = 3*prev(t, 2) + prev(y); t = a/3; z:u1 = t > 9" });
    expect([5n, 7n, 1n, 0n, 0n].map((a) => model({ a }).y)).toEqual([0n, 0n, 5n, 12n, 13n]);
  });
});

test.each([
  [{ unit: "div", width: 8, interval: 3 }, /div is clocked already/],
  [{ unit: "mul", width: 8, arch: "dadda", interval: 3 }, /nothing to share/],
])("--interval is refused where there is nothing to schedule", (request, cause) => {
  expect(() => coreFor(request)).toThrow(cause);
});
