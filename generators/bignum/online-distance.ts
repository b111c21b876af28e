// The on-line Euclidean distance. One residual, 2^c * (X^2 + Y^2 - Z^2) after clock c, serves both squares and the root.

import type { Signals } from "../../netlist/index.js";
import type { CustomDesign } from "../../unit/unit.js";
import { flagPort } from "../../unit/unit.js";
import { carryFreeAdd, digitPort, fromPort, gatedDigits, movedUp, resized } from "./digits.js";
import { inputToken, squareIncrement } from "./online-parts.js";
import { onlineRoot, rootAdapter, rootDiagram, rootPorts, rootTiming, SAFE_HEAD_WIDTH } from "./online-root.js";
import { THESIS } from "./thesis.js";

function circuit(width: number, headWidth: number, inputs: Signals): Signals {
  const { start } = inputs;
  const { token, taking } = inputToken(start, width);
  const [x, y] = [inputs.x, inputs.y].map((port) => gatedDigits(taking, fromPort(port)));
  const increments = [squareIncrement("x", start, token, x), squareIncrement("y", start, token, y)] as const;
  const { sum, carry } = carryFreeAdd("operand_adder", ...increments);
  const radicand = { taking, digits: [x, y], whole: movedUp(resized(carry, 2), 1), fraction: sum };
  return onlineRoot(width, headWidth, start, radicand);
}

export function onlineDistance(width: number, headWidth: number = SAFE_HEAD_WIDTH): CustomDesign {
  const { latency, digitsRule } = rootTiming(width);
  return {
    kind: "custom",
    inputs: [
      flagPort("start", "clears the core; the operands follow"),
      digitPort("x", "a digit of the first operand"),
      digitPort("y", "a digit of the second operand"),
    ],
    outputs: rootPorts("the distance", "both operands are zero"),
    protocol:
      `Raise start, and give x and y in the next ${width} clocks, highest digit first. A digit is worth its bit 1 less its bit 0. ` +
      `${digitsRule} ` +
      "If both operands are 0, zero and done come instead, in the clock after their last digits. A start abandons any operation under way.",
    diagram: rootDiagram({ x: ". top ~ digit ~ units ~ .", y: ". top ~ digit ~ units ~ ." }),
    latency,
    interval: latency,
    papers: [THESIS],
    departures: [
      "A digit is chosen only from the third clock on, and only when a binary head with three more places reaches 5. The thesis takes the residual's sign, and so diverges on some operands, such as 9213 and 15968.",
      "A marker gives the exponent and a flag gives zero, which the chip left to its reader. Clocks count from start, not from the first digit that is not 0.",
    ],
    circuit: (inputs) => circuit(width, headWidth, inputs),
    adapter: (core) => rootAdapter(core, width, ["x", "y"]),
  };
}
