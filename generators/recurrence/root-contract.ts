import type { RootShape } from "../../blocks/recurrence/root-plan.js";
import type { Row } from "../../formats/number-format.js";
import { mask, widthFor } from "../../math/bits.js";
import { range } from "../../math/lists.js";
import type { Random } from "../../math/random.js";
import { floorOfRoot, operandFor, rootOf } from "../../models/roots.js";
import {
  add,
  allSet,
  and,
  anySet,
  constant,
  equal,
  HIGH,
  isZero,
  LOW,
  less,
  multiply,
  mux,
  not,
  or,
  type Signal,
  type Signals,
  shiftUp,
  subtract,
  xnor,
  zeroExtend,
} from "../../netlist/index.js";
import type { NamedContract } from "../../unit/define.js";
import { oneOfRelation } from "../../unit/model.js";
import { resultsAre } from "../../unit/specification.js";
import type { OperationModel } from "../../unit/unit.js";
import { statedSquareRoot } from "./specification.js";

/** The least x for which the result is a root. */
function leastOperand({ normalized, reciprocal, width, degree }: RootShape): bigint {
  return normalized ? 1n << BigInt(Math.max(0, width - degree)) : BigInt(reciprocal);
}

export function resultWidthOf(shape: RootShape): number {
  return widthFor(floorOfRoot(shape, shape.reciprocal ? leastOperand(shape) : mask(shape.width)));
}

function isRoot({ degree, reciprocal, frac }: RootShape, { x }: Signals, { y, exact }: Signals): Signal {
  const size = Math.max(degree * (y.width + 1), frac * (degree + 1)) + x.width + 1;
  const wideY = zeroExtend(y, y.width + 1);
  const [below, above] = [wideY, add(wideY, 1)].map((base) => {
    const power = range(degree - 1).reduce((product) => multiply(product, base), base);
    return zeroExtend(reciprocal ? multiply(power, x) : power, size);
  });
  const radicand = reciprocal
    ? constant(size, 1n << BigInt(frac * (degree + 1)))
    : shiftUp(zeroExtend(x, size), frac * (degree - 1));
  const isFloor = and(not(less(radicand, below)), less(radicand, above), xnor(exact, equal(below, radicand)));
  return reciprocal ? mux(isZero(x), and(allSet(y), not(exact)), isFloor) : isFloor;
}

export function rootContract(shape: RootShape): NamedContract<"x", "y" | "exact"> {
  const { width, frac, degree, reciprocal, normalized } = shape;
  const [least, resultWidth] = [leastOperand(shape), resultWidthOf(shape)];
  const isLegal = (x: bigint): boolean => x >= (normalized ? least : 0n) && x <= mask(width);
  const exponent = `${reciprocal ? "-" : ""}1${degree > 1 ? `/${degree}` : ""}`;
  const places = frac > 0 ? `, with ${frac} fraction bits` : "";

  // The hard operands are those whose root is, or just misses, a number with few digits.
  const draw = (random: Random): Row => {
    const word = random.word(width) >> BigInt(normalized || random.chance(0.5) ? 0 : random.between(0, width - 1));
    const x = word < least ? word | least : word;
    if (random.chance(0.5)) return { x };
    const dropped = BigInt(random.between(0, resultWidth - 1));
    const short = (floorOfRoot(shape, x) >> dropped) << dropped;
    const near = short > 0n ? operandFor(shape, short) + BigInt(random.between(-1, 1)) : x;
    return { x: isLegal(near) ? near : x };
  };
  const powersOfTwo = range(Math.min(width, 2 * degree + 1)).map((index) => 1n << BigInt(width - 1 - index));
  return {
    description: `y = x^(${exponent}), rounded down, for x of ${width} bits${places}.`,
    rules: [
      "The result is rounded down, and exact says that this dropped nothing.",
      ...(reciprocal && !normalized ? ["For x = 0, y is all ones and exact is 0."] : []),
      ...(normalized ? [`x must be at least 2^-${degree}; the core does not check this.`] : []),
    ],
    inputs: [{ name: "x", width, meaning: `operand${places}${normalized ? `, at least 2^-${degree}` : ""}` }],
    outputs: [
      {
        name: "y",
        width: resultWidth,
        meaning: `result${places}${reciprocal && !normalized ? "; all ones for x = 0" : ""}`,
      },
      { name: "exact", width: 1, meaning: "rounding down dropped nothing" },
    ],
    model: {
      expect: ({ x }) => rootOf(shape, x, resultWidth),
      refuse: ({ x }) => (isLegal(x) ? undefined : `x: --normalized needs at least 2^-${degree}, which is ${least}`),
      specification: {
        ...(normalized ? { assume: ({ x }: Signals): Signal => not(less(x, least)) } : {}),
        ...(degree === 2 && !reciprocal
          ? resultsAre((inputs) => statedSquareRoot(shape, resultWidth, inputs))
          : { holds: (inputs, outputs) => isRoot(shape, inputs, outputs) }),
      },
      corners: () =>
        powersOfTwo
          .flatMap((x) => [x - 1n, x, x + 1n])
          .filter(isLegal)
          .map((x) => ({ x })),
      draw,
    },
  };
}

/** For a normalised operand: either of the two numbers next to the root, and the root if it is one. */
export function faithfulRootContract(shape: RootShape): NamedContract<"x", "y" | "exact"> {
  const { description, inputs, outputs, model } = rootContract(shape);
  const { refuse, corners, draw, specification } = model as OperationModel;
  const accepted = ({ x }: Row): { y: bigint[] } => {
    const { y, exact } = rootOf(shape, x, shape.width);
    return { y: exact || y === mask(shape.width) ? [y] : [y, y + 1n] };
  };
  return {
    description: description.replace("rounded down", "within one unit"),
    rules: [
      "The result is less than one unit from the root, so an exact root is given exactly.",
      `x must be at least 2^-${shape.degree}; the core does not check this.`,
    ],
    inputs,
    outputs: outputs.filter(({ name }) => name === "y"),
    model: {
      relation: oneOfRelation("y is next to the root", accepted),
      specification: {
        assume: specification?.assume,
        holds(operands, { y }) {
          const either = [LOW, HIGH].map((exact) => isRoot(shape, operands, { y, exact }));
          return or(...either, and(anySet(y), isRoot(shape, operands, { y: subtract(y, 1), exact: LOW })));
        },
      },
      refuse,
      corners,
      draw,
    },
  };
}
