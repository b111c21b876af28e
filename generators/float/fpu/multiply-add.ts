// Every operation that rounds to a float, on one fused multiply-add.

import { chooseFixed } from "../../../blocks/fixed/choose.js";
import { Fixed } from "../../../blocks/fixed/fixed.js";
import type { FloatClass } from "../../../blocks/float/exceptions.js";
import type { PackedFloat } from "../../../blocks/float/pack.js";
import { roundScaled, scaledFor } from "../../../blocks/float/round.js";
import type { UnpackedFloat } from "../../../blocks/float/unpack.js";
import { negatedIf } from "../../../blocks/integer/negate.js";
import { leadingBits } from "../../../blocks/recurrence/selector.js";
import { BINARY32 } from "../../../formats/binary-float.js";
import {
  and,
  anySet,
  block,
  concat,
  gated,
  HIGH,
  LOW,
  mux,
  not,
  or,
  repeat,
  resize,
  type Signal,
  xor,
  zeros,
} from "../../../netlist/index.js";
import { ADDEND_LEAD, unroundedMultiplyAdd } from "../multiply.js";
import type { OperationTest } from "./operands.js";
import { boxed, type Precisions } from "./operands.js";

export interface Instruction {
  is: OperationTest;
  single: Signal;
  rm: Signal;
  /** In the wide format. */
  a: UnpackedFloat;
  b: UnpackedFloat;
}

function chosen(name: string, select: Signal, ifOne: UnpackedFloat, ifZero: UnpackedFloat): UnpackedFloat {
  if (select.value === 0n) return ifZero;
  const length = Math.max(ifOne.significand.width, ifZero.significand.width);
  const bit = (key: keyof FloatClass): Signal => mux(select, ifOne[key], ifZero[key]).named(`${name}_${key}`);
  return {
    negative: bit("negative"),
    zero: bit("zero"),
    infinite: bit("infinite"),
    nan: bit("nan"),
    invalid: bit("invalid"),
    exponent: chooseFixed(select, ifOne.exponent, ifZero.exponent, `${name}_exponent`),
    significand: mux(select, leadingBits(ifOne.significand, length), leadingBits(ifZero.significand, length)).named(
      `${name}_significand`,
    ),
  };
}

function finite(negative: Signal, significand: Signal, exponent: Fixed): UnpackedFloat {
  return { negative, significand, exponent, zero: LOW, infinite: LOW, nan: LOW, invalid: LOW };
}

export function zeroUnless(wanted: Signal, x: UnpackedFloat, name: string): UnpackedFloat {
  return chosen(name, wanted, x, finite(LOW, zeros(x.significand.width), Fixed.constant(0)));
}

function integerOperand(precisions: Precisions, { is, single }: Instruction, word: Signal): UnpackedFloat {
  const signed = is("fcvt.f.w", "fcvt.f.l");
  const low = resize(word, 32);
  const whole =
    word.width === 32 ? word : mux(is("fcvt.f.l", "fcvt.f.lu"), word, concat(repeat(and(signed, low.msb), 32), low));
  const negative = and(signed, whole.msb).named("integer_negative");
  const exponent = Fixed.constant(word.width - 1).minus(precisions.lostScale(single));
  return finite(negative, negatedIf(negative, whole).named("integer_magnitude"), exponent);
}

/**
 * A sum is a * 1 + b, and a product is a * b + 0. A converted number or a quotient passes through as the addend, beside a
 * product of no size at the least normal exponent. The aligner then shifts whatever lies below that down to a subnormal.
 */
function operandsFor(precisions: Precisions, instruction: Instruction, given: Addends): UnpackedFloat[] {
  const { is, single, a, b } = instruction;
  const { precision, bias, fractionBits } = precisions.wide;
  const signedIf = (x: UnpackedFloat, flip: Signal): UnpackedFloat => ({ ...x, negative: xor(x.negative, flip) });
  const nothing = (negative: Signal): UnpackedFloat => finite(negative, zeros(precision), Fixed.constant(1 - bias));
  const [adds, divided] = [is("fadd", "fsub").named("adds"), is("fdiv", "fsqrt").named("divided")];
  const fromInteger = is("fcvt.f.w", "fcvt.f.wu", "fcvt.f.l", "fcvt.f.lu").named("from_integer");
  const fromOther = is("fcvt.f.other");
  const passes = or(divided, fromInteger, fromOther, given.rests).named("passes");

  const otherScale = precisions.lostScale(not(single)).minus(precisions.lostScale(single));
  const converted = chosen(
    "converted",
    fromOther,
    { ...a, exponent: a.exponent.plus(otherScale) },
    integerOperand(precisions, instruction, gated(fromInteger, given.integer).named("integer_operand")),
  );
  const term = chosen(
    "term",
    or(is("fmul"), given.rests).named("adds_nothing"),
    nothing(xor(a.negative, b.negative)),
    signedIf(chosen("summand", adds, b, given.c), is("fsub", "fmsub", "fnmadd")),
  );
  const addend = chosen(
    "addend",
    or(fromInteger, fromOther),
    converted,
    chosen("unconverted", divided, given.quotient, term),
  );
  const unit = finite(
    LOW,
    concat(HIGH, zeros(fractionBits)),
    chooseFixed(passes, Fixed.constant(-ADDEND_LEAD - precision), Fixed.constant(0)),
  );
  return [
    chosen("multiplicand", passes, nothing(addend.negative), signedIf(a, is("fnmsub", "fnmadd"))),
    chosen("multiplier", or(adds, passes).named("times_one"), unit, precisions.rescaled(b, single)),
    addend,
  ];
}

/** What may become the addend, beside a and b. */
export interface Addends {
  c: UnpackedFloat;
  integer: Signal;
  quotient: UnpackedFloat;
  /** The quotient's flag. */
  byZero: Signal;
  /** The operation is another path's. */
  rests: Signal;
}

/** One normaliser serves both precisions; only the increment that rounds is there twice. */
export function roundedResult(precisions: Precisions, instruction: Instruction, given: Addends): PackedFloat {
  const { wide } = precisions;
  const { is, single, rm } = instruction;
  const operands = block("operand_selector", "Chooses the factors and the addend for the operation.", () =>
    operandsFor(precisions, instruction, given),
  );
  const divideByZero = and(is("fdiv", "fsqrt"), given.byZero).named("divided_by_zero");
  const value = { ...unroundedMultiplyAdd(wide, operands, rm), divideByZero };
  const scaled = scaledFor(wide, value);
  const whole = roundScaled(wide, scaled, value, rm);
  if (single.value === 0n) return whole;
  const dropped = wide.precision - BINARY32.precision;
  const shortened = {
    ...scaled,
    word: scaled.word.slice(scaled.word.width - 1, dropped),
    sticky: or(scaled.sticky, anySet(resize(scaled.word, dropped))),
  };
  const short = roundScaled(BINARY32, shortened, value, rm);
  return { word: mux(single, boxed(short.word), whole.word), flags: mux(single, short.flags, whole.flags) };
}
