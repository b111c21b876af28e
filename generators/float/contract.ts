// The options, ports and model that the arithmetic units have in common.

import * as z from "zod";
import type { FloatFormat, Rounded } from "../../formats/binary-float.js";
import { BINARY_ROUNDING_MODES, BINARY16, negated } from "../../formats/binary-float.js";
import { dualFlagsFormat, dualPortFormat, floatPortFormat, formatName } from "../../formats/binary-float-text.js";
import {
  exceptionFlags,
  FLAGS_WIDTH,
  ROUNDING_MODE_WIDTH,
  ROUNDING_MODES,
  type RoundingMode,
  roundingModeFormat,
} from "../../formats/ieee-ports.js";
import type { Row } from "../../formats/number-format.js";
import { bitField } from "../../math/bits.js";
import { mapValues, range } from "../../math/lists.js";
import type { OperandDraw } from "../../models/stimuli/binary-float.js";
import type { Signals } from "../../netlist/graph.js";
import { fromBits, mux, type Signal, zeroExtend } from "../../netlist/index.js";
import { constant } from "../../netlist/signal.js";
import type { NamedPort } from "../../unit/define.js";
import { flagOption } from "../../unit/options.js";
import { resultsAre } from "../../unit/specification.js";
import type { Contract, Port } from "../../unit/unit.js";
import type { FormatOptions } from "../float-options.js";
import { formatOf, formatOptions } from "../float-options.js";
import type { StatedNumber } from "./specification/rounding.js";
import { inFloat, statedFloat } from "./specification/rounding.js";

export const roundingOption = z
  .enum(BINARY_ROUNDING_MODES)
  .describe("fix the rounding mode, and leave out the input rm")
  .optional();

export const roundedOptions = { ...formatOptions, rounding: roundingOption };

export const leanOptions = {
  ...roundedOptions,
  subnormals: z.boolean().default(true).describe("count subnormal operands as zero, and flush tiny results to zero"),
};

export const dualOption = flagOption("add the input half, which splits binary32 into two binary16 lanes");

export const HALF_PORT: Port = { name: "half", width: 1, meaning: "1: each word is two binary16 lanes", default: 0n };

export const SUM_RULES = [
  "Invalid is raised by a signalling NaN, by 0 * infinity (even beside a quiet NaN), and by infinity - infinity.",
  "An exact zero sum of terms with opposite signs is +0, or -0 when rounding down.",
];

export function roundingRules({ subnormals = true, rounding }: Omit<FormatOptions, "width">): string[] {
  const once = `The exact result is rounded once, in the mode ${rounding ?? "on rm"}.`;
  return [
    `${once} ${subnormals ? "Subnormal operands and results are kept, never flushed to zero." : "A subnormal operand counts as a zero of its sign."}`,
    `Tininess is detected after rounding, and ${subnormals ? "underflow is raised only for a tiny result that is also inexact." : "a tiny result becomes a zero of its sign, with underflow and inexact."}`,
    "Every NaN result is the canonical one: positive, with only the quiet bit set. Payloads are not passed on.",
    "An overflow gives infinity, or the largest finite number where the mode rounds toward zero, and raises inexact too.",
  ];
}

/** The input `rm`, unless the mode is fixed. */
export function roundingPorts(rounding?: RoundingMode): NamedPort<"rm">[] {
  const meaning = "rounding: 0 ties to even, 1 toward zero, 2 down, 3 up, 4 ties away";
  const format = roundingModeFormat(BINARY_ROUNDING_MODES.length);
  return rounding ? [] : [{ name: "rm", width: ROUNDING_MODE_WIDTH, format, meaning, default: 0n }];
}

export function roundingOf(inputs: Row, rounding?: RoundingMode): RoundingMode {
  return rounding ?? BINARY_ROUNDING_MODES[Number(inputs.rm)];
}

/** The ports, with a constant for `rm` where the mode is fixed. */
export function withRounding(ports: Signals, rounding?: RoundingMode): Signals {
  return rounding ? { ...ports, rm: constant(ROUNDING_MODE_WIDTH, ROUNDING_MODES.indexOf(rounding)) } : ports;
}

export function flagsOutput(meaning: string): NamedPort<"flags"> {
  return { name: "flags", width: FLAGS_WIDTH, format: exceptionFlags, meaning: `exceptions: ${meaning}` };
}

export const ONE_RESULT = [{ name: "y", flags: "flags", meaning: "the result" }];

export interface Operation {
  /** Such as "y = a * b". */
  formula: string;
  /** The meaning of each operand, by name. */
  operands: Record<string, string>;
  /** The meaning of the input `sub`, if there is one. */
  sub?: string;
  /** The operand that `sub` negates, by its place. */
  subtrahend?: number;
  results: readonly { name: string; flags: string; meaning: string }[];
  /** What it raises and returns in special cases; by default, as for sums and products. */
  rules?: readonly string[];
  dividesByZero?: boolean;
  draw: OperandDraw;
  /** One lane's results, in order. */
  compute(format: FloatFormat, operands: bigint[], rounding: RoundingMode, sub: bigint): Rounded[];
  /** The same before rounding, in plain operators, for proofs. */
  state?(operands: StatedNumber[], rm: Signal, sub: Signal): StatedNumber[];
}

function expectedRow(operation: Operation, format: FloatFormat, inputs: Row, rounding: RoundingMode): Row {
  const own = inputs.half ? BINARY16 : format;
  const row: Row = {};
  for (let lane = 0; lane * own.width < format.width; lane++) {
    const operands = Object.keys(operation.operands).map((name) => bitField(inputs[name], lane * own.width, own.width));
    operation.compute(own, operands, rounding, inputs.sub).forEach(({ bits, flags }, index) => {
      const result = operation.results[index];
      row[result.name] = (row[result.name] ?? 0n) | (bits << BigInt(lane * own.width));
      row[result.flags] = (row[result.flags] ?? 0n) | (flags << BigInt(FLAGS_WIDTH * lane));
    });
  }
  return row;
}

function statedResults({ operands, results, state }: Operation, format: FloatFormat, inputs: Signals): Signals {
  const inLanes = (own: FloatFormat): Signals => {
    const lanes = range(format.width / own.width).map((lane) => {
      const numbers = Object.keys(operands).map((name) => statedFloat(own, inputs[name].split(own.width)[lane]));
      return (state?.(numbers, inputs.rm, inputs.sub) ?? []).map((value) => inFloat(own, value, inputs.rm));
    });
    const joined = results.flatMap(({ name, flags }, index) => [
      [name, fromBits(lanes.map((lane) => lane[index].bits))],
      [flags, fromBits(lanes.map((lane) => lane[index].flags))],
    ]);
    return Object.fromEntries(joined);
  };
  const [whole, halves] = [inLanes(format), inputs.half && inLanes(BINARY16)];
  return halves
    ? mapValues(halves, (word, name) => mux(inputs.half, word, zeroExtend(whole[name], word.width)))
    : whole;
}

export function floatContract(operation: Operation, options: FormatOptions): Contract {
  const { width, dual, rounding } = options;
  const format = formatOf({ ...options, subnormals: true });
  const number = { width, format: dual ? dualPortFormat(format) : floatPortFormat(format) };
  const names = Object.keys(operation.operands);
  const flagBits = `16 invalid, ${operation.dividesByZero ? "8 divide by zero, " : ""}4 overflow, 2 underflow, 1 inexact${dual ? "; the upper lane's in bits 9:5" : ""}`;
  return {
    description: `${operation.formula}, correctly rounded, in ${formatName(format)}${dual ? " or twice in binary16" : ""}${options.subnormals === false ? " without subnormals" : ""}.`,
    rules: [...roundingRules(options), ...(operation.rules ?? SUM_RULES)],
    inputs: [
      ...names.map((name) => ({ name, ...number, meaning: operation.operands[name] })),
      ...(operation.sub ? [{ name: "sub", width: 1, meaning: operation.sub, default: 0n }] : []),
      ...roundingPorts(rounding),
      ...(dual ? [HALF_PORT] : []),
    ],
    outputs: [
      ...operation.results.map(({ name, meaning }) => ({ name, ...number, meaning })),
      ...operation.results.map(({ name, flags }) => ({
        name: flags,
        width: (dual ? 2 : 1) * FLAGS_WIDTH,
        format: dual ? dualFlagsFormat : exceptionFlags,
        meaning: `exceptions of ${name}: ${flagBits}`,
      })),
    ],
    model: {
      expect: (inputs) => expectedRow(operation, formatOf(options), inputs, roundingOf(inputs, rounding)),
      specification:
        operation.state &&
        resultsAre((inputs) => statedResults(operation, formatOf(options), withRounding(inputs, rounding))),
      draw(random) {
        const half = dual && random.chance(0.5);
        const [own, sub] = [half ? BINARY16 : format, operation.sub ? random.bits(1) : 0n];
        const lanes = range(half ? 2 : 1).map(() => operation.draw(own, random));
        // Operands that were drawn to cancel must do so in a subtraction too.
        const wordAt = (at: number): bigint =>
          lanes.reduce(
            (word, lane) => (word << 16n) | negated(own, lane[at], at === operation.subtrahend ? sub : 0n),
            0n,
          );
        const mode = lanes[0].rounding;
        return {
          ...Object.fromEntries(names.map((name, at) => [name, wordAt(at)])),
          rm: mode && BigInt(ROUNDING_MODES.indexOf(mode)),
          sub,
          half: half ? 1n : 0n,
        };
      },
    },
  };
}
