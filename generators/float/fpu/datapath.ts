// The unit's feed-forward part: every operation but the steps of a division or a root.

import { namedCode } from "../../../blocks/control/codes.js";
import type { PackedFloat } from "../../../blocks/float/pack.js";
import { clampedUnits, wholeUnits } from "../../../blocks/float/to-fixed.js";
import type { UnpackedFloat } from "../../../blocks/float/unpack.js";
import { unpackFloat } from "../../../blocks/float/unpack.js";
import { FPU_OPERATIONS } from "../../../formats/riscv-float.js";
import { mapValues } from "../../../math/lists.js";
import type { Signals } from "../../../netlist/index.js";
import {
  and,
  block,
  concat,
  constant,
  fromBits,
  gated,
  mux,
  not,
  or,
  resize,
  reverse,
  type Signal,
  signExtend,
  xor,
  zeroExtend,
} from "../../../netlist/index.js";
import { placeUnit } from "../../../unit/place.js";
import { fpCompareUnit } from "../compare.js";
import { quotientOf } from "./divider.js";
import type { Instruction } from "./multiply-add.js";
import { roundedResult, zeroUnless } from "./multiply-add.js";
import { decoderOf, Precisions } from "./operands.js";

function classMask({ negative, zero, infinite, nan, invalid, significand }: UnpackedFloat): Signal {
  const sizes = [zero, not(or(significand.msb, zero)), and(significand.msb, not(infinite)), and(infinite, not(nan))];
  const withSign = (sign: Signal): Signal => gated(sign, fromBits(sizes).named("size_class"));
  return concat(and(nan, not(invalid)), invalid, withSign(not(negative)), reverse(withSign(negative))).named(
    "class_mask",
  );
}

/** Sign injection, minimum and maximum, comparison and class. `words` are in the wide format. */
function exactResult(
  precisions: Precisions,
  { is, single, a, b }: Instruction,
  words: Record<"a" | "b", Signal>,
): PackedFloat {
  const { width, wide } = precisions;
  const { lt, eq, flags } = placeUnit(
    fpCompareUnit,
    { width },
    { ...words, signaling: is("flt", "fle").named("tests_less") },
    { name: "compare", outputs: ["lt", "eq", "flags"] },
  );
  const orders = is("fmin", "fmax").named("orders");
  const aIsLess = or(lt, and(eq, a.negative));
  const takesB = and(orders, or(a.nan, and(not(b.nan), xor(aIsLess, is("fmin"))))).named("takes_b");
  const taken = mux(takesB, words.b, words.a).named("taken");
  const injected = xor(b.negative, mux(is("fsgnjx"), a.negative, is("fsgnjn"))).named("injected_sign");
  const signed = concat(mux(orders, taken.msb, injected), resize(taken, width - 1));
  const float = mux(and(orders, a.nan, b.nan), constant(width, wide.nan), signed).named("chosen");
  const holds = or(and(is("flt", "fle"), lt), and(is("feq", "fle"), eq)).named("holds");
  const integer = mux(is("fclass"), zeroExtend(classMask(a), width), zeroExtend(holds, width)).named("answer");
  return {
    word: mux(is("feq", "flt", "fle", "fclass"), integer, precisions.narrowed(float, single)).named("exact_result"),
    flags: gated(is("fmin", "fmax", "feq", "flt", "fle").named("compares"), flags).named("exact_flags"),
  };
}

function integerResult(precisions: Precisions, { is, single, a, rm }: Instruction): PackedFloat {
  const { width } = precisions;
  const units = wholeUnits(precisions.rescaled(a, single), { width, fractionBits: 0 }, rm);
  const signed = is("fcvt.w.f", "fcvt.l.f").named("to_signed");
  const short = clampedUnits(units, 32, signed);
  return width === 32
    ? short
    : either("integer", is("fcvt.l.f", "fcvt.lu.f"), clampedUnits(units, width, signed), {
        ...short,
        word: signExtend(short.word, width),
      });
}

function either(name: string, select: Signal, ifOne: PackedFloat, ifZero: PackedFloat): PackedFloat {
  return {
    word: mux(select, ifOne.word, ifZero.word).named(`${name}_result`),
    flags: mux(select, ifOne.flags, ifZero.flags).named(`${name}_flags`),
  };
}

/** Beside the unit's operands it takes the divider's outputs, which while `divided` is 1 stand for the instruction. */
export function datapathCircuit(precisions: Precisions, ports: Signals): Signals {
  const { width, wide } = precisions;
  const { divided } = ports;
  const is = decoderOf(
    width,
    mux(divided, namedCode(ports.op.width, "op", FPU_OPERATIONS, "fdiv"), ports.op).named("operation"),
  );
  const single = Precisions.isSingle(ports.fmt && mux(divided, ports.format, ports.fmt));
  const words = {
    a: precisions.widened(ports.a, xor(single, is("fcvt.f.other")), "a"),
    b: precisions.widened(ports.b, single, "b"),
    c: precisions.widened(ports.c, single, "c"),
  };
  const { a, b, c } = mapValues(words, (word, name) => unpackFloat(wide, word, name));
  const instruction = { is, single, a, b, rm: mux(divided, ports.mode, ports.rm).named("rounding_mode") };
  const toInteger = is("fcvt.w.f", "fcvt.wu.f", "fcvt.l.f", "fcvt.lu.f").named("gives_integer");
  const isExact = is("fsgnj", "fsgnjn", "fsgnjx", "fmin", "fmax", "feq", "flt", "fle", "fclass").named("is_exact");
  const bypasses = or(toInteger, isExact).named("bypasses");
  // Each path sees constants during the others' operations, so that it does not switch.
  const rounded = block(
    "multiply_add",
    "Adds, multiplies and converts to a float, and rounds quotients and roots.",
    () =>
      roundedResult(precisions, instruction, {
        c,
        integer: ports.a,
        quotient: quotientOf(wide, ports),
        byZero: ports.by_zero,
        rests: bypasses,
      }),
  );
  const integer = block("to_integer", "Converts a float to an integer.", () =>
    integerResult(precisions, { ...instruction, a: zeroUnless(toInteger, a, "float") }),
  );
  const exact = block("exact", "Injects signs, compares, classifies, and picks a minimum or a maximum.", () =>
    exactResult(
      precisions,
      instruction,
      mapValues({ a: words.a, b: words.b }, (word, name) => gated(isExact, word).named(`exact_${name}`)),
    ),
  );
  const { word, flags } = either("final", bypasses, either("bypassing", toInteger, integer, exact), rounded);
  return { y: word, flags };
}
