// The paper's cells: fused floating-point units.

import { pipelineCell } from "../../../blocks/stream/pipeline.js";
import type { Signals } from "../../../netlist/index.js";
import { block, concat, fromBits, gated, HIGH, LOW, mux, type Signal, xor, zeros } from "../../../netlist/index.js";
import { instantiate, sharedCell } from "../../../netlist/module.js";
import { identifierOf } from "../../../unit/native-core.js";
import { placeUnit } from "../../../unit/place.js";
import type { AnyUnit } from "../../../unit/unit.js";
import { fpAddsubUnit, fpDot2Unit } from "../arithmetic-units.js";
import type { Cells, Slot } from "./cells.js";
import { partsOf } from "./cells.js";
import type { FftOptions } from "./plan.js";

/** A word that has `set` in the sign bit of each number in it. */
function signBits(width: number, set: Signal, half?: Signal): Signal {
  const lowerSign = half ? gated(half, set) : LOW;
  return fromBits([zeros(width / 2 - 1), lowerSign, zeros(width / 2 - 1), set]);
}

export function floatCells({ width, dual, stages }: FftOptions, enable: Signal): Cells {
  /** It rounds to nearest even, without flags. All of one kind are instances of one cell. */
  const fused = (unit: AnyUnit, name: string, operands: Signals, outputs: string[], { valid, half }: Slot): Signals => {
    const inputs = { en: enable, in_valid: valid, ...operands, ...(half && { half }) };
    const title = [`${identifierOf(unit)}_core`, `A pipelined ${unit.summary}.`] as const;
    const cell = sharedCell(enable, unit.name, () =>
      pipelineCell(title, inputs, { stages }, (given) => placeUnit(unit, { width, dual }, given, { outputs })),
    );
    return instantiate(cell, inputs, name);
  };
  return {
    widened: (sample) => sample,
    butterfly(name, x, y, slot) {
      const [real, imaginary] = ["real", "imaginary"].map((part, at) => {
        const operands = { a: partsOf(x)[at], b: partsOf(y)[at] };
        return fused(fpAddsubUnit, `${name}_${part}`, operands, ["sum", "diff"], slot);
      });
      return { sum: concat(real.sum, imaginary.sum), difference: concat(real.diff, imaginary.diff) };
    },
    negatedIf: (negate, part, half) => xor(part, signBits(width, negate, half)),
    // For a factor of 1 the second product is made -0, so that any sample stays as it is.
    product: (sample, { cosine, sine, isOne }, slot) =>
      block("complex_multiplier", "Multiplies a sample by its twiddle factor, with two fused dot products.", () => {
        const [a, b] = partsOf(sample);
        const minusZero = signBits(width, HIGH, slot.half).named("minus_zero");
        const dot = (name: string, x: Signal, y: Signal): Signal => {
          const c = mux(isOne, minusZero, y).named(`${name}_cross_factor`);
          return fused(fpDot2Unit, name, { a: x, b: cosine, c, d: sine }, ["y"], slot).y;
        };
        return concat(dot("real_part", a, b), dot("imaginary_part", b, xor(a, minusZero))).named("product");
      }),
  };
}
