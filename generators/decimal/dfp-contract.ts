// The options and ports that the decimal floating-point units share.
import * as z from "zod";
import { type Decimal, type DecimalFormat, decodeDecimal, encodeDecimal } from "../../formats/decimal-encoding.js";
import type { DecimalResult } from "../../formats/decimal-rounding.js";
import {
  exceptionFlags,
  FLAGS_WIDTH,
  ROUNDING_MODE_WIDTH,
  ROUNDING_MODES,
  type RoundingMode,
  roundingModeFormat,
} from "../../formats/ieee-ports.js";
import { type Row, unsigned } from "../../formats/number-format.js";
import type { Random } from "../../math/random.js";
import type { DecimalPair } from "../../models/stimuli/decimal-float.js";
import { decimalFloat } from "../../models/stimuli/decimal-float.js";
import type { Contract, Port, Trial } from "../../unit/unit.js";

export const decimalWidthOption = z.literal([32, 64, 128]).describe("the format: decimal32, decimal64 or decimal128");

interface DecimalOperation {
  formula: string;
  /** Inputs beside the operands and the rounding mode. */
  controls?: readonly Port[];
  compute(a: Decimal, b: Decimal, mode: RoundingMode, inputs: Row): DecimalResult;
  draw(format: DecimalFormat, random: Random): DecimalPair;
  /** Each port's value as `run` would take it. */
  examples?: readonly Record<string, string>[];
}

const DECIMAL_RULES = [
  "An exact result has the exponent nearest to IEEE 754's preferred one; an inexact result has all its digits. An exponent that is too large is clamped by padding the coefficient with zeros.",
  "Subnormal operands and results are kept. Tininess is detected before rounding, and underflow is raised only for a tiny result that is also inexact.",
  "Operands may be non-canonical; results are canonical.",
  "A NaN result is quiet, with the sign and payload of the first signalling operand, else of the first quiet one. A fresh NaN is positive, with payload 0.",
  "Invalid is raised by a signalling NaN, by 0 * infinity, and by infinity - infinity.",
];

export function decimalContract(format: DecimalFormat, operation: DecimalOperation): Contract {
  const { width } = format;
  const number = (name: string, meaning: string): Port => ({ name, width, format: decimalFloat, meaning });
  const inputs: Port[] = [
    number("a", "first operand"),
    number("b", "second operand"),
    ...(operation.controls ?? []),
    {
      name: "rm",
      width: ROUNDING_MODE_WIDTH,
      format: roundingModeFormat(ROUNDING_MODES.length),
      default: 0n,
      meaning: `rounding: ${ROUNDING_MODES.map((mode, code) => `${code} ${mode}`).join(", ")}`,
    },
  ];
  const outputs: Port[] = [
    number("y", "the rounded result, canonical"),
    {
      name: "flags",
      width: FLAGS_WIDTH,
      format: exceptionFlags,
      meaning: "16 invalid, 4 overflow, 2 underflow, 1 inexact",
    },
  ];
  const rowOf = (ports: readonly Port[], texts: Record<string, string>): Row =>
    Object.fromEntries(
      ports.map(({ name, width, format }) => [
        name,
        name in texts ? (format ?? unsigned).parse(texts[name], width) : 0n,
      ]),
    );
  return {
    description: `y = ${operation.formula} in IEEE 754 decimal${width} (densely packed), rounded as rm says.`,
    rules: DECIMAL_RULES,
    inputs,
    outputs,
    model: {
      expect(row) {
        const [a, b] = [decodeDecimal(format, row.a), decodeDecimal(format, row.b)];
        const { value, flags } = operation.compute(a, b, ROUNDING_MODES[Number(row.rm)], row);
        return { y: encodeDecimal(format, value), flags };
      },
      examples: operation.examples?.map(
        (texts): Trial => ({ inputs: rowOf(inputs, texts), expected: rowOf(outputs, texts) }),
      ),
      draw(random) {
        if (random.chance(0.2)) return {};
        const [a, b] = operation.draw(format, random).map((value) => encodeDecimal(format, value));
        return { a, b };
      },
    },
  };
}
