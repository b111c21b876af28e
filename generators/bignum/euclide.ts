// EUCLIDE, the GCD that works from the highest digits. One clock exchanges, adds and shifts.
// A register with head h, tail t (a fraction) and size d holds (h + t) * 2^(d - k).

import { phases } from "../../blocks/control/phases.js";
import { widthFor } from "../../math/bits.js";
import {
  add,
  and,
  constant,
  dataRegister,
  equal,
  gated,
  HIGH,
  isZero,
  LOW,
  mux,
  not,
  or,
  registered,
  type Signal,
  type Signals,
  signExtend,
  subtract,
  when,
  wire,
  xor,
  zeroExtend,
} from "../../netlist/index.js";
import type { Bounds } from "../../unit/circuit.js";
import type { CustomDesign } from "../../unit/unit.js";
import { type BorrowSave, chosen, eachRow, fromPort, gatedDigits, movedUp, negated, toPort } from "./digits.js";
import { chooseNormalisation, chooseReduction } from "./euclide-control.js";
import {
  addMultiple,
  denormalised,
  exchangedIf,
  normalisedTail,
  operandRegister,
  unloaded,
} from "./euclide-register.js";
import { digitGcdAdapter } from "./gcd-adapters.js";
import { type GcdShape, gcdPorts, serialTiming } from "./gcd-ports.js";
import { operationStack, stackHeight } from "./operation-stack.js";
import { THESIS } from "./thesis.js";

/** k, the bits of a head's magnitude, and the most places shifted in a clock. */
export const MSD_VARIANTS = {
  m1: { k: 3, mostShift: 1 },
  m2: { k: 4, mostShift: 1 },
  m3: { k: 3, mostShift: 2 },
  m4: { k: 4, mostShift: 2 },
};

export type MsdVariant = keyof typeof MSD_VARIANTS;

interface Plan extends GcdShape {
  k: number;
  mostShift: number;
  headWidth: number;
  /** The stack's depth. A GCD that needs more steps ends with `overflow`. */
  mostSteps: number;
}

function circuit({ width, extension, k, mostShift, headWidth, mostSteps }: Plan, inputs: Signals): Signals {
  const [a, b] = [operandRegister("a", headWidth, width), operandRegister("b", headWidth, width)];
  const sizeWidth = widthFor(width + headWidth + 1);
  const [sizeA, sizeB] = [dataRegister("a_size", sizeWidth), dataRegister("b_size", sizeWidth)];
  const steps = stackHeight(mostSteps);
  const bIsZero = isZero(sizeB).named("b_is_zero");

  // The fraction ends up scaled by 2^(sizeA - 1), so that many digits are left behind.
  const fractionDigits = subtract(constant(sizeWidth, width + headWidth + 1), sizeA);
  const { begin, busy, during, ending, finishing } = phases(inputs.start, {
    load: { clocks: width },
    reduce: { until: bIsZero, clocks: mostSteps + 1 },
    give_gcd: { clocks: add(sizeA, headWidth - k) },
    replay: extension && { until: equal(steps, 1) },
    give_pair: extension && { clocks: extension === "fraction" ? fractionDigits : width + headWidth },
  });
  const stepping = and(during.reduce, not(ending.reduce)).named("stepping");

  const short = (head: Signal): Signal => head.slice(k, 0);
  const lead = subtract(zeroExtend(sizeB, sizeWidth + 1), zeroExtend(sizeA, sizeWidth + 1)).named("b_lead");
  const forward = chooseReduction(during.reduce, short(a.head), short(b.head), lead);
  const shifts = wire("shifts", mostShift);

  const stackControl = { clear: begin, push: stepping, pop: during.replay };
  const record = { exchange: forward.exchange, ...forward.quotient, shifts };
  const undone = extension && operationStack(mostSteps, steps, stackControl, record);

  // A replayed step shifts, adds and exchanges. Its exchange waits for the next clock, to use the same exchanger;
  // the first step never exchanges, so none is left over.
  const lateExchange = undone ? registered("late_exchange", and(during.replay, undone.exchange), { reset: 0 }) : LOW;
  const [kept, changed] = exchangedIf(or(forward.exchange, lateExchange), a, b);
  const replayed = undone && gatedDigits(during.replay, extension === "fraction" ? negated(undone) : undone);
  const sum = addMultiple(
    undone ? denormalised(changed, gated(during.replay, undone.shifts)) : changed,
    replayed ? eachRow(or, forward.quotient, replayed) : forward.quotient,
    kept,
  );
  const normalised = chooseNormalisation(mostShift, {
    enable: during.reduce,
    head: short(sum.head),
    tail: sum.tail,
    size: mux(forward.exchange, sizeA, sizeB).named("changed_size"),
    lead,
    exchange: forward.exchange,
  });
  shifts.drive(normalised.shifts);

  // Outside the two passes both tails are shift registers. Giving out the GCD leaves them zero, as the replay needs.
  const computing = or(during.reduce, during.replay).named("computing");
  const entering = (port: Signal): BorrowSave => gatedDigits(during.load, fromPort(port));
  a.tail.set(chosen(computing, kept.tail, movedUp(a.tail, entering(inputs.a))));
  const reduced = normalisedTail(sum.tail, normalised.shifts, normalised.recode);
  b.tail.set(chosen(computing, reduced, movedUp(b.tail, entering(inputs.b))));
  a.head.set(kept.head);
  b.head.set(mux(during.replay, sum.head.slice(headWidth - 1, 0), signExtend(normalised.head, headWidth)));
  sizeB.set(width + k);
  // Only the fraction needs A's last size after the reduction.
  when(extension === "fraction" ? during.load : HIGH, () => sizeA.set(width + k));
  when(during.reduce, () => {
    sizeA.set(mux(forward.exchange, sizeB, sizeA));
    sizeB.set(normalised.size);
  });
  when(during.load, () => {
    for (const { head } of [a, b]) head.set(0);
  });

  const overflow = dataRegister("ran_out", 1);
  const headOverflows = and(during.replay, xor(sum.head.msb, sum.head.bit(headWidth - 1)));
  overflow.set(and(not(begin), or(overflow, and(ending.reduce, not(bIsZero)), headOverflows)));

  const first = registered("first_digit", computing);
  const fromA = toPort(unloaded("a", a, or(during.give_gcd, during.give_pair), first));
  const gcd = { busy, done: finishing, g_valid: during.give_gcd, g: fromA, overflow };
  if (!extension) return gcd;

  const fromB = toPort(unloaded("b", b, during.give_pair, first));
  when(ending.give_gcd, () => {
    a.head.set(extension === "fraction" ? 2 ** (k - 1) : 0);
    b.head.set(extension === "fraction" ? 0 : 2 ** k);
  });
  const pair: Signals = extension === "fraction" ? { p: fromA, q: fromB } : { u: fromB, v: fromA };
  return { ...gcd, pair_valid: during.give_pair, ...pair };
}

function latencyOf({ width, extension, k, mostShift, headWidth, mostSteps }: Plan): Bounds {
  const passes = extension ? 2 : 1;
  const fewestSteps = Math.min(mostSteps, Math.ceil((width + k) / mostShift));
  return {
    min: width + 1 + passes * (fewestSteps + headWidth - k + 1),
    max: width + 1 + passes * (mostSteps + width + headWidth),
  };
}

/** The two sizes add up to 2(width + k), and no three steps in a row leave them alone. A test proves that of the logic. */
function safeSteps(width: number, variant: MsdVariant): number {
  return 6 * (width + MSD_VARIANTS[variant].k);
}

export function euclide(
  shape: GcdShape,
  variant: MsdVariant,
  mostSteps: number = safeSteps(shape.width, variant),
): CustomDesign {
  const { k, mostShift } = MSD_VARIANTS[variant];
  const plan = { ...shape, k, mostShift, mostSteps, headWidth: k + (shape.extension ? 2 : 1) };
  const latency = latencyOf(plan);
  const replayDepartures = [
    "Its replay starts from the pair (1, 0), halves one cofactor instead of doubling the other, and gives u*a + v*b = g, so that an exchange negates nothing.",
    "Its stack holds 6(N + k) records, not N, and a binary counter addresses it, not a shift register with feedback.",
  ];
  return {
    kind: "custom",
    ...gcdPorts(shape, { mayOverflow: true }),
    ...serialTiming(latency),
    papers: [THESIS],
    departures: [
      "EUCLIDE shifts only while the new head is not normalised, decides that after the carry, and tests for the recoding at each place. The printed listings give wrong results.",
      ...(shape.extension ? replayDepartures : []),
    ],
    circuit: (inputs) => circuit(plan, inputs),
    adapter: (core) =>
      digitGcdAdapter(core, { ...shape, latency, needsOdd: false, pairDigits: shape.width + plan.headWidth }),
  };
}
