// The right-shift dividers of Meurice de Dormale and Quisquater, at one and at two bits a clock. (U, V) runs the
// binary GCD of the divisor and the polynomial, (R, S) follows it modulo the polynomial, and S ends as the quotient.

import { iterationControl } from "../../blocks/control/iteration.js";
import { widthFor } from "../../math/bits.js";
import {
  add,
  and,
  block,
  concat,
  constant,
  dataRegister,
  equal,
  gated,
  HIGH,
  LOW,
  mux,
  not,
  or,
  registered,
  repeat,
  type Signal,
  type Signals,
  shiftDown,
  type Variable,
  when,
  xor,
  zeros,
} from "../../netlist/index.js";
import type { IterativeDesign } from "../../unit/unit.js";
import { iterativeInvariant } from "./divider-invariants.js";
import type { Field } from "./field.js";

/** All four words have m + 1 bits. */
interface State {
  u: Signal;
  v: Signal;
  r: Signal;
  s: Signal;
  /** The second phase of loading. U and R are zero, and the step must bring the operands into them. */
  moving: Signal;
  /** value / x modulo the polynomial. */
  overX(value: Signal): Signal;
}

/** The next U and R, and what V and S become if `swap` is 1. */
interface Step {
  u: Signal;
  r: Signal;
  swap: Signal;
  v: Signal;
  s: Signal;
}

const COUNTER_PURPOSE = "Tracks the difference of the two degrees, as a sign and a magnitude.";

/** `size` plus one, or minus one where `down` is 1, by one adder. */
function counted(size: Signal, down: Signal): Signal {
  return add(size, concat(repeat(down, size.width), HIGH).slice(size.width - 1, 0));
}

/**
 * The counter that replaces a comparison of degrees, which starts at -1. Its command is a register, worked out a clock
 * ahead from the next U, so that no test of the count lies before the count.
 */
function oneBitCounter(degree: number, moving: Signal, isPositive: Variable, nextU: Signal): void {
  block("degree_counter", COUNTER_PURPOSE, () => {
    const size = dataRegister("difference", widthFor(degree));
    const falls = dataRegister("falls", 1);
    const nextPositive = and(falls, not(moving)).named("next_positive");
    size.set(mux(moving, constant(size.width, 1), counted(size, falls)));
    isPositive.set(nextPositive);
    falls.set(mux(nextPositive, not(equal(size, 1)), nextU.bit(0)));
  });
}

function oneBitStep({ u, v, r, s, moving, overX }: State, degree: number): Step {
  const odd = u.bit(0);
  const isPositive = dataRegister("is_positive", 1);
  const adds = or(odd, moving).named("adds");
  const nextU = shiftDown(xor(u, gated(adds, v)), 1).named("u_next");
  oneBitCounter(degree, moving, isPositive, nextU);
  return {
    u: nextU,
    r: overX(xor(r, gated(adds, s)).named("r_sum")),
    swap: and(odd, not(isPositive)),
    v: u,
    s: r,
  };
}

/** As `oneBitCounter`, at half the scale. It never reaches 0, and the test that is made a clock ahead is for 1. */
function twoBitCounter(degree: number, moving: Signal, isPositive: Variable, u1: Signal, u2: Signal): void {
  block("degree_counter", COUNTER_PURPOSE, () => {
    const size = dataRegister("difference", widthFor(Math.ceil(degree / 2)));
    const isOne = dataRegister("is_one", 1);
    const falls = and(or(isPositive, u1), not(isOne)).named("falls");
    const waits = and(not(isPositive), not(u1)).named("waits");
    when(or(falls, and(waits, not(u2))), () => {
      size.set(counted(size, not(waits)));
      isOne.set(size.width > 1 ? and(not(waits), equal(size, 2)) : LOW);
    });
    isPositive.set(or(falls, and(waits, u2)));
    when(moving, () => {
      size.set(1);
      isOne.set(1);
      isPositive.set(0);
    });
  });
}

/** One of the two pairs, (U, V) or (R, S): the first word over x and over x^2, and the second as it is and over x. */
interface Pair {
  half: Signal;
  quarter: Signal;
  other: Signal;
  otherHalf: Signal;
}

/** U is kept times x, so its bits 1 and 2 decide. The paper's seven cases come down to two additions and two swaps. */
function twoBitStep({ u, v, r, s, moving, overX }: State, degree: number): Step {
  const [u1, u2] = [u.bit(1), u.bit(2)];
  const isPositive = dataRegister("is_positive", 1);
  const swapsEarly = and(u1, not(isPositive)).named("swaps_early");
  const addsAgain = or(xor(u2, and(u1, v.bit(1))), moving).named("adds_again");
  const merged = ({ half, quarter, other, otherHalf }: Pair): [next: Signal, swapped: Signal] => [
    xor(quarter, gated(u1, otherHalf), gated(addsAgain, mux(swapsEarly, half, other))),
    mux(u1, half, quarter),
  ];
  const [nextU, nextV] = merged({
    half: shiftDown(u, 1).named("u_half"),
    quarter: shiftDown(u, 2).named("u_quarter"),
    other: v,
    otherHalf: shiftDown(v, 1),
  });
  const rHalf = overX(r).named("r_half");
  const [nextR, nextS] = merged({
    half: rHalf,
    quarter: overX(rHalf).named("r_quarter"),
    other: s,
    otherHalf: overX(s).named("s_half"),
  });
  twoBitCounter(degree, moving, isPositive, u1, u2);
  return { u: nextU, r: nextR, swap: and(or(u1, u2), not(isPositive)), v: nextV, s: nextS };
}

function divider(field: Field, steps: number, step: (state: State, degree: number) => Step): IterativeDesign {
  const { degree } = field;
  const circuit = (inputs: Signals): Signals => {
    const { load, busy, done } = iterationControl(inputs.start, steps + 1);
    const moving = registered("moving", load);
    const p = concat(HIGH, field.heldLowTerms(inputs, load)).named("p");
    const [u, v, r, s] = ["u", "v", "r", "s"].map((name) => dataRegister(name, degree + 1));
    const overX = (value: Signal): Signal => shiftDown(xor(value, gated(value.bit(0), p)), 1);
    const next = step({ u, v, r, s, moving, overX }, degree);

    u.set(mux(busy, next.u, zeros(u.width)));
    r.set(mux(busy, next.r, zeros(r.width)));
    // The operands enter through V and S, which keeps a multiplexer out of the logic of U and R.
    when(or(load, moving, and(busy, next.swap)).named("replace"), () => {
      v.set(mux(busy, or(next.v, gated(moving, p)), concat(inputs.b, LOW)));
      s.set(mux(busy, next.s, concat(inputs.a, LOW)));
    });
    return { busy, done, y: s.slice(degree - 1, 0) };
  };
  return {
    kind: "iterative",
    latency: steps + 2,
    papers: [
      {
        authors: "Meurice de Dormale and Quisquater",
        title: "Novel Iterative Digit-Serial Modular Division over GF(2^m)",
      },
    ],
    circuit,
  };
}

export function oneBitDivider(field: Field): IterativeDesign {
  const steps = 2 * field.degree - 1;
  return { ...divider(field, steps, oneBitStep), invariant: () => iterativeInvariant(field, 1, steps) };
}

export function twoBitDivider(field: Field): IterativeDesign {
  return {
    ...divider(field, field.degree, twoBitStep),
    invariant: () => iterativeInvariant(field, 2, field.degree),
  };
}
