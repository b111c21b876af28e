// Cowlishaw's decTest files: directives such as `precision: 16`, and cases such as `id add 1 2.0 -> 3.0 Rounded`.

import { RowError } from "./csv.js";
import type { Decimal, DecimalFormat } from "./decimal-encoding.js";
import { decimalFormat, decodeDecimal, encodeDecimal } from "./decimal-encoding.js";
import { decimalFromText } from "./decimal-text.js";
import type { RoundingMode } from "./ieee-ports.js";
import { FLAGS, ROUNDING_MODES } from "./ieee-ports.js";
import type { Row } from "./number-format.js";
import { FormatError } from "./number-format.js";
import type { Suite, SuiteCase } from "./suite.js";

/** What a unit makes of one of its operations. */
export interface DecTestOperation {
  operands: readonly string[];
  /** Inputs that the operation sets. */
  modes?: Row;
  /** The outputs but `flags`. By default, `y` is the result. */
  outputs?(result: Decimal): Row;
}

/** In decTest, `down` and `up` are toward and away from zero. */
const ROUNDINGS: Record<string, RoundingMode | undefined> = {
  half_even: "ties-to-even",
  half_up: "ties-away",
  half_down: "ties-toward-zero",
  ceiling: "up",
  floor: "down",
  down: "toward-zero",
  up: "away-from-zero",
};

const CONDITIONS: Record<string, bigint | undefined> = {
  inexact: FLAGS.inexact,
  underflow: FLAGS.underflow,
  overflow: FLAGS.overflow,
  division_by_zero: FLAGS["divide-by-zero"],
  invalid_operation: FLAGS.invalid,
  division_undefined: FLAGS.invalid,
  division_impossible: FLAGS.invalid,
  conversion_syntax: FLAGS.invalid,
  // IEEE 754 has no flag for these.
  clamped: 0n,
  rounded: 0n,
  subnormal: 0n,
  lost_digits: 0n,
};

const DIRECTIVE = /^\s*(\w+)\s*:\s*(\S+)/;
const KEYWORDS = ["precision", "rounding", "maxexponent", "minexponent", "clamp", "extended", "version", "dectest"];

/** Without quotes, and up to a comment. */
function wordsOf(line: string): string[] {
  const words = line.match(/'(?:[^']|'')*'|"(?:[^"]|"")*"|\S+/g) ?? [];
  const end = words.findIndex((word) => word.startsWith("--"));
  return words.slice(0, end < 0 ? undefined : end).map((word) => word.replace(/^(['"])(.*)\1$/, "$2"));
}

/** Undefined for what is no number of this format. `#` and hexadecimal digits are densely packed bits. */
function numberIn(format: DecimalFormat, text: string): { value: Decimal; bits: bigint } | undefined {
  if (/^#[\da-f]+$/i.test(text) && 4 * (text.length - 1) === format.width) {
    const raw = BigInt(`0x${text.slice(1)}`);
    const value = decodeDecimal(decimalFormat(format.width), raw);
    return { value, bits: format.encoding === "dpd" ? raw : encodeDecimal(format, value) };
  }
  try {
    const value = decimalFromText(format, text);
    return { value, bits: encodeDecimal(format, value) };
  } catch (error) {
    if (error instanceof FormatError) return undefined;
    throw error;
  }
}

export function decTestSuite(
  format: DecimalFormat,
  operations: Record<string, DecTestOperation>,
  rounds: boolean,
): Suite {
  const emax = format.mostExponent + format.digits - 1;
  const ownContext = { precision: format.digits, maxexponent: emax, minexponent: 1 - emax, clamp: 1, extended: 1 };

  function caseIn(line: number, words: string[], context: Map<string, string>): SuiteCase | { skipped: string } {
    const arrow = words.indexOf("->");
    if (arrow < 3 || arrow === words.length - 1)
      throw new RowError(line, "expected a directive, or a case like id add 1 2 -> 3");
    const name = words[1].toLowerCase();
    if (!Object.hasOwn(operations, name)) return { skipped: "of other operations" };
    const { operands, modes, outputs } = operations[name];
    if (arrow - 2 !== operands.length) throw new RowError(line, `${name} takes ${operands.length} operands`);
    const missing = ["precision", "maxexponent", "minexponent", "rounding"].find((key) => !context.has(key));
    if (missing) throw new RowError(line, `no directive has set ${missing}`);
    if (
      Object.entries(ownContext).some(
        ([key, value]) => Number(context.get(key) ?? Number(key === "extended")) !== value,
      )
    )
      return { skipped: `with another precision, range or clamp than decimal${format.width}'s` };
    const mode = ROUNDINGS[context.get("rounding") ?? ""];
    if (rounds && typeof mode !== "string") return { skipped: `with the rounding ${context.get("rounding")}` };
    const numbers = [...words.slice(2, arrow), words[arrow + 1]].flatMap((text) => numberIn(format, text) ?? []);
    if (numbers.length <= operands.length)
      return { skipped: `with an operand or result that is no decimal${format.width} number` };
    const flags = words.slice(arrow + 2).reduce((all, word) => {
      const flag = CONDITIONS[word.toLowerCase()];
      if (typeof flag !== "bigint") throw new RowError(line, `${JSON.stringify(word)} is no condition`);
      return all | flag;
    }, 0n);
    const result = numbers[operands.length];
    const inputs = Object.fromEntries(operands.map((port, index) => [port, numbers[index].bits]));
    if (rounds && mode) inputs.rm = BigInt(ROUNDING_MODES.indexOf(mode));
    return {
      line,
      inputs: { ...inputs, ...modes },
      given: { ...(outputs?.(result.value) ?? { y: result.bits }), flags },
    };
  }

  function* read(lines: Iterable<string>): Generator<SuiteCase | { skipped: string }> {
    const context = new Map<string, string>();
    let line = 0;
    for (const text of lines) {
      line++;
      const words = wordsOf(text);
      const [, keyword, value] = DIRECTIVE.exec(words.join(" ").toLowerCase()) ?? [];
      if (keyword === "dectest") throw new RowError(line, `this file only lists others; give ${value}.decTest itself`);
      if (keyword && !KEYWORDS.includes(keyword))
        throw new RowError(line, `${JSON.stringify(keyword)} is no directive`);
      if (keyword) context.set(keyword, value);
      else if (words.length > 0) yield caseIn(line, words, context);
    }
  }

  const isOurs = (text: string): boolean =>
    KEYWORDS.includes(DIRECTIVE.exec(text.toLowerCase())?.[1] ?? "") && !text.includes(",");
  return {
    recognises: (start) =>
      start.some((text) => /\s->\s/.test(text) && !/^\s*(#|\/\/)/.test(text)) || start.filter(isOurs).length > 1,
    read,
  };
}
