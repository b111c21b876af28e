// Horner's rule, a digit of b a clock, highest first: P = (P * x^D + digit * A) mod G.

import { iterationControl } from "../../blocks/control/iteration.js";
import { reduced, schoolbookProduct, shiftedSum } from "../../blocks/field/polynomial-logic.js";
import { highestFirst } from "../../blocks/stream/digits.js";
import { block, concat, dataRegister, registered, type Signals, when } from "../../netlist/index.js";
import type { IterativeDesign } from "../../unit/unit.js";
import type { Field } from "./field.js";

export function digitSerialMultiplier(field: Field, digit: number): IterativeDesign {
  const steps = Math.ceil(field.degree / digit);
  const circuit = (inputs: Signals): Signals => {
    const { load, busy, done } = iterationControl(inputs.start, steps);
    const multiplicand = registered("multiplicand", inputs.a, { enable: load });
    const multiplierDigit = highestFirst("multiplier", inputs.b, load, digit).named("digit");
    const partial = block(
      "digit_product",
      "Multiplies the multiplicand by one digit of the multiplier, as polynomials.",
      () => schoolbookProduct(multiplicand, multiplierDigit),
    ).named("partial");

    const product = dataRegister("product", field.degree);
    // An addend's digits enter at the bottom, one a clock, and so end up in their own places.
    const sum = inputs.c
      ? shiftedSum(partial, concat(product, highestFirst("addend", inputs.c, load, digit)), 0)
      : shiftedSum(partial, product, digit);
    const next = reduced(sum.named("sum"), field, field.heldLowTerms(inputs, load));
    when(busy, () => product.set(next));
    when(load, () => product.set(0));
    return { busy, done, y: product };
  };
  return { kind: "iterative", latency: steps + 1, circuit };
}
