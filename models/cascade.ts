// Cascade's message protocol, and what its operations mean.
import { bitLength, magnitude } from "../math/bits.js";
import { chunks } from "../math/lists.js";
import { integerRoot } from "../math/rational.js";

export const BUS_BITS = 20;
export const FUTURE = 1 << 19;
export const DESTROY_OPERANDS = 1 << 18;
/** An error's reply is this plus its code. */
export const FAILED = 1 << 19;
/** A digit travels as digit + 10, in five bits. */
export const DIGIT_OFFSET = 10;

export const OPCODES = {
  create: 1,
  destroy: 2,
  restore: 3,
  save: 4,
  assim: 5,
  neg: 6,
  add: 7,
  sub: 8,
  mul: 9,
  div: 10,
  sqrt: 11,
  rem: 12,
  compare: 13,
  sign: 14,
  digits: 15,
  setreg: 16,
  getreg: 17,
  gc: 18,
  gcd: 19,
} as const;
export type Message = keyof typeof OPCODES;

export const ERRORS = {
  outOfMemory: 1,
  badHandle: 2,
  divisionByZero: 3,
  negativeRadicand: 4,
  noRemainder: 5,
  badDigit: 6,
  badCommand: 7,
} as const;
export type Fault = keyof typeof ERRORS;

/** The messages that make a number from numbers. */
export const OPERATIONS = ["neg", "add", "sub", "mul", "div", "sqrt", "gcd"] as const;
export type Operation = (typeof OPERATIONS)[number];

export function operandCount(message: Operation | "compare"): number {
  return message === "neg" || message === "sqrt" ? 1 : 2;
}

export function faultOf(operation: Operation, a: bigint, b: bigint): Fault | undefined {
  if (operation === "div" && b === 0n) return "divisionByZero";
  return operation === "sqrt" && a < 0n ? "negativeRadicand" : undefined;
}

/** The result and, for `div` and `sqrt`, the remainder. */
export function resultsOf(operation: Operation, a: bigint, b: bigint): bigint[] {
  switch (operation) {
    case "neg":
      return [-a];
    case "add":
      return [a + b];
    case "sub":
      return [a - b];
    case "mul":
      return [a * b];
    case "div":
      return [a / b, a % b];
    case "sqrt": {
      const root = integerRoot(a, 2);
      return [root, a - root * root];
    }
    case "gcd":
      while (b !== 0n) [a, b] = [b, a % b];
      return [magnitude(a)];
  }
}

/** The reply of SIGN and COMPARE. */
export function signCode(value: bigint): number {
  return value > 0n ? 1 : value < 0n ? 3 : 0;
}

/** Radix-16 digits, lowest first. Where two digits in -10..10 would do, `takeOther` may choose the larger in size. */
export function digitsOf(value: bigint, takeOther: () => boolean = () => false): number[] {
  const digits: number[] = [];
  for (let rest = value; rest !== 0n; rest = (rest - BigInt(digits[digits.length - 1])) / 16n) {
    const digit = Number(BigInt.asIntN(4, rest));
    digits.push(Math.abs(digit) >= 6 && takeOther() ? digit - 16 * Math.sign(digit) : digit);
  }
  return digits;
}

/** The fewest and the most digits that a value can have. They differ by one at most. */
export function digitCounts(value: bigint): { least: number; most: number } {
  // The strings of n digits reach from just above 16^(n-1) / 3 to just below 16^n * 2/3.
  const triple = 3n * magnitude(value);
  return { least: Math.ceil(bitLength(triple / 2n) / 4), most: Math.ceil(bitLength(triple) / 4) };
}

export function digitWords(digits: readonly number[]): number[] {
  return chunks(digits, 4).map((group) =>
    [0, 1, 2, 3].reduce((word, place) => word | (((group[place] ?? 0) + DIGIT_OFFSET) << (5 * place)), 0),
  );
}

/** The value of SAVE's words; undefined if a field is no digit. */
export function savedValue(words: readonly number[]): bigint | undefined {
  const digits = words.flatMap((word) => [0, 5, 10, 15].map((low) => ((word >> low) & 31) - DIGIT_OFFSET));
  if (digits.some((digit) => digit > 10)) return undefined;
  return digits.reduceRight((value, digit) => 16n * value + BigInt(digit), 0n);
}

/** The value of ASSIM's words. */
export function assimilatedValue(words: readonly number[]): bigint {
  const bits = words.reduceRight((value, word) => (value << 16n) | BigInt(word), 0n);
  return BigInt.asIntN(16 * words.length, bits);
}

/** The requests that make a number of these digits. */
export function restoreRequests(digits: readonly number[]): number[] {
  const words = digitWords(digits);
  return [OPCODES.restore, words.length, ...words];
}

export function createRequests(value: bigint): number[] {
  return [OPCODES.create, Number(BigInt.asUintN(16, value >> 16n)), Number(BigInt.asUintN(16, value))];
}

/** The live numbers by handle, as an agent can follow them. */
export class NumberStore {
  readonly values = new Map<number, bigint>();
  /** Has its handle, but is not live until REM. */
  remainder?: { handle: number; value: bigint };
  private readonly freed: number[] = [];
  /** How many different handles have been given out. */
  issued = 0;

  private nextHandle(): number {
    return this.freed.pop() ?? this.issued++;
  }

  /** Takes in a result, and its remainder if it has one. Returns the result's handle. */
  add(value: bigint, remainder?: bigint): number {
    const handle = this.nextHandle();
    this.values.set(handle, value);
    if (remainder !== undefined) {
      const unclaimed = this.remainder;
      this.remainder = { handle: this.nextHandle(), value: remainder };
      if (unclaimed) this.freed.push(unclaimed.handle);
    }
    return handle;
  }

  claimRemainder(): number | undefined {
    const pending = this.remainder;
    if (pending) this.values.set(pending.handle, pending.value);
    this.remainder = undefined;
    return pending?.handle;
  }

  destroy(...handles: number[]): void {
    for (const handle of handles) if (this.values.delete(handle)) this.freed.push(handle);
  }
}
