import { expect, test } from "vitest";
import { coreFor } from "../../flow/request.js";
import { add, defineUnit, modelOf, place, resize, Stream, streamDesign, streamModel } from "../../index.js";
import { Random } from "../../math/random.js";
import { expectClean } from "../../testing/cores.js";
import { expectStreamMatches } from "../../testing/streams.js";

const X = [{ name: "x", width: 6, meaning: "a sample" }];
const unitOf = (build, answer, rate) =>
  defineUnit({
    name: "chain",
    summary: "a chain",
    options: {},
    contract: () => ({
      description: "A chain.",
      inputs: X,
      outputs: [{ name: "y", width: 12, meaning: "a result" }],
      rate,
      model: streamModel(X, (rows) => answer(rows.map(({ x }) => x)).map((y) => ({ y: BigInt.asUintN(12, y) }))),
    }),
    design: () => streamDesign(build),
    sweep: [{}],
  });
const squared = (input, options) =>
  place(
    "mul",
    { width: 6, ...options },
    input.map(({ x }) => ({ a: x, b: x })),
  );
const squarePlusX = (options) =>
  unitOf(
    (input) => {
      const [slow, fast] = input.fork();
      return Stream.join(squared(slow, options), fast).map(({ x, y }) => ({ y: add(y, resize(x, 12)) }));
    },
    (xs) => xs.map((x) => x * x + x),
  );

test("the branches of a fork meet again at full rate", async () => {
  const request = { unit: squarePlusX({ stages: 3 }) };
  const { latency, interval } = expectStreamMatches(request, new Random(1), 100).circuit;
  expect([latency, interval]).toEqual([
    { min: 3, max: 3 },
    { min: 1, max: 1 },
  ]);
  await expectClean({ ...request, interface: "stream", flush: true, tagWidth: 2 }, { vectors: 60 });
});

test.each([2, 3, 7])("a branch at interval %i holds the others back", (interval) => {
  expectStreamMatches({ unit: squarePlusX({ interval }) }, new Random(interval), 100);
});

test.each([
  [2, 3, 1],
  [3, 2, 5],
  [1, 4, 4],
  [4, 1, 3],
])("rates compose: up %i, down %i, and then a core at interval %i", (interpolate, decimate, interval) => {
  const filters = [{ interpolate }, { decimate }].map((rate) => ({
    inFormat: "u6",
    outFormat: "u6",
    taps: "0.5,0.25,0.25,0.125",
    ...rate,
  }));
  const renamed = ({ y }) => ({ x: y });
  const build = (input) =>
    squared(
      filters.reduce((stream, options) => place("fir", options, stream).map(renamed).buffer(3), input),
      { interval },
    );
  const answer = (xs) =>
    filters
      .reduce((samples, options) => {
        const model = modelOf("fir", options);
        return samples.flatMap((x) => model.step({ x }).map(({ y }) => y));
      }, xs)
      .map((x) => x * x);
  const rate = [...Array(decimate).keys()].map(
    (n) => Math.ceil(((n + 1) * interpolate) / decimate) - Math.ceil((n * interpolate) / decimate),
  );
  expectStreamMatches({ unit: unitOf(build, answer, rate) }, new Random(2), 100);
});

test("an open stream is connected later", () => {
  const build = (input) => {
    const later = Stream.open("later", { x: 6 });
    const output = squared(later, {});
    input.connect(later);
    return output;
  };
  expectStreamMatches({ unit: unitOf(build, (xs) => xs.map((x) => x * x)) }, new Random(3));
});

const halved = (input) => place("fir", { inFormat: "u6", outFormat: "u12", taps: "1", decimate: 2 }, input);
test.each([
  [(input) => squared(input, {}) && squared(input, {}), /has two readers; fork it/],
  [(input) => Stream.join(...input.fork()), /have the field x/],
  [
    (input) => Stream.join(...input.fork().map((branch, index) => (index ? halved(branch) : branch))),
    /different rates/,
  ],
  [halved, /the placed cores have the rate \[1,0\], and the contract says \[1\]/],
  [(input) => squared(input.fork()[0], {}), /branch1_ready.* has no driver/],
])("a wrong chain is refused: %#", (build, cause) => {
  expect(() => coreFor({ unit: unitOf(build, (xs) => xs) })).toThrow(cause);
});

test("a model that gives other results than its rate says is refused", async () => {
  await expect(expectClean({ unit: unitOf(halved, (xs) => xs, [1, 0]) })).rejects.toThrow(
    /where its contract's rate says/,
  );
});
