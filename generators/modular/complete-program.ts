// The microprogram of the scalar multiplier for prime curves, in projective coordinates. Its formulas are those of Renes,
// Costello and Batina for a = -3. They are complete: right for equal points, opposite points and infinity alike.

import type { Instruction, Routine } from "./point-machine.js";

/** (x, y, z) is the multiple so far, and (u, v, w) its double. */
export const PRIME_REGISTERS = ["x", "y", "z", "u", "v", "w", "t0", "t1", "t2", "t3", "t4"] as const;

/** `choose` reads both operands, and gives the left one if the loop's bit is 1. */
type Line = Instruction<
  (typeof PRIME_REGISTERS)[number],
  "add" | "subtract" | "multiply" | "choose",
  "px" | "py" | "b" | "one" | "zero"
>;

/** (u, v, w) = 2 (x, y, z). */
const DOUBLING: readonly Line[] = [
  ["t0", "multiply", "x", "x"],
  ["t1", "multiply", "y", "y"],
  ["t2", "multiply", "z", "z"],
  ["t3", "multiply", "x", "y"],
  ["t3", "add", "t3", "t3"],
  ["w", "multiply", "x", "z"],
  ["w", "add", "w", "w"],
  ["v", "multiply", "b", "t2"],
  ["v", "subtract", "v", "w"],
  ["u", "add", "v", "v"],
  ["v", "add", "u", "v"],
  ["u", "subtract", "t1", "v"],
  ["v", "add", "t1", "v"],
  ["v", "multiply", "u", "v"],
  ["u", "multiply", "u", "t3"],
  ["t3", "add", "t2", "t2"],
  ["t2", "add", "t2", "t3"],
  ["w", "multiply", "b", "w"],
  ["w", "subtract", "w", "t2"],
  ["w", "subtract", "w", "t0"],
  ["t3", "add", "w", "w"],
  ["w", "add", "w", "t3"],
  ["t3", "add", "t0", "t0"],
  ["t0", "add", "t3", "t0"],
  ["t0", "subtract", "t0", "t2"],
  ["t0", "multiply", "t0", "w"],
  ["v", "add", "v", "t0"],
  ["t0", "multiply", "y", "z"],
  ["t0", "add", "t0", "t0"],
  ["w", "multiply", "t0", "w"],
  ["u", "subtract", "u", "w"],
  ["w", "multiply", "t0", "t1"],
  ["w", "add", "w", "w"],
  ["w", "add", "w", "w"],
];

/** (x, y, z) = (u, v, w) + (px, py, 1). */
const ADDITION: readonly Line[] = [
  ["t0", "multiply", "u", "px"],
  ["t1", "multiply", "v", "py"],
  ["t3", "add", "px", "py"],
  ["t4", "add", "u", "v"],
  ["t3", "multiply", "t3", "t4"],
  ["t4", "add", "t0", "t1"],
  ["t3", "subtract", "t3", "t4"],
  ["t4", "multiply", "py", "w"],
  ["t4", "add", "t4", "v"],
  ["y", "multiply", "px", "w"],
  ["y", "add", "y", "u"],
  ["z", "multiply", "b", "w"],
  ["x", "subtract", "y", "z"],
  ["z", "add", "x", "x"],
  ["x", "add", "x", "z"],
  ["z", "subtract", "t1", "x"],
  ["x", "add", "t1", "x"],
  ["y", "multiply", "b", "y"],
  ["t1", "add", "w", "w"],
  ["t2", "add", "t1", "w"],
  ["y", "subtract", "y", "t2"],
  ["y", "subtract", "y", "t0"],
  ["t1", "add", "y", "y"],
  ["y", "add", "t1", "y"],
  ["t1", "add", "t0", "t0"],
  ["t0", "add", "t1", "t0"],
  ["t0", "subtract", "t0", "t2"],
  ["t1", "multiply", "t4", "y"],
  ["t2", "multiply", "t0", "y"],
  ["y", "multiply", "x", "z"],
  ["y", "add", "y", "t2"],
  ["x", "multiply", "t3", "x"],
  ["x", "subtract", "x", "t1"],
  ["z", "multiply", "t4", "z"],
  ["t1", "multiply", "t3", "t0"],
  ["z", "add", "z", "t1"],
];

const KEEP_SUM_OR_DOUBLE: readonly Line[] = [
  ["x", "choose", "x", "u"],
  ["y", "choose", "y", "v"],
  ["z", "choose", "z", "w"],
];

/** Doubles and adds for every bit of k, and then divides by z, whose inverse is z^(p - 2). That is 0 for infinity. */
export function completeProgram(modulus: bigint): Routine<Line>[] {
  return [
    { lines: [...DOUBLING, ...ADDITION, ...KEEP_SUM_OR_DOUBLE], eachBitOf: "k" },
    { lines: [["t0", "add", "one", "zero"]] },
    {
      lines: [
        ["t0", "multiply", "t0", "t0"],
        ["t1", "multiply", "t0", "z"],
        ["t0", "choose", "t1", "t0"],
      ],
      eachBitOf: modulus - 2n,
    },
    {
      lines: [
        ["x", "multiply", "x", "t0"],
        ["y", "multiply", "y", "t0"],
      ],
    },
  ];
}
