import { expect, test } from "vitest";
import { range } from "../../math/lists.js";
import { Random } from "../../math/random.js";
import { DESTROY_OPERANDS, digitWords, FAILED, FUTURE, OPCODES, restoreRequests } from "../../models/cascade.js";
import { Agent, stress } from "../../testing/cascade-agent.js";
import { expectVerified } from "../../testing/cores.js";

const { add, mul, div, sqrt, neg, gcd, rem, save, sign, destroy, restore, setreg, getreg } = OPCODES;
/** It has exactly this many digits. */
const ofDigits = (digits) => 0x5n * (16n ** BigInt(digits) / 15n);
const ofWords = (words) => ofDigits(16 * words);

const WORKED_MESSAGES = `1 F 4240 -> 0; 1 0 4D2 -> 1; A 0 1 -> 2; C -> 3; 5 2 -> 1 32A; 5 3 -> 1 1CC; 4 1 -> 1 53CEC;
  C -> 80005; 1 FFFF FFFF -> 4; B 4 -> 80004; 1 0 0 -> 5; A 0 5 -> 80003; E 9 -> 80002`
  .split(";")
  .map((message) => message.split("->").map((side) => side.match(/\w+/g).map((word) => Number.parseInt(word, 16))));

test("the worked messages, in the Verilog", async () => {
  const trial = (request, reply) => ({ inputs: { request: BigInt(request) }, expected: { reply: BigInt(reply) } });
  const trials = WORKED_MESSAGES.flatMap(([requests, results]) => [
    ...requests.map((request) => trial(request, 0)),
    ...results.map((reply) => trial(0, reply)),
  ]);
  await expectVerified({ unit: "cascade", width: 64, memory: 32 }, { trials });
});

test("the worked messages, from an agent that dawdles in every phase", () => {
  const random = new Random(1);
  const agent = new Agent(64, 32, () => random.pick([0, 1, 2, 9]));
  for (const [requests, results] of WORKED_MESSAGES) {
    agent.tell(...requests);
    expect(results.map(() => agent.cycle())).toEqual(results);
  }
});

test("the digits of the worked sum, quotient and root", () => {
  const agent = new Agent(64, 64);
  const tens = agent.ask(...restoreRequests([10, 10]));
  expect(agent.words(save, agent.ask(add, tens, tens))).toEqual(digitWords([4, 5, 1]));
  expect(agent.words(save, agent.ask(neg, tens))).toEqual(digitWords([-10, -10]));
  expect(agent.words(save, agent.ask(div, agent.load(1_000_000n), agent.load(1234n)))).toEqual(digitWords([-6, 3, 3]));
  expect(agent.words(save, agent.ask(sqrt, agent.load(2_000_000_000n)))).toEqual(digitWords([1, -5, -1, -5, 1]));
  expect(agent.read(agent.ask(rem))).toBe(32159n);
});

test("a future's handle comes back before its value exists, and the next command waits for the value", () => {
  const agent = new Agent(64, 64);
  const [small, large] = [ofDigits(2), ofWords(4)].map((value) => agent.load(value));
  const promised = agent.timed(mul | FUTURE, large, large);
  const start = agent.clocks;
  agent.cycle(OPCODES.sign);
  const heldOff = agent.clocks - start;
  expect(agent.ask(promised.reply)).toBe(1);
  expect(agent.read(promised.reply)).toBe(ofWords(4) ** 2n);
  // Sixteen pairs of words, of sixteen digits each.
  expect(heldOff).toBeGreaterThan(256);
  expect(promised.clocks).toBeLessThan(45);
  expect(agent.timed(mul | FUTURE, small, small).clocks).toBe(promised.clocks);
  expect(agent.timed(mul, large, large).clocks).toBeGreaterThan(promised.clocks + 256);
});

test("garbage that fits is reused as it is, and scattered garbage is collected", () => {
  const agent = new Agent(64, 32);
  const values = range(4).map((index) => ofWords(7) + BigInt(index));
  const handles = values.map((value) => agent.load(value));
  agent.tell(destroy, handles[0], destroy, handles[2]);
  const reused = agent.timed(neg, handles[1]);
  expect(reused.reply).toBe(handles[2]);
  agent.tell(destroy, reused.reply);
  // The product needs fifteen words in a row, which there are only once the operands have moved.
  const collected = agent.timed(mul | FUTURE, handles[1], handles[3]);
  expect(collected.clocks).toBeGreaterThan(reused.clocks);
  expect(agent.read(collected.reply)).toBe(values[1] * values[3]);
  expect([1, 3].map((index) => agent.read(handles[index]))).toEqual([values[1], values[3]]);
});

test("a division whose remainder finds no room gives its quotient's block and handle back", () => {
  const agent = new Agent(64, 32);
  const [a, b] = [ofWords(12), ofWords(11)].map((value) => agent.load(value));
  expect(agent.ask(div | DESTROY_OPERANDS | FUTURE, a, b)).toBe(FAILED + 1);
  expect(agent.ask(rem)).toBe(FAILED + 5);
  expect(agent.load(ofWords(9))).toBe(2);
  expect([a, b].map((handle) => agent.read(handle))).toEqual([ofWords(12), ofWords(11)]);
});

test("errors come in order: handles, then values, then memory", () => {
  const agent = new Agent(64, 10);
  const [minus, zero] = [-1n, 0n].map((value) => agent.load(value));
  // Ten words hold two descriptors, and no pointer beside them.
  expect([minus, zero]).toEqual([0, FAILED + 1]);
  expect(agent.ask(div, 1, minus)).toBe(FAILED + 2);
  expect(agent.ask(sqrt, minus)).toBe(FAILED + 4);
  expect(agent.ask(restore, 1, 21)).toBe(FAILED + 6);
  expect(agent.ask(gcd, minus, minus)).toBe(FAILED + 1);
  expect(agent.ask(sign | (1 << 5))).toBe(FAILED + 7);
  expect(agent.ask(sign | FUTURE | DESTROY_OPERANDS, minus)).toBe(3);
  expect(agent.read(minus)).toBe(-1n);
});

test("the set-up register shrinks the memories, but only while no number is live", () => {
  const agent = new Agent(64, 48);
  const sizes = (digit, management) => digit | (management << 5);
  expect(agent.ask(getreg)).toBe(sizes(6, 6));
  const kept = agent.load(7n);
  agent.tell(setreg, sizes(1, 4));
  expect(agent.ask(getreg)).toBe(sizes(6, 6));
  expect(agent.read(kept)).toBe(7n);

  agent.tell(destroy, kept, setreg, sizes(1, 4));
  expect([ofWords(3), ofWords(2), 1n].map((value) => agent.load(value))).toEqual([FAILED + 1, 0, FAILED + 1]);
  expect(agent.read(0)).toBe(ofWords(2));
  expect([agent.ask(getreg), agent.ask(getreg)]).toEqual([sizes(1, 4) | (1 << 12), sizes(1, 4)]);

  agent.tell(destroy, 0, setreg, sizes(31, 4));
  expect(range(4).map(() => agent.load(1n))).toEqual([0, 1, 2, FAILED + 1]);
  agent.tell(destroy, 0, destroy, 1, destroy, 2, setreg, sizes(0, 0));
  expect(agent.load(0n)).toBe(FAILED + 1);
  agent.tell(setreg, sizes(31, 31));
  expect(agent.read(agent.load(ofWords(9)))).toBe(ofWords(9));
  expect(agent.ask(getreg)).toBe(sizes(6, 6) | (1 << 12));
});

test("random messages in a memory that keeps running out", () => {
  expect(stress({ width: 64, memory: 28, seed: 1, messages: 120 }).outOfMemory).toBeGreaterThan(5);
});
