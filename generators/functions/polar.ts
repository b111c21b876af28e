import { Fixed } from "../../blocks/fixed/fixed.js";
import type { Vector } from "../../blocks/functions/cordic.js";
import { inverseGain, stepAngle, turned } from "../../blocks/functions/cordic.js";
import { productWithin } from "../../blocks/functions/truncated-product.js";
import { leadingZeros } from "../../blocks/integer/leading-zeros.js";
import * as real from "../../math/approximation/enclosure.js";
import { ceilLog2, widthFor } from "../../math/bits.js";
import { range } from "../../math/lists.js";
import { faithfulPolar } from "../../models/functions.js";
import {
  anySet,
  block,
  concat,
  constant,
  gated,
  invertedIf,
  not,
  or,
  resize,
  type Signal,
  shiftLeft,
  shiftRight,
  zeros,
} from "../../netlist/index.js";
import type { NamedContract } from "../../unit/define.js";
import { defineContract, defineUnit } from "../../unit/define.js";
import { oneOfRelation } from "../../unit/model.js";
import { integerOption } from "../../unit/options.js";
import { fixedPort } from "../shared-options.js";

/** Shifts both coordinates up until one fills its word, so that a short vector's angle is as good as a long one's. */
function normalisedVector({ x, y }: Vector): Vector & { shift: Signal } {
  return block("normalise", "Scales the vector up, until its longer coordinate fills the word.", () => {
    const [xSize, ySize] = [x, y].map((word) => invertedIf(word.msb, word.slice(word.width - 2, 0)));
    const shift = leadingZeros(or(xSize, ySize)).count.named("shift");
    return { x: shiftLeft(x, shift).named("long_x"), y: shiftLeft(y, shift).named("long_y"), shift };
  });
}

/**
 * In the angle's last places, what is left over costs at most 0.32, the steps' truncations 0.12, and the rounding of the
 * angles 0.05. In the magnitude's, these come to 0.15, and the product with the inverse gain to 0.2.
 */
function polarForm(given: Vector): { magnitude: Signal; angle: Signal } {
  const { width } = given.x;
  const steps = range(Math.max(width, 5));
  const [guard, angleGuard] = [ceilLog2(15 * (steps.length + 1)), ceilLog2(10 * steps.length)];
  const { shift, ...long } = normalisedVector(given);
  const isLeft = given.x.msb;
  const turns = [Fixed.of(isLeft).scaled(width + angleGuard - 1), Fixed.constant(1n << BigInt(angleGuard - 1))];

  const length = block("cordic", "Turns the vector onto the x axis, in ever smaller steps.", () => {
    const [x, y] = [long.x, long.y].map((word) =>
      resize(invertedIf(isLeft, concat(word, zeros(guard))), width + guard + 2, true),
    );
    let vector: Vector = { x, y };
    for (const step of steps) {
      const [clockwise, size] = [not(vector.y.msb).named(`clockwise${step}`), stepAngle(step, width + angleGuard)];
      turns.push(Fixed.of(gated(clockwise, constant(widthFor(2n * size), 2n * size))).minus(size));
      vector = turned(vector, step, clockwise, width + guard + 2 - step);
    }
    return Fixed.of(vector.x.slice(width + guard, 0), { fractionBits: guard });
  });

  const magnitude = block("rescale", "Undoes the steps' gain and the normalisation, and rounds.", () => {
    const factor = Fixed.constant(real.nearestUnits(inverseGain(steps), width + 5), width + 5);
    // The sixteenth keeps the product's error from taking a zero below zero.
    const halves = productWithin(length, factor, 4, "gain_row")
      .plus(Fixed.constant(1, 4))
      .floored(1)
      .word(width + 1);
    return Fixed.of(shiftRight(halves, shift)).plus(1).scaled(-1).floored(0).word(width);
  });
  const angle = block("angle_sum", "Adds up the steps' angles.", () =>
    Fixed.sum(turns)
      .word(width + angleGuard)
      .slice(width + angleGuard - 1, angleGuard),
  );
  return { magnitude, angle: gated(anySet(or(given.x, given.y)).named("off_origin"), angle) };
}

export const polarUnit = defineUnit({
  name: "polar",
  summary: "magnitude and angle of a vector by CORDIC, faithful to the last bit",
  options: { width: integerOption(2, 64, "bits of each coordinate, and of each result") },
  contract: ({ width }): NamedContract<"x" | "y", "magnitude" | "angle"> =>
    defineContract({
      description: `The magnitude of (x, y), and its angle, of which a turn is 2^${width}.`,
      rules: [
        "Each result is less than one last place from the true value, however short the vector is.",
        "The angle runs counterclockwise from the positive x axis, modulo a turn. At the origin it is 0.",
      ],
      inputs: (["x", "y"] as const).map((name) =>
        fixedPort(name, { width, signed: true, fractionBits: 0 }, "a coordinate"),
      ),
      outputs: [
        { name: "magnitude", width, meaning: "the vector's length" },
        { name: "angle", width, meaning: `its angle, in units of 2^-${width} turns` },
      ],
      model: {
        relation: oneOfRelation("both results are less than one last place from the true values", ({ x, y }) =>
          faithfulPolar(width, BigInt.asIntN(width, x), BigInt.asIntN(width, y)),
        ),
        draw(random) {
          const bits = random.between(1, width);
          const [x, y] = range(2).map(() => BigInt.asUintN(width, BigInt.asIntN(bits, random.word(bits))));
          return random.chance(0.5) ? { x, y } : {};
        },
      },
    }),
  design: () => ({ kind: "feed-forward", circuit: ({ x, y }) => polarForm({ x, y }) }),
  sweep: [{ width: 8 }, { width: 2 }, { width: 6, stages: 3, target: "fpga" }],
});
