// What the microprogram asks of the arithmetic modules. They carry it out in the next clock, when the word that it
// reads has arrived; so what it finds can be used two steps on, and a word that it stores can be loaded two steps on.
import {
  add,
  addressWidth,
  and,
  concat,
  gated,
  HIGH,
  isZero,
  LOW,
  less,
  not,
  resize,
  type Signal,
  signExtend,
  type Variable,
  variable,
  zeros,
} from "../../netlist/index.js";
import { MODULE_CONTROLS } from "./arithmetic-module.js";
import { DIGIT_BITS } from "./digits.js";
import type { Geometry } from "./geometry.js";

const ROW_CONTROLS = [
  // The transfers and the digit that leave the top of one pass enter the bottom of the next.
  ...["first_pass", "chained"],
  // The sign and length of the words stored since `forget`, which come lowest first.
  ...["forget", "measure"],
  // The window takes the four digits of A from the mark down; then those that lie in the word below.
  ...["tap", "tap_below"],
] as const;

const CONTROLS = [...MODULE_CONTROLS, ...ROW_CONTROLS];
export type Control = (typeof CONTROLS)[number];
type Register = "a" | "b" | "x" | "q";

/** Digits in memory. Words from `length` on are read as zeros. */
export interface StoredNumber {
  base: Signal;
  length?: Signal;
  /** The number is 1, or if `negative` -1, and memory may not hold it. */
  unit?: Signal;
  negative?: Signal;
}

export class Instruction {
  readonly controls: Record<Control, Variable>;
  /** Broadcast to every slice: the multiplier digit, and the digit that is inserted. */
  readonly digit = variable("issue_digit", zeros(DIGIT_BITS));
  /** The adder's transfer into the first pass. */
  readonly transfer = variable("issue_transfer", zeros(2));
  readonly marking = variable("issue_mark", LOW);
  readonly markedDigit: Variable;
  readonly writeIndex: Variable;
  readonly readAddress: Signal;
  readonly writeAddress: Signal;
  readonly reading: Signal;
  /** The lowest digit of a word that is loaded without being read. */
  readonly impliedDigit: Signal;
  private readonly readsUnit = variable("reads_unit", LOW);
  private readonly readsNegative = variable("reads_negative", LOW);
  private readonly readBase: Variable;
  private readonly readIndex: Variable;
  private readonly readLength: Variable;
  private readonly writeBase: Variable;

  constructor(private readonly geometry: Geometry) {
    const { countBits, digitBits, positionBits, words } = geometry;
    const count = (name: string): Variable => variable(name, zeros(countBits));
    const address = (base: Signal, index: Signal): Signal =>
      add(resize(base, addressWidth(words)), resize(index, addressWidth(words)));
    this.controls = Object.fromEntries(CONTROLS.map((name) => [name, variable(`issue_${name}`, LOW)])) as never;
    this.markedDigit = variable("issue_marked_digit", zeros(digitBits));
    this.readBase = count("read_base");
    this.readIndex = count("read_index");
    this.readLength = variable("read_length", zeros(positionBits));
    this.writeBase = count("write_base");
    this.writeIndex = count("write_index");
    this.readAddress = address(this.readBase, this.readIndex).named("read_address");
    this.writeAddress = address(this.writeBase, this.writeIndex).named("issue_write_address");
    const isUnit = geometry.shortcuts ? this.readsUnit : LOW;
    this.reading = and(less(geometry.startOf(this.readIndex), this.readLength), not(isUnit)).named("reading");
    this.impliedDigit = gated(
      and(isUnit, isZero(this.readIndex)),
      signExtend(concat(this.readsNegative, HIGH), DIGIT_BITS),
    );
    this.controls.present.set(this.reading);
  }

  do(...controls: Control[]): void {
    this.doIf(HIGH, ...controls);
  }

  doIf(condition: Signal, ...controls: Control[]): void {
    for (const control of controls) this.controls[control].set(condition);
  }

  load(register: Register, { base, length, unit, negative }: StoredNumber, index: Signal | number): void {
    this.do(`load_${register}`);
    this.readBase.set(base);
    this.readIndex.set(index);
    this.readLength.set(length ?? -1);
    if (unit) this.readsUnit.set(unit);
    if (unit && negative) this.readsNegative.set(negative);
  }

  /** Not in the same step as a `load`. */
  clear(register: Register): void {
    this.do(`load_${register}`);
  }

  store(register: Exclude<Register, "b">, base: Signal, index: Signal | number): void {
    this.do("write");
    if (register !== "a") this.do(`store_${register}`);
    this.writeBase.set(base);
    this.writeIndex.set(index);
  }

  /** Moves the position register to the digit that `position` has in its word. */
  mark(position: Signal): void {
    this.marking.set(1);
    this.markedDigit.set(this.geometry.digitOf(position));
  }

  /** Puts a digit into Q. */
  insert(digit: Signal, position: Signal): void {
    this.do("q_insert");
    this.digit.set(digit);
    this.mark(position);
  }

  /** Has the slices multiply their second operand by `digit`. */
  multiplyBy(digit: Signal): void {
    this.do("multiply", "recode");
    this.digit.set(digit);
  }
}
