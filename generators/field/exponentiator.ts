// The binary method, lowest exponent bit first, on one multiplier: T = T*T, then C = C*T, kept if the bit is 1.

import { operationControl } from "../../blocks/control/operation.js";
import { widthFor } from "../../math/bits.js";
import {
  and,
  constant,
  controlRegister,
  dataRegister,
  isZero,
  mux,
  not,
  or,
  type Signals,
  shiftDown,
  subtract,
  when,
} from "../../netlist/index.js";
import { configure } from "../../unit/configure.js";
import { operationClocks, placeOperation } from "../../unit/place.js";
import type { IterativeDesign } from "../../unit/unit.js";
import { KIM_AND_YOO } from "./automaton-multipliers.js";
import { Field } from "./field.js";
import { gfMulUnit } from "./gf-mul.js";
import type { MultiplierOptions } from "./multipliers.js";

export function exponentiator({ width, arch, digit, poly }: MultiplierOptions): IterativeDesign {
  const field = new Field({ width, poly });
  const options = { width, arch, digit, poly };
  const multiplier = configure(gfMulUnit, options).design;
  const { degree } = field;
  const products = 2 * (degree - 1);
  const circuit = (inputs: Signals): Signals => {
    const { start, a, e, g } = inputs;
    const { load, busy, endsWith } = operationControl(start);
    const issue = controlRegister("issue");
    const [square, power] = [dataRegister("square", degree), dataRegister("power", degree)];
    const exponent = dataRegister("exponent", degree - 1);
    const left = dataRegister("products_left", widthFor(products - 1));
    const squaring = left.bit(0).named("squaring");

    const operands = { a: mux(squaring, square, power), b: square, ...(g && { g: field.heldLowTerms(inputs, load) }) };
    const { done: finished, y } = placeOperation(gfMulUnit, options, { start: issue, ...operands }, "multiplier");
    when(finished, () => {
      left.set(subtract(left, 1));
      when(
        squaring,
        () => square.set(y),
        () => {
          when(exponent.bit(0), () => power.set(y));
          exponent.set(shiftDown(exponent, 1));
        },
      );
    });
    when(load, () => {
      left.set(products - 1);
      square.set(a);
      power.set(mux(e.bit(0), a, constant(degree, 1)));
      exponent.set(e.slice(degree - 1, 1));
    });
    const last = and(finished, isZero(left)).named("last");
    issue.set(or(load, and(finished, not(last))));
    return { busy, done: endsWith(last), y: power };
  };
  return {
    kind: "iterative",
    latency: 1 + products * (operationClocks(gfMulUnit, options) + 1),
    papers: [KIM_AND_YOO, ...(multiplier.papers ?? []).filter((paper) => paper !== KIM_AND_YOO)],
    departures: [
      "The product is formed for every bit of the exponent and dropped where that bit is 0, so the time does not depend on it.",
      ...(multiplier.departures ?? []),
    ],
    circuit,
  };
}
