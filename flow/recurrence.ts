// From a request for a digit recurrence to its curve, or to one proved table.
import * as z from "zod";
import { pointFor, pointOptions } from "../generators/recurrence/design-point.js";
import { type Monomial, parseMonomial } from "../math/selection/notation.js";
import { proved } from "../math/selection/proof.js";
import { MOST_START_BITS, recurrenceFor } from "../math/selection/recurrence.js";
import { Designer } from "../math/selection/search.js";
import type { SelectionTable } from "../math/selection/table.js";
import { acceptedValues, describeOptions, integerOption } from "../unit/options.js";
import { quoted, refuseOption } from "../unit/usage-error.js";

const LARGEST_TERM = 6;

export const recurrenceOptions = {
  function: z.string().describe("a product of rational powers of x and y, such as 'x^(-1/2)' or x/y"),
  radix: z.literal([2, 4, 8]).default(2).describe("2 (the default), 4 or 8"),
  maxDigit: integerOption(1, 7, "the largest digit, from half the radix (the default) to one below it").optional(),
  ...pointOptions,
};
export type RecurrenceRequest = z.output<z.ZodObject<typeof recurrenceOptions>>;

export function checkedRequest(given: Record<string, unknown>): RecurrenceRequest {
  const { data, error } = z.object(recurrenceOptions).safeParse(given);
  if (data) return data;
  const [info] = describeOptions(recurrenceOptions).filter(({ key }) => key === error.issues[0].path[0]);
  const value = given[info.key];
  return refuseOption(
    info.key,
    value === undefined ? `needed: ${info.help}.` : `expected ${acceptedValues(info)}, got ${quoted(value)}.`,
  );
}

function monomialOf(text: string): Monomial {
  const monomial = parseMonomial(text);
  if (!monomial)
    refuseOption("function", `expected powers of x and y such as 'x^(-1/2)', 'x^(1/3)' or x/y; got ${quoted(text)}.`);
  if (monomial.exponents[0].numerator === 0n) refuseOption("function", `${quoted(text)} is a constant.`);
  const terms = monomial.exponents.flatMap(({ numerator, denominator }) => [numerator, -numerator, denominator]);
  if (terms.some((term) => term > LARGEST_TERM))
    refuseOption("function", `an exponent's numerator and denominator may be at most ${LARGEST_TERM}.`);
  return monomial;
}

export function designerFor(request: RecurrenceRequest): { designer: Designer; names: Monomial["names"] } {
  const { radix, maxDigit = radix / 2 } = request;
  const { names, exponents } = monomialOf(request.function);
  if (maxDigit < radix / 2 || maxDigit >= radix) {
    const [why, nearest] =
      maxDigit < radix ? ["cannot make up for an estimate's error", radix / 2] : ["exceed the radix", radix - 1];
    refuseOption(
      "maxDigit",
      `at radix ${radix}, digits up to ${maxDigit} ${why}; the nearest that works is ${nearest}.`,
    );
  }
  const recurrence = recurrenceFor(...exponents, radix, maxDigit);
  if (recurrence) return { designer: new Designer(recurrence), names };
  return refuseOption(
    "function",
    `${quoted(request.function)} varies too much for ${MOST_START_BITS} bits of ${names[0]} to give a first approximation within the digits' reach; try smaller exponents or a larger digit set.`,
  );
}

export function provedTable(designer: Designer, wanted: { d?: number; t?: number }): SelectionTable {
  const { d, t } = pointFor(designer, wanted);
  return proved(designer.table(d, t) as SelectionTable);
}
