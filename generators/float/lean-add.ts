// The adder without subnormals: one path that orders, aligns, adds, normalises and rounds.

import { Fixed } from "../../blocks/fixed/fixed.js";
import { cancelledSign, sumExceptions } from "../../blocks/float/exceptions.js";
import { roundScaled, scaledFor } from "../../blocks/float/round.js";
import { unpackOperand } from "../../blocks/float/unpack.js";
import { barrelRight } from "../../blocks/integer/shifters.js";
import type { FloatFormat } from "../../formats/binary-float.js";
import { widthFor } from "../../math/bits.js";
import { block } from "../../netlist/draft.js";
import type { Signals } from "../../netlist/graph.js";
import { and, gated, invertedIf, mux, not, or, xor } from "../../netlist/logic.js";
import { add, less, subtract } from "../../netlist/operators.js";
import { LOW } from "../../netlist/signal.js";
import { concat, resize, zeros } from "../../netlist/wiring.js";

/** The guard bit and the one below it. A sticky bit follows them. */
const EXTRA_BITS = 2;

export function leanAddCircuit(format: FloatFormat, ports: Signals): Signals {
  const { width, fractionBits, bias } = format;
  const a = unpackOperand(format, ports.a, "a");
  const b = { ...unpackOperand(format, ports.b, "b"), negative: xor(ports.b.msb, ports.sub).named("b_negative") };
  const opposed = xor(a.negative, b.negative).named("opposed");
  const [aField, bField] = [ports.a, ports.b].map((word) => word.slice(width - 2, fractionBits));
  const { larger, smaller, field, distance, negative } = block("swap", "Orders the operands by magnitude.", () => {
    const swapped = less(resize(ports.a, width - 1), resize(ports.b, width - 1)).named("swapped");
    return {
      larger: mux(swapped, b.significand, a.significand).named("larger"),
      smaller: mux(swapped, a.significand, b.significand).named("smaller"),
      field: mux(swapped, bField, aField).named("larger_exponent"),
      distance: mux(swapped, subtract(bField, aField), subtract(aField, bField)).named("distance"),
      negative: mux(swapped, b.negative, a.negative).named("larger_negative"),
    };
  });
  const addend = block("align", "Shifts the smaller significand down, and keeps a sticky bit.", () => {
    const word = concat(smaller, zeros(EXTRA_BITS));
    const nearBits = Math.min(distance.width, widthFor(word.width - 1));
    const isFar = or(...distance.bits().slice(nearBits)).named("far");
    const absent = or(a.zero, b.zero).named("smaller_is_zero");
    const { shifted, sticky } = barrelRight(word, resize(distance, nearBits));
    return concat(gated(not(or(isFar, absent)), shifted), and(or(sticky, isFar), not(absent))).named("aligned");
  });
  const significand = block("adder", "Adds or subtracts the magnitudes.", () =>
    add(concat(LOW, larger, zeros(EXTRA_BITS + 1)), invertedIf(opposed, concat(LOW, addend)), opposed).named("sum"),
  );
  const cleared = and(a.zero, b.zero).named("both_zero");
  const exceptions = sumExceptions(a, b, opposed);
  const scaled = scaledFor(format, { negative, significand, exponent: Fixed.of(field).plus(1 - bias) });
  const cancelled = and(opposed, or(cleared, not(scaled.word.msb)), not(exceptions.infinite)).named("cancelled");
  const shownNegative = mux(cancelled, cancelledSign(ports.rm), negative);
  const { word, flags } = roundScaled(format, scaled, { ...exceptions, negative, shownNegative, cleared }, ports.rm);
  return { y: word, flags };
}
