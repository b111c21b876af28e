// Long division, a bit a step: the smallest divider, with one subtracter.

import { phases, phasesLatency } from "../../blocks/control/phases.js";
import { Fixed } from "../../blocks/fixed/fixed.js";
import { dividedBy } from "../../blocks/fixed/rounding.js";
import { leadingZeros } from "../../blocks/integer/leading-zeros.js";
import { negatedIf } from "../../blocks/integer/negate.js";
import { widthFor } from "../../math/bits.js";
import { range } from "../../math/lists.js";
import { block } from "../../netlist/draft.js";
import type { Signal, Signals } from "../../netlist/graph.js";
import { gated, mux, not } from "../../netlist/logic.js";
import { shiftLeft, subtract } from "../../netlist/operators.js";
import { dataRegister, registered, when, wire } from "../../netlist/state.js";
import { concat, resize, shiftUp, zeroExtend, zeros } from "../../netlist/wiring.js";
import type { FeedForwardDesign, IterativeDesign } from "../../unit/unit.js";
import { stepsPerClock } from "../../unit/unroll.js";
import { restoringInvariant } from "./div-invariants.js";
import type { DividerOptions, Signs } from "./div-signs.js";
import { heldSigns, magnitudes, signedness } from "./div-signs.js";
import type { Pace } from "./iteration.js";

interface State {
  remainder: Signal;
  /** The dividend's bits leave at the top as the quotient's come in below. */
  quotient: Signal;
}

function restoringStep({ remainder, quotient }: State, divisor: Signal): State {
  const { width } = divisor;
  const extended = concat(remainder, quotient.msb).named("extended");
  // The remainder is less than the divisor, so the difference fits with its sign.
  const difference = subtract(extended, zeroExtend(divisor, width + 1)).named("difference");
  const fits = not(difference.msb).named("fits");
  return {
    remainder: mux(fits, resize(difference, width), resize(extended, width)).named("next_remainder"),
    quotient: shiftUp(quotient, fits),
  };
}

function iterate(state: State, divisor: Signal, count: number): State {
  const purpose = "Brings down a dividend bit, and subtracts the divisor if it fits.";
  return range(count).reduce(
    (before, index) => block(`step${index}`, purpose, () => restoringStep(before, divisor)),
    state,
  );
}

/** A divisor of zero always fits, which leaves all ones and the dividend. */
function results(
  { negativeQuotient, negativeRemainder }: Signs,
  { quotient, remainder }: State,
  width: number,
): Signals {
  return {
    q: negatedIf(negativeQuotient, resize(quotient, width)).named("signed_quotient"),
    r: negatedIf(negativeRemainder, remainder).named("signed_remainder"),
  };
}

function scheduleOf<Clocks>(
  clocks: Clocks,
  earlyExit: boolean,
): Record<"skipping" | "stepping", { clocks: Clocks | 1 } | undefined> {
  return { skipping: earlyExit ? { clocks: 1 } : undefined, stepping: { clocks } };
}

/** The first clocks whose quotient bits would all be 0. There are none for a divisor of zero, which always fits. */
function skippedClocks({ quotient }: State, divisor: Signal, { clocks, perClock }: Pace): Fixed {
  const [dividendZeros, divisorZeros] = [quotient, divisor].map((word, index) =>
    block(["dividend_zeros", "divisor_zeros"][index], "Counts leading zeros.", () => leadingZeros(word)),
  );
  return block("early_exit", "Finds how many clocks of steps the quotient's length leaves out.", () => {
    const idleBits = Fixed.of(dividendZeros.count)
      .minus(Fixed.of(divisorZeros.count))
      .plus(divisor.width - 1)
      .atLeast(0n);
    const skipped = dividedBy(idleBits, BigInt(perClock), 0, "down").atMost(BigInt(clocks - 1));
    return Fixed.of(gated(not(divisorZeros.isZero), skipped.word()).named("skipped_clocks")).within(0n, skipped.max);
  });
}

function sequential(pace: Pace, isSigned: Signal, { start, a, b }: Signals): Signals {
  const { clocks, perClock, earlyExit } = pace;
  const { width } = a;
  const operands = magnitudes(a, b, isSigned);
  const stepClocks = earlyExit ? wire("step_clocks", widthFor(clocks)) : undefined;
  const { begin: load, during, busy, done } = phases(start, scheduleOf(stepClocks ?? clocks, earlyExit));
  const divisor = registered("divisor", operands.divisor, { enable: load });
  const state = { remainder: dataRegister("remainder", width), quotient: dataRegister("quotient", clocks * perClock) };
  const set = (next: State): void => {
    state.remainder.set(next.remainder);
    state.quotient.set(next.quotient);
  };
  const next = iterate(state, divisor, perClock);
  when(during.stepping, () => set(next));
  if (stepClocks) {
    const skipped = skippedClocks(state, divisor, pace);
    stepClocks.drive(skipped.negated().plus(clocks).word(stepClocks.width));
    const both = shiftLeft(concat(zeros(width), state.quotient), skipped.times(perClock).word()).named("skipped_to");
    when(during.skipping, () =>
      set({
        remainder: both.slice(both.width - 1, state.quotient.width),
        quotient: resize(both, state.quotient.width),
      }),
    );
  }
  when(load, () => set({ remainder: zeros(width), quotient: zeroExtend(operands.dividend, state.quotient.width) }));
  return { busy, done, ...results(heldSigns(operands.signs, load), state, width) };
}

export function restoringDivider({
  width,
  signed,
  unroll,
  earlyExit,
}: DividerOptions): FeedForwardDesign | IterativeDesign {
  const perClock = stepsPerClock(unroll, width);
  if (perClock === undefined) {
    return {
      kind: "feed-forward",
      circuit(inputs) {
        const { dividend, divisor, signs } = magnitudes(inputs.a, inputs.b, signedness(inputs, signed));
        return results(signs, iterate({ remainder: zeros(width), quotient: dividend }, divisor, width), width);
      },
    };
  }
  const clocks = Math.ceil(width / perClock);
  const [min, max] = [earlyExit ? 1 : clocks, clocks].map((count) => phasesLatency(scheduleOf(count, earlyExit)));
  return {
    kind: "iterative",
    latency: { min, max },
    invariant: () => (earlyExit ? undefined : restoringInvariant(width, signed, perClock)),
    circuit: (inputs) => sequential({ clocks, perClock, earlyExit }, signedness(inputs, signed), inputs),
  };
}
