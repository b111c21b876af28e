import { expect, test } from "vitest";
import { range } from "../../math/lists.js";
import { Random } from "../../math/random.js";
import {
  digitsOf,
  ERRORS,
  FAILED,
  faultOf,
  OPCODES,
  OPERATIONS,
  operandCount,
  restoreRequests,
  resultsOf,
  signCode,
} from "../../models/cascade.js";
import { drawNumber } from "../../models/stimuli/cascade.js";
import { Agent, stress } from "../../testing/cascade-agent.js";
import { expectVerified } from "../../testing/cores.js";

const BOTH = { shortcuts: true, fastDigits: true };

test.each([{}, BOTH])("thousands of random messages in a memory that keeps running out, with %j", (features) => {
  const seen = stress({ width: 64, memory: 32, seed: 2, messages: 4000, ...features });
  // Each of these replies follows a compaction.
  expect(seen.outOfMemory).toBeGreaterThan(200);
  expect(Object.keys(seen).filter((event) => seen[event] === 0)).toEqual([]);
});

test.each([
  { width: 64, memory: 24, reset: "async-n" },
  { width: 128, memory: 64, interface: "stream", target: "fpga" },
  { width: 64, memory: 24, shortcuts: true },
  { width: 192, memory: 40, target: "fpga", fastDigits: true },
  { width: 128, memory: 64, target: "fpga", ...BOTH },
  { width: 320, memory: 40, target: "fpga" },
])("long conversations with the Verilog of %j", async (options) => {
  await expectVerified({ unit: "cascade", ...options }, { sim: "verilator", vectors: 50_000 });
});

test.each([{}, { fastDigits: true }])(
  "roots and quotients at the edges of digit selection, with %j",
  async (features) => {
    const random = new Random(3);
    const scaled = (head) => (head << BigInt(8 * random.between(0, 18))) + BigInt(random.between(-1, 1));
    const halfway = (root) => BigInt(root * root + root + random.between(0, 1));
    const near = (value) => value + BigInt(random.between(-1, 1));
    const radicands = [
      ...range(300).map(BigInt),
      ...range(300).map(() => scaled(BigInt(random.pick([6399, 6400, 6399 * 256 + 170]) + random.between(-2, 2)))),
      ...range(300).map(() =>
        scaled(halfway(random.pick([80, 81, 82, 159, 160, 319, 320, 639, 640, random.between(80, 1280), 1279]))),
      ),
      ...range(300).map(() => near((drawNumber(random, 36, 16) || 1n) ** 2n)),
    ];
    // A one above digits of -10 makes the least divisor of its length.
    const least = (digits) => 16n ** BigInt(digits) / 3n + 1n;
    // The normalisation sensor's thresholds are 5 times a power of two.
    const barelyNormal = () => near(5n << BigInt(random.between(0, 130)));
    const divisions = range(1200).map(() => {
      const b =
        random.pick([least(random.between(0, 34)), barelyNormal(), drawNumber(random, 34, 16) || 1n]) *
        random.pick([1n, -1n]);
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
    await expectVerified(
      { unit: "cascade", width: 64, memory: 64, target: "fpga", ...features },
      { sim: "verilator", trials },
    );
  },
);

test.each(OPERATIONS)(
  "with shortcuts, %s is right on 0, 1 and -1, and on a number that only ends like them",
  (operation) => {
    const agent = new Agent(64, 32, undefined, BOTH);
    const values = [0n, 1n, -1n, 1n - 16n ** 16n];
    const handles = values.map((value) => agent.load(value));
    const check = (handle, value) => {
      // A comparison loads its operands as any operation does, and SIGN reads the descriptor alone.
      expect([agent.ask(OPCODES.compare, handle, handles[0]), agent.ask(OPCODES.sign, handle)]).toEqual([
        signCode(value),
        signCode(value),
      ]);
      expect(agent.read(handle)).toBe(value);
      agent.tell(OPCODES.destroy, handle);
    };
    const pairs = range(4).flatMap((a) => (operandCount(operation) === 1 ? [[a]] : range(4).map((b) => [a, b])));
    for (const pair of pairs.filter(([a, b]) => a < 3 || b !== 3)) {
      const operands = pair.map((index) => values[index]);
      const reply = agent.ask(OPCODES[operation], ...pair.map((index) => handles[index]));
      const fault = faultOf(operation, ...operands);
      if (fault) expect(reply).toBe(FAILED + ERRORS[fault]);
      else
        for (const [index, value] of resultsOf(operation, ...operands).entries())
          check(index === 0 ? reply : agent.ask(OPCODES.rem), value);
    }
  },
);
