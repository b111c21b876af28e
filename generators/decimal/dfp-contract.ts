// The options and ports that the decimal floating-point units share.

import * as z from "zod";
import type { DecimalEncoding } from "../../formats/decimal-encoding.js";
import {
  DECIMAL_ENCODINGS,
  type Decimal,
  type DecimalFormat,
  decimalFormat,
  decodeDecimal,
  encodeDecimal,
} from "../../formats/decimal-encoding.js";
import type { DecimalResult } from "../../formats/decimal-rounding.js";
import { decTestSuite } from "../../formats/dectest.js";
import {
  exceptionFlags,
  FLAGS_WIDTH,
  ROUNDING_MODE_WIDTH,
  ROUNDING_MODES,
  type RoundingMode,
  roundingModeFormat,
} from "../../formats/ieee-ports.js";
import { type Row, unsigned } from "../../formats/number-format.js";
import { mapValues } from "../../math/lists.js";
import type { Random } from "../../math/random.js";
import type { DecimalOperands } from "../../models/stimuli/decimal-float.js";
import { decimalPortFormat, encodedLoosely } from "../../models/stimuli/decimal-float.js";
import type { NamedPort } from "../../unit/define.js";
import { choiceOption } from "../../unit/options.js";
import type { Contract, Port, Specification, Trial } from "../../unit/unit.js";

export const decimalWidthOption = z.literal([32, 64, 128]).describe("the format: decimal32, decimal64 or decimal128");

export const encodingOption = choiceOption(
  DECIMAL_ENCODINGS,
  "the coefficient: densely packed decimal, or a binary integer as x86 software stores it",
);

export const decimalOptions = { width: decimalWidthOption, encoding: encodingOption };

export function decimalFormatOf({ width, encoding }: { width: number; encoding: DecimalEncoding }): DecimalFormat {
  return decimalFormat(width, encoding);
}

export function formatInWords({ width, encoding }: DecimalFormat): string {
  return `IEEE 754 decimal${width} (${encoding === "bid" ? "binary integer encoding" : "densely packed"})`;
}

export function decimalPort<const Name extends string>(
  format: DecimalFormat,
  name: Name,
  meaning: string,
): NamedPort<Name> {
  return { name, width: format.width, format: decimalPortFormat(format), meaning };
}

/** A model's `draw`, for operands a, b and perhaps c. Some rows are left to the ports' own formats. */
export function drawDecimalOperands(
  format: DecimalFormat,
  draw: DecimalOperation["draw"],
  { looseShare = 0.2, controls = [] }: Partial<DecimalOperation> = {},
): (random: Random) => Row {
  return (random) => {
    if (random.chance(looseShare)) return {};
    const operands = draw(format, random);
    // Operands that were drawn to cancel must do so in a subtraction too.
    const sub = controls.some(({ name }) => name === "sub") && random.chance(0.5);
    const signed = operands.map((value, at) => (sub && at === 1 ? { ...value, negative: !value.negative } : value));
    return {
      ...Object.fromEntries(signed.map((value, at) => ["abc"[at], encodedLoosely(format, random, value)])),
      sub: BigInt(sub),
      ...(operands.rounding && { rm: BigInt(ROUNDING_MODES.indexOf(operands.rounding)) }),
    };
  };
}

interface DecimalOperation {
  formula: string;
  /** The meaning of each operand, by name; by default a first and a second. */
  operands?: Record<string, string>;
  /** Inputs beside the operands and the rounding mode. */
  controls?: readonly Port[];
  /** Its rules, after those of every unit. */
  rules: readonly string[];
  /** The flags that it can raise, if not the usual ones. */
  flags?: string;
  /** decTest's names for it, with the controls that each sets. */
  decTest: Record<string, Row>;
  compute(operands: Decimal[], mode: RoundingMode, inputs: Row): DecimalResult;
  specification?: Specification;
  draw(format: DecimalFormat, random: Random): DecimalOperands;
  /** The share of the rows that `draw` leaves to the ports' own formats. */
  looseShare?: number;
  /** Each port's value as `run` would take it. */
  examples?: readonly Record<string, string>[];
}

export const ROUNDING_RULES = [
  "An exact result has the exponent nearest to IEEE 754's preferred one; an inexact result has all its digits. An exponent that is too large is clamped by padding the coefficient with zeros.",
  "Subnormal operands and results are kept. Tininess is detected before rounding, and underflow is raised only for a tiny result that is also inexact.",
];

const DECIMAL_RULES = [
  "Operands may be non-canonical; results are canonical.",
  "A NaN result is quiet, with the sign and payload of the first signalling operand, else of the first quiet one. A fresh NaN is positive, with payload 0. A signalling NaN raises invalid.",
];

export function decimalContract(format: DecimalFormat, operation: DecimalOperation): Contract {
  const { operands = { a: "first operand", b: "second operand" } } = operation;
  const names = Object.keys(operands);
  const inputs: Port[] = [
    ...names.map((name) => decimalPort(format, name, operands[name])),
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
    decimalPort(format, "y", "the rounded result, canonical"),
    {
      name: "flags",
      width: FLAGS_WIDTH,
      format: exceptionFlags,
      meaning: operation.flags ?? "16 invalid, 4 overflow, 2 underflow, 1 inexact",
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
    description: `y = ${operation.formula} in ${formatInWords(format)}, rounded as rm says.`,
    rules: [...operation.rules, ...DECIMAL_RULES],
    suite: decTestSuite(
      format,
      mapValues(operation.decTest, (modes) => ({ operands: names, modes })),
      true,
    ),
    inputs,
    outputs,
    model: {
      expect(row) {
        const values = names.map((name) => decodeDecimal(format, row[name]));
        const { value, flags } = operation.compute(values, ROUNDING_MODES[Number(row.rm)], row);
        return { y: encodeDecimal(format, value), flags };
      },
      specification: operation.specification,
      examples: operation.examples?.map(
        (texts): Trial => ({ inputs: rowOf(inputs, texts), expected: rowOf(outputs, texts) }),
      ),
      draw: drawDecimalOperands(format, operation.draw, operation),
    },
  };
}
