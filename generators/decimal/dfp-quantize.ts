import { isLess } from "../../blocks/fixed/choose.js";
import { Fixed } from "../../blocks/fixed/fixed.js";
import type { DecimalFormat } from "../../formats/decimal-encoding.js";
import { quantizeDecimal } from "../../models/decimal-float.js";
import { drawQuantization } from "../../models/stimuli/decimal-operations.js";
import type { Signals } from "../../netlist/index.js";
import { and, block, LOW, mux, not, or, xor } from "../../netlist/index.js";
import type { NamedContract } from "../../unit/define.js";
import { defineUnit } from "../../unit/define.js";
import { leadingZeroDigits } from "./alignment.js";
import { decimalContract, decimalFormatOf, decimalOptions } from "./dfp-contract.js";
import { exceptional, foremost, pack, unpack } from "./packing.js";
import { roundDecimalFloat, shiftedToScale } from "./rounder.js";

function quantizer(format: DecimalFormat, inputs: Signals): Signals {
  const [a, b] = ["a", "b"].map((name) => unpack(format, inputs[name], name));
  const distance = Fixed.of(b.exponent).minus(Fixed.of(a.exponent)).settled();
  const { passed, kind } = block(
    "specials",
    "Settles infinities and NaNs, and refuses a result with too many digits.",
    () => {
      const room = leadingZeroDigits(a.coefficient);
      const tooLong = and(not(room.isZero), isLess(distance.plus(Fixed.of(room.count)), 0)).named("too_long");
      const kind = exceptional(a, b, mux(or(a.special, b.special), xor(a.special, b.special), tooLong));
      const special = or(kind.special, tooLong).named("gives_special");
      return { passed: foremost([a, b]), kind: { ...kind, special, no_payload: and(special, not(or(a.nan, b.nan))) } };
    },
  );
  const sign = mux(kind.nan, passed.sign, a.sign).named("sign");
  const value = { ...shiftedToScale(format, a.coefficient, distance), sign, exponent: b.exponent };
  const rounded = roundDecimalFloat(format, value, inputs.rm, { special: kind.special, payload: passed.coefficient });
  // Only a coefficient that has lost a digit is rounded, so it cannot grow past the precision.
  return pack(format, { ...rounded, exponent: b.exponent, overflow: LOW, underflow: LOW }, kind);
}

export const dfpQuantizeUnit = defineUnit({
  name: "dfp-quantize",
  summary: "IEEE 754 decimal quantize: rounds to a given number of places",
  options: decimalOptions,
  contract(options): NamedContract<"a" | "b" | "rm", "y" | "flags"> {
    const format = decimalFormatOf(options);
    return decimalContract(format, {
      formula: "a with the exponent of b,",
      operands: { a: "the number", b: "any number with the wanted exponent, such as 0.01 for cents" },
      rules: [
        "A result that needs more digits than the precision is invalid, and so is one infinite operand. Two give a.",
        "Underflow is never raised.",
      ],
      flags: "16 invalid, 1 inexact",
      decTest: { quantize: {} },
      compute: (operands, mode) => quantizeDecimal(format, operands, mode),
      draw: drawQuantization,
    });
  },
  design: (options) => ({ kind: "feed-forward", circuit: (inputs) => quantizer(decimalFormatOf(options), inputs) }),
  sweep: [{ width: 32 }, { width: 64, stages: 2, target: "fpga" }],
});
