// The options and ports that more than one family has.

import type { FixedFormat } from "../formats/fixed-point.js";
import { fixedPortFormat } from "../formats/fixed-point.js";
import { parseFormatWord } from "../formats/format-words.js";
import { GOALS } from "../netlist/sums.js";
import type { NamedPort } from "../unit/define.js";
import { choiceOption } from "../unit/options.js";
import { readingOption, refuseOption } from "../unit/usage-error.js";

export const goalOption = choiceOption(
  GOALS,
  "what the timing-driven parts minimise: area times delay, delay, or area",
);

export function fixedFormatOf(key: string, word: string): FixedFormat {
  const format = readingOption(key, () => parseFormatWord(word));
  return format.kind === "fixed"
    ? format
    : refuseOption(key, `expected a fixed-point format, such as s16.15; ${format.word} is floating point.`);
}

export function fixedPort<const Name extends string>(
  name: Name,
  format: FixedFormat,
  meaning: string,
): NamedPort<Name> {
  return { name, width: format.width, format: fixedPortFormat(format), meaning };
}
