// What the scalar multipliers share: a microprogram's sequencer, and a register file with two read buses.

import type { OperationControl } from "../../blocks/control/operation.js";
import { operationControl } from "../../blocks/control/operation.js";
import { widthFor } from "../../math/bits.js";
import { total } from "../../math/lists.js";
import type { Signals } from "../../netlist/index.js";
import {
  add,
  and,
  controlRegister,
  dataRegister,
  equal,
  isZero,
  LOW,
  mux,
  not,
  or,
  registered,
  type Signal,
  selectOneHot,
  shiftUp,
  subtract,
  type Variable,
  when,
} from "../../netlist/index.js";

export type Instruction<Register extends string, Operation extends string, Source extends string> = readonly [
  target: Register,
  operation: Operation,
  left: Register | Source,
  right: Register | Source,
];
type AnyInstruction = Instruction<string, string, string>;

/** A part of the program. With `eachBitOf`, it runs once for each bit of the scalar k or of a constant, highest first. */
export interface Routine<Line = AnyInstruction> {
  lines: readonly Line[];
  eachBitOf?: "k" | bigint;
}

/** From `start` to `done`. `waits` has the clocks of the operations that take more than their issue. */
export function programClocks(routines: readonly Routine[], bits: number, waits: Record<string, number>): number {
  const once = ({ lines }: Routine): number => total(lines.map(([, operation]) => 2 + (waits[operation] ?? 0)));
  return 1 + total(routines.map((routine) => once(routine) * (routine.eachBitOf === undefined ? 1 : bits)));
}

const FIELDS = { target: 0, left: 2, right: 3 } as const;

export class PointMachine<Register extends string, Operation extends string> {
  readonly busy: Signal;
  readonly load: Signal;
  /** The second clock of an instruction. The first decodes it into registers, which keeps decoding off the data's path. */
  readonly issue: Signal;
  /** The bit that a loop has reached. It is 0 after the loop. */
  readonly bit: Signal;
  readonly registers: Record<Register, Variable>;
  private readonly control: OperationControl;
  private readonly lines: readonly AnyInstruction[];
  private readonly decoding = controlRegister("decoding");
  private readonly counter: Variable;
  private readonly scalar: Variable;
  private readonly decoded: Signals = {};

  /** While the bit is 1, a register that has a partner is exchanged with it. */
  constructor(
    private readonly routines: readonly Routine<Instruction<Register, Operation, string>>[],
    names: readonly Register[],
    private readonly inputs: { start: Signal; k: Signal },
    private readonly partners: Partial<Record<string, Register>> = {},
  ) {
    const { width } = inputs.k;
    this.control = operationControl(inputs.start);
    ({ busy: this.busy, load: this.load } = this.control);
    this.lines = routines.flatMap(({ lines }) => lines);
    this.counter = dataRegister("program_counter", widthFor(this.lines.length - 1));
    this.scalar = dataRegister("scalar", width);
    this.bit = this.scalar.msb;
    this.issue = registered("issue", this.decoding, { reset: 0 });
    this.registers = Object.fromEntries(names.map((name) => [name, dataRegister(name, width)])) as Record<
      Register,
      Variable
    >;
  }

  runs(operation: Operation): Signal {
    return this.held(
      `runs_${operation}`,
      this.where(([, own]) => own === operation),
    );
  }

  /** The instruction's two operands, from the registers or these other words. Any other name reads as zero. */
  operands(others: Signals): Signal[] {
    const sources = Object.entries<Signal>({ ...this.registers, ...others });
    return (["left", "right"] as const).map((field) =>
      selectOneHot(sources.map(([name, word]) => [this.names(field, name), word])).named(field),
    );
  }

  /** Ends the instruction with this result in each clock where `finished` is 1, and returns `done`. */
  complete(finished: Signal, result: Signal): Signal {
    for (const [name, register] of Object.entries<Variable>(this.registers))
      when(and(finished, this.names("target", name)), () => register.set(result));
    this.advance(finished);
    const last = and(finished, this.at(this.lines.length - 1)).named("last");
    this.decoding.set(or(this.load, and(finished, not(last))));
    return this.control.endsWith(last);
  }

  private advance(finished: Signal): void {
    const { counter, scalar } = this;
    const bitsLeft = dataRegister("bits_left", widthFor(scalar.width - 1));
    const begin = (bits: Routine["eachBitOf"]): void => {
      if (bits === undefined) return;
      scalar.set(bits === "k" ? this.inputs.k : bits);
      bitsLeft.set(scalar.width - 1);
    };
    when(finished, () => {
      counter.set(add(counter, 1));
      let first = 0;
      for (const [index, { lines, eachBitOf }] of this.routines.entries()) {
        when(this.at(first + lines.length - 1), () => {
          const goOn = (): void => begin(this.routines[index + 1]?.eachBitOf);
          if (eachBitOf === undefined) return goOn();
          scalar.set(shiftUp(scalar, 1));
          bitsLeft.set(subtract(bitsLeft, 1));
          return when(isZero(bitsLeft), goOn, () => counter.set(first));
        });
        first += lines.length;
      }
    });
    when(this.load, () => {
      counter.set(0);
      begin(this.routines[0].eachBitOf);
    });
  }

  private at(line: number): Signal {
    return equal(this.counter, line).named("at_line", line);
  }

  private where(holds: (instruction: AnyInstruction) => boolean): Signal {
    return or(...this.lines.flatMap((instruction, line) => (holds(instruction) ? [this.at(line)] : [])));
  }

  private held(name: string, select: Signal): Signal {
    this.decoded[name] ??= select === LOW ? LOW : registered(name, select);
    return this.decoded[name];
  }

  /** Whether the instruction has this register or constant in that field. */
  private names(field: keyof typeof FIELDS, source: string): Signal {
    const named = (name: string): Signal => this.where((instruction) => instruction[FIELDS[field]] === name);
    const partner = this.partners[source];
    return this.held(`${field}_is_${source}`, partner ? mux(this.bit, named(partner), named(source)) : named(source));
  }
}
