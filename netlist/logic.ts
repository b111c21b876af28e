// Gates. Each folds what it can as it is built, and no fold lets an unknown value through a mask.

import { mask, onePositions } from "../math/bits.js";
import { reduceTree } from "../math/lists.js";
import { fail } from "./draft.js";
import type { Gate, Signal } from "./graph.js";
import { checkOwner, constant, fromBits, HIGH, kept, LOW, sharedNode } from "./signal.js";
import { ones, repeat, zeros } from "./wiring.js";
import type { Gates } from "./word-gates.js";

export function checkSameWidth(operation: string, a: Signal, b: Signal): void {
  checkOwner(a);
  checkOwner(b);
  if (a.width !== b.width) fail(`width mismatch in ${operation}: ${a} and ${b}`);
}

export function checkSingleBit(role: string, signal: Signal): void {
  checkOwner(signal);
  if (signal.width !== 1) fail(`width mismatch: ${role} must be one bit, not ${signal}`);
}

export function isSame(a: Signal, b: Signal): boolean {
  return a === b || (a.value !== undefined && a.value === b.value);
}

/** `~a`. */
export function not(a: Signal): Signal {
  checkOwner(a);
  if (a.value !== undefined) return constant(a.width, a.value ^ mask(a.width));
  return a.op.kind === "not" ? a.args[0] : sharedNode({ kind: "not" }, a.width, [a]);
}

export function applyGate(kind: Gate, a: bigint, b: bigint): bigint {
  return kind === "and" ? a & b : kind === "or" ? a | b : a ^ b;
}

export function applyReduction(kind: Gate, value: bigint, width: number): boolean {
  return kind === "and" ? value === mask(width) : kind === "or" ? value !== 0n : onePositions(value).length % 2 === 1;
}

export function gate(kind: Gate, a: Signal, b: Signal): Signal {
  checkSameWidth(kind, a, b);
  if (a.value !== undefined && b.value !== undefined) return constant(a.width, applyGate(kind, a.value, b.value));
  if (a.value !== undefined) return gate(kind, b, a);
  if (b.value === 0n) return kind === "and" ? b : a;
  if (b.value !== undefined && b.value === mask(b.width)) return kind === "and" ? a : kind === "or" ? b : not(a);
  if (a === b) return kind === "xor" ? zeros(a.width) : a;
  if ((a.op.kind === "not" && a.args[0] === b) || (b.op.kind === "not" && b.args[0] === a)) {
    return kind === "and" ? zeros(a.width) : ones(a.width);
  }
  return sharedNode({ kind }, a.width, [a, b]);
}

/** A balanced tree of one gate over signals of one width. With no signal, it is the gate's neutral bit. */
function gateTree(kind: Gate, signals: readonly Signal[]): Signal {
  if (signals.length === 2) return gate(kind, signals[0], signals[1]);
  if (signals.length === 0) return kind === "and" ? HIGH : LOW;
  return reduceTree(signals, (a, b) => gate(kind, a, b));
}

/** Bitwise AND of words of one width. */
export function and(...signals: Signal[]): Signal {
  return gateTree("and", signals);
}

/** Bitwise OR of words of one width. */
export function or(...signals: Signal[]): Signal {
  return gateTree("or", signals);
}

/** Bitwise XOR of words of one width. */
export function xor(...signals: Signal[]): Signal {
  return gateTree("xor", signals);
}

/** `~(a ^ b)`. */
export function xnor(a: Signal, b: Signal): Signal {
  return not(xor(a, b));
}

export function reduce(kind: Gate, word: Signal): Signal {
  checkOwner(word);
  if (word.value !== undefined) return constant(1, applyReduction(kind, word.value, word.width));
  // As XORs, the pieces are written in the form that Verilator computes rightly.
  if (kind === "xor" && word.op.kind === "concat") return xor(...word.args.map(parity));
  return word.width === 1 ? word : sharedNode({ kind: "reduce", gate: kind }, 1, [word], kind);
}

/** `|word`. */
export function anySet(word: Signal): Signal {
  return reduce("or", word);
}

/** `&word`. */
export function allSet(word: Signal): Signal {
  return reduce("and", word);
}

/** `^word`. */
export function parity(word: Signal): Signal {
  return reduce("xor", word);
}

/** `word == 0`. */
export function isZero(word: Signal): Signal {
  return not(anySet(word));
}

/** `word` while `enable` is 1, else zeros. */
export function gated(enable: Signal, word: Signal): Signal {
  checkSingleBit("a gate's enable", enable);
  return and(repeat(enable, word.width), word);
}

/** `word`, complemented while `invert` is 1. */
export function invertedIf(invert: Signal, word: Signal): Signal {
  checkSingleBit("an inverter's control", invert);
  return xor(repeat(invert, word.width), word);
}

/** `select ? ifOne : ifZero`, for a select of one bit. */
export function mux(select: Signal, ifOne: Signal, ifZero: Signal): Signal {
  checkSingleBit("a multiplexer's select", select);
  checkSameWidth("mux", ifOne, ifZero);
  if (select.value !== undefined) return select.value === 1n ? ifOne : ifZero;
  if (isSame(ifOne, ifZero)) return ifOne;
  // A register's own value stays in a multiplexer, so that it is emitted as `if (select) r <= ...`.
  if (ifOne.width === 1 && ifZero.op.kind !== "register") {
    if (ifOne.value !== undefined) return ifOne.value === 1n ? or(select, ifZero) : and(not(select), ifZero);
    if (ifZero.value !== undefined) return ifZero.value === 1n ? or(not(select), ifOne) : and(select, ifOne);
  }
  return sharedNode({ kind: "mux" }, ifOne.width, [select, ifOne, ifZero]);
}

/** The builder, for circuits that are written once for any kind of bit. */
export const netlistGates: Gates<Signal> = {
  zero: LOW,
  one: HIGH,
  not,
  and,
  or,
  xor,
  mux,
  keep: kept,
  name(bit, base, index) {
    if (bit.op.kind !== "slice") bit.named(base, index);
  },
};

/** A multiplexer for each bit, with a select of its own. */
export function muxEach(selects: Signal, ifOne: Signal, ifZero: Signal): Signal {
  return fromBits(selects.bits().map((select, index) => mux(select, ifOne.bit(index), ifZero.bit(index))));
}

/** AND-OR selection: the OR of the words whose condition is 1. */
export function selectOneHot(choices: readonly (readonly [condition: Signal, word: Signal])[]): Signal {
  return gateTree(
    "or",
    choices.map(([condition, word]) => gated(condition, word)),
  );
}

/** A `case`: the entry whose key (a number or a named constant) equals the selector, else `otherwise`. */
export function cases(
  selector: Signal,
  entries: readonly (readonly [key: Signal | bigint | number, value: Signal])[],
  otherwise: Signal,
): Signal {
  const seen = new Set<bigint>();
  const keys: Signal[] = [];
  const values: Signal[] = [];
  for (const [given, value] of entries) {
    const key = typeof given === "object" ? given : constant(selector.width, given);
    checkSameWidth("a case's key", selector, key);
    checkSameWidth("a case's entry", value, otherwise);
    if (key.value === undefined || seen.has(key.value))
      fail(`the keys of a case on ${selector} must be distinct constants`);
    seen.add(key.value);
    if (isSame(value, otherwise)) continue;
    keys.push(key);
    values.push(value);
  }
  if (keys.length === 0) return otherwise;
  if (selector.value !== undefined) return values[keys.findIndex((key) => key.value === selector.value)] ?? otherwise;
  const variant = keys.map((key) => key.value).join(" ");
  return sharedNode({ kind: "table", keys }, otherwise.width, [selector, otherwise, ...values], variant);
}

/** `choices[index]`; past the end, the last one. */
export function select(index: Signal, choices: readonly Signal[]): Signal {
  return cases(index, [...choices.entries()], choices[choices.length - 1]);
}

/** A read-only table of `width`-bit words; past the end, the last one. */
export function rom(address: Signal, width: number, words: readonly (bigint | number)[]): Signal {
  return select(
    address,
    words.map((word) => constant(width, word)),
  );
}
