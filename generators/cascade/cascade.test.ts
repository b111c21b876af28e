import { describe, expect, test } from "vitest";
import { coreFor } from "../../flow/request.js";
import { runCore } from "../../flow/run.js";
import { range } from "../../math/lists.js";
import { FAILED, OPCODES } from "../../models/cascade.js";
import { cellCounts } from "../../netlist/structure.js";
import { Agent } from "../../testing/cascade-agent.js";
import { expectVerified, moduleFor, structureFor } from "../../testing/cores.js";
import { Geometry } from "./geometry.js";

const ofDigits = (digits) => 0x3n * (16n ** BigInt(digits) / 15n);

/** From the command to the handle, for operands of these lengths. */
function clocksOf(width, operation, ...lengths) {
  return clocksOn(new Agent(width, 32), operation, ...lengths);
}

function clocksOn(agent, operation, ...lengths) {
  const { reply, clocks } = agent.timed(OPCODES[operation], ...lengths.map((length) => agent.load(ofDigits(length))));
  expect(reply).toBe(lengths.length);
  return clocks;
}

test("three modules, whose words are no power of two, in the Verilog", async () => {
  await expectVerified({ unit: "cascade", width: 192, memory: 32, target: "fpga" }, { vectors: 1 });
});

test("logic depth is the same for 1 and 8 modules", () => {
  const [one, eight] = [64, 512].map((width) => ({ unit: "cascade", width, memory: 64 }));
  expect(cellCounts(moduleFor(eight))).toMatchObject({ arithmetic_module: 8, digit_slice: 128, digit_memory: 8 });
  expect(structureFor(eight).depth).toBe(structureFor(one).depth);
});

describe("clocks", () => {
  test("an addition within the datapath's width takes a fixed number", () => {
    const cases = [64, 192].flatMap((width) => [1, 7, width / 4 - 1].map((length) => [width, length]));
    expect(cases.map(([width, length]) => clocksOf(width, "add", length, length))).toEqual(cases.map(() => 49));
    expect(clocksOf(64, "add", 47, 47)).toBe(49 + 2 * 3);
  });

  test("a multiplication takes one for each digit of the shorter operand", () => {
    expect(range(7).map((index) => clocksOf(64, "mul", 8, index + 1))).toEqual(range(7).map((index) => 52 + index));
    expect(clocksOf(192, "mul", 23, 24)).toBe(51 + 23);
    expect(clocksOf(64, "mul", 32, 48)).toBe(49 + 3 * (3 + 2 * (16 + 4)));
  });

  test("a quotient or root digit takes six, beside one to align its operand", () => {
    expect(clocksOf(64, "div", 12, 3) - clocksOf(64, "div", 11, 3)).toBe(6 + 1);
    expect(clocksOf(64, "sqrt", 12) - clocksOf(64, "sqrt", 10)).toBe(6 + 1);
  });

  test("with --fast-digits it takes three, in logic that is no deeper", () => {
    const features = { shortcuts: true, fastDigits: true };
    const fast = (...message) => clocksOn(new Agent(64, 32, undefined, features), ...message);
    expect(fast("div", 12, 3) - fast("div", 11, 3)).toBe(3 + 1);
    expect(fast("sqrt", 12) - fast("sqrt", 10)).toBe(3 + 1);
    const request = { unit: "cascade", width: 64, memory: 32 };
    expect(structureFor({ ...request, ...features }).depth).toBe(structureFor(request).depth);
  });
});

test("the counts of the longest number cannot be taken for errors", () => {
  for (const width of [64, 192, 4096]) {
    const { longest, digits } = new Geometry({ width, memory: 2 ** 20 });
    expect((longest * digits) / 4 + 1).toBeLessThan(FAILED);
  }
});

test("a width that is not whole modules is refused", () => {
  expect(() => coreFor({ unit: "cascade", width: 100 })).toThrow(
    "--width: an arithmetic module has 64 bits; use 64 or 128.",
  );
});

describe("run", () => {
  const run = (operands, memory = 32) =>
    runCore(coreFor({ unit: "cascade", width: 64, memory, target: "fpga" }), operands);

  test.each([
    [{ op: "gcd", a: 12n * 7n ** 40n, b: -18n * 7n ** 40n }, { y: `${6n * 7n ** 40n}` }],
    [
      { op: "div", a: "-1_000_000", b: "0x4d2" },
      { y: "-810", remainder: "-460" },
    ],
    [
      { op: "sqrt", a: 10n ** 40n + 5n },
      { y: `${10n ** 20n}`, remainder: "5" },
    ],
    [{ op: "compare", a: 0, b: 1 }, { y: "-1" }],
  ])("%o", async (operands, outputs) => {
    const answer = await run(operands);
    expect(answer.outputs).toEqual(outputs);
    expect(answer.clocks).toBeGreaterThan(30);
  });

  test.each([
    [{ a: 1 }, "op: say what to compute"],
    [{ op: "sqr", a: 1 }, "Did you mean sqrt?"],
    [{ op: "add", a: 1 }, "b: op=add needs this operand"],
    [{ op: "neg", a: 1, b: 2 }, "b: op=neg takes only a."],
    [{ op: "neg", a: "1.5" }, "a: expected an integer"],
    [{ op: "div", a: 1, b: 0 }, "division by zero"],
    [{ op: "sqrt", a: -1 }, "negative radicand"],
    [{ op: "neg", a: 2n ** 5000n }, "--memory: 32 words of 64 bits are too few"],
    [{ op: "neg", a: 2n ** 1100n }, "--memory: 32 words of 64 bits are too few"],
  ])("refusal %#", async (operands, message) => {
    await expect(run(operands)).rejects.toThrow(message);
  });
});
