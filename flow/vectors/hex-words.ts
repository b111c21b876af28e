// Files for `$readmemh`, in which a row's values may be one word.

import { FormatError } from "../../formats/number-format.js";
import { total } from "../../math/lists.js";
import { quoted } from "../../unit/usage-error.js";
import type { Columns } from "./headings.js";

/** The lines without block comments and `@address` marks. */
export function* withoutMemoryMarks(lines: Iterable<string>): Generator<string> {
  let isInComment = false;
  for (const line of lines) {
    const code: string = ((isInComment ? "/*" : "") + line).replace(/\/\*.*?\*\/|\/\/.*/g, " ");
    isInComment = code.includes("/*");
    yield /^\s*\/\//.test(line) && !isInComment ? line : code.replace(/\/\*.*/, "").replace(/^\s*@[\da-f]+/i, "");
  }
}

/** The values in `0a_0b_006e`; or in `0a0b006e`, where every port has whole digits. */
export function fieldsOfWord(word: string, columns: Columns): string[] {
  const fields = word.split("_");
  if (fields.length === columns.count) return fields;
  const widths = [...columns.of].sort(([, a], [, b]) => a - b).map(([port]) => port.width);
  const digits = fields.join("");
  if (widths.length < columns.count || widths.some((width) => width % 4 !== 0) || 4 * digits.length !== total(widths))
    throw new FormatError(`${quoted(word)} is not ${columns.count} values; part them with _ or spaces`);
  let end = 0;
  return widths.map((width) => {
    end += width / 4;
    return digits.slice(end - width / 4, end);
  });
}
