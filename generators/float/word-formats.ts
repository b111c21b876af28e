// The options of the units that take format words.

import * as z from "zod";
import type { FloatFormat, Rounded } from "../../formats/binary-float.js";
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

/** The rules for a floating-point result. */
export function resultRules(to: FloatFormat, options: { rounding?: RoundingMode; saturate: boolean }): string[] {
  const instead = options.saturate || to.lacksNan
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
