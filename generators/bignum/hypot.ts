import type { Row } from "../../formats/number-format.js";
import { isNearDistance } from "../../models/bignum.js";
import { distanceCorners, drawCoordinates } from "../../models/stimuli/bignum.js";
import { add, and, multiply, not, type Signal, type Signals, zeroExtend } from "../../netlist/index.js";
import { defineContract, defineUnit } from "../../unit/define.js";
import { integerOption, LINEAR_WIDTH_LIMIT } from "../../unit/options.js";
import { onlineDistance } from "./online-distance.js";
import { nearRootCheck } from "./online-root.js";
import { OVERFLOW } from "./thesis.js";

function nearDistanceCheck({ x, y }: Signals, { z }: Signals): Signal {
  const square = (word: Signal): Signal => zeroExtend(multiply(word, word), 2 * z.width);
  return nearRootCheck(add(square(x), square(y)), z);
}

export const hypotUnit = defineUnit({
  name: "hypot",
  summary: "on-line Euclidean distance: signed digits in and out, highest first",
  options: { width: integerOption(1, LINEAR_WIDTH_LIMIT, "bits, or signed digits, of each operand") },
  contract: ({ width }) =>
    defineContract({
      description: `z is less than 1 from sqrt(x^2 + y^2), for x and y of ${width} bits.`,
      inputs: [
        { name: "x", width, meaning: "first operand" },
        { name: "y", width, meaning: "second operand" },
      ],
      outputs: [{ name: "z", width: width + 1, meaning: "the distance, rounded up or down" }, OVERFLOW],
      model: {
        expect: (): Partial<Row> => ({ overflow: 0n }),
        relation: {
          statement: "|z - sqrt(x^2 + y^2)| < 1",
          holds: ({ x, y }, { z }) => isNearDistance(x, y, z),
          circuit: nearDistanceCheck,
        },
        specification: { holds: (inputs, outputs) => and(nearDistanceCheck(inputs, outputs), not(outputs.overflow)) },
        corners: () => distanceCorners(width).map(([x, y]) => ({ x, y })),
        draw: (random) => drawCoordinates(random, width),
      },
    }),
  design: ({ width }) => onlineDistance(width),
  sweep: [{ width: 16 }, { width: 1 }, { width: 5, interface: "stream", target: "fpga" }],
});
