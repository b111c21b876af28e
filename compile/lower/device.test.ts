import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { range } from "../../math/lists.js";
import { Random } from "../../math/random.js";
import { withTarget } from "../../netlist/draft.js";
import { flatten } from "../../netlist/flatten.js";
import { add, constant, controlRegister, defineModule, instantiate, rom } from "../../netlist/index.js";
import { sumOf } from "../../netlist/sums.js";
import { DEVICES } from "../../targets/devices.js";
import { evaluateRows } from "../../testing/circuits.js";
import { moduleFor } from "../../testing/cores.js";
import { INPUTS, netlistRecipes, randomNetlist, randomRows } from "../../testing/random-netlist.js";
import { expectStreamMatches } from "../../testing/streams.js";
import { pipelined } from "../pipeline/plans.js";
import { packed } from "../timing/device-timing.js";
import { DspBlocks } from "../timing/dsp-blocks.js";
import { longestDelay } from "../timing/paths.js";
import { lower, lowerInStyle } from "./lower.js";

const devices = fc.constantFrom(...Object.values(DEVICES));
const count = (module, kind) => module.nodes.filter(({ op }) => op.kind === kind).length;
const packing = (module) => packed(module, module.target.fabric);

test("any sum of words and products keeps its value, on every device and in every style", () => {
  const factors = fc.record({
    width: fc.oneof(fc.constantFrom(1, 1, 2, 16, 17, 18, 25, 32), fc.integer({ min: 1, max: 40 })),
    signed: fc.boolean(),
    value: fc.option(fc.bigInt(0n, 2n ** 40n), { freq: 2, nil: undefined }),
    isConstant: fc.integer({ min: 0, max: 4 }).map((number) => number === 0),
  });
  const terms = fc.record({
    factors: fc.array(factors, { minLength: 1, maxLength: 2 }),
    shift: fc.oneof(fc.constant(0), fc.nat(20)),
    negative: fc.boolean(),
  });
  const sums = fc.record({
    terms: fc.array(terms, { minLength: 1, maxLength: 6 }),
    width: fc.integer({ min: 1, max: 90 }),
    offset: fc.oneof(fc.constant(0n), fc.bigInt(-(2n ** 40n), 2n ** 40n)),
  });
  const styles = fc.record({ chained: fc.integer({ min: 1, max: 8 }), longestChain: fc.constantFrom(8, 13, 1000) });
  const random = new Random(1);
  const property = fc.property(sums, devices, styles, ({ terms, width, offset }, device, style) => {
    const widths = Object.fromEntries(
      terms.flatMap(({ factors }, i) => factors.map((factor, j) => [`x${i}_${j}`, factor.width])),
    );
    const module = defineModule("tried", widths, (inputs) => {
      const wordOf = ({ width, isConstant, value = -1n }, name) =>
        isConstant ? constant(width, BigInt.asUintN(width, value)) : inputs[name];
      const built = terms.map((term, i) => ({
        ...term,
        factors: term.factors.map((factor, j) => ({ signed: factor.signed, word: wordOf(factor, `x${i}_${j}`) })),
      }));
      return { y: sumOf(width, built, { offset }) };
    });
    const extreme = (bits) =>
      random.pick([0n, -1n, 1n << BigInt(bits - 1), ~(1n << BigInt(bits - 1)), random.bits(bits)]);
    const rows = range(24).map((row) =>
      Object.fromEntries(
        Object.entries(widths).map(([name, bits]) => [
          name,
          BigInt.asUintN(bits, row % 3 ? extreme(bits) : random.bits(bits)),
        ]),
      ),
    );
    expect(evaluateRows(lowerInStyle(module, device, style), rows)).toEqual(evaluateRows(module, rows));
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test("any circuit keeps its behaviour through a device's pipeline", () => {
  const rows = randomRows(16);
  const property = fc.property(netlistRecipes, devices, fc.integer({ min: 1, max: 5 }), (recipe, device, stages) => {
    const { module, expected } = withTarget(device, () => randomNetlist(recipe));
    expect(evaluateRows(pipelined(module, { stages }), rows).slice(stages)).toEqual(expected(rows.slice(0, -stages)));
  });
  fc.assert(property, { seed: 1, numRuns: 60 });
});

test("a clocked circuit and a counter beside it are as slow as the slower of the two", () => {
  const counting = (width) => {
    const count = controlRegister("beside", width);
    count.set(add(count, 1));
    return count;
  };
  const property = fc.property(netlistRecipes, devices, (recipe, device) => {
    const timed = (build) => longestDelay(lower(defineModule("parent", INPUTS, build), device));
    const { module } = randomNetlist(recipe, { clocked: true });
    const alone = longestDelay(lower(module, device));
    const counter = timed(() => ({ count: counting(8) }));
    const both = timed((inputs) => ({ ...instantiate(module, inputs), count: counting(8) }));
    // Routes grow a little with the size of the whole design.
    expect(both).toBeGreaterThanOrEqual(Math.max(alone, counter) - 1e-6);
    expect(both).toBeLessThan(1.1 * Math.max(alone, counter));
  });
  fc.assert(property, { seed: 1, numRuns: 60 });
});

test.each(Object.entries(DEVICES))("on the %s, each further bit of an accumulator takes one carry", (_, device) => {
  const delayAt = (width) => {
    const module = defineModule("accumulator", { a: width }, ({ a }) => {
      const sum = controlRegister("sum", width);
      sum.set(add(sum, a));
      return { y: sum };
    });
    return longestDelay(lower(module, device));
  };
  const { carry, chainEntry, chainExit } = device.fabric.delays;
  expect(delayAt(24) - delayAt(8)).toBeCloseTo(16 * carry);
  expect(delayAt(16)).toBeGreaterThanOrEqual(chainEntry + 14 * carry + chainExit - 1e-6);
  expect(delayAt(16)).toBeLessThan(2 * (chainEntry + chainExit) + 16 * carry);
});

test.each(Object.keys(DEVICES))("single bits are counted rightly on the %s", (device) => {
  for (const operands of [3, 4, 7, 12]) {
    const rows = range(2 ** operands).map((bits) =>
      Object.fromEntries(range(operands).map((index) => [`x${index}`, BigInt((bits >> index) & 1)])),
    );
    expect(evaluateRows(moduleFor({ unit: "sum", width: 1, operands, device }), rows)).toEqual(
      rows.map((row) => ({ y: Object.values(row).reduce((a, b) => a + b) })),
    );
  }
});

describe("products", () => {
  test.each([
    [{ device: "xilinx7", width: 25, widthB: 18, signed: true }, 1],
    [{ device: "xilinx7", width: 18, widthB: 25, signed: true }, 1],
    [{ device: "xilinx7", width: 24 }, 2],
    [{ device: "ecp5", width: 19, widthB: 18, signed: true }, 1],
    [{ device: "ice40-up", width: 32 }, 4],
    [{ device: "ice40-up", width: 32, signed: true }, 4],
    [{ device: "ice40-hx", width: 16 }, 0],
  ])("%j takes %i DSP blocks at any number of stages", (options, blocks) => {
    for (const stages of [0, 2, 5])
      expect(count(moduleFor({ unit: "mul", ...options, stages }), "multiply")).toBe(blocks);
  });

  test.each([
    { unit: "mul", width: 41, widthB: 27, signed: true, frequency: 300 },
    { unit: "expr", inputs: "a:s16,b:s16,c:s16,d:s16", expr: "y:s16 = (a*c - b*d)/32768", frequency: 330 },
    { unit: "expr", inputs: "a:s16,b:s16,c:s16,d:s16", expr: "y = (a + b)*c + d*a", frequency: 350 },
  ])("on xilinx7 reach $frequency MHz through the registers inside the DSP blocks", (options) => {
    const { module } = expectStreamMatches(
      { ...options, device: "xilinx7", interface: "stream" },
      new Random(1),
    ).circuit;
    const blocks = new DspBlocks(flatten(module));
    expect(blocks.products.length).toBeGreaterThan(1);
    expect(blocks.products.filter((product) => !blocks.hasInnerRegister(product))).toEqual([]);
  });

  test("without DSP blocks take under one and a half LUTs for each pair of bits, and every stage helps", () => {
    const [two, four, six] = [2, 4, 6].map((stages) =>
      moduleFor({ unit: "mul", width: 16, device: "ice40-hx", stages }),
    );
    expect(packing(two).cover.luts).toBeLessThan(1.5 * 16 * 16);
    expect(longestDelay(four)).toBeLessThan(0.75 * longestDelay(two));
    expect(longestDelay(six)).toBeLessThan(0.9 * longestDelay(four));
  });
});

test.each([
  [8, 2, 1],
  [8, 1, 0],
  [4, 2, 0],
])("a table of %i address bits with logic behind it, in %i stages, takes %i block RAMs", (bits, stages, rams) => {
  const random = new Random(1);
  const words = range(2 ** bits).map(() => random.bits(16));
  const module = withTarget(DEVICES["ice40-hx"], () =>
    defineModule("looked_up", { x: bits, z: 16 }, ({ x, z }) => ({ y: add(rom(x, 16, words), z) })),
  );
  expect(packing(pipelined(module, { stages, enable: true })).graph.rams.size).toBe(rams);
});
