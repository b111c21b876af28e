// A filter's taps, as people, numpy, MATLAB and Xilinx .coe files write them.

import { bitLength, mask } from "../math/bits.js";
import { spanOf, wordRange } from "../math/range.js";
import { type Rational, ratio } from "../math/rational.js";
import type { FixedFormat } from "./fixed-point.js";
import { decimalValue, fixedName, fixedText, fixedValue, rangeText, roundedUnits } from "./fixed-point.js";
import { MOST_FIXED_BITS } from "./format-words.js";
import { FormatError } from "./number-format.js";

export const MOST_TAPS = 4096;
const LONGEST_TAP = 1100;
const LONGEST_TEXT = 1_000_000;

interface Written {
  text: string;
  line: number;
}

/** Takes text out, and keeps its line ends. */
const blank = (text: string): string => text.replace(/[^\n]+/g, " ");

function wordsOf(text: string): Written[] {
  return text
    .split("\n")
    .flatMap((line, index) => (line.match(/[^\s,;]+/g) ?? []).map((word) => ({ text: word, line: index + 1 })));
}

function refuse({ text, line }: Written, cause: string): never {
  throw new FormatError(
    `line ${line}: ${JSON.stringify(text.length > 40 ? `${text.slice(0, 40)}...` : text)} ${cause}`,
  );
}

function decimalTap(word: Written): Rational {
  if (word.text === "...") refuse(word, "stands for taps that numpy left out; write them with numpy.savetxt");
  return (
    (word.text.length <= LONGEST_TAP && decimalValue(word.text)) ||
    refuse(word, "is no number; write taps like 3,-0.5,1e-3")
  );
}

/** What a spreadsheet may write, and what would otherwise pass for other taps or for a comment. */
const AMBIGUITIES: readonly [RegExp, string][] = [
  [/#(?:N\/A|[A-Z/0]+[!?])/, "is a spreadsheet's error"],
  [/^[^#%\n]*\d%/m, "ends in a percent sign; write a plain number, or a space before a comment"],
  [/^[^#%\n]*(?<!\w)\([\d.]+\)/m, "has a number in brackets; write a negative tap with a minus"],
  [/^[^#%\n]*(?:""|"[-\d.]+,[\d.,]+")(?=[,;\t]|$)/m, "has a cell that is empty, or has a comma in it"],
  [/^(?=[^#%\n]*\d[;\t] *-?\d)[^#%\n]*\d,\d/m, "has decimal commas; write points"],
];

/** A list, a row or a column, with the comments and brackets of Python and MATLAB. */
function listedWords(source: string): Written[] {
  for (const [pattern, cause] of AMBIGUITIES) {
    const found = pattern.exec(source);
    if (found) refuse({ text: found[0], line: source.slice(0, found.index).split("\n").length }, cause);
  }
  const text = source.replace(/[#%].*/g, "");
  const isAssigned = /^\s*\w+\s*=/.test(text);
  const bare = text
    .replace(/^\s*\w+\s*=/, blank)
    .replace(
      /\b(?:np\.|numpy\.)?(?:array|(?:float|int)\d+)\(|\bdtype\s*=\s*[\w.]+|\bshape=\(\d+,\)|(?<=\])\.?'/g,
      blank,
    )
    // MATLAB continues an assignment's line with the dots that numpy writes for what it leaves out.
    .replace(/\.\.\.[ \t]*$/gm, (dots) => (isAssigned ? " " : dots));
  const open = bare.replace(/[[\](){}"]/g, " ");
  const words = wordsOf(open);
  for (const word of words.slice(0, MOST_TAPS)) decimalTap(word);
  // Read on, a table or a column with decimal commas would become other taps without a word.
  const rows = bare.split(/[[({]/.test(text) ? /[;\]]/ : /\n/).filter((row) => /\d/.test(row));
  if (rows.length > 1 && rows.length < words.length && !rows.slice(0, -1).every((row) => row.trimEnd().endsWith(",")))
    throw new FormatError(
      "there are several rows and several columns; give one row or one column, with decimal points",
    );
  const gap = /(?:^\s*|,\s*),(?=[\s,]*[^\s,])/.exec(open);
  if (gap && words.length > 0)
    refuse(
      { text: ",", line: open.slice(0, gap.index + gap[0].length).split("\n").length },
      "has no tap before it; write 0 for none",
    );
  return words;
}

/** In a radix other than 10, a .coe file has the taps' bits, in two's complement. */
function coeTaps(source: string, format?: FixedFormat): [Written, Rational][] {
  const text = source.replace(/;.*/g, ";");
  const setting = (name: string): string | undefined => new RegExp(`${name}\\s*=\\s*(\\w+)`, "i").exec(text)?.[1];
  const list = /(?:coefdata|memory_initialization_vector)\s*=/i.exec(text) as RegExpExecArray;
  const start = list.index + list[0].length;
  const [data, ...after] = text
    .slice(start)
    .replace(/^[ \t]*;(?=[\s;]*[-+\w.]+\s*[,;])/gm, "")
    .split(";");
  if (after.length === 0)
    throw new FormatError("the taps of a .coe file end with a semicolon, so this one may be cut short");
  const words = wordsOf(blank(text.slice(0, start)) + data);
  const radix = setting("radix") ?? "10";
  if (radix === "10") return words.map((word) => [word, decimalTap(word)]);
  const [prefix, digits] = radix === "16" ? ["0x", /^[\da-f]{1,256}$/i] : ["0b", /^[01]{1,1024}$/];
  if (radix !== "16" && radix !== "2") throw new FormatError(`the radix is 2, 10 or 16, not ${radix.slice(0, 20)}`);
  const width = Number(setting("coefficient_width") ?? format?.width);
  if (!(width >= 1 && width <= MOST_FIXED_BITS))
    throw new FormatError(`taps in radix ${radix} need a width, to tell their signs; give --tap-format, such as s16`);
  return words.map((word) => {
    if (!digits.test(word.text) || BigInt(prefix + word.text) > mask(width))
      refuse(word, `is no ${width}-bit word in radix ${radix}`);
    return [word, fixedValue({ signed: true, fractionBits: 0, ...format, width }, BigInt(prefix + word.text))];
  });
}

function binaryFraction(word: Written, value: Rational, format?: FixedFormat): Rational {
  if (!format) {
    const { denominator } = value.reduced();
    if (denominator & (denominator - 1n))
      refuse(word, "is no binary fraction; say how to round the taps, as with --tap-format s16.15");
    return value.reduced();
  }
  const [units, ends] = [roundedUnits(value, format.fractionBits, "ties-to-even"), wordRange(format)];
  if (units < ends.min || units > ends.max)
    refuse(word, `does not fit ${fixedName(format)} (${rangeText(ends, format.fractionBits)})`);
  return ratio(units, 1n << BigInt(format.fractionBits)).reduced();
}

/** Binary fractions, over one denominator: rounded to the nearest of `format`, if there is one. */
export function readTaps(source: string, format?: FixedFormat): Rational[] {
  if (source.length > LONGEST_TEXT)
    throw new FormatError(`this text has ${source.length} characters, and the limit is ${LONGEST_TEXT}`);
  const text = source.replace(/\r\n?/g, "\n");
  const isCoe = /(coefdata|memory_initialization_vector)\s*=/i.test(text.replace(/;.*/g, ""));
  const read = isCoe
    ? coeTaps(text, format)
    : listedWords(text)
        .slice(0, MOST_TAPS + 1)
        .map((word) => [word, decimalTap(word)] as const);
  if (read.length === 0) throw new FormatError("there is no tap; write them like 3,-0.5,1");
  if (read.length > MOST_TAPS) throw new FormatError(`there are more than ${MOST_TAPS} taps, which is the limit`);
  const taps = read.map(([word, value]) => binaryFraction(word, value, format));
  if (taps.every(({ numerator }) => numerator === 0n))
    throw new FormatError(`every tap is 0${format ? ` in ${fixedName(format)}` : ""}`);
  const denominator = spanOf(taps.map((tap) => tap.denominator)).max;
  return taps.map((tap) => ratio(tap.numerator * (denominator / tap.denominator), denominator));
}

export function tapText({ numerator, denominator }: Rational): string {
  return fixedText(numerator, bitLength(denominator) - 1);
}
