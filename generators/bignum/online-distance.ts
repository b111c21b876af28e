// The on-line Euclidean distance. One residual, 2^c * (X^2 + Y^2 - Z^2) after clock c, serves both squares and the root.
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
  type Module,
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
  zeros,
} from "../../netlist/index.js";
import type { CustomDesign, IterativeDesign } from "../../unit/unit.js";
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
} from "./digits.js";
import { inputToken, selectedDigit, squareIncrement } from "./online-parts.js";
import { OVERFLOW, THESIS } from "./thesis.js";

/** The tail is worth less than 1 and the digits to come less than 4, so from 5 up the head has the final sign. */
const THRESHOLD = 5;
/** The first clock in which a digit may be chosen. */
const EARLIEST_CLOCK = 3;
/** The root's register has this many slices above those of the operands and the tail. */
const TOP_SLICES = 3;
/** No head beyond +-40 has been seen. */
const SAFE_HEAD_WIDTH = 7;

/** Adds the operands' increments to the residual, takes away four times the root's, and doubles it. */
function residual(
  clear: Signal,
  headWidth: number,
  x: BorrowSave,
  y: BorrowSave,
  root: BorrowSave,
): Record<"head" | "overflows", Signal> {
  return block(
    "residual",
    "Adds the operands' increments to the residual, takes away the root's, and doubles it.",
    () => {
      const { width } = x.plus;
      const tail = digitRegister("tail", width);
      const fourfold = eachRow((row) => concat(row, zeros(2)), negated(root));
      const operands = carryFreeAdd("operand_adder", x, y);
      const difference = carryFreeAdd("root_adder", operands.sum, digitSlice(fourfold, width - 1, 0));
      const total = carryFreeAdd("tail_adder", difference.sum, tail);
      tail.set(gatedDigits(not(clear), movedUp(total.sum, 1)));

      const head = dataRegister("head", headWidth);
      // Wide enough for twice the head and all that rises into it, so that no overflow goes unseen.
      const wide = Math.max(headWidth, SAFE_HEAD_WIDTH) + 2;
      const value = (digits: BorrowSave): Signal => signExtend(binaryValue(digits, digits.plus.width + 1), wide);
      const early = add(signExtend(head, wide), value(digitSlice(fourfold, fourfold.plus.width - 1, width)));
      const carries = add(value(operands.carry), value(difference.carry));
      const late = value(eachRow(concat, total.carry, topDigit(total.sum)));
      const next = add(shiftUp(add(early, carries), 1), late).named("next_head");
      head.set(gated(not(clear), next.slice(headWidth - 1, 0)));
      const signs = next.slice(wide - 1, headWidth - 1);
      return {
        head: next.slice(headWidth - 1, 0),
        overflows: and(anySet(signs), not(allSet(signs))).named("overflows"),
      };
    },
  );
}

function circuit(width: number, headWidth: number, inputs: Signals): Signals {
  const { start } = inputs;
  const { token, taking } = inputToken(start, width);
  const [x, y] = [inputs.x, inputs.y].map((port) => gatedDigits(taking, fromPort(port)));
  const z = digitRegister("z_digit", 1);

  const [waiting, giving] = [controlRegister("waiting"), controlRegister("giving")];
  const first = and(waiting, isNonZero(z)).named("first_digit");
  const valid = or(first, giving).named("digit_valid");
  // A bit of the root is two of the residual. So until the first digit, the token alternates between the top two places.
  const slices = width + 1 + TOP_SLICES;
  const rootToken = dataRegister("root_token", slices);
  const wasOdd = dataRegister("odd_clock", 1);
  rootToken.set(mux(valid, shiftDown(rootToken, 1), concat(not(wasOdd), wasOdd, zeros(slices - 2))));
  when(not(valid), () => wasOdd.set(not(wasOdd)));
  when(start, () => {
    rootToken.set(constant(slices, 1n << BigInt(slices - 2)));
    wasOdd.set(0);
  });
  const last = and(giving, mux(wasOdd, rootToken.bit(1), rootToken.bit(0))).named("last_digit");

  const { head, overflows } = residual(
    start,
    headWidth,
    squareIncrement("x", start, token, x),
    squareIncrement("y", start, token, y),
    squareIncrement("z", start, rootToken, z),
  );
  const age = dataRegister("age", EARLIEST_CLOCK - 1);
  age.set(gated(not(start), shiftUp(age, constant(1, 1))));
  z.set(gatedDigits(and(age.msb, not(start)), selectedDigit(head, THRESHOLD)));

  // Signed digits are worth zero only if every one of them is 0.
  const allZero = dataRegister("all_zero", 1);
  allZero.set(or(start, and(allZero, not(isNonZero(x)), not(isNonZero(y)))));
  const zero = and(waiting, not(taking), allZero).named("found_zero");
  waiting.set(or(start, and(waiting, not(first), not(zero))));
  giving.set(and(not(start), valid, not(last)));
  const overflow = dataRegister("ran_out", 1);
  overflow.set(and(not(start), or(overflow, and(or(waiting, giving), overflows))));
  return { z_first: first, z_valid: valid, z: toPort(z), zero, done: or(last, zero), overflow };
}

/** Takes the digits down to the units: width + 2 of them, less one for every two clocks before the first was chosen. */
function adapter(core: () => Module, width: number): IterativeDesign {
  const adapt = ({ start, x, y }: Signals): Signals => {
    const complete = wire("complete", 1);
    const { begin, busy, finishing, done } = phases(start, { run: { until: complete } });
    const operands = { x: serialized("x_bits", begin, x), y: serialized("y_bits", begin, y) };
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

export function onlineDistance(width: number, headWidth: number = SAFE_HEAD_WIDTH): CustomDesign {
  const digits = width + TOP_SLICES;
  const latency = { min: width + 1, max: 2 * width + 3 + digits };
  return {
    kind: "custom",
    inputs: [
      flagPort("start", "clears the core; the operands follow"),
      digitPort("x", "a digit of the first operand"),
      digitPort("y", "a digit of the second operand"),
    ],
    outputs: [
      flagPort("z_first", "marks the first digit; its clock gives the exponent"),
      flagPort("z_valid", "z carries a digit"),
      digitPort("z", "a digit of the distance"),
      flagPort("zero", "both operands are zero, so no digit comes"),
      flagPort("done", "marks the last digit, or comes with zero"),
      OVERFLOW,
    ],
    protocol:
      `Raise start, and give x and y in the next ${width} clocks, highest digit first. A digit is worth its bit 1 less its bit 0. ` +
      `If z_first comes t clocks after start, that digit is worth 2^(${width + 2} - ceil(t/2)), and z gives ${digits} digits in all, each worth half the one before. ` +
      "If both operands are 0, zero and done come instead, in the clock after their last digits. A start abandons any operation under way.",
    diagram: {
      start: "1 0 ~ 0 ~ 0 ~ 0",
      x: ". top ~ digit ~ units ~ .",
      y: ". top ~ digit ~ units ~ .",
      z_first: "0 0 ~ 1 ~ 0 ~ 0",
      z_valid: "0 0 ~ 1 ~ 1 ~ 1",
      z: ". . ~ top ~ digit ~ last",
      done: "0 0 ~ 0 ~ 0 ~ 1",
    },
    latency,
    interval: latency,
    papers: [THESIS],
    departures: [
      "A digit is chosen only from the third clock on, and only when a binary head with three more places reaches 5. The thesis takes the residual's sign, and so diverges on some operands, such as 9213 and 15968.",
      "A marker gives the exponent and a flag gives zero, which the chip left to its reader. Clocks count from start, not from the first digit that is not 0.",
    ],
    circuit: (inputs) => circuit(width, headWidth, inputs),
    adapter: (core) => adapter(core, width),
  };
}
