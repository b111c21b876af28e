import { expect, test } from "vitest";
import { OPCODES } from "../../models/cascade.js";
import { Agent } from "../../testing/cascade-agent.js";

const machine = () => new Agent(64, 32, undefined, { shortcuts: true, fastDigits: true });
const ofDigits = (digits) => 0x3n * (16n ** BigInt(digits) / 15n);

test("a product or quotient by a computed -1 is a copy, at two clocks a word", () => {
  const clocksOf = (operation, digits) => {
    const agent = machine();
    const minusOne = agent.ask(OPCODES.sub, agent.load(99n), agent.load(100n));
    const { reply, clocks } = agent.timed(OPCODES[operation], agent.load(ofDigits(digits)), minusOne);
    expect(agent.read(reply)).toBe(-ofDigits(digits));
    return clocks;
  };
  expect([clocksOf("mul", 16), clocksOf("mul", 48), clocksOf("div", 48)]).toEqual([47, 47 + 4, 57 + 4]);
});

test("0, 1 and -1 leave all of digit memory to another number, and survive the compaction", () => {
  const agent = machine();
  // Four words of digit memory.
  agent.tell(OPCODES.setreg, 2 | (5 << 5));
  const values = [0n, 1n, -1n, ofDigits(64)];
  const handles = values.map((value) => agent.load(value));
  expect(handles).toEqual([0, 1, 2, 3]);
  expect(agent.read(agent.ask(OPCODES.mul, 3, 0))).toBe(0n);
  expect(handles.map((handle) => agent.read(handle))).toEqual(values);
});
