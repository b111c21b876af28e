// One recurrence for division and square root. It leaves the rounding to the multiply-add's path.

import { phases, phasesLatency } from "../../../blocks/control/phases.js";
import { chooseFixed } from "../../../blocks/fixed/choose.js";
import { Fixed } from "../../../blocks/fixed/fixed.js";
import { shiftToTop } from "../../../blocks/float/normalise.js";
import type { FloatOutcome } from "../../../blocks/float/round.js";
import type { UnpackedFloat } from "../../../blocks/float/unpack.js";
import { unpackFloat } from "../../../blocks/float/unpack.js";
import type { FloatFormat } from "../../../formats/binary-float.js";
import { BINARY32 } from "../../../formats/binary-float.js";
import { ROUNDING_MODE_WIDTH } from "../../../formats/ieee-ports.js";
import { widthFor } from "../../../math/bits.js";
import { SQUARE_ROOT } from "../../../math/roots.js";
import type { Module, Signals } from "../../../netlist/index.js";
import {
  concat,
  constant,
  defineModule,
  gated,
  HIGH,
  LOW,
  mux,
  not,
  or,
  registered,
  type Signal,
  wire,
  zeros,
} from "../../../netlist/index.js";
import { heldSignals, iterated, quotientOutcome, recurrenceRegisters, rootOutcome } from "../divide-root.js";
import type { RecurrenceShape } from "../significand-recurrence.js";
import { stepsFor } from "../significand-recurrence.js";
import { Precisions } from "./operands.js";

/** Radix 2 is for a clock that radix 4 cannot meet. It also takes a clock of its own to unpack the operands. */
export type DividerRadix = 2 | 4;

function shapeFor({ precision }: FloatFormat, radix: DividerRadix): RecurrenceShape {
  return { precision, radix, root: SQUARE_ROOT, quotient: true };
}

type Schedule<Clocks> = Record<"normalising" | "settling", { clocks: 1 }> & {
  unpacking: { clocks: 1 } | undefined;
  stepping: { clocks: Clocks };
};

function scheduleFor<Clocks>(steps: Clocks, radix: DividerRadix): Schedule<Clocks> {
  return {
    unpacking: radix === 2 ? { clocks: 1 } : undefined,
    normalising: { clocks: 1 },
    stepping: { clocks: steps },
    settling: { clocks: 1 },
  };
}

function heldFixed(name: string, value: Fixed, enable: Signal): Fixed {
  if (value.min === value.max) return value;
  return Fixed.of(registered(name, value.word(), { enable }), value).within(value.min, value.max);
}

function heldFloat(name: string, x: UnpackedFloat, exponent: Fixed, enable: Signal): UnpackedFloat {
  const fields = ["significand", "negative", "zero", "infinite", "nan", "invalid"] as const;
  const held = fields.map((field) => [field, registered(`${name}_${field}`, x[field], { enable })]);
  return { ...Object.fromEntries(held), exponent: heldFixed(`${name}_exponent`, exponent, enable) };
}

/** From `start` to `done`. */
export function dividerLatency(format: FloatFormat, radix: DividerRadix): number {
  return phasesLatency(scheduleFor(stepsFor(shapeFor(format, radix)), radix));
}

/** The range of a quotient's exponent. */
function quotientExponent({ bias, precision }: FloatFormat, word: Signal): Fixed {
  return Fixed.of(word, { signed: true })
    .within(BigInt(-bias - precision), BigInt(3 * bias + precision))
    .minus(bias);
}

/** The divider's result, from its outputs. Its significand's lowest bit is sticky. */
export function quotientOf(
  format: FloatFormat,
  { significand, exponent, negative, infinite, nan, invalid }: Signals,
): UnpackedFloat {
  return { significand, exponent: quotientExponent(format, exponent), negative, infinite, nan, invalid, zero: LOW };
}

/** What stands for the divider's outputs in a unit that has none: the result of an invalid operation. */
export function absentQuotient(format: FloatFormat): Signals {
  const words = { significand: zeros(format.precision + 2), exponent: zeros(exponentWidthOf(format)) };
  return { ...words, negative: LOW, infinite: LOW, nan: HIGH, invalid: HIGH, by_zero: LOW };
}

const exponentWidthOf = ({ bias, precision }: FloatFormat): number => widthFor(3 * bias + precision) + 1;

function dividerCircuit(
  precisions: Precisions,
  radix: DividerRadix,
  { start, divides: given, fmt, rm, ...words }: Signals,
): Signals {
  const { wide } = precisions;
  const single = Precisions.isSingle(fmt);
  const [steps, singleSteps] = [wide, BINARY32].map((format) => stepsFor(shapeFor(format, radix)));
  const capture = wire("capture", 1);
  const modes = heldSignals({ rm, ...(fmt && { fmt }) }, capture);
  // The digits come in from the top, so a single is finished sooner.
  const [all, fewer] = [steps, singleSteps].map((count) => constant(widthFor(steps), count));
  const { begin, during, busy, done } = phases(
    start,
    scheduleFor(modes.fmt ? mux(modes.fmt, all, fewer) : steps, radix),
  );
  capture.drive(begin);
  const load = radix === 2 ? during.unpacking : begin;

  const [dividend, other] = ["a", "b"].map((name) =>
    unpackFloat(wide, precisions.widened(words[name], single, name), name),
  );
  // Dividing a single's radicand by its lost scale once more leaves the root with the same loss as any single.
  const scaled = {
    ...other,
    significand: or(other.significand, concat(not(given), zeros(wide.fractionBits))).named("given_divisor"),
    exponent: chooseFixed(given, other.exponent, Fixed.constant(0), "divisor_exponent").plus(
      precisions.lostScale(single),
    ),
  };
  // Only the difference of the exponents counts, so the dividend takes it along.
  const [a, divisor] =
    radix === 2
      ? [
          heldFloat("dividend", dividend, dividend.exponent.minus(scaled.exponent), begin),
          heldFloat("unpacked_divisor", scaled, Fixed.constant(0), begin),
        ]
      : [dividend, scaled];
  const divides = radix === 2 ? registered("is_division", given, { enable: begin }) : given;
  const shiftOf = ({ significand }: UnpackedFloat, index: number): Fixed =>
    heldFixed(`unpacked_shift${index}`, shiftToTop(significand, `${"ab"[index]}_`), begin);
  const known = radix === 2 ? [dividend, scaled].map(shiftOf) : undefined;
  const [ofQuotient, ofRoot] = [quotientOutcome(a, divisor), { ...rootOutcome(a, SQUARE_ROOT), negative: a.negative }];
  const chosen = (key: keyof FloatOutcome): Signal => mux(divides, ofQuotient[key] ?? LOW, ofRoot[key] ?? LOW);
  const { cleared, ...outcome } = heldSignals(
    {
      negative: chosen("negative"),
      cleared: chosen("cleared"),
      infinite: chosen("infinite"),
      nan: chosen("nan"),
      invalid: chosen("invalid"),
      by_zero: chosen("divideByZero"),
    },
    load,
  );

  const registers = recurrenceRegisters();
  const result = iterated(
    wide,
    shapeFor(wide, radix),
    steps,
    { a, b: divisor, divides, known },
    { ...during, load, perClock: 1, registers },
  );
  const significand = registers.word.keep(
    "unrounded",
    during.settling,
    gated(not(cleared), concat(result.significand, result.sticky)),
  );
  for (const register of Object.values(registers)) register.close();
  const exponent = result.exponent.plus(wide.bias).word(exponentWidthOf(wide));
  return { busy, done, significand, exponent, ...outcome, mode: modes.rm, ...(modes.fmt && { format: modes.fmt }) };
}

/** It holds its outputs from `done` until the next `start`. */
export function dividerModule(precisions: Precisions, radix: DividerRadix): Module {
  const { width } = precisions;
  const inputs: Record<string, number> = {
    start: 1,
    divides: 1,
    a: width,
    b: width,
    rm: ROUNDING_MODE_WIDTH,
    ...(width === 64 && { fmt: 1 }),
  };
  return defineModule(
    "divider",
    inputs,
    (ports) => dividerCircuit(precisions, radix, ports),
    `Divides or takes a square root, ${radix === 4 ? "two bits" : "a bit"} a clock, and leaves the result unrounded.`,
  );
}
