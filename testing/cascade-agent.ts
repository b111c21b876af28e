// An agent on Cascade's native port, clock by clock, and a long random run that it holds to `bigint`.
import { expect } from "vitest";
import { range } from "../math/lists.js";
import { Random } from "../math/random.js";
import {
  assimilatedValue,
  DESTROY_OPERANDS,
  digitsOf,
  ERRORS,
  FAILED,
  FUTURE,
  faultOf,
  NumberStore,
  OPCODES,
  OPERATIONS,
  operandCount,
  restoreRequests,
  resultsOf,
  savedValue,
  signCode,
} from "../models/cascade.js";
import { certainlyFits, drawNumber, reservedWords } from "../models/stimuli/cascade.js";
import { Evaluator } from "../netlist/evaluate.js";
import { moduleFor } from "./cores.js";

const PATIENCE = 200_000;
const modules = new Map();

export class Agent {
  clocks = 0;

  /** `pause` gives the clocks that the agent lets pass before each change of `req`. */
  constructor(width, memory, pause = () => 0, features = {}) {
    const key = JSON.stringify([width, memory, features]);
    if (!modules.has(key)) modules.set(key, moduleFor({ unit: "cascade", width, memory, target: "fpga", ...features }));
    this.machine = new Evaluator(modules.get(key));
    this.pause = pause;
  }

  step(req = 0n, request = 0n) {
    this.clocks++;
    return this.machine.step({ req, request });
  }

  idle(clocks) {
    for (const _ of range(clocks)) expect(this.step().ack).toBe(0n);
  }

  until(ack, request) {
    for (let waited = 0; waited < PATIENCE; waited++) {
      const outputs = this.step(ack, request);
      if (outputs.ack === ack) return outputs.reply;
    }
    throw new Error("the machine hangs");
  }

  cycle(word = 0) {
    this.idle(this.pause());
    const reply = this.until(1n, BigInt(word));
    // Once it is acknowledged the request may change, and the reply must not.
    for (const _ of range(this.pause())) expect(this.step(1n, ~BigInt(word))).toEqual({ ack: 1n, reply });
    this.until(0n, ~BigInt(word));
    return Number(reply);
  }

  tell(...requests) {
    for (const request of requests) expect(this.cycle(request)).toBe(0);
  }

  ask(...requests) {
    this.tell(...requests);
    return this.cycle();
  }

  /** The clocks of a message with one result, on a machine that is at rest. */
  timed(...requests) {
    this.idle(20);
    const start = this.clocks;
    return { reply: this.ask(...requests), clocks: this.clocks - start };
  }

  load(value) {
    return this.ask(...restoreRequests(digitsOf(value)));
  }

  words(opcode, handle) {
    const count = this.ask(opcode, handle);
    expect(count).toBeLessThan(FAILED);
    return range(count).map(() => this.cycle());
  }

  read(handle) {
    return assimilatedValue(this.words(OPCODES.assim, handle));
  }

  digits(handle) {
    return (this.ask(OPCODES.digits, handle) << 16) | this.cycle();
  }
}

/** Sends random messages whether or not they can fit, and returns how often each kind of event came about. */
export function stress({ width, memory, seed, messages, ...features }) {
  const random = new Random(seed);
  const agent = new Agent(width, memory, undefined, features);
  const store = new NumberStore();
  const size = { digits: width / 4, words: memory };
  const seen = { messages: 0, ...Object.fromEntries(Object.keys(ERRORS).map((name) => [name, 0])) };
  const anyHandle = () =>
    store.values.size > 0 && random.chance(0.95) ? random.pick([...store.values.keys()]) : random.between(0, 9);
  const audit = (handle) => {
    const isSaved = random.chance(0.5);
    const value = isSaved ? savedValue(agent.words(OPCODES.save, handle)) : agent.read(handle);
    expect(value).toBe(store.values.get(handle));
    seen.messages++;
  };

  /** `make` takes the result into the store and gives the right reply. */
  const send = (requests, fault, blocks, make) => {
    const reply = agent.ask(...requests);
    if (!fault && blocks.length > 0 && reply === FAILED + ERRORS.outOfMemory) {
      expect(certainlyFits(store, blocks, size)).toBe(false);
      fault = "outOfMemory";
      // A result whose remainder found no room has used up a pointer word.
      if (blocks.length > 1) store.destroy(store.add(0n));
    }
    expect(reply).toBe(fault ? FAILED + ERRORS[fault] : make());

    if (fault) {
      seen[fault]++;
      for (const handle of requests.slice(1, 3)) if (store.values.has(handle)) audit(handle);
    }
    return reply;
  };
  const restore = () => {
    const value = drawNumber(random, 3 * size.digits, size.digits);
    const requests = restoreRequests(digitsOf(value, () => random.chance(0.5)));
    const isSpoilt = requests.length > 2 && random.chance(0.05);
    if (isSpoilt) requests[random.between(2, requests.length - 1)] |= 24 << (5 * random.between(0, 3));
    const words = Math.max(1, Math.ceil((4 * requests[1]) / size.digits));
    send(requests, isSpoilt && "badDigit", [words], () => store.add(value));
  };
  const operate = () => {
    const operation = random.pick([...OPERATIONS, "compare"]);
    const handles = range(operandCount(operation)).map(anyHandle);
    const isLive = handles.every((handle) => store.values.has(handle));
    const [a, b = 0n] = handles.map((handle) => store.values.get(handle));
    const flags = random.pick([0, FUTURE]) | random.pick([0, 0, DESTROY_OPERANDS]);
    const isCompare = operation === "compare";
    const [first, second = 0] = isLive ? handles.map((handle) => agent.digits(handle)) : [];
    const blocks = isCompare ? [] : reservedWords(operation, first, second, size.digits);
    const fault = isLive ? faultOf(operation, a, b) : "badHandle";
    const reply = send([OPCODES[operation] | flags, ...handles], fault, blocks, () => {
      const expected = isCompare ? signCode(a - b) : store.add(...resultsOf(operation, a, b));
      if (flags & DESTROY_OPERANDS) store.destroy(...handles);
      return expected;
    });
    if (reply < FAILED && !isCompare) audit(reply);
  };
  const claim = () => {
    const handle = send([OPCODES.rem], !store.remainder && "noRemainder", [], () => store.claimRemainder());
    if (handle < FAILED) audit(handle);
  };
  const destroy = () => {
    const handle = anyHandle();
    agent.tell(OPCODES.destroy, handle);
    store.destroy(handle);
  };
  const babble = () => send([random.between(20, 31)], "badCommand", [], () => {});

  while (seen.messages < messages) {
    const everyday = [restore, restore, restore, operate, operate, operate, operate, destroy, destroy, destroy, claim];
    (random.chance(0.02) ? babble : random.pick(everyday))();
    seen.messages++;
    if (random.chance(0.03)) for (const handle of store.values.keys()) audit(handle);
  }
  for (const handle of store.values.keys()) audit(handle);
  return seen;
}
