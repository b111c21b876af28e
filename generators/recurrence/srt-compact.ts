// The SRT divider at one step a clock. That leaves time for one rotator to do all three shifts, and for the quotient to
// borrow as its digits come.

import { phases } from "../../blocks/control/phases.js";
import { negatedIf } from "../../blocks/integer/negate.js";
import { rotatedLeft } from "../../blocks/integer/shifters.js";
import { thermometer } from "../../blocks/integer/thermometer.js";
import type { Digit } from "../../blocks/redundant/on-the-fly.js";
import type { Signals } from "../../netlist/index.js";
import {
  add,
  and,
  anySet,
  block,
  concat,
  dataRegister,
  fromBits,
  gated,
  LOW,
  mux,
  not,
  or,
  registered,
  repeat,
  resize,
  reverse,
  type Signal,
  shiftUp,
  subtract,
  xor,
  zeroExtend,
  zeros,
} from "../../netlist/index.js";
import { heldSigns, magnitudes } from "./div-signs.js";
import type { Choices } from "./srt-datapath.js";
import { assign, type Datapath, HOLDS, scheduleOf } from "./srt-datapath.js";

export const ONE_QUOTIENT_REGISTER =
  "The quotient is kept in one register, which a negative digit decrements; the papers keep two.";

/** The digit modulo the radix: what is appended once a negative digit has borrowed. */
function residueOf({ plus, minus }: Digit, radix: number): Signal {
  const width = Math.log2(radix);
  const [positive, negative] = [plus, minus].map((part) => resize(part, width));
  // Negation keeps the lowest 1, and inverts all above it.
  const negated = negative.bits().map((bit, index) => xor(bit, or(...negative.bits().slice(0, index))));
  return or(positive, fromBits(negated));
}

export function compactDivider(path: Datapath, steps: number, isSigned: Signal, { start, a, b }: Signals): Signals {
  const { size } = path;
  const signed = isSigned !== LOW;
  const operands = magnitudes(a, b, isSigned);
  const { begin: load, during, busy, done } = phases(start, scheduleOf(steps));
  const { normalising, stepping, summing, correcting, finishing } = during;
  const { byZero, negativeQuotient, negativeRemainder } = heldSigns(operands.signs, load);
  const isFirstStep = registered("first_step", normalising, { reset: 0 });
  const distance = registered("distance", path.distance(operands.divisor), { enable: load });
  const divisor = dataRegister("divisor", size).explained(
    "The dividend, then the divisor; at the end, the remainder with its bits in reverse.",
  );
  const blank = path.initial(zeros(1));
  const [sum, carry, plus, minus] = (["sum", "carry", "plus", "minus"] as const).map((name) =>
    dataRegister(name, blank[name].width).explained(HOLDS[name]),
  );
  const quotient = dataRegister("quotient", blank.first.width).explained(
    "The dividend leaves at the top as the quotient comes in below.",
  );

  const rotated = block("rotator", "Moves up the dividend, then the divisor, and last the reversed remainder.", () =>
    rotatedLeft(divisor, distance).named("rotated"),
  );
  const initial = block("splitter", "Parts the dividend's bits that went round from those that did not.", () => {
    const stayed = thermometer(distance, size).named("stayed");
    return path.initial(concat(and(rotated, not(stayed)), and(rotated, stayed)));
  });
  // One adder hands on the divisor, sums the residual's words, and adds the divisor back if that sum was negative.
  const total = add(sum, carry).named("total");
  // The first step's digit is 0, so only its selection needs the divisor, which is being normalised just then.
  const selectsBy = mux(isFirstStep, rotated, divisor).named("normalised");
  const next = path.iterate({ ...blank, sum, carry, first: quotient, plus, minus }, { value: divisor, selectsBy }, 1);

  assign(divisor, [
    [load, operands.dividend],
    [or(normalising, correcting).named("taking_total"), reverse(resize(total, size))],
    [or(isFirstStep, finishing).named("rotating"), rotated],
  ]);
  const remainderIn = (word: Signal): Signal => resize(reverse(word), a.width);
  // A signed remainder ends up in `sum`, which holds it until the next load.
  const remainderSteps: Choices = signed
    ? [
        [finishing, negatedIf(negativeRemainder, remainderIn(rotated))],
        [not(or(busy, load)).named("idle"), resize(sum, a.width)],
      ]
    : [];
  assign(sum, [[normalising, initial.sum], [summing, total], ...remainderSteps, [stepping, next.sum]], false);
  assign(
    carry,
    [
      [load, reverse(zeroExtend(operands.divisor, size))],
      [and(summing, total.msb), divisor],
      [stepping, next.carry],
    ],
    false,
  );
  plus.set(gated(stepping, next.plus));
  minus.set(gated(stepping, next.minus));

  // The digits so far never sum to less than 0, so no borrow reaches the dividend's bits. And -q is ~(q - 1).
  const negating = and(finishing, negativeQuotient).named("negating");
  const takesOne = or(and(stepping, anySet(minus)), and(correcting, sum.msb), negating);
  const lessened = subtract(quotient, 0, and(takesOne, not(byZero)).named("borrows")).named("lessened");
  const residue = residueOf({ plus, minus }, path.scheme.radix);
  const appended = or(residue, repeat(byZero, residue.width)).named("appended");
  assign(
    quotient,
    [
      [normalising, initial.first],
      [stepping, shiftUp(lessened, appended)],
      [negating, not(resize(lessened, a.width))],
      [not(or(normalising, stepping, negating)).named("keeping"), resize(lessened, a.width)],
    ],
    false,
  );
  return { busy, done, q: resize(quotient, a.width), r: signed ? resize(sum, a.width) : remainderIn(divisor) };
}
