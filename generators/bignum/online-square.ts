// The on-line squarer: the exact square, highest digit first, three digits behind its operand.

import { countdown } from "../../blocks/control/iteration.js";
import { phases } from "../../blocks/control/phases.js";
import {
  add,
  and,
  concat,
  dataRegister,
  equal,
  gated,
  instantiate,
  type Module,
  multiply,
  not,
  registered,
  type Signals,
  shiftUp,
  signExtend,
  wire,
  xor,
  zeros,
} from "../../netlist/index.js";
import { defineContract, defineUnit } from "../../unit/define.js";
import { integerOption, LINEAR_WIDTH_LIMIT } from "../../unit/options.js";
import { type CustomDesign, flagPort, type IterativeDesign } from "../../unit/unit.js";
import { collected, serialized } from "./converters.js";
import {
  binaryValue,
  carryFreeAdd,
  digitPort,
  digitRegister,
  fromPort,
  gatedDigits,
  isNonZero,
  movedUp,
  toPort,
  topDigit,
} from "./digits.js";
import { inputToken, selectedDigit, squareIncrement } from "./online-parts.js";
import { THESIS } from "./thesis.js";

/** The head stays within +-2 after a digit has been taken from it, and so within +-6 before. */
const [KEPT_HEAD_WIDTH, HEAD_WIDTH] = [3, 4];

function resultDigits(width: number): number {
  return 2 * width + 3;
}

function circuit(width: number, { start, x }: Signals): Signals {
  const { token, taking } = inputToken(start, width);
  const increment = squareIncrement("x", start, token, gatedDigits(taking, fromPort(x)));
  const tail = digitRegister("residual", width + 1);
  const { sum, carry } = carryFreeAdd("digit_adder", increment, movedUp(tail, 1));
  tail.set(gatedDigits(not(start), sum));

  const head = dataRegister("residual_head", KEPT_HEAD_WIDTH);
  const rising = add(binaryValue(topDigit(tail), HEAD_WIDTH), binaryValue(carry, HEAD_WIDTH));
  const estimate = add(shiftUp(signExtend(head, HEAD_WIDTH), 1), rising).named("estimate");
  const digit = selectedDigit(estimate, 2);
  // A digit is worth 4, and modulo 8 adding it is the same as subtracting it.
  const remainder = xor(estimate.slice(KEPT_HEAD_WIDTH - 1, 0), concat(isNonZero(digit), zeros(2)));
  head.set(gated(not(start), remainder));

  const { running, last } = countdown("digit", start, resultDigits(width));
  return {
    y: registered("y_digit", toPort(digit)),
    y_valid: registered("y_is_valid", and(running, not(start)), { reset: 0 }),
    done: registered("y_is_last", and(last, not(start)), { reset: 0 }),
  };
}

function adapter(core: () => Module, width: number): IterativeDesign {
  const adapt = ({ start, x }: Signals): Signals => {
    const coreDone = wire("core_finished", 1);
    const { begin, busy, done } = phases(start, { run: { until: coreDone } });
    const results = instantiate(core(), { start: begin, x: serialized("x_bits", begin, x) }, "core");
    coreDone.drive(results.done);
    const y = collected("y", 2 * width, { clear: begin, valid: results.y_valid, digit: fromPort(results.y) });
    return { busy, done, y };
  };
  return { kind: "iterative", latency: resultDigits(width) + 2, circuit: adapt };
}

function onlineSquarer(width: number): CustomDesign {
  const digits = resultDigits(width);
  return {
    kind: "custom",
    inputs: [flagPort("start", "clears the core; the operand follows"), digitPort("x", "a digit of the operand")],
    outputs: [
      flagPort("y_valid", "y carries a digit"),
      digitPort("y", "a digit of the square"),
      flagPort("done", "marks the last digit"),
    ],
    protocol:
      `Raise start, and give x in the next ${width} clocks, highest digit first. A digit is worth its bit 1 less its bit 0. ` +
      `From the second clock after start, y gives the ${digits} digits of the square, highest first, down to the units. A start abandons any operation under way.`,
    diagram: {
      start: "1 0 0 ~ 0 ~ 0",
      x: ". top digit ~ units ~ .",
      y_valid: "0 0 1 ~ 1 ~ 1",
      y: ". . top ~ digit ~ units",
      done: "0 0 0 ~ 0 ~ 1",
    },
    latency: digits + 1,
    interval: digits + 1,
    papers: [THESIS],
    departures: [
      "The squarer selects each digit from a short binary head, with an on-line delay of 3. The thesis shifts out the top digit with delay 1, and loses the adder's carry.",
    ],
    circuit: (inputs) => circuit(width, inputs),
    adapter: (core) => adapter(core, width),
  };
}

export const onlineSquareUnit = defineUnit({
  name: "online-square",
  summary: "on-line squarer: signed digits in and out, highest first",
  options: { width: integerOption(1, LINEAR_WIDTH_LIMIT, "bits, or signed digits, of the operand") },
  contract: ({ width }) =>
    defineContract({
      description: `y = x^2, for x of ${width} bits.`,
      inputs: [{ name: "x", width, meaning: "the operand" }],
      outputs: [{ name: "y", width: 2 * width, meaning: "its square" }],
      model: {
        specification: { holds: ({ x }, { y }) => equal(y, multiply(x, x)) },
        expect: ({ x }) => ({ y: x * x }),
        examples: width >= 4 ? [{ inputs: { x: 13n }, expected: { y: 169n } }] : [],
      },
    }),
  design: ({ width }) => onlineSquarer(width),
  sweep: [{ width: 16 }, { width: 1 }, { width: 5, interface: "stream", target: "fpga" }],
});
