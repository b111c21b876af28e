// Random messages for Cascade, with the replies that they must get.
//
// A number's digit string is not unique, and so neither is the room that it takes. The messages are chosen in advance, so
// they ask only for what certainly fits or certainly does not, and read a value out only where its length is certain.

import type { Row } from "../../formats/number-format.js";
import { ceilLog2, magnitude } from "../../math/bits.js";
import { range, total } from "../../math/lists.js";
import type { Random } from "../../math/random.js";
import {
  BUS_BITS,
  createRequests,
  DESTROY_OPERANDS,
  digitCounts,
  digitsOf,
  ERRORS,
  FAILED,
  type Fault,
  FUTURE,
  faultOf,
  NumberStore,
  OPCODES,
  OPERATIONS,
  type Operation,
  operandCount,
  restoreRequests,
  resultsOf,
  savedValue,
  signCode,
} from "../cascade.js";

export interface CascadeSize {
  /** In a word of digit memory. */
  digits: number;
  /** In each memory. */
  words: number;
}

/** A number of up to `most` digits, often of extreme digits or with a length near a word's. */
export function drawNumber(random: Random, most: number, wordDigits: number): bigint {
  const nearWord = wordDigits * random.between(1, 3) + random.between(-2, 1);
  const length = Math.min(most, random.pick([random.between(0, 4), random.between(1, most), nearWord]));
  const choices = random.pick([range(21), range(21), [0, 20], [0], [20], [10, 10, 10, 9, 11]]);
  const digits = range(length).map((place) => (place === 0 && random.chance(0.3) ? 11 : random.pick(choices)) - 10);
  return digits.reduce((value, digit) => 16n * value + BigInt(digit), 0n) * random.pick([1n, -1n]);
}

/** At least the words of the blocks that an operation allocates, for operands of at most these lengths. */
export function reservedWords(operation: Operation, a: number, b: number, wordDigits: number): number[] {
  const words = (digits: number): number => Math.max(1, Math.ceil(digits / wordDigits));
  const root = words(Math.ceil(a / 2) + 2);
  const sum = words(Math.max(a, b) + 1);
  return {
    ...{ neg: [words(a)], add: [sum], sub: [sum], mul: [words(a + b + 1)], sqrt: [root, root] },
    ...{ div: [words(a - b + 3), words(b + 1)], gcd: [3 * words(Math.max(a, b) + 2)] },
  }[operation];
}

/** Whether new blocks of these sizes have room beside the store's numbers, once memory is compacted. */
export function certainlyFits(store: NumberStore, blocks: readonly number[], { digits, words }: CascadeSize): boolean {
  const held = [...store.values.values(), ...(store.remainder ? [store.remainder.value] : [])];
  const sizes = [...held.map((value) => Math.max(1, Math.ceil(digitCounts(value).most / digits))), ...blocks];
  const pointers = Math.max(store.issued, sizes.length);
  return total(sizes) <= words && pointers + 4 * sizes.length <= words - (words % 4);
}

/** Larger memories are not overfilled, which would take too many beats. */
const MOST_OVERFILLING_BEATS = 600;

class Conversation {
  readonly trials: { inputs: Row; expected: Partial<Row> }[] = [];
  readonly saved: { first: number; count: number; value: bigint }[] = [];
  private readonly store = new NumberStore();
  private lastError = 0;

  constructor(
    private readonly size: CascadeSize,
    private readonly random: Random,
  ) {}

  private exchange(requests: readonly number[], ...replies: (number | undefined)[]): void {
    for (const request of requests) this.trials.push({ inputs: { request: BigInt(request) }, expected: { reply: 0n } });
    for (const reply of replies) {
      const expected = reply === undefined ? {} : { reply: BigInt(reply) };
      this.trials.push({ inputs: { request: this.random.bits(BUS_BITS) }, expected });
    }
  }

  private refused(requests: readonly number[], fault: Fault, replies = 1): void {
    this.lastError = ERRORS[fault];
    this.exchange(requests, ...range(replies).map(() => FAILED + this.lastError));
  }

  private destroy(handle: number): void {
    this.exchange([OPCODES.destroy, handle]);
    this.store.destroy(handle);
  }

  /** Destroys numbers, other than those to keep, until the blocks fit. */
  private makeRoom(blocks: readonly number[], keep: readonly number[]): boolean {
    while (!certainlyFits(this.store, blocks, this.size)) {
      const others = [...this.store.values.keys()].filter((handle) => !keep.includes(handle));
      if (others.length > 0) this.destroy(this.random.pick(others));
      else if (this.store.remainder) this.exchange([OPCODES.rem], this.store.claimRemainder());
      else return false;
    }
    return true;
  }

  private load(value: bigint, keep: readonly number[]): number | undefined {
    const digits = digitsOf(value, () => this.random.chance(0.5));
    if (!this.makeRoom([Math.max(1, Math.ceil(digits.length / this.size.digits))], keep)) return undefined;
    const isCreated = BigInt.asIntN(32, value) === value && this.random.chance(0.7);
    const handle = this.store.add(value);
    this.exchange(isCreated ? createRequests(value) : restoreRequests(digits), handle);
    return handle;
  }

  private check(handle: number): void {
    const value = this.store.values.get(handle);
    if (value === undefined) this.refused([OPCODES.sign, handle], "badHandle");
    else this.read(handle, value);
  }

  private read(handle: number, value: bigint): void {
    const { least, most } = digitCounts(value);
    if (this.random.chance(0.3)) this.exchange([OPCODES.sign, handle], signCode(value));
    if (least === most && this.random.chance(0.3)) this.exchange([OPCODES.digits, handle], most >> 16, most & 0xffff);
    if (Math.ceil(least / 4) === Math.ceil(most / 4) && this.random.chance(0.4)) {
      const count = Math.ceil(most / 4);
      this.exchange([OPCODES.save, handle], count, ...range(count).map(() => undefined));
      this.saved.push({ first: this.trials.length - count, count, value });
    } else if (least >> 2 === most >> 2) {
      const words = range((most >> 2) + 1).map((index) => Number(BigInt.asUintN(16, value >> BigInt(16 * index))));
      this.exchange([OPCODES.assim, handle], words.length, ...words);
    } else this.compare(handle, value, value);
  }

  private compare(handle: number, value: bigint, other: bigint): void {
    const second = this.load(other, [handle]);
    if (second !== undefined) this.exchange([OPCODES.compare, handle, second], signCode(value - other));
  }

  /** Euclid's algorithm takes the square of the length, so its operands are shorter; and they share a factor. */
  private drawOperands(operation: Operation): bigint[] {
    const { digits, words } = this.size;
    const most = Math.min(operation === "gcd" ? 12 : 3 * digits, Math.floor((words * digits) / 8));
    const factor = operation === "gcd" ? drawNumber(this.random, words < 16 ? 4 : digits + 4, digits) : 1n;
    const values = range(operandCount(operation)).map(() => factor * drawNumber(this.random, most, digits));
    if (operation === "sqrt" && this.random.chance(0.9)) return values.map(magnitude);
    const isProper = operation === "div" && magnitude(values[0]) < magnitude(values[1]);
    return isProper && this.random.chance(0.8) ? values.reverse() : values;
  }

  operate(operation: Operation): void {
    const { random, store } = this;
    const handles: number[] = [];
    for (const value of this.drawOperands(operation)) {
      const old = [...store.values].filter(([, held]) => digitCounts(held).most <= digitCounts(value).most);
      const handle = old.length > 0 && random.chance(0.25) ? random.pick(old)[0] : this.load(value, handles);
      if (handle === undefined) return;
      handles.push(handle);
    }
    const [a, b = 0n] = handles.map((handle) => store.values.get(handle) ?? 0n);
    const flags = random.pick([0, FUTURE]) | random.pick([0, DESTROY_OPERANDS]);
    const requests = [OPCODES[operation] | flags, ...handles];
    const fault = faultOf(operation, a, b);
    const blocks = reservedWords(operation, digitCounts(a).most, digitCounts(b).most, this.size.digits);
    if (fault) this.refused(requests, fault);
    if (fault || !this.makeRoom(blocks, handles)) return;

    const [value, remainder] = resultsOf(operation, a, b);
    const result = store.add(value, remainder);
    this.exchange(requests, result);
    if (flags & DESTROY_OPERANDS) store.destroy(...handles);
    if (remainder !== undefined && random.chance(0.8)) {
      const claimed = store.claimRemainder() ?? 0;
      this.exchange([OPCODES.rem], claimed);
      this.check(claimed);
    }
    this.check(result);
  }

  /** A message that computes nothing, or one that fails. */
  digress(): void {
    const { random, store, size } = this;
    const [handle, value] = random.pick([...store.values, [store.issued, undefined] as const]);
    const stale = random.pick([store.remainder?.handle ?? store.issued, FAILED + (handle ?? 0)]);
    const tooMany = (size.words * size.digits) / 4 + 1;
    const log = ceilLog2(size.words);
    random.pick([
      () => this.check(random.between(0, store.issued)),
      () => value !== undefined && this.compare(handle, value, value + random.pick([-1n, 1n, -2n * value])),
      () => value !== undefined && this.destroy(handle),
      () => this.exchange([OPCODES.gc]),
      () => this.refused([OPCODES.destroy, stale], "badHandle", 0),
      () => this.refused([OPCODES.digits, stale], "badHandle", 2),
      () => this.refused([OPCODES.add | DESTROY_OPERANDS, handle, stale], "badHandle"),
      () => this.refused([OPCODES.restore, 2, 21 << (5 * random.between(0, 3)), 0], "badDigit"),
      () => this.refused([random.pick([0, 20, 31, OPCODES.add | (32 << random.between(0, 12))])], "badCommand"),
      () => !store.remainder && this.refused([OPCODES.rem], "noRemainder"),
      () =>
        tooMany <= MOST_OVERFILLING_BEATS &&
        random.chance(0.3) &&
        this.refused([OPCODES.restore, tooMany, ...range(tooMany).map(() => 0)], "outOfMemory"),
      () => {
        this.exchange([OPCODES.setreg, log | (log << 5), OPCODES.getreg], log | (log << 5) | (this.lastError << 12));
        this.lastError = 0;
      },
    ])();
  }
}

/** Whole rounds, each of every operation once, until there are `beats` bus cycles. */
export function conversation(
  size: CascadeSize,
  random: Random,
  beats: number,
): { trials: Conversation["trials"]; verdict(results: readonly Row[]): string | undefined } {
  const talk = new Conversation(size, random);
  do {
    const left = [...OPERATIONS];
    while (left.length > 0) {
      talk.operate(left.splice(random.between(0, left.length - 1), 1)[0]);
      talk.digress();
    }
  } while (talk.trials.length < beats);
  return {
    trials: talk.trials,
    verdict(results) {
      const wrong = talk.saved.find(
        ({ first, count, value }) =>
          savedValue(results.slice(first, first + count).map(({ reply }) => Number(reply))) !== value,
      );
      return wrong && `the digits that SAVE sent from beat ${wrong.first} on are not ${wrong.value}`;
    },
  };
}
