// Cells that are one number to us, but may have been another to whoever wrote them.

import { RowError } from "../../formats/csv.js";
import { FormatError } from "../../formats/number-format.js";

const MAY_BE_THOUSANDS = /^[+\u2212-]?[1-9]\d{0,2}[.,]\d{3}$/;

/** Refuses digits that are padded as bits are, such as `00000010`, unless every radix gives what `parse` does. */
export function checkRadix(text: string, width: number, parse: () => bigint): void {
  if (!/^\d[\d_]+$/.test(text)) return;
  const digits = text.replaceAll("_", "");
  const mayBeBinary = /^[01]+$/.test(digits);
  if (!digits.startsWith("0") && !(mayBeBinary && digits.length === width)) return;
  if (BigInt(digits) < 10n && parse() === BigInt(digits)) return;
  throw new FormatError(
    `${text} is ambiguous, as it is padded like bits; write ${mayBeBinary ? `0b${text}, ` : ""}0x${text} or a decimal without leading zeros; for a file in bare hexadecimal, pass --hex`,
  );
}

/** The decimal marks of a file whose cells are not parted by commas. */
export class DecimalMarks {
  /** By mark, the first cell in which it may part thousands. */
  private readonly doubtful = new Map<string, { text: string; line?: number }>();
  /** Those that some cell shows to be decimal. */
  private readonly certain = new Set<string>();

  note(text: string, line?: number): void {
    const mark = /^[+\u2212-]?\d*([.,])\d+(e[+-]?\d+)?$/i.exec(text)?.[1];
    if (!mark) return;
    if (!MAY_BE_THOUSANDS.test(text)) this.certain.add(mark);
    else if (!this.doubtful.has(mark)) this.doubtful.set(mark, { text, line });
    const [first] = this.doubtful.values();
    if (first && [".", ","].every((each) => this.certain.has(each) || this.doubtful.has(each)))
      throw new FormatError(
        `${first.text} is ambiguous, as the file has both decimal points and commas; use one, and no thousands mark`,
      );
  }

  /** At the file's end. Semicolons go with a decimal comma, and all else with a point; the other mark needs evidence. */
  checkSettled(delimiter: string): void {
    const unusual = delimiter === ";" ? "." : ",";
    const cell = this.doubtful.get(unusual);
    if (!cell || this.certain.has(unusual)) return;
    const [whole, fraction] = [cell.text.replace(unusual, ""), `${cell.text}0`];
    throw new RowError(
      cell.line,
      `${cell.text} is ambiguous, as its mark may part thousands; write ${whole} or ${fraction}`,
    );
  }
}
