// The options that the datapath units share.

import * as z from "zod";
import type { Datapath, Quantising, Result } from "../../blocks/datapath/datapath.js";
import type { ExactSum } from "../../blocks/datapath/exact-sum.js";
import type { FixedFormat } from "../../formats/fixed-point.js";
import { FIXED_ROUNDINGS, fixedName, OVERFLOWS } from "../../formats/fixed-point.js";
import { choiceOption, labelled, textOption } from "../../unit/options.js";
import { fixedFormatOf } from "../shared-options.js";

export const quantisingOptions = {
  rounding: choiceOption(FIXED_ROUNDINGS, "how a result is rounded to its format; ties-up adds a half and rounds down"),
  overflow: choiceOption(OVERFLOWS, "what becomes of a result outside its format's range"),
};

export const formatOptions = {
  inFormat: labelled("", z.string().describe("the operands' format, such as s16.15")),
  outFormat: labelled(
    "to",
    textOption("the result's format; by default it is exact, and as narrow as its range allows"),
  ),
};

/** The same formats, each in its one spelling. */
export function withFormatWords<Options extends { inFormat: string; outFormat?: string }>(options: Options): Options {
  const { inFormat, outFormat } = options;
  return {
    ...options,
    inFormat: fixedName(fixedFormatOf("inFormat", inFormat)),
    outFormat: outFormat === undefined ? undefined : fixedName(fixedFormatOf("outFormat", outFormat)),
  };
}

/** The result of a sum of binary fractions: in `outFormat`, or else exact. */
export function resultIn(path: Datapath, sum: ExactSum, outFormat: string | undefined): Result {
  const format =
    outFormat === undefined ? (path.exactFormat(sum) as FixedFormat) : fixedFormatOf("outFormat", outFormat);
  return path.result(path.quantised(sum, format), format);
}

export function quantisingRules({ rounding, overflow }: Quantising): string[] {
  return [
    `Arithmetic is exact. A value is rounded once, where it is given a format, by the mode ${rounding}.`,
    overflow === "wrap"
      ? "A rounded value outside its format's range wraps: its low bits are kept."
      : "A rounded value outside its format's range becomes the nearest end of that range.",
  ];
}
