// The microprogram of the scalar multiplier for binary curves: Lopez and Dahab's Montgomery ladder on x = X/Z alone.

import type { Instruction } from "./point-machine.js";

/** (X1, Z1) is the multiple so far, and (X2, Z2) that plus the point. */
export const REGISTERS = ["x1", "x2", "z1", "z2", "t"] as const;
type Register = (typeof REGISTERS)[number];

/** `px_if_z2_zero` is the point's x if (X2, Z2) is at infinity, else 0. */
type Source = "px" | "py" | "root_b" | "px_if_z2_zero" | "zero";

/** `square` is the square of the sum. */
type Operation = "add" | "square" | "multiply" | "divide";

type Line = Instruction<Register, Operation, Source>;

/** For a bit 0 of k: point 2 becomes the sum of both, and point 1 is doubled. For a bit 1 the two change roles. */
export function ladderStep(bIsOne: boolean): Line[] {
  return [
    ["x2", "multiply", "x2", "z1"],
    ["z2", "multiply", "x1", "z2"],
    ["t", "multiply", "x2", "z2"],
    ["z2", "square", "x2", "z2"],
    ["x2", "multiply", "px", "z2"],
    ["x2", "add", "x2", "t"],

    ["z1", "square", "zero", "z1"],
    ["x1", "square", "x1", "zero"],
    bIsOne ? ["t", "add", "zero", "z1"] : ["t", "multiply", "root_b", "z1"],
    ["z1", "multiply", "x1", "z1"],
    ["x1", "square", "x1", "t"],
  ];
}

/** Leaves the affine result in X1 and X2: x1, and y1 = (x1 + x)(((x1 + x)(x2 + x) + y) / x + x) + y. */
export const RECOVERY: readonly Line[] = [
  ["x1", "divide", "x1", "z1"],
  ["x2", "divide", "x2", "z2"],
  ["x2", "add", "x2", "px"],
  ["t", "add", "x1", "px"],
  ["x2", "multiply", "x2", "t"],
  ["x2", "add", "x2", "py"],
  ["x2", "divide", "x2", "px"],
  ["x2", "add", "x2", "px"],
  ["x2", "multiply", "x2", "t"],
  ["x2", "add", "x2", "py"],
  // If the next multiple is at infinity, the result is the point's negative (x, x + y), and the formula has given y.
  ["x2", "add", "x2", "px_if_z2_zero"],
];
