// One beat's way through a fixed-point cell in plain operators, for proofs.

import { Fixed } from "../../blocks/fixed/fixed.js";
import { add, and, equal, gated, mux, not, or, type Signals } from "../../netlist/index.js";
import type { CellSpecification } from "../../unit/unit.js";
import { CELL_NAME } from "./cell.js";
import type { ArrayShape } from "./shape.js";

export function integerCellSpecification({ factors }: ArrayShape, depth: number): CellSpecification | undefined {
  const signed = factors.flatMap((format) => (format.kind === "fixed" ? format.signed : []));
  if (signed.length < factors.length) return undefined;
  return {
    name: CELL_NAME,
    statement:
      "a valid beat is handed on, and its product is added to the sum, or to 0 after a last beat, which alone raises done",
    registers: ["sum", "starts"],
    clocks: depth + 2,
    cases: ["valid", "b"],
    holds(clocks: readonly Signals[]) {
      const [{ valid, last, a, b }, next] = clocks;
      const [before, after] = clocks.slice(depth);
      const [x, y] = [a, b].map((word, side) => Fixed.of(word, { signed: signed[side] }));
      const product = x.times(y).word(before.sum.width);
      return and(
        equal(next.valid_out, valid),
        or(not(valid), and(equal(next.a_out, a), equal(next.b_out, b), equal(next.last_out, last))),
        equal(after.sum, mux(valid, add(gated(not(before.starts), before.sum), product), before.sum)),
        equal(after.starts, mux(valid, last, before.starts)),
        equal(after.done, and(valid, last)),
      );
    },
  };
}
