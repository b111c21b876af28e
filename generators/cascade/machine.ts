// The control module's registers, and the small actions that its routines share.
import type { Flow, Steps } from "../../blocks/control/microprogram.js";
import { BUS_BITS, ERRORS, FAILED, type Fault, type Message, OPCODES } from "../../models/cascade.js";
import {
  add,
  anySet,
  constant,
  controlRegister,
  dataRegister,
  equal,
  LOW,
  mux,
  namedConstant,
  or,
  resize,
  type Signal,
  subtract,
  type Variable,
  when,
} from "../../netlist/index.js";
import type { Datapath } from "./datapath.js";
import { DIGIT_BITS } from "./digits.js";
import { type Geometry, LENGTH_BITS } from "./geometry.js";
import { Heap } from "./heap.js";
import type { Instruction, StoredNumber } from "./instruction.js";
import type { MessagePort } from "./message-port.js";

export const OPCODE_BITS = 5;

/** A number that is read. Routines may point it at other digits, but leave its handle. */
export interface Operand {
  handle: Variable;
  base: Variable;
  length: Variable;
  negative: Variable;
  /** With shortcuts: it is 1 or -1. */
  unit?: Variable;
}

/** A number that is being made. */
export interface Target {
  handle: Variable;
  base: Variable;
  descriptor: Variable;
}

export function increment(register: Variable): void {
  register.set(add(register, 1));
}

export function decrement(register: Variable): void {
  register.set(subtract(register, 1));
}

export function pointAt(
  operand: Operand,
  { base, length, negative, unit = LOW }: StoredNumber & { length: Signal; negative: Signal },
): void {
  operand.base.set(base);
  operand.length.set(length);
  operand.negative.set(negative);
  operand.unit?.set(unit);
}

export function opcodeOf(message: Message): Signal {
  return namedConstant(`OP_${message.toUpperCase()}`, OPCODE_BITS, OPCODES[message]);
}

export class Machine {
  readonly opcode = dataRegister("opcode", OPCODE_BITS);
  readonly future = dataRegister("future", 1);
  readonly destroys = dataRegister("destroys", 1);
  /** The latest request. */
  readonly word = dataRegister("word", BUS_BITS);
  /** Of this message; and of any since GETREG. */
  readonly error = dataRegister("error_code", 3);
  readonly lastError = controlRegister("last_error", 3);
  /** The bus words still to come or go. */
  readonly transfers = dataRegister("transfers", BUS_BITS);
  /** A number of digits, in plain binary. */
  readonly total = dataRegister("total", LENGTH_BITS + 2);
  readonly digit = dataRegister("digit", DIGIT_BITS);
  /** Set while the second operand is looked up, or the remainder allocated. The first of each fills both records. */
  readonly second = dataRegister("second", 1);
  readonly a: Operand;
  readonly b: Operand;
  readonly result: Target;
  readonly remainder: Target;
  /** The words to allocate; afterwards, the words of the result. */
  readonly need: Variable;
  /** Count words, in an inner and an outer loop. */
  readonly index: Variable;
  readonly outer: Variable;
  /** Digit positions: the one that is being made, and the one that is looked at. */
  readonly cursor: Variable;
  readonly probe: Variable;
  /** Counts the shifts within a word. */
  readonly shifts: Variable;
  readonly heap: Heap;

  constructor(
    readonly geometry: Geometry,
    readonly flow: Flow,
    readonly port: MessagePort,
    readonly issue: Instruction,
    readonly datapath: Datapath,
  ) {
    const count = (name: string): Variable => dataRegister(name, geometry.countBits);
    const position = (name: string): Variable => dataRegister(name, geometry.positionBits);
    const located = (name: string): Pick<Target, "handle" | "base"> => ({
      handle: count(`${name}_handle`),
      base: count(`${name}_base`),
    });
    [this.a, this.b] = ["a", "b"].map((name) => ({
      ...located(name),
      length: position(`${name}_length`),
      negative: dataRegister(`${name}_negative`, 1),
      unit: geometry.shortcuts ? dataRegister(`${name}_unit`, 1) : undefined,
    }));
    [this.result, this.remainder] = ["result", "remainder"].map((name) => ({
      ...located(name),
      descriptor: count(`${name}_descriptor`),
    }));
    [this.need, this.index, this.outer] = ["need", "index", "outer"].map(count);
    [this.cursor, this.probe] = ["cursor", "probe"].map(position);
    this.shifts = dataRegister("shifts", geometry.digitBits);
    this.heap = new Heap(geometry);
  }

  is(...messages: Message[]): Signal {
    return or(...messages.map((message) => equal(this.opcode, opcodeOf(message)).named(`is_${message}`)));
  }

  isUnit({ unit }: Operand): Signal {
    return unit ?? LOW;
  }

  get failed(): Signal {
    return anySet(this.error).named("failed");
  }

  fail(fault: Fault): void {
    this.error.set(ERRORS[fault]);
    this.lastError.set(ERRORS[fault]);
  }

  goIf(condition: Signal, step: string): void {
    when(condition, () => this.flow.goTo(step));
  }

  /** Waits for a bus cycle, and then completes it and does `body`. */
  private cycle(body: () => void): void {
    this.port.serve.set(this.port.waiting);
    when(this.port.waiting, body, this.flow.stay);
  }

  receive(body: (request: Signal) => void = () => {}): void {
    this.cycle(() => {
      this.word.set(this.port.request);
      body(this.port.request);
    });
  }

  send(value: Signal, body: () => void = () => {}): void {
    this.port.answer.set(resize(value, BUS_BITS));
    this.cycle(body);
  }

  /** Sends the message's error instead, if it has one. */
  sendOrError(value: Signal, body?: () => void): void {
    const report = or(constant(BUS_BITS, FAILED), resize(this.error, BUS_BITS));
    this.send(mux(this.failed, report, resize(value, BUS_BITS)), body);
  }

  /** Steps that bring the four digits from `position` down into the window, by way of A. */
  peek(name: string, digits: StoredNumber, position: Signal): Steps {
    const word = this.geometry.wordOf(position);
    return {
      [`${name}_load`]: () => this.issue.load("a", digits, word),
      [`${name}_tap`]: () => {
        this.issue.mark(position);
        this.issue.do("tap");
        this.issue.load("a", digits, subtract(word, 1));
      },
      [`${name}_tap_below`]: () => {
        this.issue.mark(position);
        this.issue.do("tap_below");
      },
      [`${name}_wait`]: () => {},
    };
  }

  /** Steps that write the sign and length of what was just stored into a descriptor, the last of which does `body`. */
  record(name: string, { descriptor }: Target, body: () => void = () => {}): Steps {
    const { length, negative, unit } = this.datapath.measured;
    return {
      [`${name}_wait`]: () => {},
      [`${name}_words`]: () => this.heap.write(descriptor, "words", this.geometry.wordOf(length), unit),
      [`${name}_digits`]: () => {
        this.heap.write(descriptor, "digits", this.geometry.digitOf(length), negative);
        body();
      },
    };
  }
}
