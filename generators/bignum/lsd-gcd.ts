// The GCD that works from the lowest digits of right-aligned registers. |A| < 2^sizeA and |B| < 2^sizeB always hold.

import { phases } from "../../blocks/control/phases.js";
import { widthFor } from "../../math/bits.js";
import {
  add,
  and,
  anySet,
  concat,
  dataRegister,
  equal,
  isZero,
  less,
  mux,
  not,
  or,
  type Signals,
  subtract,
  when,
  zeroExtend,
} from "../../netlist/index.js";
import type { Bounds } from "../../unit/circuit.js";
import type { CustomDesign } from "../../unit/unit.js";
import {
  type BorrowSave,
  carryFreeAdd,
  chosen,
  digitRegister,
  eachRow,
  fromPort,
  movedDown,
  movedUp,
  namedDigits,
  resized,
  toPort,
  topDigit,
} from "./digits.js";
import { digitGcdAdapter } from "./gcd-adapters.js";
import { type GcdShape, gcdPorts, serialTiming } from "./gcd-ports.js";
import { cofactors, exponentBound } from "./lsd-cofactors.js";
import { chooseStep, LSD_VARIANTS, type LsdVariant, movedBy, multiplied, type Step } from "./lsd-steps.js";
import { operationStack, stackHeight } from "./operation-stack.js";
import { THESIS } from "./thesis.js";

/** Every step lowers the sum of the sizes, and A's stays positive. In L2 an addition does not, but the next step does. */
function mostSteps(width: number, variant: LsdVariant): number {
  return (2 * width - 1) * (variant === "l2" ? 2 : 1);
}

/** (b + q*a) / 2^p. The digits that fall off are all zero, since they are worth a multiple of 2^p. */
function reduced(variant: LsdVariant, step: Step, a: BorrowSave, b: BorrowSave): BorrowSave {
  const { multiples, shifts } = LSD_VARIANTS[variant];
  const { width } = a.plus;
  const wide = (word: BorrowSave): BorrowSave => resized(word, width + multiples.length - 1);
  const multiple = namedDigits("multiple", multiplied(step, multiples.length, wide(a)));
  const { sum, carry } = carryFreeAdd("digit_adder", wide(b), multiple);
  const whole = eachRow(concat, carry, sum);
  return movedBy(step.p, shifts, (places) => resized(movedDown(whole, places), width));
}

function circuit({ width, extension }: GcdShape, variant: LsdVariant, inputs: Signals): Signals {
  const [a, b] = [digitRegister("a", width), digitRegister("b", width)];
  // In two's complement: the last step can take B's size down to -2.
  const sizeWidth = widthFor(width + 2) + 1;
  const [sizeA, sizeB] = [dataRegister("a_size", sizeWidth), dataRegister("b_size", sizeWidth)];
  const steps = stackHeight(mostSteps(width, variant));
  const exponent = dataRegister("exponent", widthFor(exponentBound(width)));
  const { begin, busy, during, ending, finishing } = phases(inputs.start, {
    load: { clocks: width },
    reduce: { until: or(sizeB.msb, isZero(sizeB)) },
    give_gcd: { clocks: width },
    replay: extension && { until: equal(steps, 1) },
    divide: extension && { until: less(exponent, 3) },
    settle: extension && { clocks: 1 },
    give_pair: extension && { clocks: width + 1 },
  });

  const step = chooseStep(variant, a, b, subtract(sizeB, sizeA).named("b_lead"));
  const kept = namedDigits("kept", chosen(step.exchange, b, a));
  const changed = namedDigits("changed", chosen(step.exchange, a, b));
  const [digitA, digitB] = [fromPort(inputs.a), fromPort(inputs.b)];
  // In the clock that finds B's size spent, B is zero, so one more step does no harm.
  a.set(chosen(during.reduce, kept, movedUp(a, digitA)));
  b.set(chosen(during.reduce, reduced(variant, step, kept, changed), movedUp(b, digitB)));
  for (const size of [sizeA, sizeB]) size.set(width);
  when(during.reduce, () => {
    sizeA.set(mux(step.exchange, sizeB, sizeA));
    // An addition may lengthen B by one digit.
    const shrinkage = subtract(step.p, 0, anySet(step.scale)).named("shrinkage");
    sizeB.set(subtract(mux(step.exchange, sizeA, sizeB), zeroExtend(shrinkage, sizeWidth)));
  });
  const gcd = { busy, done: finishing, g_valid: during.give_gcd, g: toPort(topDigit(a)) };
  if (!extension) return gcd;

  const stepping = and(during.reduce, not(ending.reduce)).named("stepping");
  when(stepping, () => exponent.set(add(exponent, zeroExtend(step.p, exponent.width))));
  when(during.divide, () => exponent.set(subtract(exponent, 2)));
  when(begin, () => exponent.set(0));
  // A shift that is always the same needs no place on the stack.
  const { p, ...withoutShift } = step;
  const record = p.value === undefined ? { ...step } : withoutShift;
  const stackControl = { clear: begin, push: stepping, pop: during.replay };
  const { u, v } = cofactors(width, variant, {
    a: digitA,
    b: digitB,
    loading: during.load,
    replaying: during.replay,
    step: { p, ...operationStack(mostSteps(width, variant), steps, stackControl, record) },
    dividing: during.divide,
    byFour: not(equal(exponent, 1)).named("by_four"),
    settling: during.settle,
    giving: during.give_pair,
  });
  return { ...gcd, pair_valid: during.give_pair, u: toPort(u), v: toPort(v) };
}

function latencyOf({ width, extension }: GcdShape, variant: LsdVariant): Bounds {
  const clocks = (steps: number, exponent: number): number =>
    2 * width + steps + 1 + (extension ? steps + Math.ceil(exponent / 2) + width + 2 : 0);
  const fewestSteps = Math.ceil(width / LSD_VARIANTS[variant].shifts.length);
  return { min: clocks(fewestSteps, width), max: clocks(mostSteps(width, variant), exponentBound(width)) };
}

export function lsdGcd(shape: GcdShape, variant: LsdVariant): CustomDesign {
  const latency = latencyOf(shape, variant);
  const ports = gcdPorts(shape, { mayOverflow: false });
  const replayDepartures = [
    "Its replay multiplies the cofactor that it adds to, and its correction pairs S with a. The listing has both the other way round.",
    "Its cofactors have registers of their own, of 4N + 1 digits, since they reach 2^e before the correction.",
  ];
  return {
    kind: "custom",
    ...ports,
    protocol: `${ports.protocol} The operand a must be odd.`,
    ...serialTiming(latency),
    papers: [THESIS],
    departures: [
      "In L3 to L5, a step that adds takes p - 1 from the size, not p, and 2A or 4A is added only to a B that is long enough. The printed listings give wrong results.",
      ...(variant === "l2"
        ? [
            "L2 has Purdy's parallel form, on signed digits; the thesis lists only the control of Brent and Kung's serial one.",
          ]
        : []),
      ...(shape.extension ? replayDepartures : []),
    ],
    circuit: (inputs) => circuit(shape, variant, inputs),
    adapter: (core) => digitGcdAdapter(core, { ...shape, latency, needsOdd: true, pairDigits: shape.width + 1 }),
  };
}
