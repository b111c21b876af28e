// Circuits that a paper measures, but that no option of a unit gives.

import type { CoreRequest } from "../../flow/request.js";
import { choosePath, closePath, completeAlignment, unpackOperation } from "../../generators/decimal/alignment.js";
import { dfpAddUnit } from "../../generators/decimal/dfp-add.js";
import { decimalFormatOf } from "../../generators/decimal/dfp-contract.js";
import { addAligned } from "../../generators/decimal/injection-adder.js";
import { automatonMultiplier } from "../../generators/field/automaton-multipliers.js";
import { Field, type FieldOptions } from "../../generators/field/field.js";
import { gfMulUnit } from "../../generators/field/gf-mul.js";
import { mapValues } from "../../math/lists.js";
import type { Signal, Signals } from "../../netlist/index.js";
import type { AnyUnit } from "../../unit/unit.js";

const DECIMAL64 = decimalFormatOf({ width: 64, encoding: "dpd" });
const FAR_BITS = 192;

/** The dual-path adder in which an input stands for all that the far path gives, so that its longest path is the close one. */
const closePathAdder: AnyUnit = {
  ...dfpAddUnit,
  name: "dfp-add-close-path",
  contract(options) {
    const contract = (dfpAddUnit as AnyUnit).contract(options);
    return { ...contract, inputs: [...contract.inputs, { name: "far", width: FAR_BITS, meaning: "the far path" }] };
  },
  design: () => ({
    kind: "feed-forward",
    circuit(inputs) {
      const { eq, aligned } = closePath(unpackOperation(DECIMAL64, inputs));
      let used = 0;
      const far = mapValues(aligned, ({ width }) => {
        used += width;
        return inputs.far.slice(used - 1, used - width);
      });
      return addAligned(DECIMAL64, completeAlignment(choosePath(eq, aligned, far)));
    },
  }),
};

class WiredField extends Field {
  override heldLowTerms(inputs: Signals): Signal {
    return this.lowTerms(inputs);
  }
}

/** Kim and Yoo's general multiplier as they count it: its polynomial stands on an input, and has no register. */
const wiredAutomatonMultiplier: AnyUnit = {
  ...gfMulUnit,
  name: "gf-mul-wired-polynomial",
  design: (options) => automatonMultiplier(new WiredField(options as unknown as FieldOptions)),
};

const requestFor = (unit: AnyUnit, options: object): CoreRequest => ({ unit, ...options }) as unknown as CoreRequest;

export const CLOSE_PATH = requestFor(closePathAdder, { width: 64 });
export const wiredMultiplier = (width: number): CoreRequest =>
  requestFor(wiredAutomatonMultiplier, { width, arch: "ca", poly: "runtime" });
