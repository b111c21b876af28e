// fp-div, fp-sqrt, fp-rsqrt and fp-cbrt: one generator, for different recurrences.

import * as z from "zod";
import type { RootKind } from "../../math/roots.js";
import { SQUARE_ROOT } from "../../math/roots.js";
import { floatQuotient, floatRoot } from "../../models/binary-float.js";
import { drawDivision, drawRadicand } from "../../models/stimuli/binary-float.js";
import type { NamedUnit } from "../../unit/define.js";
import { defineUnit } from "../../unit/define.js";
import type { Paper } from "../../unit/unit.js";
import { checkedUnroll, unrollOption } from "../../unit/unroll.js";
import { formatOf, resolveFormat } from "../float-options.js";
import { KUMAZAWA, TAKAGI } from "../papers.js";
import type { Operation } from "./contract.js";
import { floatContract, leanOptions, ONE_RESULT } from "./contract.js";
import { recurrenceDesign } from "./divide-root.js";
import type { RecurrenceKind } from "./significand-recurrence.js";
import { stepBits, stepsFor } from "./significand-recurrence.js";
import { statedQuotient, statedRoot } from "./specification/recurrences.js";

function optionsWith(
  radix: 2 | 4,
): typeof leanOptions & { radix: z.ZodDefault<z.ZodLiteral<2 | 4>>; unroll: typeof unrollOption } {
  return {
    ...leanOptions,
    radix: z.literal([2, 4]).default(radix).describe("2 for a result bit in each step, 4 for two"),
    unroll: unrollOption,
  };
}
type RecurrenceOptions = ReturnType<typeof optionsWith>;

interface Declaration<Name extends string> {
  name: Name;
  summary: string;
  kind: Omit<RecurrenceKind, "radix">;
  operation: Operation;
  defaultRadix: 2 | 4;
  papers: readonly Paper[];
}

function recurrenceUnit<const Name extends string, In extends string = "a">({
  name,
  summary,
  kind,
  operation,
  defaultRadix,
  papers,
}: Declaration<Name>): NamedUnit<Name, RecurrenceOptions, In | "rm", "y" | "flags"> {
  const otherRadix = defaultRadix === 2 ? 4 : 2;
  return defineUnit({
    name,
    summary,
    options: optionsWith(defaultRadix),
    resolve(given) {
      const options = resolveFormat(given);
      const shape = { ...kind, radix: options.radix, precision: formatOf(options).precision };
      return { ...options, unroll: checkedUnroll(options.unroll, stepsFor(shape), stepBits(shape)) };
    },
    contract: (options) => floatContract(operation, options),
    design: (options) => ({ ...recurrenceDesign({ ...kind, radix: options.radix }, options), papers }),
    sweep: [
      { width: 16 },
      { width: 9, exponentBits: 4, radix: otherRadix, unroll: 2, subnormals: false, rounding: "up" },
      { width: 8, exponentBits: 3, unroll: "full", stages: 2, target: "fpga" },
    ],
  });
}

export const fpDivUnit = recurrenceUnit<"fp-div", "a" | "b">({
  name: "fp-div",
  summary: "IEEE 754 binary divider",
  kind: { quotient: true },
  operation: {
    formula: "y = a / b",
    operands: { a: "dividend", b: "divisor" },
    results: ONE_RESULT,
    rules: [
      "Invalid is raised by a signalling NaN, by 0 / 0, and by infinity / infinity.",
      "Any other finite number over zero gives an infinity, and raises divide by zero.",
    ],
    dividesByZero: true,
    draw: drawDivision,
    compute: (format, [a, b], rounding) => [floatQuotient(format, a, b, rounding)],
    state: ([a, b]) => [statedQuotient(a, b)],
  },
  defaultRadix: 4,
  papers: [KUMAZAWA],
});

function rootOf(formula: string, root: RootKind, rules: string[]): Pick<Declaration<string>, "kind" | "operation"> {
  return {
    kind: { root },
    operation: {
      formula,
      operands: { a: "radicand" },
      results: ONE_RESULT,
      rules,
      dividesByZero: root.reciprocal,
      draw: drawRadicand(root),
      compute: (format, [a], rounding) => [floatRoot(format, a, root, rounding)],
      state: root === SQUARE_ROOT ? ([a]) => [statedRoot(a)] : undefined,
    },
  };
}

const NO_EVEN_ROOT = "Invalid is raised by a signalling NaN, and by any number below zero.";

export const fpSqrtUnit = recurrenceUnit({
  name: "fp-sqrt",
  summary: "IEEE 754 binary square root",
  ...rootOf("y = sqrt(a)", SQUARE_ROOT, [NO_EVEN_ROOT, "The root of -0 is -0."]),
  defaultRadix: 4,
  papers: [KUMAZAWA],
});

export const fpRsqrtUnit = recurrenceUnit({
  name: "fp-rsqrt",
  summary: "correctly rounded floating-point reciprocal square root",
  ...rootOf("y = 1 / sqrt(a)", { degree: 2, reciprocal: true }, [
    NO_EVEN_ROOT,
    "A zero gives an infinity of its sign, and raises divide by zero. Infinity gives +0.",
  ]),
  defaultRadix: 4,
  papers: [KUMAZAWA],
});

export const fpCbrtUnit = recurrenceUnit({
  name: "fp-cbrt",
  summary: "correctly rounded floating-point cube root",
  ...rootOf("y = cbrt(a)", { degree: 3, reciprocal: false }, [
    "The root has its operand's sign. Only a signalling NaN raises invalid.",
  ]),
  defaultRadix: 2,
  papers: [TAKAGI, KUMAZAWA],
});
