import { expect, test } from "vitest";
import { range } from "../../math/lists.js";
import { Random } from "../../math/random.js";
import { isNearDistance, isNearRoot } from "../../models/bignum.js";
import { Evaluator } from "../../netlist/evaluate.js";
import { defineModule } from "../../netlist/index.js";
import { expectVerified, moduleFor, structureFor } from "../../testing/cores.js";
import {
  allDigitStrings,
  binaryDigits,
  digitsValue,
  randomDigits,
  serialDriver,
  streamDriver,
  valueOn,
} from "../../testing/digit-serial.js";
import { hypotUnit } from "./hypot.js";
import { onlineDistance } from "./online-distance.js";

test("hypot is right on all pairs of 6 bits, and where the thesis's rule diverges", async () => {
  await expectVerified({ unit: "hypot", width: 6 }, { exhaustive: true, sim: "builtin" });
  for (const width of [14, 28]) await expectVerified({ unit: "hypot", width }, { vectors: 300, sim: "builtin" });
});

test("the model and the test bench's check accept the two nearest integers only", () => {
  const { relation } = hypotUnit.contract({ width: 3 }).model;
  const check = new Evaluator(
    defineModule("check", { x: 3, y: 3, z: 4 }, (ports) => ({ ok: relation.circuit(ports, ports) })),
  );
  for (const code of range(2 ** 10)) {
    const [x, y, z] = [code & 7, (code >> 3) & 7, code >> 6];
    const row = { x: BigInt(x), y: BigInt(y), z: BigInt(z) };
    const near = Math.abs(z - Math.sqrt(x * x + y * y)) < 1;
    expect([relation.holds(row, row), check.step(row).ok === 1n]).toEqual([near, near]);
  }
});

test("on its own ports, every prefix of the distance is within one unit of its last digit", () => {
  const random = new Random(3);
  const shortPairs = allDigitStrings(3).flatMap((x) => allDigitStrings(2).map((y) => [x, [...y, 0n]]));
  const somePairs = range(100).map(() => [randomDigits(random, 25), randomDigits(random, 25)]);
  for (const pairs of [shortPairs, somePairs]) {
    const width = pairs[0][0].length;
    const run = serialDriver({ unit: "hypot", width });
    for (const codes of pairs) {
      const [x, y] = codes.map(digitsValue);
      const trace = run({ x: codes[0], y: codes[1] });
      const digits = trace.filter((outputs) => outputs.z_valid).map((outputs) => outputs.z);
      const isZero = x === 0n && y === 0n;
      const { zero, overflow } = trace.at(-1);
      expect([zero, overflow, digits.length]).toEqual(isZero ? [1n, 0n, 0] : [0n, 0n, width + 3]);
      const firstWeight = width + 2 - Math.ceil((trace.findIndex((outputs) => outputs.z_first) + 1) / 2);
      const isNear = (index) => {
        const [prefix, weight] = [digitsValue(digits.slice(0, index + 1)), BigInt(firstWeight - index)];
        if (weight <= 0n) return isNearDistance(x << -weight, y << -weight, prefix);
        const square = x * x + y * y;
        return ((prefix - 1n) << weight) ** 2n < square && square < ((prefix + 1n) << weight) ** 2n;
      };
      expect(range(digits.length).every(isNear)).toBe(true);
    }
  }
});

test("operands that begin with a 1 give their first digit 4 to 6 clocks after start", () => {
  const run = serialDriver({ unit: "hypot", width: 5 });
  const clocks = range(16 * 32).map((pair) => {
    const trace = run({ x: binaryDigits(BigInt(16 + (pair >> 5)), 5), y: binaryDigits(BigInt(pair & 31), 5) });
    return trace.findIndex((outputs) => outputs.z_first) + 1;
  });
  expect([...new Set(clocks)].sort()).toEqual([4, 5, 6]);
});

test("a head that is too short raises overflow, and is otherwise right", () => {
  const random = new Random(4);
  const run = streamDriver({ unit: { ...hypotUnit, design: () => onlineDistance(12, 5) }, width: 12 });
  const flags = range(200).map(() => {
    const [x, y] = [random.bits(12), random.bits(12)];
    const { z, overflow } = run({ x, y });
    if (!overflow) expect(isNearDistance(x, y, z)).toBe(true);
    return overflow;
  });
  expect(flags.join("")).toMatch(/10/);
});

test("the square is exact for all binary operands of 10 bits", async () => {
  await expectVerified({ unit: "online-square", width: 10 }, { exhaustive: true, sim: "builtin" });
});

test("on its own ports, the square is exact for every string of five signed digits", () => {
  const run = serialDriver({ unit: "online-square", width: 5 });
  for (const x of allDigitStrings(5)) {
    const trace = run({ x });
    expect([valueOn(trace, "y", "y_valid"), trace.length]).toEqual([digitsValue(x) ** 2n, 14]);
  }
});

test.each([
  ["hypot", "z"],
  ["online-square", "y"],
  ["online-sqrt", "z"],
])("%s forgets the operation that a start interrupts", (unit, port) => {
  const random = new Random(6);
  const core = new Evaluator(moduleFor({ unit, width: 6 }));
  const [x, y] = [binaryDigits(45n, 6), binaryDigits(28n, 6)];
  const answer = () => {
    core.step({ start: 1n });
    const trace = range(20).map((clock) => core.step({ x: x[clock], y: y[clock] }));
    return trace.map((outputs) => [outputs.done, outputs[`${port}_valid`] ? outputs[port] : undefined]);
  };
  const undisturbed = answer();
  for (const clocks of range(20)) {
    for (const clock of range(clocks + 1))
      core.step({ start: BigInt(clock === 0), x: random.bits(2), y: random.bits(2) });
    expect(answer()).toEqual(undisturbed);
  }
});

test.each(["hypot", "online-square"])("the depth of %s does not grow with its operands", (unit) => {
  const [small, large] = [64, 2048].map((width) => structureFor({ unit, width }));
  expect(large.depth).toBe(small.depth);
  expect(large.gates / 2048).toBeLessThan(small.gates / 64);
});

test.each([1, 2, 3, 9, 10])("the root is right for all binary operands of %i bits", async (width) => {
  await expectVerified({ unit: "online-sqrt", width }, { exhaustive: true, sim: "builtin" });
});

test("on its own ports, the root of signed digits is within one unit of its last digit", () => {
  const random = new Random(7);
  const some = (width) => range(200).map(() => randomDigits(random, width));
  for (const strings of [allDigitStrings(4), allDigitStrings(5), some(40), some(41)]) {
    const width = strings[0].length;
    const half = Math.ceil(width / 2);
    const run = serialDriver({ unit: "online-sqrt", width });
    for (const x of strings.filter((codes) => digitsValue(codes) >= 0n)) {
      const trace = run({ x });
      const { zero, overflow } = trace.at(-1);
      expect([zero === 1n, overflow]).toEqual([digitsValue(x) === 0n, 0n]);
      if (zero) continue;
      const fractionDigits = Math.ceil((trace.findIndex((outputs) => outputs.z_first) + 1) / 2);
      expect(trace.filter((outputs) => outputs.z_valid)).toHaveLength(half + 3);
      expect(isNearRoot(digitsValue(x) << BigInt(2 * fractionDigits), valueOn(trace, "z", "z_valid"))).toBe(true);
    }
  }
});

test("fusing two squarers and a root saves two residuals and a token, of the registers in each slice", () => {
  const perSlice = (unit, scale = 1) => {
    const [narrow, wide] = [70, 110].map((width) => structureFor({ unit, width: scale * width }).flipFlops);
    return (wide - narrow) / 40;
  };
  expect([perSlice("hypot"), perSlice("online-square"), perSlice("online-sqrt", 2)]).toEqual([10, 5, 5]);
});
