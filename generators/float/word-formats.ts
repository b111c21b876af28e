// The options of the units that take format words.

import * as z from "zod";
import type { Rounded } from "../../formats/binary-float.js";
import type { WordFormat } from "../../formats/format-words.js";
import { parseFormatWord } from "../../formats/format-words.js";
import type { RoundingMode } from "../../formats/ieee-ports.js";
import { flagOption, labelled } from "../../unit/options.js";
import { readingOption } from "../../unit/usage-error.js";
import { roundingRules } from "./contract.js";

const EXAMPLES = "such as f32, bf16, e4m3, s32 or u16.8";

export function formatWordOptions(
  operands: string,
  examples = EXAMPLES,
): Record<"inFormat" | "outFormat", z.ZodString> {
  return {
    inFormat: labelled("", z.string().describe(`the format of ${operands}, ${examples}`)),
    outFormat: labelled("to", z.string().describe("the format of the result")),
  };
}

export const saturateOption = flagOption("give the largest finite number in the place of an infinite result");

export function formatsOf(options: Record<"inFormat" | "outFormat", string>): { from: WordFormat; to: WordFormat } {
  const [from, to] = (["inFormat", "outFormat"] as const).map((key) =>
    readingOption(key, () => parseFormatWord(options[key])),
  );
  return { from, to };
}

export function factorFormatOptions(
  examples: string,
): ReturnType<typeof formatWordOptions> & { bFormat: z.ZodOptional<z.ZodString> } {
  const { inFormat, outFormat } = formatWordOptions("the factors", examples);
  return {
    inFormat,
    bFormat: labelled("by", z.string().describe("the format of b, if it differs").optional()),
    outFormat,
  };
}

type FactorWords = { inFormat: string; bFormat?: string; outFormat: string };

export function factorFormatsOf(options: FactorWords): { factors: WordFormat[]; to: WordFormat } {
  const { from, to } = formatsOf(options);
  return { factors: [from, readingOption("bFormat", () => parseFormatWord(options.bFormat ?? from.word))], to };
}

export function resolvedFactorFormats(options: FactorWords): FactorWords {
  const { factors, to } = factorFormatsOf(options);
  const [a, b] = factors.map(({ word }) => word);
  return { inFormat: a, bFormat: a === b ? undefined : b, outFormat: to.word };
}

export function factorsText(factors: readonly WordFormat[]): string {
  return [...new Set(factors.map(({ word }) => word))].join(" and ");
}

export function resultFlags(to: WordFormat): string {
  return to.kind === "fixed" ? "16 invalid, 1 inexact" : "16 invalid, 4 overflow, 2 underflow, 1 inexact";
}

export function resultRules(to: WordFormat, options: { rounding?: RoundingMode; saturate: boolean }): string[] {
  if (to.kind === "fixed")
    return [
      "The value is rounded once. If it is then out of range, y is the nearest end of the range, and only invalid is raised.",
      "A NaN gives the upper end of the range, and raises invalid.",
    ];
  const instead =
    options.saturate || to.lacksNan
      ? "the largest finite number of its sign"
      : to.hasInfinity
        ? undefined
        : "the NaN 0x7f";
  return [
    ...roundingRules(options),
    ...(instead ? [`A result that would be infinite is ${instead}, with the same flags.`] : []),
    ...(to.lacksNan ? ["A NaN becomes the largest positive number, and raises invalid."] : []),
  ];
}

export function resultRow({ bits, flags }: Rounded): { y: bigint; flags: bigint } {
  return { y: bits, flags };
}
