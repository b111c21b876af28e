// Products modulo a constant: all at once, or a digit of b a clock.

import { phases, phasesLatency } from "../../blocks/control/phases.js";
import { Fixed } from "../../blocks/fixed/fixed.js";
import { fullyReduced, looselyReduced, montgomeryReduced, residue } from "../../blocks/modular/residues.js";
import { highestFirst, lowestFirst } from "../../blocks/stream/digits.js";
import { bitLength, widthFor } from "../../math/bits.js";
import { barrettPlan, cheapestPlan, LOOSE_MULTIPLE } from "../../math/modular-reduction.js";
import { fail } from "../../netlist/draft.js";
import type { Signal } from "../../netlist/index.js";
import { block, dataRegister, registered, resize, shiftUp, when, zeroExtend } from "../../netlist/index.js";
import type { FeedForwardDesign, IterativeDesign } from "../../unit/unit.js";

export interface ModularMultiplier {
  modulus: bigint;
  arch: "auto" | "barrett" | "montgomery";
  /** The product is divided by 2^shift. */
  shift: number;
}

const planOf = ({ arch }: ModularMultiplier): typeof cheapestPlan => (arch === "barrett" ? barrettPlan : cheapestPlan);

export function parallelModularMultiplier(multiplier: ModularMultiplier): FeedForwardDesign {
  const { modulus, shift } = multiplier;
  return {
    kind: "feed-forward",
    circuit({ a, b }) {
      const product = residue(a, modulus).times(residue(b, modulus));
      const limits = [a, b].map((word) => ({ word, most: modulus - 1n }));
      const whole = block("multiplier", "The whole product.", () => product.hintedWord({ limits }).named("product"));
      const loose = looselyReduced(
        montgomeryReduced(Fixed.of(whole).within(0n, product.max), modulus, shift),
        modulus,
        planOf(multiplier),
      );
      return { y: fullyReduced(loose, modulus) };
    },
  };
}

/** How the running sum takes in one digit's product, and the bound that it then keeps. */
interface DigitRecurrence {
  steps: number;
  max: bigint;
  multiplicand(a: Signal): Signal;
  digits(b: Signal, load: Signal): Signal;
  next(sum: Fixed, product: Fixed): Fixed;
}

/** Horner's rule: the sum moves up a digit, and is only loosely reduced until the end. */
function highestDigitFirst(multiplier: ModularMultiplier, digit: number): DigitRecurrence {
  const { modulus } = multiplier;
  return {
    steps: Math.ceil(widthFor(modulus - 1n) / digit),
    max: LOOSE_MULTIPLE * modulus - 1n,
    multiplicand: (a) => a,
    digits: (b, load) => highestFirst("multiplier", b, load, digit),
    next: (sum, product) => looselyReduced(sum.times(1n << BigInt(digit)).plus(product), modulus, planOf(multiplier)),
  };
}

/** Montgomery's: the sum moves down a digit, and stays below twice the modulus. */
function lowestDigitFirst({ modulus, shift }: ModularMultiplier, digit: number): DigitRecurrence {
  const halvings = Math.max(shift, widthFor(modulus - 1n));
  const steps = Math.ceil(halvings / digit);
  return {
    steps,
    max: 2n * modulus - 1n,
    // Every bit of b takes a halving. Those that `shift` does not ask for are made up for in the operands.
    multiplicand: (a) =>
      fullyReduced(looselyReduced(residue(a, modulus).times(1n << BigInt(halvings - shift)), modulus), modulus),
    digits: (b, load) =>
      lowestFirst("multiplier", shiftUp(zeroExtend(b, steps * digit), steps * digit - halvings), load, digit),
    next: (sum, product) => montgomeryReduced(sum.plus(product), modulus, digit),
  };
}

export function digitSerialModularMultiplier(multiplier: ModularMultiplier, digit: number): IterativeDesign {
  const { modulus, arch } = multiplier;
  const recurrence = (arch === "montgomery" ? lowestDigitFirst : highestDigitFirst)(multiplier, digit);
  const schedule = { stepping: { clocks: recurrence.steps }, settling: { clocks: 1 } };
  return {
    kind: "iterative",
    latency: phasesLatency(schedule),
    circuit({ start, a, b }) {
      const { begin: load, during, busy, done } = phases(start, schedule);
      const multiplicand = residue(registered("multiplicand", recurrence.multiplicand(a), { enable: load }), modulus);
      const product = multiplicand.times(Fixed.of(recurrence.digits(b, load).named("digit")));
      const register = dataRegister("running_sum", bitLength(recurrence.max));
      const sum = Fixed.of(register).within(0n, recurrence.max);
      const next = recurrence.next(sum, product);
      if (next.max > recurrence.max) fail("the running sum outgrows its bound");
      const reduced = fullyReduced(sum, modulus);
      when(during.stepping, () => register.set(next.word(register.width)));
      when(during.settling, () => register.set(zeroExtend(reduced, register.width)));
      when(load, () => register.set(0));
      return { busy, done, y: resize(register, a.width) };
    },
  };
}
