// The on-line square root of a radicand that grows clock by clock. The residual is 2^c * (radicand - Z^2) after clock c.
// Its integer part is a short binary head, and its fraction a tail of signed digits.

import { phases } from "../../blocks/control/phases.js";
import { widthFor } from "../../math/bits.js";
import {
  add,
  allSet,
  and,
  anySet,
  block,
  concat,
  constant,
  controlRegister,
  dataRegister,
  equal,
  gated,
  instantiate,
  isZero,
  less,
  type Module,
  multiply,
  mux,
  not,
  or,
  registered,
  type Signal,
  type Signals,
  shiftDown,
  shiftUp,
  signExtend,
  subtract,
  when,
  wire,
  zeroExtend,
  zeros,
} from "../../netlist/index.js";
import type { IterativeDesign, Port } from "../../unit/unit.js";
import { flagPort } from "../../unit/unit.js";
import { collected, serialized } from "./converters.js";
import {
  type BorrowSave,
  binaryValue,
  carryFreeAdd,
  digitPort,
  digitRegister,
  digitSlice,
  eachRow,
  fromPort,
  gatedDigits,
  isNonZero,
  movedUp,
  negated,
  toPort,
  topDigit,
  zeroDigits,
} from "./digits.js";
import { selectedDigit, squareIncrement } from "./online-parts.js";
import { OVERFLOW } from "./thesis.js";

/** The tail is worth less than 1 and the digits to come less than 4, so from 5 up the head has the final sign. */
const THRESHOLD = 5;
/** The first clock in which a digit may be chosen. */
const EARLIEST_CLOCK = 3;
/** The root's register has this many slices above those of the operands and the tail. */
const TOP_SLICES = 3;
/** The head stays within +-59, and every prefix of the result within one unit. bounds.test.ts has the proof. */
export const SAFE_HEAD_WIDTH = 7;

export interface Radicand {
  /** 1 while the operands' digits come. */
  taking: Signal;
  /** The operands' present digits. */
  digits: readonly BorrowSave[];
  /** What the residual grows by in this clock: a few digits for the head, and perhaps a word for the tail. */
  whole: BorrowSave;
  fraction?: BorrowSave;
}

/** Adds the radicand's increment to the residual, takes away four times the root's, and doubles it. */
function residual(
  clear: Signal,
  headWidth: number,
  { whole, fraction }: Radicand,
  root: BorrowSave,
): Record<"head" | "overflows", Signal> {
  return block(
    "residual",
    "Adds the radicand's increment to the residual, takes away the root's, and doubles it.",
    () => {
      const width = root.plus.width - TOP_SLICES;
      const tail = digitRegister("tail", width);
      const fourfold = eachRow((row) => concat(row, zeros(2)), negated(root));
      const taken = digitSlice(fourfold, width - 1, 0);
      const difference = fraction ? carryFreeAdd("root_adder", fraction, taken) : { sum: taken, carry: zeroDigits(1) };
      const total = carryFreeAdd("tail_adder", difference.sum, tail);
      tail.set(gatedDigits(not(clear), movedUp(total.sum, 1)));

      const head = dataRegister("head", headWidth);
      // Wide enough for twice the head and all that rises into it, so that no overflow goes unseen.
      const wide = Math.max(headWidth, SAFE_HEAD_WIDTH) + 2;
      const value = (digits: BorrowSave): Signal => signExtend(binaryValue(digits, digits.plus.width + 1), wide);
      const early = add(signExtend(head, wide), value(digitSlice(fourfold, fourfold.plus.width - 1, width)));
      const rising = add(value(whole), shiftUp(value(difference.carry), 1));
      const late = value(eachRow(concat, total.carry, topDigit(total.sum)));
      const next = add(add(shiftUp(early, 1), rising), late).named("next_head");
      head.set(gated(not(clear), next.slice(headWidth - 1, 0)));
      const signs = next.slice(wide - 1, headWidth - 1);
      return {
        head: next.slice(headWidth - 1, 0),
        overflows: and(anySet(signs), not(allSet(signs))).named("overflows"),
      };
    },
  );
}

/** The root of a radicand below 2 * 4^width, as a floating string of width + 3 digits. */
export function onlineRoot(width: number, headWidth: number, start: Signal, radicand: Radicand): Signals {
  const z = digitRegister("z_digit", 1);

  const [waiting, giving] = [controlRegister("waiting"), controlRegister("giving")];
  const first = and(waiting, isNonZero(z)).named("first_digit");
  const valid = or(first, giving).named("digit_valid");
  // A bit of the root is two of the residual. So until the first digit, the token alternates between the top two places.
  const slices = width + 1 + TOP_SLICES;
  const rootToken = dataRegister("root_token", slices);
  const wasOdd = dataRegister("odd_clock", 1);
  rootToken.set(mux(valid, shiftDown(rootToken, 1), concat(not(wasOdd), wasOdd, zeros(slices - 2))));
  when(and(waiting, not(valid)), () => wasOdd.set(not(wasOdd)));
  when(start, () => {
    rootToken.set(constant(slices, 1n << BigInt(slices - 2)));
    wasOdd.set(0);
  });
  const last = and(giving, mux(wasOdd, rootToken.bit(1), rootToken.bit(0))).named("last_digit");

  const working = or(waiting, giving).named("working");
  // An empty residual chooses no digits, so between operations nothing switches.
  const clear = or(start, not(working)).named("clear");
  const { head, overflows } = residual(clear, headWidth, radicand, squareIncrement("z", start, rootToken, z));
  const age = dataRegister("age", EARLIEST_CLOCK - 1);
  age.set(gated(not(start), shiftUp(age, constant(1, 1))));
  z.set(gatedDigits(and(age.msb, not(clear)), selectedDigit(head, THRESHOLD)));

  // Signed digits are worth zero only if every one of them is 0.
  const allZero = dataRegister("all_zero", 1);
  allZero.set(or(start, and(allZero, ...radicand.digits.map((digit) => not(isNonZero(digit))))));
  const zero = and(waiting, not(radicand.taking), allZero).named("found_zero");
  waiting.set(or(start, and(waiting, not(first), not(zero))));
  giving.set(and(not(start), valid, not(last)));
  const overflow = dataRegister("ran_out", 1);
  overflow.set(and(not(start), or(overflow, and(working, overflows))));
  return { z_first: first, z_valid: valid, z: toPort(z), zero, done: or(last, zero), overflow };
}

/** Takes the digits down to the units: width + 2 of them, less one for every two clocks before the first was chosen. */
export function rootAdapter(core: () => Module, width: number, names: readonly string[]): IterativeDesign {
  const adapt = (inputs: Signals): Signals => {
    const complete = wire("complete", 1);
    const { begin, busy, finishing, done } = phases(inputs.start, { run: { until: complete } });
    const operands = Object.fromEntries(names.map((name) => [name, serialized(`${name}_bits`, begin, inputs[name])]));
    const results = instantiate(core(), { start: begin, ...operands }, "core");

    const [wanted, even] = [dataRegister("digits_wanted", widthFor(width + 2)), dataRegister("even_clock", 1)];
    even.set(and(not(begin), not(even)));
    when(or(results.z_valid, even), () => wanted.set(subtract(wanted, 1)));
    when(begin, () => wanted.set(width + 2));
    complete.drive(or(results.zero, and(results.z_valid, equal(wanted, 1))));
    const stream = { clear: begin, valid: and(busy, results.z_valid), digit: fromPort(results.z) };
    return {
      busy,
      done,
      z: collected("z", width + 1, stream),
      overflow: registered("overflowed", results.overflow, { enable: finishing }),
    };
  };
  return { kind: "iterative", latency: { min: width + 2, max: 2 * width + 5 }, circuit: adapt };
}

/** The ports' rows of a timing diagram, from a start to the last digit. */
export function rootDiagram(operands: Record<string, string>): Record<string, string> {
  return {
    start: "1 0 ~ 0 ~ 0 ~ 0",
    ...operands,
    z_first: "0 0 ~ 1 ~ 0 ~ 0",
    z_valid: "0 0 ~ 1 ~ 1 ~ 1",
    z: ". . ~ top ~ digit ~ last",
    done: "0 0 ~ 0 ~ 0 ~ 1",
  };
}

/** When a root of `width` bits ends, and the sentence that tells the worth of its digits. */
export function rootTiming(width: number): { latency: { min: number; max: number }; digitsRule: string } {
  const digits = width + TOP_SLICES;
  return {
    latency: { min: width + 1, max: 2 * width + 3 + digits },
    digitsRule: `If z_first comes t clocks after start, that digit is worth 2^(${width + 2} - ceil(t/2)), and z gives ${digits} digits in all, each worth half the one before.`,
  };
}

export function rootPorts(result: string, whyZero: string): Port[] {
  return [
    flagPort("z_first", "marks the first digit; its clock gives the exponent"),
    flagPort("z_valid", "z carries a digit"),
    digitPort("z", `a digit of ${result}`),
    flagPort("zero", `${whyZero}, so no digit comes`),
    flagPort("done", "marks the last digit, or comes with zero"),
    OVERFLOW,
  ];
}

/** Whether z is less than 1 from the root of `radicand`, in plain operators. */
export function nearRootCheck(radicand: Signal, z: Signal): Signal {
  const root = zeroExtend(z, z.width + 1);
  const value = zeroExtend(radicand, 2 * root.width);
  const square = (word: Signal): Signal => multiply(word, word);
  return and(less(value, square(add(root, 1))), or(isZero(z), less(square(subtract(root, 1)), value)));
}
