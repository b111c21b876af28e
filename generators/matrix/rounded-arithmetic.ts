// A fused multiply-add into the result's format for each term.

import { dotCircuit, withRounding } from "../float/index.js";
import type { CellArithmetic } from "./cell.js";
import type { ArrayShape } from "./shape.js";

export function roundedArithmetic(shape: ArrayShape): CellArithmetic {
  const fused = { ...shape, terms: 1, addend: true, scaled: false };
  return {
    lanes: (_, word) => ({ "": word }),
    stateWidths: { sum: shape.to.width },
    added: ({ sum }, { a, b }) => ({
      sum: dotCircuit(fused, withRounding({ a0: a, b0: b, c: sum }, shape.rounding)).word,
    }),
    result: ({ sum }) => sum,
  };
}
