import { expect, test } from "vitest";
import { range } from "../../math/lists.js";
import { Random } from "../../math/random.js";
import { digitsOf, OPCODES, restoreRequests, resultsOf } from "../../models/cascade.js";
import { drawNumber } from "../../models/stimuli/cascade.js";
import { stress } from "../../testing/cascade-agent.js";
import { expectVerified } from "../../testing/cores.js";

test("thousands of random messages in a memory that keeps running out", () => {
  const seen = stress({ width: 64, memory: 32, seed: 2, messages: 4000 });
  // Each of these replies follows a compaction.
  expect(seen.outOfMemory).toBeGreaterThan(200);
  expect(Object.keys(seen).filter((event) => seen[event] === 0)).toEqual([]);
});

test.each([
  { width: 64, memory: 24, reset: "async-n" },
  { width: 128, memory: 64, interface: "stream", target: "fpga" },
  { width: 320, memory: 40, target: "fpga" },
])("long conversations with the Verilog of %j", async (options) => {
  await expectVerified({ unit: "cascade", ...options }, { sim: "verilator", vectors: 50_000 });
});

test("roots and quotients at the edges of digit selection", async () => {
  const random = new Random(3);
  const scaled = (head) => (head << BigInt(8 * random.between(0, 18))) + BigInt(random.between(-1, 1));
  const halfway = (root) => BigInt(root * root + root + random.between(0, 1));
  const near = (value) => value + BigInt(random.between(-1, 1));
  const radicands = [
    ...range(300).map(BigInt),
    ...range(300).map(() => scaled(BigInt(random.pick([6399, 6400, 6399 * 256 + 170]) + random.between(-2, 2)))),
    ...range(300).map(() => scaled(halfway(random.pick([80, 81, 82, random.between(80, 1280), 1279])))),
    ...range(300).map(() => near((drawNumber(random, 36, 16) || 1n) ** 2n)),
  ];
  // A one above digits of -10 makes the least divisor of its length.
  const least = (digits) => 16n ** BigInt(digits) / 3n + 1n;
  const divisions = range(1200).map(() => {
    const b = random.pick([least(random.between(0, 34)), drawNumber(random, 34, 16) || 1n]) * random.pick([1n, -1n]);
    return [near(b * drawNumber(random, 34, 16) + (b / 2n) * random.pick([0n, 1n])), b];
  });

  const trials = [];
  const exchange = (requests, reply) => {
    for (const request of requests) trials.push({ inputs: { request: BigInt(request) }, expected: { reply: 0n } });
    trials.push({ inputs: { request: 0n }, expected: { reply: BigInt(reply) } });
  };
  const load = (value, handle) => exchange(restoreRequests(digitsOf(value, () => random.chance(0.8))), handle);
  for (const operands of [...radicands.map((value) => [value]), ...divisions]) {
    const operation = operands.length === 1 ? "sqrt" : "div";
    const count = operands.length;
    for (const [handle, value] of operands.entries()) load(value, handle);
    exchange([OPCODES[operation], ...operands.keys()], count);
    exchange([OPCODES.rem], count + 1);
    for (const [index, value] of resultsOf(operation, ...operands).entries()) {
      load(value, count + 2 + index);
      exchange([OPCODES.compare, count + index, count + 2 + index], 0);
    }
    // Freed from the top, the handles start at 0 again.
    const freeing = range(count + 4).flatMap((index) => [OPCODES.destroy, count + 3 - index]);
    exchange([...freeing, OPCODES.rem], 0x80005);
  }
  await expectVerified({ unit: "cascade", width: 64, memory: 64, target: "fpga" }, { sim: "verilator", trials });
});
