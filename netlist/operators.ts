// Word-level operators. `--target asic` lowers them to gates; `--target fpga` writes them as they are.
import { mask } from "../math/bits.js";
import type { Op, Signal } from "./graph.js";
import { checkSameWidth, checkSingleBit, not, or } from "./logic.js";
import { checkOwner, constant, HIGH, LOW, sharedNode } from "./signal.js";
import { shiftDown, shiftUp, zeros } from "./wiring.js";

type Operator = Extract<Op, { kind: "equal" | "less" | "add" | "subtract" | "multiply" | "shift" }>;

/** The meaning of an operator node, before its result is cut to its width. */
export function applyOperator(op: Operator, args: readonly Signal[], [a, b, carry]: readonly bigint[]): bigint {
  switch (op.kind) {
    case "equal":
      return BigInt(a === b);
    case "less":
      return BigInt(a < b);
    case "add":
      return a + b + carry;
    case "subtract":
      return a - b - carry;
    case "multiply":
      return op.signed ? BigInt.asIntN(args[0].width, a) * BigInt.asIntN(args[1].width, b) : a * b;
    case "shift":
      return b >= args[0].width ? 0n : op.left ? a << b : a >> b;
  }
}

function operator(op: Operator, width: number, args: Signal[], variant = ""): Signal {
  const values = args.flatMap((arg) => arg.value ?? []);
  if (values.length < args.length) return sharedNode(op, width, args, variant);
  return constant(width, BigInt.asUintN(width, applyOperator(op, args, values)));
}

type Operand = Signal | bigint | number;

function sizedLike(a: Signal, b: Operand, operation: string): Signal {
  const signal = typeof b === "object" ? b : constant(a.width, b);
  checkSameWidth(operation, a, signal);
  return signal;
}

/** `a == other`, as one bit. */
export function equal(a: Signal, other: Operand): Signal {
  const b = sizedLike(a, other, "equal");
  if (a === b) return HIGH;
  if (a.width === 1 && b.value !== undefined && !b.label) return b.value === 1n ? a : not(a);
  return operator({ kind: "equal" }, 1, [a, b]);
}

/** 1 if the word equals any of the values. */
export function isOneOf(word: Signal, values: readonly Operand[]): Signal {
  return or(...values.map((value) => equal(word, value)));
}

/** a < b, unsigned. */
export function less(a: Signal, other: Operand): Signal {
  const b = sizedLike(a, other, "less");
  if (a === b || b.value === 0n || a.value === mask(a.width)) return LOW;
  return operator({ kind: "less" }, 1, [a, b]);
}

function addOrSubtract(kind: "add" | "subtract", a: Signal, other: Operand, carry: Signal): Signal {
  const b = sizedLike(a, other, kind);
  checkSingleBit("a carry", carry);
  if (carry.value === 0n && b.value === 0n) return a;
  if (carry.value === 0n && a.value === 0n && kind === "add") return b;
  return operator({ kind }, a.width, [a, b, carry]);
}

/** a + b + carry, modulo 2^width. Extend the operands first to keep the carry out. */
export function add(a: Signal, b: Operand, carry: Signal = LOW): Signal {
  return addOrSubtract("add", a, b, carry);
}

/** a - b - borrow, modulo 2^width. */
export function subtract(a: Signal, b: Operand, borrow: Signal = LOW): Signal {
  return addOrSubtract("subtract", a, b, borrow);
}

/** The whole product: as wide as both operands together. */
export function multiply(a: Signal, b: Signal, signed = false): Signal {
  const width = a.width + b.width;
  if (a.value === 0n || b.value === 0n) return zeros(width);
  return operator({ kind: "multiply", signed }, width, [a, b], signed ? "signed" : "");
}

function shift(left: boolean, value: Signal, distance: Signal): Signal {
  checkOwner(value);
  if (value.value === 0n) return value;
  if (distance.value === undefined) return operator({ kind: "shift", left }, value.width, [value, distance], `${left}`);
  return (left ? shiftUp : shiftDown)(value, Math.min(Number(distance.value), value.width));
}

/** `value << distance`, at the value's width. */
export function shiftLeft(value: Signal, distance: Signal): Signal {
  return shift(true, value, distance);
}

/** `value >> distance`, filled with zeros. */
export function shiftRight(value: Signal, distance: Signal): Signal {
  return shift(false, value, distance);
}
