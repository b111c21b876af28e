// The paper's cells: fused floating-point units.

import type { Signals } from "../../../netlist/index.js";
import { block, concat, fromBits, gated, HIGH, LOW, mux, type Signal, xor, zeros } from "../../../netlist/index.js";
import { placeUnit } from "../../../unit/place.js";
import type { AnyUnit } from "../../../unit/unit.js";
import { fpAddsubUnit, fpDot2Unit } from "../arithmetic-units.js";
import type { Cells } from "./cells.js";
import { partsOf } from "./cells.js";
import type { FftOptions } from "./plan.js";

/** A word that has `set` in the sign bit of each number in it. */
function signBits(width: number, set: Signal, half?: Signal): Signal {
  const lowerSign = half ? gated(half, set) : LOW;
  return fromBits([zeros(width / 2 - 1), lowerSign, zeros(width / 2 - 1), set]);
}

export function floatCells({ width, dual, stages }: FftOptions, enable: Signal): Cells {
  /** It rounds to nearest even, without flags. All of one kind are instances of one cell. */
  const fused = (unit: AnyUnit, name: string, operands: Signals, outputs: string[], half?: Signal): Signals => {
    const inputs = { ...operands, ...(half && { half }), ...(stages > 0 && { en: enable }) };
    return placeUnit(unit, { width, dual, stages }, inputs, { name, outputs, cell: true });
  };
  return {
    widened: (sample) => sample,
    butterfly(name, x, y, half) {
      const [real, imaginary] = ["real", "imaginary"].map((part, at) => {
        const operands = { a: partsOf(x)[at], b: partsOf(y)[at] };
        return fused(fpAddsubUnit, `${name}_${part}`, operands, ["sum", "diff"], half);
      });
      return { sum: concat(real.sum, imaginary.sum), difference: concat(real.diff, imaginary.diff) };
    },
    negatedIf: (negate, part, half) => xor(part, signBits(width, negate, half)),
    // For a factor of 1 the second product is made -0, so that any sample stays as it is.
    product: (sample, { cosine, sine, isOne }, half) =>
      block("complex_multiplier", "Multiplies a sample by its twiddle factor, with two fused dot products.", () => {
        const [a, b] = partsOf(sample);
        const minusZero = signBits(width, HIGH, half).named("minus_zero");
        const dot = (name: string, x: Signal, y: Signal): Signal => {
          const c = mux(isOne, minusZero, y).named(`${name}_cross_factor`);
          return fused(fpDot2Unit, name, { a: x, b: cosine, c, d: sine }, ["y"], half).y;
        };
        return concat(dot("real_part", a, b), dot("imaginary_part", b, xor(a, minusZero))).named("product");
      }),
  };
}
