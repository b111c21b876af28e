// The on-line square root on its own. The operand's digits go straight to the residual's head.

import { countdown } from "../../blocks/control/iteration.js";
import type { Row } from "../../formats/number-format.js";
import { isNearRoot } from "../../models/bignum.js";
import { drawRadicand } from "../../models/stimuli/bignum.js";
import type { Signals } from "../../netlist/index.js";
import { and, not, registered } from "../../netlist/index.js";
import { defineContract, defineUnit } from "../../unit/define.js";
import { integerOption, LINEAR_WIDTH_LIMIT } from "../../unit/options.js";
import type { CustomDesign } from "../../unit/unit.js";
import { flagPort } from "../../unit/unit.js";
import { digitPort, fromPort, gatedDigits, toPort } from "./digits.js";
import {
  nearRootCheck,
  onlineRoot,
  rootAdapter,
  rootDiagram,
  rootPorts,
  rootTiming,
  SAFE_HEAD_WIDTH,
} from "./online-root.js";
import { OVERFLOW, THESIS } from "./thesis.js";

/** The root has half the operand's digits. */
function rootWidth(width: number): number {
  return Math.ceil(width / 2);
}

function circuit(width: number, { start, x }: Signals): Signals {
  const taking = countdown("operand", start, width).running;
  const digit = gatedDigits(taking, fromPort(x));
  // The digits pair up from the units, so an odd number of them gets a leading zero.
  const whole = width % 2 === 0 ? digit : fromPort(registered("x_delayed", toPort(gatedDigits(not(start), digit))));
  return onlineRoot(rootWidth(width), SAFE_HEAD_WIDTH, start, { taking, digits: [digit], whole });
}

function onlineSquareRoot(width: number): CustomDesign {
  const half = rootWidth(width);
  const { latency, digitsRule } = rootTiming(half);
  return {
    kind: "custom",
    inputs: [flagPort("start", "clears the core; the operand follows"), digitPort("x", "a digit of the operand")],
    outputs: rootPorts("the root", "the operand is zero"),
    protocol:
      `Raise start, and give x, which must not be negative, in the next ${width} clocks, highest digit first. A digit is worth its bit 1 less its bit 0. ` +
      `${digitsRule} ` +
      "The last may come before x has ended, whose other digits then do not matter. " +
      "If x is 0, zero and done come instead, in the clock after its last digit. A start abandons any operation under way.",
    diagram: rootDiagram({ x: ". top ~ digit ~ digit ~ ." }),
    latency,
    interval: latency,
    papers: [THESIS],
    departures: [
      "The root chooses its digits as hypot does, by a threshold on a binary head; the thesis sketches a choice by the residual's sign.",
      "The operand need not begin with a 1: a marker gives the exponent, and a flag gives zero.",
    ],
    circuit: (inputs) => circuit(width, inputs),
    adapter: (core) => rootAdapter(core, half, ["x"]),
  };
}

export const onlineSqrtUnit = defineUnit({
  name: "online-sqrt",
  summary: "on-line square root: signed digits in and out, highest first",
  options: { width: integerOption(1, LINEAR_WIDTH_LIMIT, "bits, or signed digits, of the operand") },
  contract: ({ width }) =>
    defineContract({
      description: `z is less than 1 from sqrt(x), for x of ${width} bits.`,
      inputs: [{ name: "x", width, meaning: "the operand" }],
      outputs: [{ name: "z", width: rootWidth(width) + 1, meaning: "its root, rounded up or down" }, OVERFLOW],
      model: {
        expect: (): Partial<Row> => ({ overflow: 0n }),
        relation: {
          statement: "|z - sqrt(x)| < 1",
          holds: ({ x }, { z }) => isNearRoot(x, z),
          circuit: ({ x }, { z }) => nearRootCheck(x, z),
        },
        specification: { holds: ({ x }, { z, overflow }) => and(nearRootCheck(x, z), not(overflow)) },
        draw: (random) => drawRadicand(random, width),
      },
    }),
  design: ({ width }) => onlineSquareRoot(width),
  sweep: [{ width: 16 }, { width: 1 }, { width: 5, interface: "stream", target: "fpga" }],
});
