// An integer divider around the SRT step: normalise, iterate, add up the residual, correct, and shift back.

import { phases, phasesLatency } from "../../blocks/control/phases.js";
import { negatedIf } from "../../blocks/integer/negate.js";
import type { SrtScheme } from "../../blocks/recurrence/srt-step.js";
import { widthFor } from "../../math/bits.js";
import { mapValues } from "../../math/lists.js";
import {
  add,
  and,
  block,
  dataRegister,
  gated,
  or,
  registered,
  resize,
  reverse,
  type Signal,
  type Signals,
  shiftLeft,
  shiftRight,
  subtract,
  zeroExtend,
  zeros,
} from "../../netlist/index.js";
import { constant, LOW } from "../../netlist/signal.js";
import { wire } from "../../netlist/state.js";
import type { FeedForwardDesign, IterativeDesign } from "../../unit/unit.js";
import { stepsPerClock } from "../../unit/unroll.js";
import { srtInvariant } from "./div-invariants.js";
import type { DividerOptions } from "./div-signs.js";
import { heldSigns, magnitudes, signedness, signedQuotient } from "./div-signs.js";
import type { Pace } from "./iteration.js";
import { compactDivider, ONE_QUOTIENT_REGISTER } from "./srt-compact.js";
import type { Choices } from "./srt-datapath.js";
import { assign, Datapath, divisionSteps, HOLDS, scheduleOf } from "./srt-datapath.js";

function unrolled(path: Datapath, steps: number, isSigned: Signal, { a, b }: Signals): Signals {
  const { dividend, divisor: magnitude, signs } = magnitudes(a, b, isSigned);
  const distance = path.distance(magnitude);
  const divisor = shiftLeft(zeroExtend(magnitude, path.size), distance).named("divisor");
  const state = path.iterate(
    path.initial(path.shiftedDividend(dividend, distance)),
    { value: divisor, triple: path.tripled(divisor) },
    steps,
  );
  return block(
    "correction",
    "Adds up the residual, corrects a quotient that went one too far, and restores the scale and signs.",
    () => {
      const residual = add(state.sum, state.carry).named("residual");
      const restored = add(resize(residual, path.size), gated(residual.msb, divisor)).named("restored");
      return {
        q: signedQuotient(signs, path.quotient(state, residual.msb)).named("signed_quotient"),
        r: negatedIf(signs.negativeRemainder, resize(shiftRight(restored, distance), a.width)).named("remainder"),
      };
    },
  );
}

function sequential(
  path: Datapath,
  { clocks, perClock, earlyExit }: Pace,
  isSigned: Signal,
  { start, a, b }: Signals,
): Signals {
  const signed = isSigned !== LOW;
  const operands = magnitudes(a, b, isSigned);
  const stepClocks = earlyExit ? wire("step_clocks", widthFor(clocks)) : undefined;
  const { begin: load, during, busy, done } = phases(start, scheduleOf(stepClocks ?? clocks));
  const { normalising, stepping, summing, correcting, finishing } = during;
  const signs = heldSigns(operands.signs, load);
  const distance = registered("distance", path.distance(operands.divisor), { enable: load });
  const divisor = dataRegister("divisor", path.size).explained(
    "The divisor; at the end, the remainder with its bits in reverse.",
  );
  const state = mapValues({ ...path.initial(zeros(1)) }, ({ width }, name) =>
    dataRegister(name, width).explained(HOLDS[name]),
  );
  const { sum, carry, first, second, plus, minus } = state;

  // One shifter normalises the divisor and, on its bits in reverse, moves the remainder back.
  const shifted = shiftLeft(divisor, distance).named("shifted");
  const remainderIn = (word: Signal): Signal => resize(reverse(word), a.width);
  let dividendShift = distance;
  if (stepClocks) {
    const skipped = path.skippedClocks(operands.dividend, load, distance, { clocks, perClock });
    stepClocks.drive(subtract(constant(stepClocks.width, clocks), resize(skipped.clocks, stepClocks.width)));
    dividendShift = skipped.shift;
  }
  const initial = path.initial(path.shiftedDividend(resize(first, a.width), dividendShift, earlyExit));
  // One adder sums the residual's words, and then adds the divisor back if the sum was negative.
  const total = add(sum, carry).named("total");
  // The first step's digit is 0. If that step has a clock to itself, the tripler need not follow the shifter in one.
  const tripled = path.tripled(perClock === 1 ? divisor : shifted);
  const triple = tripled && registered("triple", tripled, { enable: perClock === 1 ? stepping : normalising });
  const next = path.iterate(state, { value: divisor, triple }, perClock);
  assign(divisor, [
    [load, operands.divisor],
    [or(normalising, finishing).named("shifting"), shifted],
    [correcting, reverse(resize(total, path.size))],
  ]);
  const quotient = path.quotient(state, sum.msb);
  const quotientSteps: Choices = signed
    ? [
        [correcting, quotient],
        [finishing, signedQuotient(signs, resize(first, a.width))],
      ]
    : [[correcting, signedQuotient(signs, quotient)]];
  assign(first, [[load, operands.dividend], [normalising, initial.first], [stepping, next.first], ...quotientSteps]);
  assign(second, [
    [normalising, initial.second],
    [stepping, next.second],
  ]);
  // A signed remainder ends up in `sum`, which must then hold it.
  const remainderSteps: Choices = signed ? [[finishing, negatedIf(signs.negativeRemainder, remainderIn(shifted))]] : [];
  assign(sum, [[normalising, initial.sum], [summing, total], ...remainderSteps, [stepping, next.sum]], signed);
  assign(
    carry,
    [
      [and(summing, total.msb), divisor],
      [stepping, next.carry],
    ],
    false,
  );
  plus.set(gated(stepping, next.plus));
  minus.set(gated(stepping, next.minus));
  return { busy, done, q: resize(first, a.width), r: signed ? resize(sum, a.width) : remainderIn(divisor) };
}

export function srtDivider(
  scheme: SrtScheme,
  { width, signed, unroll, earlyExit }: DividerOptions,
): FeedForwardDesign | IterativeDesign {
  const steps = divisionSteps(scheme, width);
  const perClock = stepsPerClock(unroll, steps);
  if (perClock === undefined)
    return {
      kind: "feed-forward",
      circuit: (inputs) => unrolled(new Datapath(scheme, width, steps), steps, signedness(inputs, signed), inputs),
    };
  const clocks = Math.ceil(steps / perClock);
  const [min, max] = [earlyExit ? 1 : clocks, clocks].map((count) => phasesLatency(scheduleOf(count)));
  // The compact divider normalises the divisor a clock later, which leaves none to triple it.
  if (perClock === 1 && !earlyExit && !scheme.hasTripler)
    return {
      kind: "iterative",
      latency: { min, max },
      departures: [ONE_QUOTIENT_REGISTER],
      invariant: () => srtInvariant(scheme, width, signed),
      circuit: (inputs) =>
        compactDivider(new Datapath(scheme, width, steps), steps, signedness(inputs, signed), inputs),
    };
  return {
    kind: "iterative",
    latency: { min, max },
    circuit: (inputs) =>
      sequential(
        new Datapath(scheme, width, clocks * perClock),
        { clocks, perClock, earlyExit },
        signedness(inputs, signed),
        inputs,
      ),
  };
}
