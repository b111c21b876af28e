// Division and roots around their recurrence: normalise the operands, take the steps, and round.

import { phases, phasesLatency } from "../../blocks/control/phases.js";
import { SharedRegister } from "../../blocks/control/shared-register.js";
import { Fixed } from "../../blocks/fixed/fixed.js";
import type { FloatClass } from "../../blocks/float/exceptions.js";
import { shiftToTop } from "../../blocks/float/normalise.js";
import type { FloatOutcome } from "../../blocks/float/round.js";
import { roundFloat, roundScaled, scaledFor } from "../../blocks/float/round.js";
import type { UnpackedFloat } from "../../blocks/float/unpack.js";
import { unpackOperand } from "../../blocks/float/unpack.js";
import { barrelLeft } from "../../blocks/integer/shifters.js";
import { clockedSteps, unrolledSteps } from "../../blocks/recurrence/root-steps.js";
import type { FloatFormat } from "../../formats/binary-float.js";
import { FLAGS_WIDTH } from "../../formats/ieee-ports.js";
import { mapValues } from "../../math/lists.js";
import { type RootKind, SQUARE_ROOT } from "../../math/roots.js";
import { block } from "../../netlist/draft.js";
import type { Signal, Signals } from "../../netlist/graph.js";
import { and, not, or, xor } from "../../netlist/logic.js";
import { snakeCase } from "../../netlist/names.js";
import { HIGH, LOW } from "../../netlist/signal.js";
import { dataRegister, registered, when } from "../../netlist/state.js";
import { concat, resize } from "../../netlist/wiring.js";
import type { FeedForwardDesign, IterativeDesign } from "../../unit/unit.js";
import { stepsPerClock } from "../../unit/unroll.js";
import type { FormatOptions } from "../float-options.js";
import { formatOf } from "../float-options.js";
import { withRounding } from "./contract.js";
import { quotientInvariant, rootInvariant } from "./recurrence-invariants.js";
import type { NormalOperands, RecurrenceKind, RecurrenceResult, RecurrenceShape } from "./significand-recurrence.js";
import { SignificandRecurrence, stepsFor } from "./significand-recurrence.js";

/** A radicand; or a dividend and a divisor, and with both operations in one datapath, which of them this is. */
export interface RecurrenceOperands {
  /** Each operand's `shiftToTop`, if an earlier clock has found it. */
  known?: readonly Fixed[];
  a: UnpackedFloat;
  b?: UnpackedFloat;
  divides: Signal;
}

export function quotientOutcome(a: FloatClass, b: FloatClass): FloatOutcome {
  const eitherNan = or(a.nan, b.nan).named("either_nan");
  const undefinedRatio = or(and(a.zero, b.zero), and(a.infinite, b.infinite, not(eitherNan))).named("undefined_ratio");
  return {
    negative: xor(a.negative, b.negative),
    cleared: or(a.zero, b.infinite),
    infinite: or(a.infinite, b.zero),
    nan: or(eitherNan, undefinedRatio),
    invalid: or(a.invalid, b.invalid, undefinedRatio),
    divideByZero: and(b.zero, not(a.zero), not(a.infinite)),
  };
}

export function rootOutcome(a: FloatClass, { degree, reciprocal }: RootKind): FloatOutcome {
  const isOdd = degree % 2 === 1;
  const imaginary = isOdd ? LOW : and(a.negative, not(a.zero), not(a.nan)).named("imaginary");
  return {
    negative: isOdd ? a.negative : LOW,
    shownNegative: isOdd ? undefined : a.negative,
    cleared: reciprocal ? a.infinite : a.zero,
    infinite: reciprocal ? a.zero : a.infinite,
    nan: or(a.nan, imaginary),
    invalid: or(a.invalid, imaginary),
    divideByZero: reciprocal ? a.zero : LOW,
  };
}

/** The leading zeros of each significand, and the exponent that is left when they are gone. */
function scalesOf(
  { flushes }: FloatFormat,
  { a, b, known }: RecurrenceOperands,
): { shifts: Signal[]; exponent: Fixed } {
  const operands = b ? [a, b] : [a];
  const shiftOf = ({ significand }: UnpackedFloat, index: number): Fixed =>
    flushes ? Fixed.constant(0) : shiftToTop(significand, `${"ab"[index]}_`);
  const shifts = known ?? operands.map(shiftOf);
  const [own, divisor = 0] = operands.map(({ exponent }, index) => exponent.minus(shifts[index]));
  return { shifts: shifts.map((shift) => shift.word()), exponent: own.minus(divisor) };
}

/** A zero's result comes from its class, so here it may count as any number. */
function movedToTop(name: string, significand: Signal, shift: Signal): Signal {
  if (shift.value === 0n) return significand;
  return block(`${name}_normaliser`, "Shifts a subnormal operand's leading one to the top.", () =>
    concat(HIGH, resize(barrelLeft(significand, shift).named(`${name}_shifted`), significand.width - 1)).named(
      `${name}_normalised`,
    ),
  );
}

function unrolled(format: FloatFormat, shape: RecurrenceShape, operands: RecurrenceOperands): RecurrenceResult {
  const { a, b, divides } = operands;
  const steps = stepsFor(shape);
  const recurrence = new SignificandRecurrence(shape, steps);
  const { shifts, exponent } = scalesOf(format, operands);
  const normal = {
    exponent,
    divides,
    significand: movedToTop("a", a.significand, shifts[0]),
    divisor: b && movedToTop("b", b.significand, shifts[1]),
  };
  const first = recurrence.begin(normal);
  const last = unrolledSteps(recurrence.path, steps, first.state, ...recurrence.guidance(first.cell, normal));
  return recurrence.result(last, first.exponent);
}

/** Each of the signals as it was when `enable` was 1. Constants need no register. */
export function heldSignals<Held extends Partial<Signals>>(signals: Held, enable: Signal): Held {
  const hold = (signal: Signal | undefined, name: string): Signal | undefined =>
    signal && signal.value === undefined ? registered(`held_${snakeCase(name)}`, signal, { enable }) : signal;
  return mapValues<string, Signal | undefined, Signal | undefined>(signals, hold) as Held;
}

export interface Iteration {
  load: Signal;
  /** Follows `load`, unless the format flushes. */
  normalising: Signal;
  stepping: Signal;
  perClock: number;
  /** Both are free again after the last step, when the result is read. */
  registers: Record<"word" | "exponent", SharedRegister>;
}

/** The result is right in the clock after the last of at most `steps` steps. */
export function iterated(
  format: FloatFormat,
  shape: RecurrenceShape,
  steps: number,
  operands: RecurrenceOperands,
  iteration: Iteration,
): RecurrenceResult {
  const { load, normalising, registers } = iteration;
  const { a, b } = operands;
  const recurrence = new SignificandRecurrence(shape, steps);
  const keptExponent = (name: string, enable: Signal, value: Fixed): Fixed => {
    const biased = value.plus(format.bias);
    const word = registers.exponent.keep(name, enable, biased.word().named(`new_${name}`));
    return Fixed.of(word, { signed: biased.signed }).within(biased.min, biased.max).minus(format.bias);
  };
  const { shifts, exponent } = scalesOf(format, operands);
  const { divides, aShift, bShift } = heldSignals(
    { divides: operands.divides, aShift: shifts[0], bShift: shifts[1] },
    load,
  );
  const held = b && dataRegister("divisor", b.significand.width - Number(format.flushes));
  let normal: NormalOperands = {
    exponent,
    significand: a.significand,
    divisor: b?.significand,
    divides: operands.divides,
  };
  if (held) when(load, () => held.set(resize(b.significand, held.width)));
  if (!format.flushes) {
    const divisor = held && movedToTop("b", held, bShift);
    if (held && divisor) when(normalising, () => held.set(divisor));
    const significand = movedToTop("a", registers.word.keep("operand", load, a.significand), aShift);
    normal = { exponent: keptExponent("operand_exponent", load, exponent), significand, divisor, divides };
  }
  const beginning = format.flushes ? load : normalising;
  const first = recurrence.begin(normal);
  const isKept = !format.flushes && first.exponent === normal.exponent;
  const top = isKept ? first.exponent : keptExponent("result_exponent", beginning, first.exponent);
  const guidance = recurrence.guidance(heldSignals({ cell: first.cell }, beginning).cell, {
    divisor: held && concat(HIGH, resize(held, format.fractionBits)),
    divides,
  });
  return recurrence.result(clockedSteps(recurrence.path, { ...iteration, beginning }, first.state, ...guidance), top);
}

export function recurrenceRegisters(): Iteration["registers"] {
  return { word: new SharedRegister("held_word"), exponent: new SharedRegister("held_exponent") };
}

function unpacked(
  format: FloatFormat,
  { root }: RecurrenceKind,
  ports: Signals,
): { operands: RecurrenceOperands; outcome: FloatOutcome } {
  const a = unpackOperand(format, ports.a, "a");
  if (root) return { operands: { a, divides: LOW }, outcome: rootOutcome(a, root) };
  const b = unpackOperand(format, ports.b, "b");
  return { operands: { a, b, divides: HIGH }, outcome: quotientOutcome(a, b) };
}

type Schedule = Record<"stepping" | "settling" | "rounding", { clocks: number }> & {
  normalising: { clocks: 1 } | undefined;
};

function sequential(
  format: FloatFormat,
  shape: RecurrenceShape,
  schedule: Schedule,
  perClock: number,
  ports: Signals,
): Signals {
  const { begin: load, during, busy, done } = phases(ports.start, schedule);
  const { operands, outcome } = unpacked(format, shape, ports);
  const { rm, ...held } = heldSignals({ ...outcome, rm: ports.rm }, load);
  const registers = recurrenceRegisters();
  const value = iterated(format, shape, schedule.stepping.clocks * perClock, operands, {
    ...during,
    load,
    perClock,
    registers,
  });
  const scaled = scaledFor(format, { ...value, negative: held.negative });
  const bits = registers.word.keep("unrounded", during.settling, concat(scaled.word, scaled.sticky));
  const settled = {
    ...scaled,
    ...heldSignals({ below: scaled.below }, during.settling),
    word: concat(scaled.word.msb.value ? HIGH : bits.msb, bits.slice(bits.width - 2, 1)),
    sticky: bits.bit(0),
    exponent: registers.exponent.keep("unrounded_exponent", during.settling, scaled.exponent),
  };
  const { word, flags } = roundScaled(format, settled, held, rm);
  const { fractionBits, width } = format;
  const lower = registers.word.keep("fraction_and_flags", during.rounding, concat(resize(word, fractionBits), flags));
  const upper = registers.exponent.keep("sign_and_exponent", during.rounding, word.slice(width - 1, fractionBits));
  for (const register of Object.values(registers)) register.close();
  return { busy, done, y: concat(upper, lower.slice(lower.width - 1, FLAGS_WIDTH)), flags: resize(lower, FLAGS_WIDTH) };
}

export function recurrenceDesign(
  kind: RecurrenceKind,
  options: FormatOptions & { unroll?: string },
): FeedForwardDesign | IterativeDesign {
  const format = formatOf(options);
  const shape = { ...kind, precision: format.precision };
  const steps = stepsFor(shape);
  const perClock = stepsPerClock(options.unroll, steps);
  if (perClock === undefined) {
    return {
      kind: "feed-forward",
      circuit(ports) {
        const { operands, outcome } = unpacked(format, shape, ports);
        const { word, flags } = roundFloat(
          format,
          { ...unrolled(format, shape, operands), ...outcome },
          withRounding(ports, options.rounding).rm,
        );
        return { y: word, flags };
      },
    };
  }
  const schedule: Schedule = {
    normalising: format.flushes ? undefined : { clocks: 1 },
    stepping: { clocks: Math.ceil(steps / perClock) },
    settling: { clocks: 1 },
    rounding: { clocks: 1 },
  };
  return {
    kind: "iterative",
    latency: phasesLatency(schedule),
    invariant() {
      const { clocks } = schedule.stepping;
      const { path } = new SignificandRecurrence(shape, clocks * perClock);
      const [firstClock, bitsPerClock] = [schedule.normalising ? 2 : 1, perClock * Math.log2(kind.radix)];
      const course = { format, path, firstClock, clocks, bitsPerClock };
      return kind.quotient ? quotientInvariant(course) : kind.root === SQUARE_ROOT ? rootInvariant(course) : undefined;
    },
    circuit: (ports) => sequential(format, shape, schedule, perClock, withRounding(ports, options.rounding)),
  };
}
