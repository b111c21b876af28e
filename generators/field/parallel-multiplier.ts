// Bit-parallel multipliers: the whole product of the polynomials, then its reduction.

import { reduced, shiftedSum } from "../../blocks/field/polynomial-logic.js";
import { block, type Signal, type Signals } from "../../netlist/index.js";
import type { FeedForwardDesign } from "../../unit/unit.js";
import type { Field } from "./field.js";

export function parallelMultiplier(field: Field, productOf: (a: Signal, b: Signal) => Signal): FeedForwardDesign {
  const circuit = ({ a, b, c, g }: Signals): Signals => {
    const product = block("product", "Multiplies two polynomials, before reduction.", () => productOf(a, b)).named(
      "product",
    );
    return { y: reduced(c ? shiftedSum(product, c, 0).named("sum") : product, field, g) };
  };
  return { kind: "feed-forward", circuit };
}
